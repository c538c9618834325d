"""Where the boundary touches the mesh itself: at a crack, or else at a fault of the mesh."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.mapping import Mapping, diameters, place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.locate import locate
from hdg_elasticity.mesh.search.point_tree import PointTree
from hdg_elasticity.mesh.surface import corner_points, face_points, widths
from hdg_elasticity.reference.rules import centre_rule

# Shares of a face's width, or of the depth of its cell if that is less: a gap this narrow is no
# gap. One this wide is not rounding unless the digits show it, and one this wide never is.
_TOUCHING, _UNSEEN, _APART = 5e-4, 2e-3, 0.1
_STRAYS = 0.005  # of the outer cells: more that overlap are bodies that do
_LIPS_MATCH = 1e-2  # as a share of their diameter
_JOIN = "In Gmsh, join the parts before meshing, with `Coherence;` or BooleanFragments"


@dataclass(frozen=True)
class _Boundary:
    faces: Ints
    cells: Ints
    x: Floats  # the centres of the faces
    normal: Floats


def coincident_faces(mesh: Mesh, is_conforming: bool = False) -> Ints:
    """(pairs, 2): the lips of cracks, which match but have nodes of their own.

    Any other contact is refused. It shows as a cell just outside a boundary face, or as a second
    cell at the centre of the face's own. So a thin layer beside thick cells is no contact.
    is_conforming: the mesher vouches for that, so what seems to touch is a narrow gap, and
    a few cells may overlap where coarse curved faces cross.
    """
    boundary, middles = _boundary(mesh), _cell_middles(mesh)
    depth = 2 * np.abs(((boundary.x - middles[boundary.cells]) * boundary.normal).sum(axis=1))
    room = np.minimum(widths(corner_points(mesh, boundary.faces)), depth)
    gap = np.clip(4 * mesh.tolerance(boundary.x), _TOUCHING * room, _UNSEEN * room)
    gap = np.clip(4 * mesh.precision.at(boundary.x), gap, _APART * room)
    outer_cells = np.unique(boundary.cells)
    probes = np.concatenate([boundary.x + gap[:, None] * boundary.normal, middles[outer_cells]])
    hits = locate(mesh, probes, 1e-9, not_in=np.concatenate([boundary.cells, outer_cells]))

    is_outside = hits.points < len(boundary.faces)
    touched = np.unique(hits.points[is_outside])
    partners = _facing_lips(mesh, boundary, touched)
    unmatched, covered = touched[partners < 0], np.unique(hits.points[~is_outside])
    if len(covered) > is_conforming * _STRAYS * len(outer_cells):
        raise InputError(
            f"cells overlap: at least {len(covered)} lie within others, such as the one at "
            f"{place(probes[covered[0]])}. Remove duplicate cells or bodies. {_JOIN}"
        )
    if len(unmatched) and not is_conforming:
        is_deep = hits.excess[hits.points == unmatched[0]].min() < -0.1
        fault = (
            "lie inside other cells, which overlap (tangled cells, or hanging nodes on a curved "
            "interface)"
            if is_deep
            else "touch cells with no matching face (hanging nodes), which would act as a crack"
        )
        raise InputError(
            f"the mesh is not conforming at {place(boundary.x[unmatched[0]])}: {len(unmatched)} "
            f"boundary face(s) {fault}. Cells must meet face to face. {_JOIN}"
        )
    lips = np.stack([touched, partners], axis=1)[partners >= 0]
    return np.unique(np.sort(boundary.faces[lips]), axis=0)


def _boundary(mesh: Mesh) -> _Boundary:
    pieces = list(face_points(mesh, mesh.faces.boundary, degree=1))
    if not pieces:
        raise InputError("the mesh has no boundary: its cells overlap")
    faces = np.concatenate([piece.faces for piece in pieces])
    return _Boundary(
        faces,
        mesh.faces.cells[faces, 0],
        np.concatenate([piece.x[:, 0] for piece in pieces]),
        np.concatenate([piece.normal[:, 0] for piece in pieces]),
    )


def _cell_middles(mesh: Mesh) -> Floats:
    """Unlike the mean of its corners, this lies within a thin curved cell."""
    middles = mesh.cell_centres.copy()
    for block in mesh.blocks:
        for rows, x in mesh.shapes(block, np.flatnonzero(mesh.cell_orders[block.indices] > 1)):
            middles[block.first + rows] = Mapping(block.cell, x, centre_rule(block.cell)).x[:, 0]
    return middles


def _facing_lips(mesh: Mesh, boundary: _Boundary, touched: Ints) -> Ints:
    """For each of those rows of the boundary, the row that faces it corner to corner, or -1."""
    if not len(touched):
        return touched
    own = corner_points(mesh, boundary.faces[touched])
    x, size = boundary.x[touched], diameters(own)
    allowed = np.clip(4 * mesh.precision.at(x), _LIPS_MATCH * size, _APART * size)
    near, rows = PointTree(boundary.x).in_boxes(x, 2 * allowed[:, None])
    is_facing = (boundary.normal[near] * boundary.normal[touched[rows]]).sum(axis=1) < 0
    is_facing &= boundary.cells[near] != boundary.cells[touched[rows]]
    near, rows = near[is_facing], rows[is_facing]

    other = corner_points(mesh, boundary.faces[near])
    gaps = np.linalg.norm(own[rows, :, None] - other[:, None], axis=-1)
    mismatch = np.maximum(gaps.min(axis=1), gaps.min(axis=2)).max(axis=1)
    # The far side of a thin layer can match too, so take the best match.
    ranked = np.flatnonzero(mismatch <= allowed[rows])
    ranked = ranked[np.argsort(mismatch[ranked])]
    matched, best = np.unique(rows[ranked], return_index=True)
    partners = np.full(len(touched), -1)
    partners[matched] = near[ranked[best]]
    return partners
