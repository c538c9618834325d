"""Refuse meshes whose cells do not fit together: they would give a wrong answer in silence."""

from functools import cache
from itertools import combinations

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, find_rows
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.connect import face_keys
from hdg_elasticity.mesh.geometry.mapping import diameters, place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import corner_points, face_points
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import face_corners


def check_shared_faces(mesh: Mesh, jacobian_signs: Ints) -> None:
    """The two cells of a face lie on either side of it, and agree on its shape."""
    _refuse(
        mesh,
        _folded_faces(mesh, jacobian_signs),
        "has both cells on the same side of it. The mesh is tangled: mesh again",
    )
    _refuse(
        mesh,
        _faces_of_two_shapes(mesh),
        "has two cells that curve it differently: give them the same order and the same nodes",
    )
    _refuse(
        mesh,
        _quads_against_triangles(mesh),
        "is a quadrilateral that meets triangles, which would act as a crack: put a pyramid "
        "between them",
    )


def _refuse(mesh: Mesh, faces: Ints, fault: str) -> None:
    if len(faces):
        where = place(mesh.face_centres(faces[:1])[0])
        raise InputError(f"{len(faces)} face(s) are at fault. The one at {where} {fault}")


def _folded_faces(mesh: Mesh, jacobian_signs: Ints) -> Ints:
    facing = np.zeros(len(mesh.faces))
    for block in mesh.blocks:
        outward = _outward(block.cell)[np.arange(len(block.cell.faces)), block.orientations]
        outward *= jacobian_signs[block.indices, None]
        facing += np.bincount(block.faces.ravel(), outward.ravel(), len(facing))
    return np.flatnonzero(np.abs(facing) == 2)


@cache
def _outward(cell: CellType) -> Floats:
    """(faces, orientations): 1 if the agreed order of a face's corners gives the outward normal."""
    signs = np.zeros((len(cell.faces), 8))
    for face, face_type in enumerate(cell.face_types):
        for orientation in range(len(face_type.symmetries)):
            x = cell.vertices[face_corners(cell, face, orientation)]
            frame = [x[1] - x[0], x[-1] - x[0]][: cell.dim - 1]
            signs[face, orientation] = np.sign(np.linalg.det([*frame, cell.face_normals[face]]))
    return signs


def _faces_of_two_shapes(mesh: Mesh) -> Ints:
    first, second = mesh.faces.cells.T
    is_curved = mesh.cell_orders > 1
    faces = np.flatnonzero((second >= 0) & (is_curved[first] | is_curved[second]))
    faulty = [faces[:0]]
    for n_corners in np.unique(mesh.faces.n_corners[faces]):
        alike = faces[mesh.faces.n_corners[faces] == n_corners]
        x, other = (_points_in_order(mesh, alike, side) for side in (0, 1))
        size = diameters(corner_points(mesh, alike))
        allowed = np.clip(8 * mesh.precision.at(x[:, 0]), 1e-5 * size, 1e-2 * size)
        faulty.append(alike[np.abs(x - other).reshape(len(x), -1).max(axis=1) > allowed])
    return np.concatenate(faulty)


def _points_in_order(mesh: Mesh, faces: Ints, side: int) -> Floats:
    pieces = list(face_points(mesh, faces, degree=mesh.order + 1, side=side))
    order = np.argsort(np.concatenate([piece.faces for piece in pieces]))
    return np.concatenate([piece.x for piece in pieces])[order]


def _quads_against_triangles(mesh: Mesh) -> Ints:
    faces = mesh.faces
    quads = faces.boundary[faces.n_corners[faces.boundary] == 4]
    triangles = faces.corners[faces.n_corners == 3]
    if not len(quads) or not len(triangles):
        return quads[:0]
    halves = faces.corners[quads][:, list(combinations(range(4), 3))].reshape(-1, 3)
    is_triangle = find_rows(triangles, face_keys(halves, 3)) >= 0
    return quads[is_triangle.reshape(-1, 4).any(axis=1)]
