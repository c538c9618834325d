"""The errors of the highest level, from the changes between the last three.

If each degree leaves the share ρ of the error, what remains after a change Δ is Δ ρ / (1 − ρ).
A change can vanish by chance at a point, so it never counts for less than is usual
in the cell, and ρ is measured on the cell and its neighbours.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.estimate.levels import Level
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.problem.voigt import von_mises

_SAFETY = 2.0
_LEAST_RATE, _UNKNOWN_RATE, _MOST_RATE = 0.2, 0.45, 0.7
# The mean stress of a cell has next to no error of its own. It changes by what other cells, most
# of all singular ones, do to it, and that error falls slowly.
_OF_POLLUTION = 2.0
# Of the change's root mean square on the lattice. Most of a tetrahedron's lattice is on its edges,
# where the change is several times that at a usual point.
OF_CELL = {2: 1.0, 3: 0.3}


@dataclass(frozen=True)
class Errors:
    """Of the von Mises stress, unless the name says otherwise. Arrays are by cell."""

    least_change: Floats  # what the last one counts as, at least
    rate: Floats  # ρ
    pollution: Floats
    displacement_change: Floats
    displacement_rate: Floats
    energy: Floats  # the squared error of L


def remainder(rate: Floats) -> Floats:
    """What a change must be multiplied by to cover all that follow it."""
    rate = np.clip(rate, _LEAST_RATE, _MOST_RATE)
    return _SAFETY * rate / (1 - rate)


def errors_of(levels: Sequence[Level], sites: Sites, exponents: Floats, degree: int) -> Errors:
    """From two or three levels, the last of that `degree`. exponents: by vertex."""

    def in_cells(squares: Floats) -> Floats:
        return np.bincount(sites.cell, squares) / np.diff(sites.start)

    def rate(squares: list[Floats]) -> Floats:
        if len(squares) < 2:
            return np.full(sites.mesh.n_cells, _UNKNOWN_RATE)
        before, after = (_over_neighbours(sites.mesh, own) for own in squares[-2:])
        return np.sqrt(after / np.maximum(before, after + np.finfo(float).tiny))

    top, steps = levels[-1], list(pairwise(levels))
    stress = [in_cells(von_mises(b.stress - a.stress) ** 2) for a, b in steps]
    motion = [in_cells(((b.displacement - a.displacement) ** 2).sum(axis=1)) for a, b in steps]
    energy = [(((b.mixed - a.mixed) ** 2).sum(axis=1) * top.dx).sum(axis=1) for a, b in steps]
    # Changes are all but orthogonal in energy, so their squares add up. At a singular place they
    # fall only as a power of the degree.
    squared_rate = np.clip(rate(energy), _LEAST_RATE, _MOST_RATE) ** 2
    least = least_in_cells(sites.mesh, exponents)
    singular = 1 / ((1 + 1 / degree) ** (4 * np.maximum(least, 0.15)) - 1)
    to_come = np.where(least < 1, singular, squared_rate / (1 - squared_rate))
    return Errors(
        OF_CELL[sites.mesh.dim] * np.sqrt(stress[-1]),
        rate(stress),
        _OF_POLLUTION * von_mises(top.mean_stress - levels[-2].mean_stress),
        np.sqrt(motion[-1]),
        rate(motion),
        _SAFETY * to_come * energy[-1],
    )


def least_in_cells(mesh: Mesh, by_vertex: Floats) -> Floats:
    return np.concatenate([by_vertex[block.corners].min(axis=1) for block in mesh.blocks])


def _over_neighbours(mesh: Mesh, values: Floats) -> Floats:
    """The sum over each cell and those that share a face with it."""
    first, second = mesh.faces.cells[mesh.faces.cells[:, 1] >= 0].T
    across = np.bincount(np.r_[first, second], values[np.r_[second, first]], len(values))
    return values + across
