"""Move points that lie just off the body, as on a curve that straight cells cut, onto it."""

from itertools import combinations

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.mesh.geometry.mapping import Mapping, diameters, place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import corner_points
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import Rule, off_apex

# How far off a point may be. The first is the gap between an arc of 45° and its chord.
SHARE_OF_FACE, SHARE_OF_BODY = 0.1, 0.03
_PAIRS_AT_ONCE = 200_000  # of a point and a face
_ROUNDS = 20
_STRIDES = 0.25 ** np.arange(3)  # shares of a step: on a curved face the whole may overshoot


def onto_body(mesh: Mesh, x: Floats, what: str = "the point") -> Floats:
    """The nearest points of the boundary to x (p, dim), with a note. Far points are refused."""
    faces = mesh.faces.boundary
    centres, sizes = mesh.face_centres(faces), diameters(corner_points(mesh, faces))
    moved, gaps, step = np.empty_like(x), np.empty(len(x)), 1 + _PAIRS_AT_ONCE // len(faces)
    for chunk in (slice(start, start + step) for start in range(0, len(x), step)):
        to_centres = np.linalg.norm(x[chunk, None] - centres, axis=2)
        bound = (to_centres + sizes / 2).min(axis=1, keepdims=True)
        points, near = np.nonzero(to_centres - sizes <= bound)
        feet = nearest_on_faces(mesh, faces[near], x[chunk][points])
        distances = np.linalg.norm(feet - x[chunk][points], axis=1)
        best = np.lexsort((distances, points))[np.unique(points, return_index=True)[1]]
        moved[chunk], gaps[chunk] = feet[best], distances[best]
        allowed = np.minimum(SHARE_OF_FACE * sizes[near[best]], SHARE_OF_BODY * mesh.length)
        for far in chunk.start + np.flatnonzero(gaps[chunk] > allowed):
            raise InputError(
                f"{what} at {place(x[far])} is outside the body, {gaps[far]:.3g} from its "
                f"nearest point {place(moved[far])}"
            )
    worst = gaps.argmax()
    others = f", and likewise for {len(x) - 1} that lie closer" if len(x) > 1 else ""
    note(
        "point-moved",
        f"{what} at {place(x[worst])} lies {gaps[worst]:.3g} outside the mesh: the nearest point "
        f"of the body is used, {place(moved[worst])}{others}",
        moved[worst],
    )
    return moved


def nearest_on_faces(mesh: Mesh, faces: Ints, x: Floats) -> Floats:
    """(f, dim): the point of each face that is nearest to its row of x."""
    feet = np.empty_like(x)
    cells, local = mesh.faces.cells[faces, 0], mesh.faces.local[faces, 0]
    for block in mesh.blocks:
        for face in range(len(block.cell.faces)):
            own = np.flatnonzero(np.isin(cells, block.indices) & (local == face))
            if len(own):
                nodes = mesh.points[block.nodes[cells[own] - block.first]] - x[own, None]
                feet[own] = x[own] + _closest_to_origin(block.cell, face, nodes)
    return feet


def _closest_to_origin(cell: CellType, face: int, nodes: Floats) -> Floats:
    """Gauss and Newton's method, from the best of some points spread over the face."""
    corners = cell.vertices[list(cell.faces[face])]
    xi = corners
    for _ in range(2):
        xi = np.unique((xi[:, None] + xi).reshape(-1, cell.dim) / 2, axis=0)
    rows, xi = np.arange(len(nodes)), np.tile(xi, (len(nodes), 1, 1))
    for step in range(_ROUNDS):
        x = Mapping(cell, nodes, Rule(off_apex(cell, xi))).x
        closest = (x**2).sum(axis=2).argmin(axis=1)
        if step and not closest.any():  # the first of each row is where it stood
            break
        best = xi[rows, closest, None]
        there = Mapping(cell, nodes, Rule(off_apex(cell, best)))
        steps = _feet(there.x + (corners - best) @ there.tangents[:, 0]) @ corners - best
        xi = np.hstack([best, *(best + stride * steps for stride in _STRIDES)])
    return np.asarray(there.x[:, 0])


def _feet(corners: Floats) -> Floats:
    """Points of flat faces (f, corners, dim), as weights (f, points, corners).

    Each edge and each triangle gives one. The nearest point to the origin is among them.
    """
    f, n, dim = corners.shape
    parts = [list(own) for count in range(2, dim + 1) for own in combinations(range(n), count)]
    weights = np.zeros((f, len(parts), n))
    for index, (first, *others) in enumerate(parts):
        start = corners[:, [first]]
        shares = -(start @ np.linalg.pinv(corners[:, others] - start))[:, 0]
        weights[:, index, others], weights[:, index, first] = shares, 1 - shares.sum(axis=1)
    weights = weights.clip(0)
    return np.asarray(weights / weights.sum(axis=2, keepdims=True))
