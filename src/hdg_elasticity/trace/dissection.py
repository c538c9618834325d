"""Nested dissection of the cells, and what a factorisation in that order would cost."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.arrays import Ints
from hdg_elasticity.mesh.mesh import Mesh


@dataclass(frozen=True)
class Dissection:
    """A binary tree over the cells: bit by bit, a cell's leaf number is its path from the root."""

    leaf_of_cell: Ints
    depth: int


@dataclass(frozen=True)
class FactorCost:
    flops: float
    bytes: float
    entries_moved: float
    fronts: int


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


def factor_cost(mesh: Mesh, tree: Dissection, unknowns_of_face: Ints) -> FactorCost:
    cells = np.where(mesh.faces.cells < 0, mesh.faces.cells[:, :1], mesh.faces.cells)
    nodes, weights = tree.leaf_of_cell[cells], unknowns_of_face.astype(float)
    flops = stored = moved = largest = 0.0
    for level in range(tree.depth, -1, -1):
        closed = nodes[:, 0] == nodes[:, 1]
        pivots = np.bincount(nodes[closed, 0], weights[closed], 2**level)
        nodes, weights = nodes[~closed], weights[~closed]
        kept = np.bincount(nodes.ravel(), np.repeat(weights, 2), 2**level)
        flops += (pivots**3 / 3 + pivots**2 * kept + pivots * kept**2).sum()
        stored += (pivots * (pivots + kept)).sum()
        moved += ((pivots + kept) ** 2).sum()
        largest = max(largest, ((pivots + kept) ** 2).max())
        nodes = nodes >> 1
    return FactorCost(flops, 8 * (stored + 2.5 * largest), moved, 2 ** (tree.depth + 1))
