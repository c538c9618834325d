"""Rough time and memory of a case, to balance the jobs and to size them for a scheduler."""

from pathlib import Path

from hdg_study.meshes.families import BUILT_IN, STRUCTURED, Pattern, nearest_structured
from hdg_study.planning.cases import OWN_DEGREE, Case
from hdg_study.planning.sources import dimension_of

MESH_BYTES_PER_CELL, LEAST_BYTES_PER_CELL = 3000, 1500
_FILE_BYTES_PER_CELL = 50


def seconds(case: Case) -> float:
    n_cells, n_classes, size = _sizes(case)
    hardness = 3 if case.poisson > 0.47 else 1
    hardness *= 3 if case.record else 1  # timed again, or solved again for the eigenvalues
    return 0.03 + hardness * (4e-6 * n_cells * size + 2e-7 * min(n_cells, n_classes) * size**2)


def memory_bytes(case: Case) -> float:
    n_cells, n_classes, size = _sizes(case)
    matrices = 8 * 4 * (min(n_cells, n_classes) + 10) * size**2
    factor = min(1200 * n_cells * size, 1.5e9)  # in case the direct solver is chosen
    return matrices + factor + n_cells * (8 * 20 * size + MESH_BYTES_PER_CELL)


def least_bytes(case: Case) -> float:
    """Well below what it will take. Of a user's mesh too little is known."""
    n_cells, n_classes, size = _sizes(case)
    if case.family not in BUILT_IN:
        return 0
    return 2 * min(n_cells, n_classes) * size**2 + n_cells * (8 * size + LEAST_BYTES_PER_CELL)


def cells_of(family: str, n: int) -> int:
    pattern = nearest_structured(family)
    return int(pattern.cells * n**pattern.dim)


def _sizes(case: Case) -> tuple[int, int, int]:
    """The cells, the cell matrices that are stored, and the trace unknowns of a cell."""
    degree = 2 if case.degree == OWN_DEGREE else case.degree
    if case.family in BUILT_IN:
        n_cells, pattern = cells_of(case.family, case.n), nearest_structured(case.family)
        return n_cells, 24 if case.family in STRUCTURED else n_cells, _unknowns(pattern, degree)
    # Of a user's mesh we know only the file's size, or n.
    dim, path = dimension_of(case), Path(case.mesh_file)
    is_given = path.is_absolute() and path.is_file()
    n_cells = path.stat().st_size // _FILE_BYTES_PER_CELL if is_given else 4 * case.n**dim
    return n_cells, n_cells, _unknowns(STRUCTURED["tri" if dim == 2 else "tet"], degree)


def _unknowns(pattern: Pattern, degree: int) -> int:
    simplex = degree + 1 if pattern.dim == 2 else (degree + 1) * (degree + 2) // 2
    return pattern.dim * (pattern.simplex_faces * simplex + pattern.quad_faces * (degree + 1) ** 2)
