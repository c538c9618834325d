"""The lines that make a shape readable: its outline, and in 3D its sharp edges.

Points are in view coordinates (right, up, near), and triangles turn anticlockwise from outside.
"""

import numpy as np
from scipy.spatial import cKDTree

from hdg_elasticity.base.arrays import Bools, Floats, Ints

_SHARP = np.cos(np.radians(30))


def normals(x: Floats, triangles: Ints) -> Floats:
    """(triangles, 3), outward and of unit length."""
    first, second, third = x[triangles.T]
    normal = np.cross(second - first, third - first)
    return normal / np.maximum(np.linalg.norm(normal, axis=1, keepdims=True), 1e-300)


def outline(x: Floats, triangles: Ints) -> Ints:
    """(edges, 2): in 2D, the edges of only one triangle."""
    edges, twins = _edges(x, triangles)
    return edges[twins < 0]


def borders(triangles: Ints) -> tuple[Ints, Ints]:
    """(edges, 2) round each cell or face, as those share no points; and the triangle of each."""
    edges = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
    _, first, counts = np.unique(
        edges @ [1, edges.max() + 1], return_index=True, return_counts=True
    )
    return edges[first[counts == 1]], first[counts == 1] // 3


def creases(x: Floats, moved: Floats, triangles: Ints) -> Ints:
    """(edges, 2): those that are sharp in the body x, or bound the picture of the `moved` one."""
    edges, twins = _edges(x, triangles)
    own, other = np.arange(len(edges)) // 3, twins // 3
    normal, is_front = normals(x, triangles), normals(moved, triangles)[:, 2] > 1e-9
    is_sharp = (normal[own] * normal[other]).sum(axis=1) < _SHARP
    return edges[is_front[own] & ((twins < 0) | ~is_front[other] | (is_sharp & (own < other)))]


def sharp_edges(x: Floats, triangles: Ints) -> Ints:
    """(edges, 2): the sharp ones, and those of only one triangle; x need not be a view."""
    edges, twins = _edges(x, triangles)
    normal, own, other = normals(x, triangles), np.arange(len(edges)) // 3, twins // 3
    is_sharp = (normal[own] * normal[other]).sum(axis=1) < _SHARP
    return edges[(twins < 0) | (is_sharp & (own < other) & bool(np.ptp(x[:, 2])))]


def is_hidden(points: Floats, corners: Floats) -> Bools:
    """Whether one of the triangles (t, 3, 3), which face the eye, covers each point (p, 3)."""
    centres = corners.mean(axis=1)
    radii = np.linalg.norm(corners - centres[:, None], axis=2).max(axis=1)
    near = cKDTree(points[:, :2]).query_ball_point(centres[:, :2], radii)
    triangle = np.repeat(np.arange(len(near)), [len(found) for found in near])
    point = np.array([index for found in near for index in found], dtype=np.int64)

    arms = corners[triangle] - points[point, None]
    areas = np.cross(np.roll(arms, -1, axis=1), np.roll(arms, -2, axis=1))[..., 2]
    weights = areas / areas.sum(axis=1, keepdims=True)  # barycentric, on the screen
    nearer = (weights * arms[..., 2]).sum(axis=1)
    covers = (weights > -1e-9).all(axis=1) & (nearer > radii[triangle])
    return np.isin(np.arange(len(points)), point[covers])


def _edges(x: Floats, triangles: Ints) -> tuple[Ints, Ints]:
    """Three for each triangle, and the twin of each or −1. Cells share no points, only places."""
    edges = triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)
    start, end = x[edges.T]
    distances, nearest = cKDTree(start + end).query(start + end, k=2)
    twins = np.where(nearest[:, 0] == np.arange(len(edges)), nearest[:, 1], nearest[:, 0])
    return edges, np.where(distances[:, 1] < 1e-4 * np.linalg.norm(end - start, axis=1), twins, -1)
