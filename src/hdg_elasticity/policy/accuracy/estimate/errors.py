"""The errors of each cell, from the change between two solves whose degrees differ by one.

A change can vanish by chance at a point, so a bar adds the change that is usual in the cell.
If each degree leaves the share ρ of the error, what remains after a change Δ is Δ ρ / (1 − ρ). ρ is
read off the stress itself: its terms of the highest degree, over those of the one before.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.constants import LEAST_RATE, MOST_RATE, OF_CHANGE, SAFETY
from hdg_elasticity.policy.accuracy.estimate.levels import Level, truncated
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.problem.voigt import von_mises


@dataclass(frozen=True)
class Errors:
    """Of the stress, unless the name says otherwise. Arrays are by cell."""

    usual_change: Floats  # its root mean square on the lattice
    factor: Floats  # on the sum of that and the change at a point, which gives the bar there
    mean_change: Floats  # (cells, 6)
    displacement_change: Floats
    energy: Floats  # the squared error of L
    energy_rate: Floats  # the share of that which a further degree leaves

    @property
    def from_afar(self) -> Floats:
        """(cells, 6)"""
        return SAFETY * self.mean_change


def errors_of(
    low: Level, high: Level, sites: Sites, volumes: Floats, exponents: Floats, degrees: Ints
) -> Errors:
    """degrees: those of `high`. exponents: by vertex."""
    mesh, change = sites.mesh, high.stress - low.stress
    least = least_in_cells(mesh, exponents)
    below = [truncated(high.stress, sites, degrees - less) for less in (1, 2)]
    last, before = (
        _over_neighbours(mesh, sites.mean_in_cells(von_mises(own) ** 2) * (least == 1))
        for own in (high.stress - below[0], below[0] - below[1])
    )
    rate = np.sqrt(last / np.maximum(before, np.finfo(float).tiny + last))
    rate = np.clip(rate, LEAST_RATE, MOST_RATE)
    # Changes are all but orthogonal in energy, so their squares add up. At a singular place they
    # fall only as a power of the degree.
    energy_rate = np.where(least < 1, (1 + 1 / degrees) ** (-4 * np.maximum(least, 0.15)), rate**2)
    is_rate_telling = (least == 1) & (degrees > 2)
    energy = volumes * sites.mean_squares(high.mixed - low.mixed)
    return Errors(
        np.sqrt(sites.mean_in_cells(von_mises(change) ** 2)),
        OF_CHANGE[mesh.dim] * np.where(is_rate_telling, np.maximum(rate / (1 - rate), 1), 1),
        sites.volume_means(change),
        np.sqrt(sites.mean_in_cells(((high.displacement - low.displacement) ** 2).sum(axis=1))),
        SAFETY * energy * energy_rate / (1 - energy_rate),
        energy_rate,
    )


def least_in_cells(mesh: Mesh, by_vertex: Floats) -> Floats:
    return np.concatenate([by_vertex[block.corners].min(axis=1) for block in mesh.blocks])


def _over_neighbours(mesh: Mesh, values: Floats) -> Floats:
    """The sum over each cell and those that share a face with it."""
    first, second = mesh.faces.cells[mesh.faces.cells[:, 1] >= 0].T
    across = np.bincount(np.r_[first, second], values[np.r_[second, first]], len(values))
    return values + across
