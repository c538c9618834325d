"""The missing nodes of an incomplete cell, which has nodes on its edges only."""

from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import corner_weights, n_nodes, reference_nodes


@cache
def completion(cell: CellType, order: int, count: int) -> Floats:
    """(all nodes, count): the nodes of the complete cell, from those on its edges.

    Each edge's bend fades into the cell, and reaches no face that does not hold the edge. So
    neighbours agree on their common face. On squares and cubes this is the serendipity map.
    """
    weights = np.eye(n_nodes(cell, order), count)
    if count == len(weights):
        return weights
    straight = np.zeros_like(weights)
    straight[:, : cell.n_corners] = corner_weights(cell, order)
    bends = (weights - straight)[cell.n_corners : count].reshape(len(cell.edges), order - 1, count)
    missing = straight[count:].copy()
    for edge, bend in zip(cell.edges, bends, strict=True):
        missing += _fading(cell, order, edge)[count:] @ bend
    return np.concatenate([weights[:count], missing])


def _fading(cell: CellType, order: int, edge: tuple[int, ...]) -> Floats:
    """(nodes, order − 1): how far each node follows the inner nodes of an edge."""
    first, second = corner_weights(cell, order)[:, edge].T
    if order == 2:  # only the centres of quadrilaterals and hexahedra are missing
        return ((first + second) * (first * second > 0))[:, None]
    if cell.is_simplex:
        along, bubble = (1 + second - first) / 2, first * second
    else:
        start, end = cell.vertices[list(edge)]
        along = (reference_nodes(cell, order) - start) @ (end - start)
        bubble = along * (1 - along) * (first + second)
    stations = np.arange(1, order) / order
    lagrange = np.vander(along, order - 1) @ np.linalg.inv(np.vander(stations))
    return bubble[:, None] * lagrange / (stations * (1 - stations))
