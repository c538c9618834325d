"""The largest von Mises stress of each material, the largest displacement, and their places."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import basix
import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.local.shapes import CellPoints
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.problem.voigt import von_mises
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import Rule, off_apex

_CANDIDATES, _HALVINGS = 6, 10
_RIVAL = 0.9  # a cell whose lattice has less than this share of the best is no candidate

Quantity = Callable[[SolvedBatch, CellPoints], Floats]  # gives (c, m, q)


@dataclass(frozen=True)
class Maximum:
    value: float
    at: Floats


def largest_von_mises(fields: DiscreteFields) -> dict[str, Maximum]:
    """By material, for those that have cells."""

    def stress(solved: SolvedBatch, points: CellPoints) -> Floats:
        return von_mises(fields.stress_in_3d(solved, points))

    of_cells, model = _on_lattices(fields, stress), fields.model
    return {
        name: _largest(fields, stress, np.where(model.material_of_cell == index, of_cells, -1), 0.0)
        for index, name in enumerate(model.material_names)
        if index in model.material_of_cell
    }


def largest_displacement(fields: DiscreteFields) -> Maximum:
    def length(solved: SolvedBatch, points: CellPoints) -> Floats:
        u = solved.displacement(points, fields.postprocess)
        return np.sqrt(np.einsum("cmiq,cmiq->cmq", u, u))

    return _largest(fields, length, _on_lattices(fields, length), _RIVAL)


def _on_lattices(fields: DiscreteFields, quantity: Quantity) -> Floats:
    """(cells,): the largest on a lattice in each."""
    largest = np.empty(fields.model.mesh.n_cells)
    for solved in fields.batches:
        shapes = solved.batch.shapes
        points = shapes.at(_lattice(shapes.cell, solved.spaces.degree))
        largest[solved.batch.cells] = quantity(solved, points).max(axis=2)
    return largest


def _largest(fields: DiscreteFields, quantity: Quantity, of_cells: Floats, rival: float) -> Maximum:
    """Close in on the peak in the most promising cells."""
    best = np.argsort(of_cells)[-_CANDIDATES:]
    is_candidate = np.zeros(len(of_cells), dtype=bool)
    is_candidate[best] = ~(of_cells[best] < rival * of_cells[best[-1]])
    chosen = ((solved, np.nonzero(is_candidate[solved.batch.cells])) for solved in fields.batches)
    peaks = [_close_in(solved.take(*cells), quantity) for solved, cells in chosen if len(cells[0])]
    return max(peaks, key=lambda peak: peak.value)


def _close_in(solved: SolvedBatch, quantity: Quantity) -> Maximum:
    """Shrink the lattice of each cell about its best point, again and again."""
    shapes, cells = solved.batch.shapes, np.arange(len(solved.batch.cells))
    lattice = _lattice(shapes.cell, solved.spaces.degree).points
    best = np.repeat(lattice[:, :1], len(cells), axis=0)
    for halvings in range(_HALVINGS):
        xi = best + (lattice - best) / 2**halvings
        values = quantity(solved, shapes.at(Rule(xi)))[:, 0]
        best = xi[cells, values.argmax(axis=1), None]
    places = solved.batch.positions(shapes.at(Rule(best)).x)
    return Maximum(float(values.max()), places[:, values.max(axis=1).argmax(), 0, 0])


@cache
def _lattice(cell: CellType, degree: int) -> Rule:
    kind = basix.LatticeType.equispaced
    points = basix.create_lattice(basix.CellType[cell.name], degree + 1, kind, True)
    return Rule(off_apex(cell, np.asarray(points))[None])
