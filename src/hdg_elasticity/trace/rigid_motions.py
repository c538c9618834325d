"""The traces of the rigid motions that cost a cell no force."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.reference.nodes import complete_order
from hdg_elasticity.trace.cell_matrices import CellMatrices

_NO_FORCE = 1e-8  # over the matrix's diagonal: above its round-off, below what a support exerts


def rigid_motions(batch: Batch) -> Floats:
    """(c, 3 or 6, t d), with orthonormal rows. At degree 0, u cannot turn: those rows are zero."""
    d, linear = batch.dim, _linear_traces(batch)
    motions = np.zeros((len(linear), d * (d + 1) // 2, linear.shape[1], d))
    for i in range(d):
        motions[:, i, :, i] = linear[..., 0]
    for row, (i, j) in enumerate(combinations(range(d), 2), start=d):
        motions[:, row, :, i], motions[:, row, :, j] = -linear[..., 1 + j], linear[..., 1 + i]
    basis = np.linalg.qr(motions.reshape(*motions.shape[:2], -1).mT).Q.mT.copy()
    basis[:, d:] *= batch.spaces.degree > 0
    return basis


def lacks_rotations(batch: Batch) -> bool:
    """On a map of higher order than the degree, the spaces only come close to a rotation.

    In a slender part, which turns far more than it deforms, the rest would act as a stiffness. So
    such cells take the nearest trace for the rotation, and remove it before they see any strain.
    """
    shapes = batch.shapes
    return complete_order(shapes.cell, shapes.nodes.shape[1]) > max(batch.spaces.degree, 1)


def without(motions: Floats, values: Floats) -> Floats:
    """The part of traces or forces (c, m, t d) that is orthogonal to the motions."""
    return values - values @ motions.mT @ motions


def free_rigid_motions(cells: CellMatrices) -> Floats:
    """As `rigid_motions`, with rows of zeros for those that a support stops. Beds stop none."""
    basis = rigid_motions(cells.batch)
    # The matrix itself says what is held, and whether a curved cell's spaces have the rotations.
    doubtful = np.flatnonzero(cells.batch.held.any(axis=1) | (not cells.batch.shapes.is_affine))
    if len(doubtful):
        forces = cells.times(basis[doubtful], doubtful) - cells.of_springs(basis)[doubtful]
        forces /= cells.diagonal()[doubtful, None]
        mixtures, sizes, _ = np.linalg.svd(forces, full_matrices=False)
        basis[doubtful] = (sizes < _NO_FORCE)[..., None] * (mixtures.mT @ basis[doubtful])
    return basis


def _linear_traces(batch: Batch) -> Floats:
    """(c, t, 1 + d): 1 and the coordinates, in the trace basis."""
    cell, parts = batch.shapes.cell, []
    for local in range(len(cell.faces)):
        basis = batch.spaces.trace(cell, local)
        face = batch.shapes.on_face(local, 2 * basis.degree)
        psi = face.values(basis)
        weighted = psi.mT * face.rule.weights
        x = np.linalg.inv(weighted @ psi) @ weighted @ face.in_cell.x
        if lacks_rotations(batch):  # its matrix knows only the face's true degree
            sizes = [replace(basis, degree=k).size for k in range(basis.degree + 1)]
            x *= (np.arange(basis.size) < np.take(sizes, batch.face_degrees[:, :1, local]))[
                ..., None
            ]
        one = np.zeros((*x.shape[:2], 1))
        one[:, 0, 0] = 1 / psi[:, 0, 0]  # the first function is constant
        parts.append(np.concatenate([one, x], axis=2))
    return np.concatenate(parts, axis=1)
