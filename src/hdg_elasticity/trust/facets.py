"""Symmetry conditions on flat faces that stand for a curved one."""

from collections.abc import Iterator

import numpy as np

from hdg_elasticity.base.notes import Note
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.problem.conditions import Symmetry
from hdg_elasticity.problem.model import Model

# In degrees. Planes of symmetry meet at 90° or more between their normals, and the facets of a
# curve at less. Rounding explains a small turn between neighbours, but not a large one overall.
_KINK, _TURN, _CORNER = 0.05, 6, 61


def faceted_symmetry(model: Model) -> Iterator[Note]:
    mesh = model.mesh
    covers = [b.covers for b in model.boundaries if isinstance(b.condition, Symmetry)]
    pieces = list(face_points(mesh, np.flatnonzero(np.any(covers, axis=0)), degree=1))
    if not pieces:
        return
    faces = np.concatenate([piece.faces for piece in pieces])
    normals = np.concatenate([piece.normal[:, 0] for piece in pieces])

    # Pairs of faces that follow each other in the list of those at a vertex.
    row, corner = np.nonzero(mesh.faces.corners[faces] >= 0)
    vertex = mesh.faces.corners[faces[row], corner]
    order = np.argsort(vertex, kind="stable")
    is_pair = np.diff(vertex[order]) == 0
    first, second = row[order][:-1][is_pair], row[order][1:][is_pair]

    kinks = np.degrees(np.arccos((normals[first] * normals[second]).sum(axis=1).clip(-1, 1)))
    kinks[kinks > _CORNER] = 0
    if kinks.max(initial=0) > _KINK:
        sharpest = first[kinks.argmax()]
        turns = np.degrees(np.arccos((normals @ normals[sharpest]).clip(-1, 1)))
        if ((turns > _TURN) & (turns < _CORNER)).any():
            name = next(
                b.name for b in model.boundaries if b.is_support and b.covers[faces[sharpest]]
            )
            at = mesh.face_centres(faces[[sharpest]])[0]
            yield Note(
                "faceted-symmetry",
                f"symmetry on '{name}' acts on facets of a curve, which turn by {kinks.max():.2g}° "
                f"near {place(at)}. They carry a moment, "
                "as the true face would not: for a frictionless sleeve use slide, and for the "
                "load of a pin use bearing",
                tuple(at),
            )
