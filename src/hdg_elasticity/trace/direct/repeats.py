"""Find the fronts of a dissection that are copies of each other.

On a grid, all parts of one size are alike but for the boundary: nine kinds of them in 2D, however
many there are. Nothing here asks whether the mesh is a grid. Two fronts are copies if they join
equal matrices in the same way, so a graded or composite mesh shares what it can.

Everything is counted in rows of the trace vector: see `Numbering`.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Ints
from hdg_elasticity.trace.cell_matrices import number_classes
from hdg_elasticity.trace.direct.dissection import Dissection, FactorCost
from hdg_elasticity.trace.system import TraceSystem

_PIVOT, _KEPT, _HELD = -1, -2, -3  # a row that has come before is marked by that column instead
_MIN_COPIES = 2  # on average, of a cell and of a leaf


@dataclass(frozen=True)
class Front:
    """With its m copies."""

    parts: Ints  # (p,): which matrices of the level below it sums. Below the leaves are the cells
    places: Ints  # (p, rows): where their rows go; a held one goes just past the end
    rows: Ints  # (m, size): those of each copy, pivots first
    n_pivots: int


Level = list[Front]


@dataclass(frozen=True)
class _Parts:
    """Cells, or what fronts leave of themselves."""

    kinds: Ints  # (n,)
    rows: Ints  # (n, rows), padded with the number of free rows
    parents: Ints  # (n,)


def repeated_fronts(system: TraceSystem, tree: Dissection) -> list[Level] | None:
    """From the leaves to the root, or None if too little repeats."""
    if _MIN_COPIES * sum(len(cells.rows) for cells in system.cells) > system.mesh.n_cells:
        return None
    n_rows = system.numbering.n_free // system.numbering.width
    parts, levels = _cells(system, tree, n_rows), []
    is_on_boundary = np.bincount(parts.rows.ravel(), minlength=n_rows + 1) == 1
    for depth in range(tree.depth, -1, -1):
        kinds, rows = _side_by_side(parts, 2**depth, n_rows)
        roles = _roles(rows, is_on_boundary)
        labels = _labels(np.column_stack([kinds, roles]))
        if depth == tree.depth and _MIN_COPIES * (labels.max() + 1) > len(labels):
            return None
        copies = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
        levels.append([_front(kinds[own[0]], roles[own[0]], rows[own]) for own in copies])
        kept = [front.rows[:, front.n_pivots :] for front in levels[-1]]
        parts = _Parts(labels, _stacked(copies, kept, n_rows), np.arange(len(labels)) // 2)
    return levels


def cost_with_repeats(levels: list[Level], width: int) -> FactorCost:
    flops = stored = moved = peak = waiting = 0.0
    for level in levels:
        sizes = [(front.n_pivots, front.rows.shape[1]) for front in level]
        pivots, size = width * np.array(sizes, dtype=float).T
        kept = size - pivots
        flops += (pivots**3 / 3 + pivots**2 * kept + pivots * kept**2).sum()
        stored += (pivots * size).sum()
        # Whole matrices are moved, where a single front moves its lower triangle.
        moved += 2 * (size**2).sum() + 8 * width * sum(front.rows.size for front in level)
        peak = max(peak, stored + waiting + (kept**2).sum() + 4 * (size**2).max())
        waiting = (kept**2).sum()
    return FactorCost(flops, stored, 8 * peak, moved, sum(map(len, levels)))


def _cells(system: TraceSystem, tree: Dissection, n_rows: int) -> _Parts:
    positions = [cells.batch.cells for cells in system.cells]
    rows = _stacked(positions, [cells.rows for cells in system.cells], n_rows)
    return _Parts(number_classes(system.cells), np.minimum(rows, n_rows), tree.leaf_of_cell)


def _stacked(positions: list[Ints], tables: list[Ints], padding: int) -> Ints:
    shape = sum(own.size for own in positions), max(table.shape[-1] for table in tables)
    stacked = np.full(shape, padding)
    for own, table in zip(positions, tables, strict=True):
        stacked[own, : table.shape[-1]] = table
    return stacked


def _side_by_side(parts: _Parts, n_parents: int, n_rows: int) -> tuple[Ints, Ints]:
    """For each parent, the kinds (p,) and the rows (p rows,) of its parts, with padding."""
    counts = np.bincount(parts.parents, minlength=n_parents)
    is_used = np.arange(counts.max()) < counts[:, None]
    order = np.argsort(parts.parents, kind="stable")
    kinds = np.full(is_used.shape, -1)
    rows = np.full((*is_used.shape, parts.rows.shape[1]), n_rows)
    kinds[is_used], rows[is_used] = parts.kinds[order], parts.rows[order]
    return kinds, rows.reshape(n_parents, -1)


def _roles(rows: Ints, is_on_boundary: Bools) -> Ints:
    """A free row belongs to two cells at most, and is a pivot as soon as they have met."""
    roles = np.where(is_on_boundary[rows], _PIVOT, _KEPT)
    order = np.argsort(rows, axis=1, kind="stable")
    parent, pair = np.nonzero(np.diff(np.take_along_axis(rows, order, axis=1)) == 0)
    first, second = order[parent, pair], order[parent, pair + 1]
    roles[parent, first], roles[parent, second] = _PIVOT, first
    roles[rows == len(is_on_boundary) - 1] = _HELD
    return roles


def _labels(table: Ints) -> Ints:
    """As `label_rows`, which is slow on wide tables."""
    known: dict[bytes, int] = {}
    return np.array([known.setdefault(row.tobytes(), len(known)) for row in table])


def _front(kinds: Ints, roles: Ints, rows: Ints) -> Front:
    pivots, kept = np.flatnonzero(roles == _PIVOT), np.flatnonzero(roles == _KEPT)
    columns = np.concatenate([pivots, kept])
    places = np.full(len(roles), len(columns))
    places[columns] = np.arange(len(columns))
    places[roles >= 0] = places[roles[roles >= 0]]
    of_parts = places.reshape(len(kinds), -1)
    return Front(kinds[kinds >= 0], of_parts[kinds >= 0], rows[:, columns], len(pivots))
