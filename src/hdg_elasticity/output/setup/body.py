"""The body on triangles: its cells in 2D, and its surface in 3D."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.mesh import CellBlock, Mesh
from hdg_elasticity.output.skin import lattice, on_face
from hdg_elasticity.reference.rules import Rule, centre_rule

_TRIANGLES_WANTED = 20_000


@dataclass(frozen=True)
class Body:
    x: Floats  # (points, dim)
    triangles: Ints  # (t, 3); in 3D, anticlockwise from outside
    cells: Ints  # (t,)
    faces: Ints  # (t,), in 3D


def body_of(mesh: Mesh) -> Body:
    count = mesh.n_cells if mesh.dim == 2 else len(mesh.faces.boundary)
    divisions = int(np.clip(np.sqrt(_TRIANGLES_WANTED / count), 2, 12))
    parts: list[tuple[Floats, Ints, Ints, Ints]] = []

    def add(block: CellBlock, rows: Ints, local: int, rule: Rule, pattern: Ints) -> None:
        nodes = mesh.points[block.nodes[rows]]
        x, start = Mapping(block.cell, nodes, rule).x, sum(len(part[0]) for part in parts)
        is_mirrored = Mapping(block.cell, nodes, centre_rule(block.cell)).det[..., None] < 0
        triangles = np.where(is_mirrored, pattern[:, ::-1], pattern)
        triangles += start + x.shape[1] * np.arange(len(rows))[:, None, None]
        owners = np.repeat([block.first + rows, block.faces[rows, local]], len(pattern), axis=1)
        parts.append((x.reshape(-1, mesh.dim), triangles.reshape(-1, 3), owners[0], owners[1]))

    for block in mesh.blocks:
        if mesh.dim == 2:
            add(block, np.arange(len(block.nodes)), 0, *lattice(block.cell, divisions))
        for local in range(len(block.cell.faces) if mesh.dim == 3 else 0):
            if len(rows := np.flatnonzero(mesh.faces.cells[block.faces[:, local], 1] < 0)):
                add(block, rows, local, *on_face(block.cell, local, divisions))
    return Body(*map(np.concatenate, zip(*parts, strict=True)))
