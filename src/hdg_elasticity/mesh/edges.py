"""The edges of faces."""

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.rules import Rule, off_apex


def face_loops(mesh: Mesh, faces: Ints) -> Ints:
    """(faces, 2 or 4): the corners in their order round each face; a triangle repeats its last."""
    loops = np.empty((len(faces), mesh.faces.corners.shape[1]), dtype=np.int64)
    cells, local = mesh.faces.cells[faces, 0], mesh.faces.local[faces, 0]
    for block in mesh.blocks:
        own = (cells >= block.first) & (cells < block.first + len(block.nodes))
        padded = np.array([(*face, face[-1])[: loops.shape[1]] for face in block.cell.faces])
        loops[own] = block.nodes[cells[own, None] - block.first, padded[local[own]]]
    return loops


def rims(mesh: Mesh, faces: Ints) -> tuple[Ints, Ints]:
    """A rim is an edge of a face, or in 2D its end. Gives those of the faces, as sorted rows of
    two vertices (one in 2D), and the place in `faces` of the face of each."""
    loops = face_loops(mesh, faces)
    if mesh.dim == 2:
        return loops.reshape(-1, 1), np.arange(loops.size) // 2
    ends = np.sort(np.stack([loops, np.roll(loops, -1, axis=1)], axis=2), axis=2).reshape(-1, 2)
    kept = np.flatnonzero(ends[:, 0] != ends[:, 1])
    return ends[kept], kept // 4


def boundary_edges(mesh: Mesh) -> Ints:
    """(edges, 2), in 3D."""
    ends, _ = rims(mesh, mesh.faces.boundary)
    return ends[label_rows(ends)[1]]


def curves(mesh: Mesh, ends: Ints, points: int = 9) -> Floats:
    """(edges, points, dim): the cells' edges between these pairs of vertices, either way round."""
    wanted, steps = np.sort(ends, axis=1) @ [1, len(mesh.points)], np.linspace(0.0, 1.0, points)
    found, found_keys = [], []
    for block in mesh.blocks:
        for edge in block.cell.edges:
            keys = np.sort(block.nodes[:, edge], axis=1) @ [1, len(mesh.points)]
            if len(rows := np.flatnonzero(np.isin(keys, wanted))):
                first, second = block.cell.vertices[list(edge)]
                rule = Rule(off_apex(block.cell, first + np.outer(steps, second - first))[None])
                found.append(Mapping(block.cell, mesh.points[block.nodes[rows]], rule).x)
                found_keys.append(keys[rows])
    keys, once = np.unique(np.concatenate(found_keys), return_index=True)
    return np.concatenate(found)[once[np.searchsorted(keys, wanted)]]
