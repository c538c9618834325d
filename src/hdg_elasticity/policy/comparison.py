"""Compare the displacements of two solves on one mesh."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.reference.rules import quadrature

_RULE = 4  # its degree. The local estimate sees the errors that vary quickly within a cell.


@dataclass(frozen=True)
class Sampled:
    """At the same points of every cell, in the order of the cells, whatever the degrees."""

    cells: Ints  # (points,)
    dx: Floats  # (points,)
    displacement: Floats  # (points, dim)

    def cell_norms(self, other: "Sampled") -> Floats:
        """(cells,): the squared L2 norm of the difference."""
        squares = ((self.displacement - other.displacement) ** 2).sum(axis=1)
        return np.bincount(self.cells, self.dx * squares).astype(float)


def sampled(fields: DiscreteFields) -> Sampled:
    parts = []
    for solved in fields.batches:
        batch = solved.batch
        points = batch.shapes.at(quadrature(batch.shapes.cell, _RULE))
        u = solved.displacement(points, fields.postprocess).swapaxes(2, 3)  # (c, m, q, dim)
        cells, dx = np.broadcast_arrays(batch.cells[..., None], points.dx[:, None])
        parts.append((cells.ravel(), dx.ravel(), u.reshape(-1, batch.dim)))
    cells, dx, displacement = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(cells, kind="stable")
    return Sampled(cells[order], dx[order], displacement[order])
