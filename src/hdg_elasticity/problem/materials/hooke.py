"""Hooke's law σ = D ε in the dimension of a problem, as the solver needs it."""

from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.notes import note
from hdg_elasticity.problem import voigt


@dataclass(frozen=True, eq=False)
class Law:
    """λ, μ and E are those of an isotropic material, and otherwise only scales.

    D − λ m mᵀ is always positive definite, with m the identity as a Voigt vector.
    """

    root: Floats  # (s, s): D^½
    to_3d: Floats  # (6, s): all six stresses from those of the problem
    lam: float
    mu: float
    young: float
    # With a temperature T, σ = D (ε − `expansion` T), and plane strain adds `restraint` T to all
    # six stresses and ½ `stored` T² to the energy: it also stops the expansion out of the plane.
    expansion: Floats | None = None  # (s,)
    restraint: Floats | None = None  # (6,)
    stored: float = 0.0

    @property
    def matrix(self) -> Floats:
        """(s, s): D"""
        return self.root @ self.root

    @property
    def swelling(self) -> Floats:
        """(s,): D^½ `expansion`"""
        return np.zeros(len(self.root)) if self.expansion is None else self.root @ self.expansion


def isotropic_law(young: float, lam: float, mu: float, dim: int, out_of_plane: float) -> Law:
    """In 2D, σ33 = out_of_plane · (σ11 + σ22)."""
    to_3d = _embedding(dim)
    if dim == 2:
        to_3d[2, :2] = out_of_plane
    return Law(voigt.root_of_d(np.array(lam), np.array(mu), dim), to_3d, lam, mu, young)


def anisotropic_law(stiffness: Floats, dim: int, plane: str | None) -> Law:
    """From a matrix of the problem's size, or from that of a 3D material in a 2D problem."""
    matrix, to_3d = stiffness, _embedding(dim)
    if len(stiffness) > voigt.n_components(dim):
        in_plane = np.ix_(voigt.IN_PLANE, voigt.IN_PLANE)
        if plane == "stress":
            matrix = np.linalg.inv(np.linalg.inv(stiffness)[in_plane])
        else:
            matrix = stiffness[in_plane]
            to_3d = stiffness[:, voigt.IN_PLANE] @ np.linalg.inv(matrix)
            if np.abs(to_3d[4:]).max() > 1e-6:
                note(
                    "plane-strain-material",
                    "the x1-x2 plane is not a plane of symmetry of a material: plane strain "
                    "suppresses the warping that it would show, and σ13 and σ23 are not zero",
                )
    values, vectors = np.linalg.eigh(matrix)
    mu = _mean_moduli(matrix)[1]
    # The most that can be taken from D as a stiffness against a change of volume.
    bulk = 1 / (vectors[:dim].sum(axis=0) ** 2 / values).sum()
    root = vectors * np.sqrt(values) @ vectors.T
    return Law((root + root.T) / 2, to_3d, bulk - 2 * mu / dim, mu, _mean_young(stiffness))


def expanding(law: Law, strain: Floats, restraint: Floats | None = None) -> Law:
    """strain: the free one per degree, of the material's size. restraint: in plane strain."""
    if restraint is None:
        in_plane = strain[voigt.IN_PLANE] if len(strain) > len(law.root) else strain
        return replace(law, expansion=in_plane, restraint=np.zeros(6))
    # The stress that holds the body in its plane also strains it within the plane.
    expansion = law.to_3d.T @ strain
    return replace(law, expansion=expansion, restraint=restraint, stored=-float(restraint @ strain))


def _embedding(dim: int) -> Floats:
    return np.eye(6)[:, voigt.IN_PLANE] if dim == 2 else np.eye(6)


def _mean_moduli(matrix: Floats) -> tuple[float, float]:
    """The bulk and shear moduli of D averaged over all directions."""
    dim = voigt.DIMENSION[len(matrix)]
    bulk = matrix[:dim, :dim].sum() / dim**2
    trace = matrix.diagonal()[:dim].sum() + 2 * matrix.diagonal()[dim:].sum()
    return float(bulk), float(trace - dim * bulk) / (2 * (len(matrix) - 1))


def _mean_young(matrix: Floats) -> float:
    """Young's modulus of that average, which stays bounded as a material turns incompressible."""
    bulk, shear = _mean_moduli(matrix)
    return 9 / (3 / shear + 1 / bulk) if len(matrix) == 6 else 4 / (1 / shear + 1 / bulk)
