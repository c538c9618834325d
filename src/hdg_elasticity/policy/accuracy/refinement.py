"""From what a round lacks to the degrees, and if need be the mesh, of the next."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.cad.records import Sizes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.estimate.assessment import Assessment
from hdg_elasticity.policy.accuracy.estimate.bars import Need
from hdg_elasticity.policy.accuracy.estimate.errors import least_in_cells
from hdg_elasticity.policy.accuracy.estimate.stress_map import NEAR

# Errors scatter from round to round, so aim well below the limit. On a new mesh they scatter more.
_AIM, _AIM_ON_NEW_MESH = 0.5, 0.2
_HOPELESS = {
    False: 1.0,
    True: 2.0,
}  # a shortfall foreseen at the highest degree; by a survey
_FASTEST = {2: 0.15, 3: 0.3}  # the least factor on a size in one round, by dimension
_RATE = np.array(
    [0.42, 0.75]
)  # what a degree leaves of the error in a regular, and a singular cell
_GROWTH_IN_CELL = 0.3


class _Demand(NamedTuple):
    """Errors that must fall, each at a point of a cell."""

    x: Floats
    cells: Ints
    shortfalls: Floats
    rates: Floats  # the share of each that one more degree leaves
    orders: Floats  # and how it falls with the size
    is_at_x: bool = True  # or else it is the cell's as a whole

    def where(self, is_kept: Bools) -> "_Demand":
        factors = self.shortfalls[is_kept], self.rates[is_kept], self.orders[is_kept]
        return _Demand(self.x[is_kept], self.cells[is_kept], *factors)


class Plan:
    def __init__(self, found: Iterable[Assessment], most: int, is_doubting: bool) -> None:
        cases = list(found)
        self._mesh, now = cases[0].bars.sites.mesh, cases[0].solution.degrees
        self._demands = [own for case in cases for own in _demands(case, most, is_doubting)]
        # What the highest degree would leave of each
        self._left = [
            own.shortfalls * own.rates ** (most - now[own.cells]) for own in self._demands
        ]
        self.degrees = now.copy()
        for own in self._demands:
            mends = own.rates < 1
            steps = np.log(_AIM / own.shortfalls[mends]) / np.log(own.rates[mends])
            wanted = now[own.cells[mends]] + np.ceil(steps).astype(np.int64)
            np.maximum.at(self.degrees, own.cells[mends], np.minimum(wanted, most))

    def needs_mesh(self, is_survey: bool) -> bool:
        limits = (
            np.where(own.rates < 1, _HOPELESS[is_survey], 1.4 * NEAR) for own in self._demands
        )
        return any((left > limit).any() for left, limit in zip(self._left, limits, strict=True))

    def sizes(self, sizes: Sizes) -> Sizes:
        mesh, wishes = self._mesh, [(np.zeros((0, self._mesh.dim)), np.zeros(0))]
        corners, widths = mesh.points[mesh.blocks[0].corners], _mean_edges(mesh)
        for own, left in zip(self._demands, self._left, strict=True):
            chosen = np.flatnonzero(left > NEAR)
            x, cells = own.x[chosen], own.cells[chosen]
            aims = np.where(own.rates[chosen] < 1, _AIM_ON_NEW_MESH, NEAR)
            factors = (aims / left[chosen]) ** (1 / own.orders[chosen])
            wanted = np.minimum(widths[cells], sizes.at(x)) * factors.clip(_FASTEST[mesh.dim], 0.8)
            wishes.append((x, wanted))
            if own.is_at_x:  # Gmsh asks for sizes only at its vertices, and would miss this wish
                for around in (*corners[cells].swapaxes(0, 1), mesh.cell_centres[cells]):
                    gaps = np.linalg.norm(around - x, axis=1)
                    wishes.append((around, wanted + _GROWTH_IN_CELL * gaps))
                if mesh.dim == 3:
                    strict = np.vstack([sizes.strict, np.column_stack([x, wanted])])
                    sizes = replace(sizes, strict=strict)
        return sizes.refined(*map(np.concatenate, zip(*wishes, strict=True)))


def graded(mesh: Mesh, degrees: Ints) -> Ints:
    """Raised until neighbours differ by one at most."""
    first, second = mesh.faces.cells[mesh.faces.cells[:, 1] >= 0].T
    degrees = degrees.copy()
    for _ in range(np.ptp(degrees) - 1):
        np.maximum.at(degrees, np.r_[first, second], degrees[np.r_[second, first]] - 1)
    return degrees


def _demands(found: Assessment, most: int, is_doubting: bool) -> Iterator[_Demand]:
    need, errors = Need.joined(found.needs + found.doubts * is_doubting), found.bars.errors
    is_singular = least_in_cells(found.bars.sites.mesh, found.bars.exponents)[need.cells] < 1
    total, ones = need.local + need.from_afar, np.ones(len(need.cells))
    orders = np.where(is_singular, 2, most - 1.5)
    is_own = (total > NEAR) & (need.local > 0.3 * need.from_afar)
    yield _Demand(need.x, need.cells, total, _RATE[1 * is_singular], orders).where(is_own)
    yield _Demand(need.x, need.cells, need.rough, ones, ones).where(need.rough > NEAR)
    if found.energy_shortfall > 1.4 * NEAR:
        yield _of_bulk(found, errors.energy, found.energy_shortfall, most)
    polluted = np.flatnonzero(need.from_afar > NEAR)
    for index in polluted[np.argsort(-need.from_afar[polluted], kind="stable")[:3]]:
        yield _of_bulk(found, _polluters(found, need.x[index]), need.from_afar[index], most)


def _of_bulk(found: Assessment, errors: Floats, shortfall: float, most: int) -> _Demand:
    """On the fewest cells that hold the part of the `errors` which must go.

    Singular cells shrink towards their singular corners.
    """
    mesh, exponents = found.bars.sites.mesh, found.bars.exponents
    order = np.argsort(-errors, kind="stable")
    share = np.clip(1 - 0.35 * _AIM / shortfall, 0.5, 0.95)
    bulk = order[: 1 + np.searchsorted(np.cumsum(errors[order]), share * errors.sum())]
    least = least_in_cells(mesh, exponents)
    smooth = bulk[least[bulk] >= 1]
    x, cells = [mesh.cell_centres[smooth]], [smooth]
    for block in mesh.blocks:
        rows, local = np.nonzero(
            np.isin(block.indices, bulk)[:, None] & (exponents < 1)[block.corners]
        )
        x.append(mesh.points[block.corners[rows, local]])
        cells.append(block.indices[rows])
    own = np.concatenate(cells)
    orders = np.where(least[own] < 1, 1.0, most - 1.5)
    rates = found.bars.errors.energy_rate[own]
    return _Demand(np.concatenate(x), own, np.full(len(own), shortfall), rates, orders, False)


def _polluters(found: Assessment, x: Floats) -> Floats:
    """By cell, its share in the error at x. Regular cells pollute too, only far less."""
    measures, sites = found.solution.fields.measures, found.bars.sites
    distances = np.linalg.norm(sites.mesh.cell_centres - x, axis=1) + sites.widths
    relative = found.bars.errors.energy / np.sqrt(measures.squared_mixed / measures.volume + 1e-300)
    return np.asarray(relative * np.sqrt(distances / sites.widths) / distances ** len(x))


def _mean_edges(mesh: Mesh) -> Floats:
    (block,) = mesh.blocks
    first, second = mesh.points[block.corners[:, np.array(block.cell.edges).T]].swapaxes(0, 1)
    return np.asarray(np.linalg.norm(first - second, axis=2).mean(axis=1))
