"""From what a round lacks to the degrees, and if need be the mesh, of the next."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.cad.records import Axis, Sizes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.constants import (
    AIM,
    AIM_ON_NEW_MESH,
    AROUND,
    FASTEST,
    GROWTH_IN_CELL,
    NEAR,
    OF_CLEARANCE,
    ORDER,
    RATE,
    REACH,
    SINGULAR_ORDER,
    SINGULAR_RATE,
    SLOWEST,
    SURELY,
    TOO_NEAR,
)
from hdg_elasticity.policy.accuracy.estimate.bars import Need
from hdg_elasticity.policy.accuracy.estimate.errors import least_in_cells
from hdg_elasticity.policy.accuracy.settings import Degrees
from hdg_elasticity.policy.accuracy.values.assessment import Assessment


class _Demand(NamedTuple):
    """Errors that must fall, each at a point of a cell."""

    x: Floats
    cells: Ints
    shortfalls: Floats
    rates: Floats  # the share of each that one more degree leaves
    orders: Floats  # and how it falls with the size
    is_at_x: bool = True  # or else it is the cell's as a whole

    def where(self, is_kept: Bools | Ints) -> "_Demand":
        factors = self.shortfalls[is_kept], self.rates[is_kept], self.orders[is_kept]
        return _Demand(self.x[is_kept], self.cells[is_kept], *factors)


class Plan:
    """limits: of the degrees. is_doubting: whether maxima that may be noise get a closer look."""

    def __init__(
        self, found: Iterable[Assessment], limits: Degrees, is_survey: bool, is_doubting: bool
    ) -> None:
        cases = list(found)
        self._mesh, self._now = cases[0].bars.sites.mesh, cases[0].solution.degrees
        is_singular = np.any([own.bars.is_singular for own in cases], axis=0)
        self._has_singular_corner = cases[0].bars.sites.cells_at(is_singular)
        self._is_on_rim = np.any([own.bars.exponents < 1 for own in cases], axis=0)  # jumps too
        self._limits, self._clearance = limits, cases[0].bars.clearance
        # A survey sees too roughly to rely on the last degrees. They mend what is then left.
        self._on_this_mesh = limits.usual if is_survey else limits.most
        self._on_new_mesh = max(limits.usual - is_survey, limits.least)
        self._axis = cases[0].bars.sites.axis
        self._demands = [own for case in cases for own in self._of_case(case, is_doubting)]

    @property
    def needs_mesh(self) -> bool:
        """Late on, only if degrees must fail: every new mesh has a few poor cells of its own."""
        is_late = self._on_this_mesh > self._limits.usual
        return any(
            (
                self._left(own, self._on_this_mesh)
                > np.where(is_late & (own.rates < 1), 1, TOO_NEAR)
            ).any()
            for own in self._demands
        )

    def degrees(self) -> Ints:
        """If the mesh stays."""
        return _graded(self._mesh, self._raised(self._on_this_mesh))

    def degrees_ahead(self) -> Ints:
        """From a survey with the lower solve of a round: the degrees of its higher one.

        Every new mesh has a few poor cells among the many that matter. To raise them now costs a
        quarter of another round. But below the usual degree a survey gives too many false alarms.
        """
        planned, most = self._now + 1, self._limits.most
        regular = [own.where(own.rates == RATE) for own in self._demands]
        is_judged = planned >= self._limits.usual
        if not any((RATE * own.shortfalls > SURELY)[is_judged[own.cells]].any() for own in regular):
            return planned
        for own in regular:
            own = own.where(RATE * own.shortfalls > 1)
            np.maximum.at(planned, own.cells, self._wanted(own, most, TOO_NEAR))
        return _graded(self._mesh, planned)

    def degrees_on(self, mesh: Mesh, axis: Axis | None = None, sectors: int = 1) -> Ints:
        """On the new mesh. The few cells at the worst points cost less than another round."""
        old, centres = (_corners(own, axis).mean(axis=1) for own in (self._mesh, mesh))
        nearest, tree = KDTree(old).query(centres)[1], KDTree(centres)
        degrees = self._raised(self._on_new_mesh)[nearest]
        before, widths = _mean_edges(self._mesh, self._axis), _mean_edges(mesh, axis)
        for own in (own.where(own.rates == RATE) for own in self._demands):
            own = own._replace(x=axis.in_section(own.x)) if axis else own
            is_worst = self._left(own, self._limits.usual) > TOO_NEAR
            cells = tree.query(own.x[is_worst], k=min(AROUND * sectors, mesh.n_cells))[1]
            degrees[cells] = np.maximum(degrees[cells], self._limits.usual)
            # Gmsh may leave a large cell among the small ones, and its centre lies far off.
            near = KDTree(own.x).query_ball_point(centres, REACH * widths)
            cells = np.repeat(np.arange(mesh.n_cells), [len(points) for points in near])
            own = own.where(np.concatenate(near).astype(np.int64))
            shrunk = np.minimum(widths[cells] / before[own.cells], 1) ** own.orders
            own = own._replace(shortfalls=own.shortfalls * shrunk)
            np.maximum.at(degrees, cells, self._wanted(own, self._limits.usual))
        return _graded(mesh, degrees)

    def _raised(self, highest: int) -> Ints:
        degrees = np.maximum(self._now, self._limits.least)
        for own in (own.where(own.rates < 1) for own in self._demands):
            np.maximum.at(degrees, own.cells, self._wanted(own, highest))
        return degrees

    def _wanted(self, demand: _Demand, highest: int, aim: float = AIM) -> Ints:
        steps = np.ceil(np.log(aim / demand.shortfalls) / np.log(demand.rates)).astype(np.int64)
        return np.minimum(self._now[demand.cells] + steps, self._capped(demand, highest))

    def _left(self, demand: _Demand, degree: int) -> Floats:
        """What that degree would leave of the shortfalls."""
        steps = self._capped(demand, degree) - self._now[demand.cells]
        return demand.shortfalls * demand.rates ** np.maximum(steps, 0)

    def _capped(self, demand: _Demand, degrees: int) -> Ints:
        """A singular cell gains too little to be worth the last two, if it can shrink instead."""
        least, usual, most = self._limits
        is_slow = self._has_singular_corner[demand.cells] & (usual < most)
        return np.where(is_slow, np.minimum(degrees, max(usual - 1, least)), degrees)

    def sizes(self, sizes: Sizes) -> Sizes:
        mesh, wishes = self._mesh, [(np.zeros((0, self._mesh.dim)), np.zeros(0))]
        corners, widths = _corners(mesh, None), _mean_edges(mesh, self._axis)
        for own in self._demands:
            left = self._left(own, self._on_new_mesh)
            chosen = np.flatnonzero(left > NEAR)
            x, cells = own.x[chosen], own.cells[chosen]
            aims = np.where(own.rates[chosen] < 1, AIM_ON_NEW_MESH, NEAR)
            factors = (aims / left[chosen]) ** (1 / own.orders[chosen])
            wanted = np.minimum(widths[cells], sizes.at(x)) * factors.clip(
                FASTEST[mesh.dim], SLOWEST
            )
            wishes.append((x, wanted))
            if mesh.dim == 3:
                short = np.maximum(OF_CLEARANCE * self._clearance, FASTEST[3] * widths[cells])
                on_rims = np.minimum(wanted, short) if own.is_at_x else wanted
                wishes += self._on_singular_places(cells, on_rims)
            if own.is_at_x:  # Gmsh asks for sizes only at its vertices, and would miss this wish
                for around in (*corners[cells].swapaxes(0, 1), mesh.cell_centres[cells]):
                    gaps = np.linalg.norm(around - x, axis=1)
                    wishes.append((around, wanted + GROWTH_IN_CELL * gaps))
                if mesh.dim == 3:
                    strict = np.vstack([sizes.strict, np.column_stack([x, wanted])])
                    sizes = replace(sizes, strict=strict)
        return sizes.refined(*map(np.concatenate, zip(*wishes, strict=True)))

    def _on_singular_places(self, cells: Ints, wanted: Floats) -> Iterator[tuple[Floats, Floats]]:
        """Wishes all along them, so that the ripples of these cells end within the clearance."""
        corners = self._mesh.blocks[0].corners[cells]
        for ends in (corners[:, own] for own in combinations_with_replacement(range(4), 2)):
            is_on = self._is_on_rim[ends].all(axis=1)
            for share in (0.25, 0.5, 0.75):
                yield np.array([share, 1 - share]) @ self._mesh.points[ends[is_on]], wanted[is_on]

    def _of_case(self, found: Assessment, is_doubting: bool) -> Iterator[_Demand]:
        need, bars = Need.joined(found.needs + found.doubts * is_doubting), found.bars
        from_afar = need.from_afar
        total, ones, order = (
            need.local + from_afar,
            np.ones(len(need.cells)),
            ORDER[self._mesh.dim],
        )
        is_singular = least_in_cells(self._mesh, bars.exponents)[need.cells] < 1
        rates = np.where(is_singular, SINGULAR_RATE, RATE)
        local = _Demand(
            need.x, need.cells, total, rates, np.where(is_singular, SINGULAR_ORDER, order)
        )
        yield local.where((total > NEAR) & (need.local > 0.3 * from_afar))
        yield _Demand(need.x, need.cells, need.rough, ones, ones).where(need.rough > NEAR)
        of_energy = found.energy_shortfall
        if of_energy > TOO_NEAR:
            yield _of_bulk(found, bars.errors.energy, of_energy, order)
        polluted = np.flatnonzero(from_afar > NEAR)
        for index in polluted[np.argsort(-from_afar[polluted], kind="stable")[:3]]:
            yield _of_bulk(found, _polluters(found, need.x[index]), from_afar[index], order)


def _graded(mesh: Mesh, degrees: Ints) -> Ints:
    """Raised until neighbours differ by one at most."""
    first, second = mesh.faces.cells[mesh.faces.cells[:, 1] >= 0].T
    degrees = degrees.copy()
    for _ in range(np.ptp(degrees) - 1):
        np.maximum.at(degrees, np.r_[first, second], degrees[np.r_[second, first]] - 1)
    return degrees


def _of_bulk(found: Assessment, errors: Floats, shortfall: float, order: float) -> _Demand:
    """On the fewest cells that hold the part of the `errors` which must go.

    Singular cells shrink towards their singular corners.
    """
    mesh, exponents = found.bars.sites.mesh, found.bars.exponents
    ranked = np.argsort(-errors, kind="stable")
    share = np.clip(1 - 0.5 * AIM / shortfall, 0.5, 0.95)
    bulk = ranked[: 1 + np.searchsorted(np.cumsum(errors[ranked]), share * errors.sum())]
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
    orders = np.where(least[own] < 1, 1.0, order)
    rates = found.bars.errors.energy_rate[own]
    return _Demand(np.concatenate(x), own, np.full(len(own), shortfall), rates, orders, False)


def _polluters(found: Assessment, x: Floats) -> Floats:
    """By cell, its share in the error at x. Regular cells pollute too, only far less."""
    measures, sites = found.solution.fields.measures, found.bars.sites
    distances = np.linalg.norm(sites.mesh.cell_centres - x, axis=1) + sites.widths
    relative = found.bars.errors.energy / np.sqrt(measures.squared_mixed / measures.volume + 1e-300)
    return np.asarray(relative * np.sqrt(distances / sites.widths) / distances ** len(x))


def _corners(mesh: Mesh, axis: Axis | None) -> Floats:
    """(cells, corners, dim). With an axis, they are turned into one plane."""
    corners = mesh.points[mesh.blocks[0].corners]
    return axis.in_section(corners) if axis else corners


def _mean_edges(mesh: Mesh, axis: Axis | None) -> Floats:
    """With an axis, one edge of each cell runs around it, and does not count."""
    first, second = _corners(mesh, axis)[:, np.array(mesh.blocks[0].cell.edges).T].swapaxes(0, 1)
    lengths = np.linalg.norm(first - second, axis=2)
    return np.asarray(lengths.sum(axis=1) / (lengths.shape[1] - bool(axis)))
