"""Turn a stiffness or a strain from the axes of its material to those of the mesh."""

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number, number_rows
from hdg_elasticity.problem import voigt


def turned(stiffness: Floats, angle: float | None, axes: ArrayLike | None) -> Floats:
    on_stress = _on_stress(voigt.DIMENSION[len(stiffness)], angle, axes)
    return on_stress @ stiffness @ on_stress.T


def turned_strain(strain: Floats, angle: float | None, axes: ArrayLike | None) -> Floats:
    return np.linalg.inv(_on_stress(voigt.DIMENSION[len(strain)], angle, axes)).T @ strain


def _on_stress(dim: int, angle: float | None, axes: ArrayLike | None) -> Floats:
    """σ' = R σ Rᵀ as a matrix on Voigt vectors; the strains turn with its inverse transpose."""
    if angle is not None and axes is not None:
        raise InputError("give the orientation by angle or by axes, not by both")
    if axes is not None and dim == 2:
        raise InputError("axes are for a 3D material; turn a 2D one by its angle")
    if angle is not None:
        radians = np.radians(finite_number(angle, "angle"))
        cos, sin = np.cos(radians), np.sin(radians)
        rotation = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])[:dim, :dim]
    elif axes is not None:
        rotation = _frame(axes)
    else:
        return np.eye(voigt.n_components(dim))
    selectors = voigt.selectors(dim)
    on_stress = np.einsum("sik,ij,kl,rjl->sr", selectors, rotation, rotation, selectors)
    return np.asarray(on_stress / selectors.sum(axis=(1, 2))[:, None])


def _frame(axes: ArrayLike) -> Floats:
    """(3, 3): the material's axes as columns."""
    rows = number_rows(axes, "axes")
    if [len(row) for row in rows] != [3, 3]:
        raise InputError(
            "axes must be two directions, of the material's axes 1 and 2, such as "
            "[[1, 1, 0], [0, 0, 1]]"
        )
    first, second = np.array(rows)
    third = np.cross(first, second)
    if not np.linalg.norm(third) > 1e-6 * np.linalg.norm(first) * np.linalg.norm(second):
        raise InputError("the two axes must not be zero or parallel")
    frame = np.stack([first, np.cross(third, first), third], axis=1)
    return frame / np.linalg.norm(frame, axis=0)
