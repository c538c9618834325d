"""Estimate the memory of a solve before anything large is allocated."""

from collections.abc import Iterable

from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.problem import voigt
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.runtime.memory import require_memory


def solve_bytes(spaces: Spaces, parts: Iterable[tuple[CellType, int, int]]) -> float:
    """For parts of (cell type, cells, classes), with the iterative solver."""
    stored, scratch = 0.0, 0.0
    for cell, n_cells, n_classes in parts:
        d, s = cell.dim, voigt.n_components(cell.dim)
        n_l, star = spaces.mixed(cell).size, d * spaces.star(cell).size
        u, trace = d * spaces.primal(cell).size, d * sum(spaces.trace_sizes(cell))
        per_class = 1.3 * trace**2 + u * trace + n_l * (u + trace)
        per_cell = 9 * trace + 2 * u + s * n_l + star + 150
        stored += n_classes * per_class + n_cells * per_cell
        scratch = max(scratch, 2 * (s * n_l + 2 * (u + trace)) * (u + trace), 12 * star**2)
    return 8 * (stored + scratch)


def require_room(spaces: Spaces, parts: list[tuple[CellType, int, int]]) -> None:
    require_memory(
        solve_bytes(spaces, parts),
        f"a problem of {sum(part[1] for part in parts):,} cells at degree {spaces.degree}",
        "Lower the degree or coarsen the mesh.",
    )
