"""From lists of cells to a mesh: number the faces and agree on their orientation."""

from collections.abc import Sequence

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import CellBlock, Faces, Mesh
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import complete_order, node_symmetries

# No edge of an ordinary mesh is perpendicular to this direction.
_SWEEP = np.array([1.0, 0.0314159265358979, 0.000986960440108936])


def connect(points: Floats, cells: Sequence[tuple[CellType, Ints]]) -> Mesh:
    """Build the mesh, keeping the order of the cells.

    Each cell's nodes are renumbered along a sweep through space. Cells that are translates of
    each other then look alike, however the file numbered them.
    """
    dim = points.shape[1]
    rank = np.argsort(np.argsort(points @ _SWEEP[:dim], kind="stable"))
    swept = []
    for cell, nodes in cells:
        choice = _first_symmetry(cell, rank[nodes[:, : cell.n_corners]])
        order = node_symmetries(cell, complete_order(cell, nodes.shape[1]))[choice]
        swept.append((cell, np.take_along_axis(nodes, order, axis=1)))

    faces, face_of_side = _number_faces(points, swept)
    blocks, first_cell, first_side = [], 0, 0
    for cell, nodes in swept:
        orientations = [
            _first_symmetry(face_type, rank[nodes[:, face]])
            for face, face_type in zip(cell.faces, cell.face_types, strict=True)
        ]
        last_side = first_side + len(nodes) * len(cell.faces)
        own_faces = face_of_side[first_side:last_side].reshape(len(nodes), -1)
        blocks.append(CellBlock(cell, first_cell, nodes, own_faces, np.stack(orientations, 1)))
        first_cell, first_side = first_cell + len(nodes), last_side
    return Mesh(points, tuple(blocks), faces)


def face_keys(corners: Ints, dim: int) -> Ints:
    """Rows that are equal for equal faces, in the form of `Faces.corners`."""
    padding = (2 if dim == 2 else 4) - corners.shape[1]
    return np.pad(np.sort(corners, axis=1), ((0, 0), (padding, 0)), constant_values=-1)


def _first_symmetry(cell: CellType, ranks: Ints) -> Ints:
    """The symmetry that lists each row of `ranks` in the lexicographically smallest order."""
    n = cell.n_corners
    digits = np.argsort(np.argsort(ranks, axis=1), axis=1).astype(float)
    place_values = float(n) ** -np.argsort(cell.symmetries[:, :n], axis=1)
    return np.argmin(digits @ place_values.T, axis=1)


def _number_faces(points: Floats, cells: Sequence[tuple[CellType, Ints]]) -> tuple[Faces, Ints]:
    dim = points.shape[1]
    keys = np.concatenate(
        [
            np.stack([face_keys(nodes[:, face], dim) for face in cell.faces], axis=1).reshape(
                len(nodes) * len(cell.faces), -1
            )
            for cell, nodes in cells
        ]
    )
    sides_per_cell = np.concatenate([np.full(len(nodes), len(cell.faces)) for cell, nodes in cells])
    owner = np.repeat(np.arange(len(sides_per_cell)), sides_per_cell)
    local = np.arange(len(owner)) - (np.cumsum(sides_per_cell) - sides_per_cell)[owner]

    face_of_side, first = label_rows(keys)
    sharing = np.bincount(face_of_side)
    if sharing.max() > 2:
        corners = keys[first[sharing.argmax()]]
        raise InputError(
            f"cells overlap at {(sharing > 2).sum()} face(s): {sharing.max()} cells share the face "
            f"at {place(points[corners[corners >= 0]].mean(axis=0))}. Remove the cells or the body "
            "that was meshed twice"
        )
    sides = np.stack([first, np.full_like(first, -1)], axis=1)
    second = np.flatnonzero(first[face_of_side] != np.arange(len(keys)))
    sides[face_of_side[second], 1] = second
    owner, local = (np.where(sides < 0, -1, values[sides]) for values in (owner, local))
    return Faces(keys[first], owner, local), face_of_side
