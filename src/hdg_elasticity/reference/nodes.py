"""The nodes of curved cells, in Gmsh's order.

The corners come first, then the inner nodes of each edge, of each face and of the volume. Inner
nodes form a smaller cell of the same type, and are ordered as that is. An incomplete cell stops
after the edges.
"""

from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, find_rows
from hdg_elasticity.reference.cells import (
    FACE_TYPES,
    HEX,
    PRISM,
    PYRAMID,
    TET,
    CellType,
    corner_lists,
)

MAX_ORDER = 5
_GMSH_FACES = {TET: "021 013 032 312", HEX: "0321 0154 0473 1265 2376 4567"}


def orders(cell: CellType) -> range:
    return range(1, 1 + (2 if cell in (PRISM, PYRAMID) else MAX_ORDER))


@cache
def reference_nodes(cell: CellType, order: int) -> Floats:
    """(nodes, dim): where the nodes of the complete cell lie."""
    if order <= 2:
        return corner_weights(cell, order) @ cell.vertices
    return _lattice(cell, order) / order


def n_nodes(cell: CellType, order: int, is_complete: bool = True) -> int:
    if is_complete:
        return len(reference_nodes(cell, order))
    return cell.n_corners + len(cell.edges) * (order - 1)


@cache
def order_of(cell: CellType, count: int) -> int | None:
    """Of a cell with `count` nodes. Where that fits a complete and an incomplete one, the first."""
    kinds = ((order, is_complete) for is_complete in (True, False) for order in orders(cell))
    return next((kind[0] for kind in kinds if n_nodes(cell, *kind) == count), None)


def complete_order(cell: CellType, count: int) -> int:
    """Of a cell that is known to be complete."""
    order = order_of(cell, count)
    assert order is not None
    return order


def positions_of(cell: CellType, count: int) -> Floats:
    """(count, dim): the reference nodes of the complete cell with that many."""
    return reference_nodes(cell, complete_order(cell, count))


@cache
def corner_weights(cell: CellType, order: int) -> Floats:
    """(nodes, corners): the nodes of a straight cell, as means of its corners."""
    if order <= 2:
        return cell.node_weights[: cell.n_corners if order == 1 else None]
    return _linear_shapes(cell, reference_nodes(cell, order))


def _linear_shapes(cell: CellType, xi: Floats) -> Floats:
    """(points, corners): the first-order shape functions of a simplex, square or cube."""
    if cell.is_simplex:
        return np.column_stack([1 - xi.sum(axis=1), xi])
    return np.where(cell.vertices == 1, xi[:, None], 1 - xi[:, None]).prod(axis=2)


@cache
def node_symmetries(cell: CellType, order: int) -> Ints:
    """(symmetries, nodes): `cell.symmetries`, for the nodes of that order."""
    if order <= 2:
        return cell.symmetries[:, : n_nodes(cell, order)]
    images = corner_weights(cell, order) @ cell.vertices[cell.symmetries[:, : cell.n_corners]]
    steps = np.rint(order * images).astype(np.int64).reshape(-1, cell.dim)
    return find_rows(_lattice(cell, order), steps).reshape(images.shape[:2])


def _lattice(cell: CellType, n: int) -> Ints:
    """The nodes of order n, as whole numbers from 0 to n."""
    if n <= 0:
        return np.zeros((int(n == 0), cell.dim), dtype=np.int64)
    vertices = cell.vertices.astype(np.int64)
    parts = [n * vertices]
    for first, second in cell.edges:
        parts.append(
            n * vertices[first] + np.outer(range(1, n), vertices[second] - vertices[first])
        )
    for face in corner_lists(_GMSH_FACES.get(cell, "")):
        axes = vertices[[face[1], face[-1]]] - vertices[face[0]]
        parts.append(n * vertices[face[0]] + _inner(FACE_TYPES[len(face)], n) @ axes)
    if cell.dim > 1:
        parts.append(_inner(cell, n))
    return np.concatenate(parts)


def _inner(cell: CellType, n: int) -> Ints:
    return 1 + _lattice(cell, n - (cell.n_corners if cell.is_simplex else 2))
