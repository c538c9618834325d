"""The largest von Mises stress, and its place."""

from functools import cache

import basix
import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.problem.voigt import von_mises
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import Rule, off_apex

_CANDIDATES, _HALVINGS = 6, 10


def largest_von_mises(fields: DiscreteFields) -> tuple[float, Floats]:
    """Sample every cell on a lattice, and then close in on the peak in the most stressed ones."""
    found = []
    for solved in fields.batches:
        points = solved.batch.shapes.at(_lattice(solved.batch.shapes.cell, solved.spaces.degree))
        peaks = von_mises(fields.stress_in_3d(solved, points)).max(axis=2)
        for flat in np.argsort(peaks, axis=None)[-_CANDIDATES:]:
            found.append((peaks.flat[flat], solved, np.unravel_index([flat], peaks.shape)))
    found.sort(key=lambda candidate: -candidate[0])
    closer = [_close_in(fields, solved.take(*cell)) for _, solved, cell in found[:_CANDIDATES]]
    return max(closer, key=lambda peak: peak[0])


def _close_in(fields: DiscreteFields, solved: SolvedBatch) -> tuple[float, Floats]:
    """Shrink the lattice of one cell about its best point, again and again."""
    shapes = solved.batch.shapes
    lattice = _lattice(shapes.cell, solved.spaces.degree).points[0]
    best = lattice[0]
    for halvings in range(_HALVINGS):
        xi = best + (lattice - best) / 2**halvings
        values = von_mises(fields.stress_in_3d(solved, shapes.at(Rule(xi[None])))).ravel()
        best = xi[values.argmax()]
    place = solved.batch.positions(shapes.at(Rule(best[None, None])).x)
    return float(values.max()), place.ravel()


@cache
def _lattice(cell: CellType, degree: int) -> Rule:
    kind = basix.LatticeType.equispaced
    points = basix.create_lattice(basix.CellType[cell.name], degree + 1, kind, True)
    return Rule(off_apex(cell, np.asarray(points))[None])
