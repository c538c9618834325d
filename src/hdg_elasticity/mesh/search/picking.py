"""Pick a vertex, or a whole surface, by a point on it."""

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.mapping import diameters, place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.patches import patches_of
from hdg_elasticity.mesh.search.nearest import SHARE_OF_BODY, nearest_on_faces
from hdg_elasticity.mesh.surface import corner_points

# Shares of a face's size: for typed digits, and for the gap between a coarse facet and its arc.
_TYPED, _FACETED = 5e-3, 0.12


def vertex_at(mesh: Mesh, x: Floats) -> int:
    vertices = np.unique(mesh.faces.corners[mesh.faces.corners >= 0])
    gaps = np.linalg.norm(mesh.points[vertices] - x, axis=1)
    nearest = int(vertices[gaps.argmin()])
    around = np.flatnonzero((mesh.faces.corners == nearest).any(axis=1))
    if gaps.min() > _TYPED * diameters(corner_points(mesh, around)).min() + mesh.tolerance(x):
        raise InputError(
            f"the mesh has no vertex at {place(x)}: the nearest is {place(mesh.points[nearest])}, "
            f"{gaps.min():.3g} away"
        )
    return nearest


def surfaces_at(mesh: Mesh, points: Floats) -> Ints:
    """The faces of Gmsh's surfaces through the points; where it has none, of the smooth patches."""
    boundary = mesh.faces.boundary
    patches, surface = patches_of(mesh, boundary), np.zeros(len(mesh.faces), dtype=np.int64)
    surface[boundary] = -1 - patches.labels
    for number, faces in mesh.face_groups.entities.items():
        surface[faces] = number
    is_flat = np.zeros(len(mesh.faces), dtype=bool)
    is_flat[boundary] = ~patches.is_curved

    faces, chosen = np.flatnonzero(surface), []
    centres, sizes = mesh.face_centres(faces), diameters(corner_points(mesh, faces))
    allowed = np.where(is_flat[faces], _TYPED, _FACETED) * sizes
    allowed = np.minimum(allowed, SHARE_OF_BODY * mesh.length)
    for x in points:
        to_centres = np.linalg.norm(centres - x, axis=1)
        near = np.flatnonzero(to_centres - sizes <= (to_centres + sizes / 2).min())
        feet = nearest_on_faces(mesh, faces[near], np.tile(x, (len(near), 1)))
        gaps = np.linalg.norm(feet - x, axis=1)
        if (gaps > allowed[near] + mesh.tolerance(x)).all():
            number = surface[faces[near[gaps.argmin()]]]
            raise InputError(
                f"no face passes through {place(x)}: the nearest point on one is "
                f"{place(feet[gaps.argmin()])}, {gaps.min():.3g} away"
                + (f", on number {number}" if number > 0 else "")
            )
        chosen += surface[faces[near[gaps <= gaps.min() + mesh.tolerance(x)]]].tolist()
    return np.flatnonzero(np.isin(surface, chosen))
