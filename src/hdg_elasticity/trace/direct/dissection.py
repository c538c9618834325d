"""Nested dissection of the cells, and what a factorisation in that order would cost."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.mesh.mesh import Mesh

# Cells (...), and the items (..., n) that each touches. An item is a group of unknowns.
Incidence = Sequence[tuple[Ints, Ints]]

_WORTH_METIS = 2e9  # flops
_LEAST_FOR_METIS = 16  # cells in a part. With too few it fails, and prints on standard output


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
    """By planes, which leave the parts of a grid alike."""
    depth = max(0, round(np.log2(mesh.n_cells / max(1.0, cells_per_leaf))))
    return _halved(mesh, Dissection(np.zeros(mesh.n_cells, dtype=np.int64), 0), depth)


def cheapest(
    mesh: Mesh, tree: Dissection, incidence: Incidence, weights: Ints
) -> tuple[Dissection, FactorCost]:
    """`tree`, or one by METIS. On real parts, planes cost two to five times as many flops."""
    cost = factor_cost(tree, incidence, weights)
    depth = min(tree.depth, int(np.log2(max(mesh.n_cells / _LEAST_FOR_METIS, 1))))
    if cost.flops < _WORTH_METIS or not depth:
        return tree, cost
    import pymetis
    from scipy.sparse import csr_array

    first, second = mesh.faces.cells[mesh.faces.cells[:, 1] >= 0].T
    pairs = np.r_[first, second], np.r_[second, first]
    graph = csr_array((np.ones(len(pairs[0])), pairs), shape=(mesh.n_cells, mesh.n_cells))
    neighbours = pymetis.CSRAdjacency(graph.indptr, graph.indices)
    # Its recursive bisection numbers the parts as the leaves of a tree.
    parts = pymetis.part_graph(2**depth, neighbours, recursive=True)[1]
    other = _halved(mesh, Dissection(np.array(parts, dtype=np.int64), depth), tree.depth)
    both = (tree, cost), (other, factor_cost(other, incidence, weights))
    return min(both, key=lambda own: own[1].seconds)


def _halved(mesh: Mesh, start: Dissection, depth: int) -> Dissection:
    """Halve each part again and again, along the axis that cuts the fewest faces."""
    n, part = mesh.n_cells, start.leaf_of_cell
    first, second = mesh.faces.cells[mesh.faces.cells[:, 1] >= 0].T
    # A slight tilt breaks ties in a structured mesh along a line, not at random.
    tilt = np.eye(mesh.dim) + 1e-7 * np.array([1.0, 0.03, 0.001])[: mesh.dim]
    along_axes = np.argsort(tilt @ (mesh.cell_centres - mesh.cell_centres[0]).T, axis=1)
    for level in range(start.depth, depth):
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
