"""Geometry of chosen faces, as their cells see them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import Mapping, diameters
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.rules import face_quadrature

_NEVER_FLAT = 2e-3  # a bulge of this share of a face's diameter is not put down to rounding


@dataclass(frozen=True)
class SurfacePoints:
    faces: Ints  # (f,)
    x: Floats  # (f, q, dim), the same from both sides of a face
    normal: Floats  # (f, q, dim), outward, of unit length
    ds: Floats  # (f, q): the quadrature weights


def face_points(mesh: Mesh, faces: Ints, degree: int, side: int = 0) -> Iterator[SurfacePoints]:
    """The quadrature points of the given faces, in pieces of one face type."""
    cells, local = mesh.faces.cells[faces, side], mesh.faces.local[faces, side]
    for block in mesh.blocks:
        own = np.flatnonzero((cells >= block.first) & (cells < block.first + len(block.nodes)))
        rows = cells[own] - block.first
        kinds = 8 * local[own] + block.orientations[rows, local[own]]
        for kind in np.flatnonzero(np.bincount(kinds)).tolist():
            chosen, (face, orientation) = kinds == kind, divmod(kind, 8)
            nodes = mesh.points[block.nodes[rows[chosen]]]
            rule = face_quadrature(block.cell, face, orientation, degree)
            mapping = Mapping(block.cell, nodes - nodes[:, :1], rule)
            normal = mapping.normal_ds(face)
            ds = np.linalg.norm(normal, axis=-1)
            x = mapping.x + nodes[:, :1]
            yield SurfacePoints(faces[own[chosen]], x, normal / ds[..., None], ds)


def surface_quadrature(mesh: Mesh, faces: Ints, degree: int) -> tuple[Floats, Floats]:
    """The points (q, dim) and weights (q,) of all these faces together."""
    pieces = list(face_points(mesh, faces, degree))
    x = np.concatenate([piece.x.reshape(-1, mesh.dim) for piece in pieces])
    return x, np.concatenate([piece.ds.ravel() for piece in pieces])


def corner_points(mesh: Mesh, faces: Ints) -> Floats:
    """(faces, 2 or 4, dim); a triangle repeats a corner."""
    corners = mesh.faces.corners[faces]
    return mesh.points[np.where(corners < 0, corners[:, -1:], corners)]


def widths(corners: Floats) -> Floats:
    """(faces,): the least extent of faces with the given `corner_points`."""
    if corners.shape[1] == 2:
        return diameters(corners)
    arms = corners[:, [0, 3]] - corners[:, 1:2]
    areas = np.linalg.norm(np.cross(arms, corners[:, 2:3] - corners[:, 1:2]), axis=2)
    return areas.max(axis=1) / diameters(corners)


def bent_faces(
    mesh: Mesh, faces: Ints, rounding: Callable[[Floats], Floats], flat_enough: float
) -> Ints:
    """Those of the faces that no plane fits, beyond the rounding at a point.

    flat_enough: the share of its diameter by which any face may leave its plane.
    """
    bent = [faces[:0]]
    for piece in face_points(mesh, faces, degree=2 * mesh.order + 3):
        centres = piece.x.mean(axis=1)
        arms = piece.x - centres[:, None]
        across = np.linalg.svd(arms, full_matrices=False).Vh[:, -1, :, None]
        size = diameters(corner_points(mesh, piece.faces))
        allowed = np.clip(3 * rounding(centres), flat_enough * size, _NEVER_FLAT * size)
        bent.append(piece.faces[np.abs(arms @ across).max(axis=(1, 2)) > allowed])
    return np.concatenate(bent)


def has_bent_quads(mesh: Mesh) -> bool:
    """Whether a quadrilateral face is warped beyond the rounding, or belongs to a curved cell."""
    quads = np.flatnonzero(mesh.faces.n_corners == 4)
    cells = mesh.faces.cells[quads]
    if len(quads) and (mesh.cell_orders[cells[cells >= 0]] > 1).any():
        return True
    # Few faces first: where one is warped, most are.
    return any(
        len(bent_faces(mesh, some, mesh.precision.at, flat_enough=2.5e-7))
        for some in (quads[:: 1 + len(quads) // 100], quads)
    )
