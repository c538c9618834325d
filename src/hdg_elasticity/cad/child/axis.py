"""Recognise a body of revolution."""

from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.cad.child.model import CadModel, can_cut
from hdg_elasticity.cad.records import Axis

_FITS = 1e-6  # as a share of the diagonal, or in radians
_STATIONS = np.array([0.07, 0.31, 0.62, 0.89])


def axis_of(model: CadModel) -> Axis | None:
    """None unless it is one solid, whose faces end at circles or at quarters of a turn."""
    gmsh, size, is_one = model.gmsh, model.outline.diagonal, len(model.solid_of) == 1
    if model.dim != 3 or not is_one or not can_cut(model):
        return None
    if any(group.dim < 2 for group in model.outline.groups):
        return None
    faces = model.faces_of(*model.solid_of)
    x, normals = np.concatenate([_on_face(gmsh, face) for face in faces], axis=1)
    # The turn a × (x − centre) + b must be tangent to the surface everywhere.
    centre = x.mean(axis=0)
    rows = np.hstack([np.cross((x - centre) / size, normals), normals])
    turn = np.linalg.svd(rows, full_matrices=False).Vh[-1]
    a, b = np.split(turn / max(np.linalg.norm(turn[:3]), _FITS), 2)
    if np.abs(rows @ np.r_[a, b]).max() > _FITS or abs(a @ b) > _FITS:
        return None
    axis = Axis(centre + size * np.cross(a, b), np.linalg.svd(a[None]).Vh[[1, 2, 0]])

    angles, has_circle = [np.zeros(0)], False
    for x in _between_faces(model, faces):
        radii, turns, heights = axis.polar(x)
        if max(np.ptp(radii), np.ptp(heights)) < _FITS * size:
            has_circle = True
        else:
            angles.append(turns[radii > 1e-3 * size])
    cuts = np.concatenate(angles)
    first = cuts[0] if len(cuts) else 0.0
    is_round = has_circle and (np.abs(np.sin(2 * (cuts - first))) < 10 * _FITS).all()
    return axis.turned(first) if is_round else None


def _on_face(gmsh: Any, face: int) -> Floats:
    """(2, p, 3): points of its surface, and the normals there."""
    low, high = map(np.array, gmsh.model.getParametrizationBounds(2, face))
    places = (low + np.dstack(np.meshgrid(_STATIONS, _STATIONS)) * (high - low)).ravel()
    both = gmsh.model.getValue(2, face, places), gmsh.model.getNormal(face, places)
    return np.reshape(both, (2, -1, 3))


def _between_faces(model: CadModel, faces: list[int]) -> list[Floats]:
    """Points on each edge, unless it is a seam within one face."""
    gmsh, found = model.gmsh, []
    for _, curve in gmsh.model.getEntities(1):
        sides = set(faces) & set(gmsh.model.getAdjacencies(1, curve)[0].tolist())
        if len({model.numbers.get((2, face), face) for face in sides}) > 1:
            (low,), (high,) = gmsh.model.getParametrizationBounds(1, curve)
            found.append(gmsh.model.getValue(1, curve, low + (high - low) * _STATIONS))
    return [own.reshape(-1, 3) for own in found]
