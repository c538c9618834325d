"""Which faces belong to one smooth surface, as far as a mesh can tell.

A *patch* is a set of faces that meet without a true edge: a plane, or a curved surface, of which
straight faces are the *facets*.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints, label_rows
from hdg_elasticity.mesh.components import lowest_connected
from hdg_elasticity.mesh.edges import rims
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import corner_points, face_points, widths

_SHARP = np.radians(55)  # Gmsh gives a circle at least seven facets, and a hexagon stays one
_ALWAYS_FLAT, _NEVER_FLAT = 1e-5, 2e-2  # angles; in between, the rounding decides


@dataclass(frozen=True)
class Patches:
    """Of some faces, by their places among those."""

    normals: Floats  # (f, dim): the mean of each face
    links: Ints  # (pairs, 2): neighbours within a patch
    labels: Ints  # (f,): the same within a patch
    is_curved: Bools  # (f,): whether its patch is
    turn: Floats  # (f,): about how far the true normal turns across the face, in radians


def patches_of(mesh: Mesh, faces: Ints) -> Patches:
    """`faces` are sorted, and on the boundary."""
    normals, spread = np.empty((len(faces), mesh.dim)), np.empty(len(faces))
    for piece in face_points(mesh, faces, degree=2 * mesh.order + 1):
        own, mean = np.searchsorted(faces, piece.faces), piece.normal.mean(axis=1)
        normals[own] = mean / np.linalg.norm(mean, axis=1, keepdims=True)
        spread[own] = _angle(piece.normal, normals[own, None]).max(axis=1)
    rounding = 6 * mesh.precision.at(mesh.face_centres(faces)) / widths(corner_points(mesh, faces))
    noise = np.clip(mesh.order * rounding, _ALWAYS_FLAT, _NEVER_FLAT)

    ends, owner = rims(mesh, faces)
    rim, _ = label_rows(ends)
    order = np.argsort(rim, kind="stable")
    meeting = np.stack([order[:-1], order[1:]], axis=1)[np.diff(rim[order]) == 0]
    pairs = owner[meeting]
    kink = _angle(*normals[pairs.T])
    is_level = np.maximum(kink, spread[pairs].max(axis=1)) <= noise[pairs].max(axis=1)

    # No facet of a curved surface is so wide that a vertex has only level faces round it.
    is_crease = np.ones(len(ends), dtype=bool)
    is_crease[meeting[is_level]] = False
    has_inner_vertex = owner[~np.isin(ends, ends[is_crease]).all(axis=1)]
    level = lowest_connected(len(faces), *pairs[is_level].T)
    is_plane = np.isin(level, level[has_inner_vertex]) | _is_flat_entity(mesh, faces, level)

    is_bend = (kink < _SHARP + spread[pairs].sum(axis=1)) & ~is_plane[pairs].any(axis=1)
    links = pairs[is_level | is_bend]
    labels = lowest_connected(len(faces), *links.T)
    turn = np.where(spread > noise, 2.5 * spread, 0.0)
    np.maximum.at(turn, pairs[is_bend & ~is_level], kink[is_bend & ~is_level, None])
    return Patches(normals, links, labels, np.isin(labels, labels[turn > 0]), turn)


def _is_flat_entity(mesh: Mesh, faces: Ints, level: Ints) -> Bools:
    """(f,): in one of Gmsh's surfaces that has several faces here, all in one plane."""
    entity = np.zeros(len(mesh.faces), dtype=np.int64)
    for index, members in enumerate(mesh.face_groups.entities.values(), start=1):
        entity[members] = index
    own = entity[faces]
    _, first = label_rows(np.column_stack([own, level]))
    return np.asarray((own > 0) & (np.bincount(own)[own] > 1) & (np.bincount(own[first])[own] == 1))


def _angle(first: Floats, second: Floats) -> Floats:
    """Between unit vectors; accurate also if it is tiny."""
    return 2 * np.arcsin(np.minimum(np.linalg.norm(first - second, axis=-1) / 2, 1))
