"""Bring curved cells to one form: complete, of one order, and exactly straight if nearly so."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.geometry.precision import Precision
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.completion import completion
from hdg_elasticity.reference.nodes import (
    corner_weights,
    orders,
    reference_nodes,
)
from hdg_elasticity.reference.rules import centre_rule

# Shares of a cell's size. A mesher's own round-off bends every cell a little.
_MESHER_NOISE, _NOISE_OF_ALL_CELLS = 1e-9, 1e-6
_NEVER_ROUNDING = 1e-2


@dataclass(frozen=True)
class GivenCells:
    cell: CellType
    order: int
    nodes: Ints  # (cells, nodes), complete or not

    def thicknesses(self, points: Floats) -> Floats:
        """(cells,): the least extent of each cell, at its centre."""
        x = points[self.nodes]
        complete = completion(self.cell, self.order, x.shape[1]) @ (x - x[:, :1])
        tangents = Mapping(self.cell, complete, centre_rule(self.cell)).tangents[:, 0]
        return np.linalg.svdvals(tangents)[:, -1]


def is_straight(
    cell: CellType, order: int, x: Floats, precision: Precision, noise: float = _MESHER_NOISE
) -> Bools:
    """(cells,): whether the nodes x (cells, nodes, dim) add only rounding to the corners."""
    if order == 1:
        return np.ones(len(x), dtype=bool)
    # Node by node, since NumPy is slow along short axes.
    by_node = np.ascontiguousarray(x.reshape(len(x), -1).T).reshape(*x.shape[1:], -1)
    rounding = 2 * precision.of_size(np.abs(by_node).max(axis=(0, 1)))
    by_node -= by_node[0].copy()
    size = np.abs(by_node).max(axis=(0, 1))
    by_node -= np.tensordot(corner_weights(cell, order)[: x.shape[1]], by_node[: cell.n_corners], 1)
    allowed = np.minimum(noise * size + rounding, _NEVER_ROUNDING * size)
    return np.less_equal(np.abs(by_node).max(axis=(0, 1)), allowed)


def in_one_form(
    points: Floats, blocks: Sequence[GivenCells], precision: Precision
) -> tuple[Floats, list[Ints]]:
    """The points, with any new ones last, and the nodes of each block."""
    given = [(b, points[b.nodes]) for b in blocks if b.order > 1]
    if all(is_straight(b.cell, b.order, x, precision, _NOISE_OF_ALL_CELLS).all() for b, x in given):
        return points, [block.nodes[:, : block.cell.n_corners] for block in blocks]

    points = points.copy()
    for block, x in given:
        cell, straight = block.cell, is_straight(block.cell, block.order, x, precision)
        weights = corner_weights(cell, block.order)[cell.n_corners : x.shape[1]]
        points[block.nodes[straight, cell.n_corners :]] = mix(
            weights, x[straight, : cell.n_corners]
        )

    order, nodes = max(block.order for block in blocks), []
    for block in blocks:
        cell, count = block.cell, block.nodes.shape[1]
        if order not in orders(cell):
            raise InputError(
                f"a mesh with {cell.name}s can have order {orders(cell)[-1]} at most, but other "
                f"cells here have order {order}: mesh with a lower order, or without {cell.name}s"
            )
        weights = completion(cell, block.order, count)
        if block.order < order:
            weights = resampling(cell, block.order, order) @ weights
        kept = count if block.order == order else cell.n_corners
        points, rows = with_new_nodes(points, block.nodes, kept, weights)
        nodes.append(rows)
    return points, nodes


def with_new_nodes(points: Floats, nodes: Ints, kept: int, weights: Floats) -> tuple[Floats, Ints]:
    """Keep each cell's first nodes, and add the others that `weights` makes of the old ones."""
    if kept == len(weights):
        return points, nodes[:, :kept]
    added = mix(weights[kept:], points[nodes])
    numbers = len(points) + np.arange(added[..., 0].size).reshape(added.shape[:2])
    points = np.concatenate([points, added.reshape(-1, points.shape[1])])
    return points, np.hstack([nodes[:, :kept], numbers])


def mix(weights: Floats, x: Floats) -> Floats:
    """Weighted means of the nodes x (cells, nodes, dim), accurate also far from the origin."""
    return x[:, :1] + weights @ (x - x[:, :1])


@cache
def resampling(cell: CellType, order: int, new_order: int) -> Floats:
    """(new nodes, nodes): the map of one order, at the nodes of another."""
    if order == 1:
        return corner_weights(cell, new_order)
    return Basis(cell, order, "nodal").tabulate(reference_nodes(cell, new_order))[0]
