"""Nested dissection of the cells, and what a factorisation in that order would cost."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.mesh.mesh import Mesh

# Cells (...), and the items (..., n) that each touches. An item is a group of unknowns.
Incidence = Sequence[tuple[Ints, Ints]]


@dataclass(frozen=True)
class Dissection:
    """A binary tree over the cells: bit by bit, a cell's leaf number is its path from the root."""

    leaf_of_cell: Ints
    depth: int


@dataclass(frozen=True)
class FactorCost:
    flops: float
    entries: float  # of the factor
    bytes: float  # at the peak
    entries_moved: float
    fronts: int

    @property
    def seconds(self) -> float:
        """By rough speeds. Only ratios of times matter, and fixed values keep runs repeatable."""
        return self.flops / 40e9 + 5e-9 * self.entries_moved + 4e-4 * self.fronts

    @property
    def repays_threads(self) -> bool:
        """With small fronts, threads would only queue for the interpreter."""
        return self.flops > 1e7 * self.fronts


def dissect(mesh: Mesh, cells_per_leaf: float) -> Dissection:
    """Halve each part again and again, along the axis that cuts the fewest faces."""
    n = mesh.n_cells
    depth = max(0, round(np.log2(n / max(1.0, cells_per_leaf))))
    first, second = mesh.faces.cells[mesh.faces.cells[:, 1] >= 0].T
    # A slight tilt breaks ties in a structured mesh along a line, not at random.
    tilt = np.eye(mesh.dim) + 1e-7 * np.array([1.0, 0.03, 0.001])[: mesh.dim]
    along_axes = np.argsort(tilt @ (mesh.cell_centres - mesh.cell_centres[0]).T, axis=1)
    part = np.zeros(n, dtype=np.int64)
    for level in range(depth):
        counts = np.bincount(part, minlength=2**level)
        is_upper = np.arange(n) >= np.repeat(np.cumsum(counts) - counts // 2, counts)
        inside = part[first] == part[second]
        first, second = first[inside], second[inside]
        sides, cuts = np.empty((mesh.dim, n), dtype=bool), []
        small_part = part.astype(np.min_scalar_type(2**level))  # small integers sort fastest
        for side, order in zip(sides, along_axes, strict=True):
            side[order[np.argsort(small_part[order], kind="stable")]] = is_upper
            cuts.append(np.bincount(part[first[side[first] != side[second]]], minlength=2**level))
        part = 2 * part + sides[np.argmin(cuts, axis=0)[part], np.arange(n)]
    return Dissection(part, depth)


def factor_cost(tree: Dissection, incidence: Incidence, weights: Ints) -> FactorCost:
    """`weights` counts the unknowns of each item; items past its end have none."""
    keys = np.concatenate(
        [
            (items << tree.depth | tree.leaf_of_cell[cells, None]).ravel()
            for cells, items in incidence
        ]
    )
    keys = np.sort(keys[keys >> tree.depth < len(weights)])
    flops = stored = moved = largest = 0.0
    for level in range(tree.depth, -1, -1):
        keys = keys[np.diff(keys, prepend=-1) > 0]
        items, nodes = keys >> level, keys & (2**level - 1)
        closed = (np.diff(items, prepend=-1) > 0) & (np.diff(items, append=len(weights)) > 0)
        pivots, kept = (
            np.bincount(nodes[which], weights[items[which]], 2**level)
            for which in (closed, ~closed)
        )
        flops += (pivots**3 / 3 + pivots**2 * kept + pivots * kept**2).sum()
        stored += (pivots * (pivots + kept)).sum()
        moved += ((pivots + kept) ** 2).sum()
        largest = max(largest, ((pivots + kept) ** 2).max())
        keys = keys[~closed] >> 1
    return FactorCost(flops, stored, 8 * (stored + 2.5 * largest), moved, 2 ** (tree.depth + 1))
