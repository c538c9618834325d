"""Groups of faces that a file gives as sides of its elements."""

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup
from hdg_elasticity.reference.cells import FACE_TYPES, Corners


def count_distinct(corners: Ints) -> Ints:
    return 1 + np.count_nonzero(np.diff(np.sort(corners, axis=1)), axis=1)


def add_side(
    blocks: list[RawBlock], group: RawGroup, block: int, rows: Ints, side: Corners
) -> None:
    """Append the faces to `blocks`, except those that have collapsed to an edge or a point."""
    corners = blocks[block].nodes[rows][:, side]
    corners = corners[count_distinct(corners) >= blocks[block].cell.dim]
    if len(corners):
        group.parts.append((len(blocks), np.arange(len(corners))))
        blocks.append(RawBlock(FACE_TYPES[len(side)], corners))
