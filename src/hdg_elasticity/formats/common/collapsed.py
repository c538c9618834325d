"""Turn an element that repeats nodes into the simpler cell that it stands for.

Many programs write a triangle as a quadrilateral, and a prism, pyramid or tetrahedron as a
hexahedron. Whatever has no such meaning is left for the checks to refuse.
"""

from collections import defaultdict
from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np

from hdg_elasticity.base.arrays import Ints, label_rows
from hdg_elasticity.mesh.building.raw import RawBlock, RawMesh
from hdg_elasticity.mesh.building.second_order import node_counts
from hdg_elasticity.reference.cells import CELL_TYPES, CellType, Corners


def without_collapsed(raw: RawMesh) -> RawMesh:
    pieces = [_split(block) for block in raw.blocks]
    if all(piece is None for piece in pieces):
        return raw
    blocks: list[RawBlock] = []
    moved = defaultdict(list)  # by old block: each new block, and the old rows that it holds
    for old, (block, piece) in enumerate(zip(raw.blocks, pieces, strict=True)):
        for rows, new in piece or [(np.arange(len(block.nodes)), block)]:
            moved[old].append((len(blocks), rows))
            blocks.append(new)

    def followed(parts: list[tuple[int, Ints]]) -> list[tuple[int, Ints]]:
        found = [
            (new, np.flatnonzero(np.isin(held, rows)))
            for old, rows in parts
            for new, held in moved[old]
        ]
        return [(new, rows) for new, rows in found if len(rows)]

    groups = [replace(group, parts=followed(group.parts)) for group in raw.groups]
    return replace(raw, blocks=blocks, groups=groups)


def _split(block: RawBlock) -> list[tuple[Ints, RawBlock]] | None:
    cell, count = block.cell, block.nodes.shape[1]
    if cell.is_simplex or (block.order or 1) > 2 or count not in node_counts(cell):
        return None
    corners = block.nodes[:, : cell.n_corners]
    if np.diff(np.sort(corners, axis=1)).all():
        return None
    patterns = (corners[:, :, None] == corners[:, None, :]).argmax(axis=2)
    labels, first = label_rows(patterns)
    pieces = []
    for label, pattern in enumerate(patterns[first].tolist()):
        rows = np.flatnonzero(labels == label)
        simpler, columns = _simpler(cell, count, tuple(pattern)) or (cell, list(range(count)))
        pieces.append((rows, RawBlock(simpler, block.nodes[rows][:, columns])))
    return pieces


@cache
def _simpler(cell: CellType, count: int, same_as: Corners) -> tuple[CellType, list[int]] | None:
    """The cell with the faces that are left, and its nodes. same_as: each corner's first use."""
    distinct = sorted(set(same_as))
    kinds = [c for c in CELL_TYPES.values() if (c.dim, c.n_corners) == (cell.dim, len(distinct))]
    if not kinds or kinds[0] is cell:
        return None
    (simpler,) = kinds
    faces = sorted(sorted({same_as[i] for i in face}) for face in cell.faces)
    faces = [face for face in faces if len(face) >= cell.dim]
    nodes = [{same_as[i] for i in at} for at in cell.node_corners[:count]]
    for corners in permutations(distinct):
        if sorted(sorted(corners[i] for i in face) for face in simpler.faces) == faces:
            wanted = [{corners[i] for i in at} for at in simpler.node_corners]
            columns = [nodes.index(at) for at in wanted if at in nodes]
            if len(columns) in node_counts(simpler):
                return simpler, columns
    return None
