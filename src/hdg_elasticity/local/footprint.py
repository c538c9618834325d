"""Estimate the memory of a solve before anything large is allocated."""

from collections.abc import Sequence

import numpy as np

from hdg_elasticity.base.arrays import Bools
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.integrals import n_seen
from hdg_elasticity.local.pieces import pieces
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.problem import voigt
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.runtime.memory import available_bytes, require_memory

MAX_KEPT_BYTES = 0.8e9  # of local solves. The others are solved again for each load
_LARGE_BYTES = 1.2e9  # with the matrices. Past this, memory counts for more than time


def solve_bytes(spaces: Spaces, parts: Sequence[tuple[CellType, int, int]]) -> float:
    """For parts of (cell type, cells, classes), with the iterative solver."""
    stored, scratch = zip(*(_numbers(spaces, *part) for part in parts), strict=True)
    return 8 * float(sum(stored) + max(scratch))


def batches_bytes(batches: Sequence[Batch]) -> float:
    stored, scratch = 0.0, 0.0
    for batch in batches:
        cell, spaces, n_classes = batch.shapes.cell, batch.spaces, len(batch.cells)
        kept, temporary = _numbers(spaces, cell, batch.cells.size, n_classes)
        if (batch.face_degrees != spaces.face_degrees).any():  # each piece has its own matrices
            kept += (
                sum(
                    len(part.cells) * part.spaces.trace_spans(cell)[-1].stop ** 2
                    for part in (piece.batch for piece in pieces(batch))
                )
                - n_classes * spaces.trace_spans(cell)[-1].stop ** 2
            )
        stored, scratch = stored + kept, max(scratch, temporary)
    return 8 * (stored + scratch)


def keeps_local_solves(batches: Sequence[Batch], is_reused: bool) -> Bools:
    """By batch. For several loads they may take more, but leave the trace solver most memory."""
    sizes = np.array([_kept_bytes(batch, is_reused) for batch in batches])
    if sizes.sum() < 0.01 * MAX_KEPT_BYTES:
        return np.ones(len(batches), dtype=bool)
    needed = batches_bytes(batches)
    room = available_bytes() - needed
    most = np.clip(_LARGE_BYTES - needed, MAX_KEPT_BYTES / 4, MAX_KEPT_BYTES)
    return np.cumsum(sizes[::-1])[::-1] <= max(min(most, room), is_reused * room / 3)


def require_room(needed: float, n_cells: int, degree: int) -> None:
    require_memory(
        needed,
        f"a problem of {n_cells:,} cells at degree {degree}",
        "Lower the degree or coarsen the mesh.",
    )


def _kept_bytes(batch: Batch, is_reused: bool) -> float:
    spaces, cell, d = batch.spaces, batch.shapes.cell, batch.dim
    seen, trace = n_seen(batch), sum(spaces.trace_sizes(cell))
    n_l, hidden = spaces.mixed(cell).size, spaces.primal(cell).size - seen
    per_class = 0.6 * (d * seen) ** 2 + (d * n_l + hidden + seen) * (seen + trace) + n_l**2
    if batch.tau_of_sides is not None:
        per_class += d**2 * seen * (seen + trace)
    if is_reused:  # the post-process
        star = d * spaces.star(cell).size
        per_class += star * (0.6 * star + n_l)
    return 8.0 * len(batch.cells) * per_class


def _numbers(spaces: Spaces, cell: CellType, n_cells: int, n_classes: int) -> tuple[float, float]:
    """How many are stored, and how many more are needed for a while."""
    d, s = cell.dim, voigt.n_components(cell.dim)
    n_l, star = spaces.mixed(cell).size, d * spaces.star(cell).size
    u, trace = d * spaces.primal(cell).size, d * sum(spaces.trace_sizes(cell))
    per_class = trace**2
    per_cell = 9 * trace + 2 * u + s * n_l + star + 150
    scratch = max(2 * (s * n_l + 2 * (u + trace)) * (u + trace), 12 * star**2)
    return n_classes * per_class + n_cells * per_cell, scratch
