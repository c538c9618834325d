"""The traces of the rigid motions that cost a cell no force."""

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.trace.cell_matrices import CellMatrices

_NO_FORCE = 1e-8  # over the matrix's diagonal: above its round-off, below what a support exerts


def without(motions: Floats, values: Floats) -> Floats:
    """The part of traces or forces (c, m, t d) that is orthogonal to the motions."""
    return values - values @ motions.mT @ motions


def free_rigid_motions(cells: CellMatrices) -> Floats:
    """As `Batch.rigid_motions`, with zeros for those that a support stops. Beds stop none."""
    basis = cells.batch.rigid_motions.copy()
    # The matrix itself says what is held, and whether a curved cell's spaces have the rotations.
    doubtful = np.flatnonzero(cells.batch.held.any(axis=1) | (not cells.batch.shapes.is_affine))
    if len(doubtful):
        forces = cells.times(basis[doubtful], doubtful) - cells.of_springs(basis)[doubtful]
        forces /= cells.diagonal()[doubtful, None]
        mixtures, sizes, _ = np.linalg.svd(forces, full_matrices=False)
        basis[doubtful] = (sizes < _NO_FORCE)[..., None] * (mixtures.mT @ basis[doubtful])
    return basis
