"""The solution inside a solid, on small tetrahedra, from which the page cuts a section."""

from functools import cache
from typing import Any

import numpy as np
from scipy.spatial import Delaunay

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.output.page.packing import Frame, exactly, roughly
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import Rule, off_apex

_BYTES = 6_000_000  # of the page, unless the cells' corners alone need more
_OF_A_POINT, _OF_ITS_VALUES = 16, 24  # bytes, the second for each load case
_MOST_POINTS, _MOST_DIVISIONS = 100_000, 8


def drawn_interior(fields: DiscreteFields, frame: Frame, n_cases: int) -> list[dict[str, Any]]:
    """By type of cell: the points of all cells, and the tetrahedra between those of one."""
    blocks = fields.model.mesh.blocks
    if fields.model.mesh.dim == 2:
        return []
    room, divisions = min(_BYTES / (_OF_A_POINT + n_cases * _OF_ITS_VALUES), _MOST_POINTS), 1
    while divisions < _MOST_DIVISIONS and room >= sum(
        len(own.nodes) * _lattice(own.cell, divisions + 1)[0].points.shape[1] for own in blocks
    ):
        divisions += 1
    drawn = []
    for cell in dict.fromkeys(block.cell for block in blocks):
        rule, tetrahedra = _lattice(cell, divisions)
        batches = [own for own in fields.batches if own.batch.shapes.cell is cell]
        samples = [vars(fields.sample(own, rule)).values() for own in batches]
        x, u, stress = (
            np.concatenate([part.reshape(-1, part.shape[-1]) for part in parts])
            for parts in zip(*samples, strict=True)
        )
        pattern = {"each": rule.points.shape[1], "tetrahedra": tetrahedra.tolist()}
        drawn.append(
            {"x": exactly(frame.of(x)), "u": roughly(u), "stress": roughly(stress)} | pattern
        )
    return drawn


@cache
def _lattice(cell: CellType, n: int) -> tuple[Rule, Ints]:
    grid = np.indices((n + 1,) * 3).reshape(3, -1).T / n
    reach = (cell.vertices @ np.transpose(cell.face_normals)).max(axis=0)
    points = grid[(grid @ np.transpose(cell.face_normals) <= reach + 1e-9).all(axis=1)]
    tetrahedra = Delaunay(points).simplices if len(points) > 4 else np.arange(4)[None]
    volumes = np.abs(np.linalg.det(points[tetrahedra[:, 1:]] - points[tetrahedra[:, :1]]))
    return Rule(off_apex(cell, points)[None]), tetrahedra[volumes > 1e-9]
