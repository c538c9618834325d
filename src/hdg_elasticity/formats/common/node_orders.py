"""Bring the nodes of curved elements into Gmsh's order, where writers disagree on theirs.

For the types that a format lacks, Gmsh writes its own order under the name of a simpler type,
and meshio writes VTK's order to some other formats.
"""

from collections.abc import Sequence

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.building.raw import RawBlock
from hdg_elasticity.mesh.building.second_order import VTK_MID_NODES, node_counts, to_gmsh_order
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import corner_weights, n_nodes, orders

_SAMPLE = 2000


def orders_with(cell: CellType, count: int) -> list[int]:
    """Those at which the cell, complete or not, has that many nodes."""
    return [n for n in orders(cell) if count in (n_nodes(cell, n), n_nodes(cell, n, False))]


def ordered_block(
    cell: CellType,
    nodes: Ints,
    points: Floats,
    mid_nodes: str | None = None,
    others: Sequence[RawBlock] = (),
) -> RawBlock:
    """Of the format's own order, the `others`, VTK's and Gmsh's, that which bends cells least."""
    count, readings = nodes.shape[1], list(others)
    if count == cell.n_corners:
        return RawBlock(cell, nodes)
    if count in node_counts(cell):
        for listed in filter(None, (mid_nodes, VTK_MID_NODES.get(cell))):
            readings.append(RawBlock(cell, to_gmsh_order(cell, nodes, listed), 2))
    readings += [RawBlock(cell, nodes, order) for order in orders_with(cell, count)]
    if not readings:
        raise InputError(
            f"a {cell.name} with {count} nodes is not supported: mesh with an order of at most "
            f"{orders(cell)[-1]}, and without bubble nodes"
        )
    if not nodes.size or nodes.min() < 0 or nodes.max() >= len(points):
        return readings[0]  # and the checks of the mesh name the node
    return min(readings, key=lambda block: _bending(block, points))


def _bending(block: RawBlock, points: Floats) -> float:
    x = points[block.nodes[:: 1 + len(block.nodes) // _SAMPLE]].astype(float)
    weights = corner_weights(block.cell, block.order or 2)[: x.shape[1]]
    with np.errstate(all="ignore"):
        return float(np.square(x - weights @ x[:, : block.cell.n_corners]).sum())
