"""The rigid motions of cells, in the basis of their traces."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.shapes import Shapes
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.reference.nodes import complete_order


def rigid_traces(shapes: Shapes, spaces: Spaces, face_degrees: Ints) -> Floats:
    """(c, 3 or 6, t d), with orthonormal rows. At degree 0, u cannot turn: those rows are zero.

    face_degrees (c, faces): the true ones.
    """
    d, linear = shapes.cell.dim, _linear_traces(shapes, spaces, face_degrees)
    motions = np.zeros((len(linear), d * (d + 1) // 2, linear.shape[1], d))
    for i in range(d):
        motions[:, i, :, i] = linear[..., 0]
    for row, (i, j) in enumerate(combinations(range(d), 2), start=d):
        motions[:, row, :, i], motions[:, row, :, j] = -linear[..., 1 + j], linear[..., 1 + i]
    basis = np.linalg.qr(motions.reshape(*motions.shape[:2], -1).mT).Q.mT.copy()
    basis[:, d:] *= spaces.degree > 0
    return basis


def lacks_rotations(shapes: Shapes, spaces: Spaces) -> bool:
    """On a map of higher order than the degree, the spaces only come close to a rotation.

    In a slender part, which turns far more than it deforms, the rest would act as a stiffness. So
    such cells take the nearest trace for the rotation, and remove it before they see any strain.
    """
    return complete_order(shapes.cell, shapes.nodes.shape[1]) > max(spaces.degree, 1)


def _linear_traces(shapes: Shapes, spaces: Spaces, face_degrees: Ints) -> Floats:
    """(c, t, 1 + d): 1 and the coordinates, in the trace basis."""
    cell, parts = shapes.cell, []
    for local in range(len(cell.faces)):
        basis = spaces.trace(cell, local)
        face = shapes.on_face(local, 2 * basis.degree)
        psi = face.values(basis)
        weighted = psi.mT * face.rule.weights
        x = np.linalg.inv(weighted @ psi) @ weighted @ face.in_cell.x
        if lacks_rotations(shapes, spaces):  # its matrix knows only the face's true degree
            sizes = [replace(basis, degree=k).size for k in range(basis.degree + 1)]
            x *= np.arange(basis.size)[:, None] < np.take(sizes, face_degrees[:, local, None, None])
        one = np.zeros((*x.shape[:2], 1))
        one[:, 0, 0] = 1 / psi[:, 0, 0]  # the first function is constant
        parts.append(np.concatenate([one, x], axis=2))
    return np.concatenate(parts, axis=1)
