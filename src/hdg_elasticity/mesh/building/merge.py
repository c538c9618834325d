"""Join parts of a mesh by giving coincident nodes one index."""

from collections.abc import Sequence

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.components import lowest_connected
from hdg_elasticity.mesh.geometry.curved import GivenCells
from hdg_elasticity.mesh.geometry.precision import Precision
from hdg_elasticity.mesh.search.point_tree import PointTree

# Shares of the shortest step between the nodes of a cell, so that no thin layer collapses.
_ALWAYS_MERGED, _NEVER_MERGED = 1e-3, 0.2


def representatives(points: Floats, blocks: Sequence[GivenCells], precision: Precision) -> Ints:
    """For each point, the one that stands for all that coincide with it."""
    step = np.full(len(points), np.inf)
    for block in blocks:
        ends = points[block.nodes[:, block.cell.edges]]
        shortest = np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=-1).min(axis=1)
        shortest = np.minimum(shortest, block.thicknesses(points))
        np.minimum.at(step, block.nodes, shortest[:, None] / block.order)
    used = np.flatnonzero(np.isfinite(step))
    rounding = 4 * precision.tolerance(points[used], np.ptp(points[used], axis=0).max())
    reach = np.zeros(len(points))
    reach[used] = np.clip(rounding, _ALWAYS_MERGED * step[used], _NEVER_MERGED * step[used])

    finite = np.flatnonzero(np.isfinite(points).all(axis=1))
    found, boxes = PointTree(points[finite]).in_boxes(points[used], reach[used, None])
    first, second = used[boxes], finite[found]
    distance = np.linalg.norm(points[first] - points[second], axis=1)
    is_mutual = distance <= np.minimum(reach[first], reach[second])
    kept = lowest_connected(len(points), first[is_mutual], second[is_mutual])
    # A face of a group may have nodes of its own. They follow a cell's node, but link none.
    follows = np.isinf(step[second]) & (distance <= reach[first])
    kept[second[follows]] = kept[first[follows]]
    return kept
