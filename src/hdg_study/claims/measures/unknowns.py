"""The unknowns of one cell's local problem."""

from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.mesh.building.families import FAMILIES


def local_unknowns(
    family: str, degree: int, space: str = "nodal", *, is_symmetric: bool = True
) -> int:
    """Of u and the mixed variable. A Voigt vector and a symmetric tensor have the same number."""
    cell = FAMILIES[family].cell
    components = cell.dim * (cell.dim + 1) // 2 if is_symmetric else cell.dim**2
    return (components + cell.dim) * Spaces("voigt", degree, space).mixed(cell).size
