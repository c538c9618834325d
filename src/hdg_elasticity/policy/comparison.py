"""Compare the displacements of two solves on one mesh."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.reference.rules import quadrature
from hdg_elasticity.solving.solution import Solution

_RULE = 4  # its degree. The local estimate sees the errors that vary quickly within a cell.
_SLENDER = 4  # the bounding box's length over its thickness
_NOISE = 3e-3  # a deflection below this share of the largest displacement may be no real one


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


def difference(first: Solution, second: DiscreteFields) -> tuple[float, str]:
    """The largest share, and of what. A stretch may dwarf a deflection, so that is judged alone."""
    ours, theirs = sampled(first.fields).displacement, sampled(second).displacement
    gaps, sizes = np.abs(ours - theirs).max(axis=0), np.abs(theirs).max(axis=0)
    is_deflection = is_bent_along(first) & (sizes > _NOISE * sizes.max())
    shares = gaps / np.where(is_deflection, sizes, sizes.max() or 1.0)
    axis = shares.argmax()
    is_lesser = is_deflection[axis] and sizes[axis] < sizes.max()
    return float(shares[axis]), f"deflection along {'xyz'[axis]}" if is_lesser else "displacement"


def is_bent_along(solution: Solution) -> Bools:
    """(d,): whether the body is slender along each axis, and is loaded or moved that way.

    Else what moves along that axis is only the Poisson effect, and the unevenness of the mesh.
    """
    fields = solution.fields
    extent, dim = np.ptp(fields.model.mesh.points, axis=0), fields.model.mesh.dim
    forces: Floats = np.abs(solution.body_force) / fields.model.thickness
    moved = np.zeros(dim)
    for data in fields.holding.boundary:
        if data.boundary.is_support:
            moved = np.maximum(moved, np.abs(data.values).max(axis=(0, 1)))
        else:
            forces += np.abs(data.moments[:, 0]).sum(axis=0)
    # A cantilever's deflection over its stretch, under equal forces.
    softness = 4 * (extent.max() / extent) ** 2
    is_driven = (softness * forces > _NOISE * forces.max()) | (moved > _NOISE * moved.max())
    is_heated = fields.model.temperature is not None
    return (_SLENDER * extent < extent.max()) & (is_driven | is_heated)
