"""Materials whose stiffness depends on the direction (docs/materials.md)."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.base.values import finite_number, number_rows
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.materials.hooke import Law, anisotropic_law, expanding
from hdg_elasticity.problem.materials.isotropic import check_density_and_yield, modulus
from hdg_elasticity.problem.materials.orientation import turned, turned_strain


@dataclass(frozen=True)
class Anisotropic:
    """σ = `stiffness` ε, in the order 11, 22, (33,) 12, (13, 23), with engineering shear strains.

    The material's axis 1 lies at `angle` degrees from x1 towards x2. Or `axes` gives two
    directions: axis 1, and one in the plane of the axes 1 and 2. `expansion` is one coefficient,
    or one along each axis.
    """

    stiffness: ArrayLike
    _: KW_ONLY
    angle: float | None = None
    axes: ArrayLike | None = None
    density: float | None = None
    expansion: ArrayLike | None = None
    yield_stress: float | None = None

    def __post_init__(self) -> None:
        # Tuples, so that materials can be compared and stay as they were checked.
        object.__setattr__(self, "stiffness", number_rows(self.stiffness, "stiffness"))
        _freeze_axes(self)
        check_density_and_yield(self.density, self.yield_stress)
        _freeze_expansion(self, voigt.DIMENSION[len(self._matrix())])

    def law(self, dim: int, plane: str | None) -> Law:
        matrix = self._matrix()
        if len(matrix) == 3 and dim == 3:
            raise InputError("the mesh is 3D, so the stiffness must be 6 by 6, not 3 by 3")
        if len(matrix) == 3 and plane != "stress" and np.any(np.array(self.expansion or 0)):
            raise InputError("an expansion in plane strain needs the 6 by 6 stiffness")
        if len(matrix) == 3 and plane != "stress":
            note(
                "plane-strain-material",
                "a 3 by 3 stiffness cannot give σ33 in plane strain, so von Mises takes it as "
                "zero; give the 6 by 6 matrix, or set plane: stress if that is meant",
            )
        return _law(self, matrix, dim, plane)

    def _matrix(self) -> Floats:
        rows = number_rows(self.stiffness, "stiffness")
        if len(rows) not in voigt.DIMENSION or any(len(row) != len(rows) for row in rows):
            raise InputError("stiffness must be 3 rows of 3 numbers (2D), or 6 rows of 6")
        matrix = np.array(rows)
        modulus(np.abs(matrix).max() or 1, "each entry of stiffness")
        misfit = np.abs(matrix - matrix.T)
        if misfit.max() > 1e-10 * np.abs(matrix).max():
            i, j = np.unravel_index(misfit.argmax(), misfit.shape)
            raise InputError(
                f"stiffness must be symmetric, but row {i + 1}, column {j + 1} is "
                f"{matrix[i, j]:.12g} and row {j + 1}, column {i + 1} is {matrix[j, i]:.12g}"
            )
        if not _is_definite(matrix):
            raise InputError(
                "stiffness must be positive definite, but its eigenvalues run from "
                "{:.6g} to {:.6g}".format(*np.linalg.eigvalsh(matrix)[[0, -1]])
            )
        return turned((matrix + matrix.T) / 2, self.angle, self.axes)


@dataclass(frozen=True, kw_only=True)
class Orthotropic:
    """Engineering constants: all nine, or for plane stress the four of the axes 1 and 2.

    `poisson_pull1_shrink2` is −ε2/ε1 under a stress along axis 1. Give either it or
    `poisson_pull2_shrink1`, and likewise for the other pairs. Orient it as an `Anisotropic`.
    """

    young_1: float
    young_2: float
    shear_12: float
    poisson_pull1_shrink2: float | None = None
    poisson_pull2_shrink1: float | None = None
    young_3: float | None = None
    shear_13: float | None = None
    shear_23: float | None = None
    poisson_pull1_shrink3: float | None = None
    poisson_pull3_shrink1: float | None = None
    poisson_pull2_shrink3: float | None = None
    poisson_pull3_shrink2: float | None = None
    angle: float | None = None
    axes: ArrayLike | None = None
    density: float | None = None
    expansion: ArrayLike | None = None
    yield_stress: float | None = None

    def __post_init__(self) -> None:
        _freeze_axes(self)
        check_density_and_yield(self.density, self.yield_stress)
        _freeze_expansion(self, voigt.DIMENSION[len(self._matrix())])

    def law(self, dim: int, plane: str | None) -> Law:
        matrix = self._matrix()
        if len(matrix) == 3 and plane != "stress":
            raise InputError(
                f"four orthotropic constants describe plane stress only, and this problem is "
                f"{'3D' if dim == 3 else 'plane strain'}: give all nine"
                + ("" if dim == 3 else ", or set plane: stress")
            )
        return _law(self, matrix, dim, plane)

    def _matrix(self) -> Floats:
        dim = 3 if any("3" in key and v is not None for key, v in vars(self).items()) else 2
        pairs = list(zip(*np.triu_indices(dim, 1), strict=True))
        names = [f"young_{i + 1}" for i in range(dim)] + [f"shear_{i + 1}{j + 1}" for i, j in pairs]
        if missing := [name for name in names if getattr(self, name) is None]:
            raise InputError(f"an orthotropic material in {dim}D also needs {', '.join(missing)}")
        compliance = np.diag([1 / modulus(getattr(self, name), name) for name in names])
        for i, j in pairs:
            options = {f"poisson_pull{a + 1}_shrink{b + 1}": a for a, b in ((i, j), (j, i))}
            given = [name for name in options if getattr(self, name) is not None]
            if len(given) != 1:
                raise InputError(f"give exactly one of {' and '.join(options)}")
            ratio, pulled = finite_number(getattr(self, given[0]), given[0]), options[given[0]]
            compliance[i, j] = compliance[j, i] = -ratio * compliance[pulled, pulled]
        if not _is_definite(compliance):
            raise InputError(
                "these orthotropic constants are not positive definite: a Poisson's ratio is too "
                "large for the Young's moduli, or has its two directions swapped"
            )
        return turned(np.linalg.inv(compliance), self.angle, self.axes)


def _freeze_axes(material: Anisotropic | Orthotropic) -> None:
    if material.axes is not None:
        object.__setattr__(material, "axes", number_rows(material.axes, "axes"))


def _freeze_expansion(material: Anisotropic | Orthotropic, dim: int) -> None:
    if material.expansion is not None:
        given = np.ravel(np.array(material.expansion, dtype=object))
        if len(given) not in (1, dim, 3):
            raise InputError(f"expansion must be one coefficient, or {dim}: one along each axis")
        along = [finite_number(value, "expansion") for value in np.resize(given, dim)]
        object.__setattr__(material, "expansion", tuple(along))


def _law(material: Anisotropic | Orthotropic, matrix: Floats, dim: int, plane: str | None) -> Law:
    law = anisotropic_law(matrix, dim, plane)
    if material.expansion is None:
        return law
    along = np.array(material.expansion, dtype=float)
    strain = turned_strain(
        np.pad(along, (0, len(matrix) - len(along))), material.angle, material.axes
    )
    if len(matrix) == len(law.root) or plane == "stress":
        return expanding(law, strain)
    free = matrix @ strain
    return expanding(law, strain, law.to_3d @ free[voigt.IN_PLANE] - free)


def _is_definite(matrix: Floats) -> bool:
    values = np.linalg.eigvalsh(matrix)
    return bool(values[0] > 1e-14 * values[-1])
