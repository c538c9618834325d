"""The stress at the clearance from the singular places, and beyond it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.policy.accuracy.singular.distance import Distance
from hdg_elasticity.policy.accuracy.singular.places import Place
from hdg_elasticity.policy.accuracy.values.maxima import Maximum, StressMap, bracketed
from hdg_elasticity.problem.conditions import Symmetry
from hdg_elasticity.problem.model import Model

_ON = 1.01  # of the clearance: how exactly points are put at it
_CLIMBED = 6  # cells, for each place


def default_clearance(model: Model, volume: float) -> float:
    """The volume over the surface: half the thickness of a plate. A cut is no surface."""
    mesh = model.mesh
    cuts = [b.covers for b in model.boundaries if isinstance(b.condition, Symmetry)]
    faces = np.setdiff1d(mesh.faces.boundary, np.flatnonzero(np.any(cuts, axis=0)))
    pieces = face_points(mesh, faces if len(faces) else mesh.faces.boundary, 2 * mesh.order)
    return volume / float(sum(piece.ds.sum() for piece in pieces))


@dataclass(frozen=True)
class Beside:
    """The largest stress at the clearance from one place."""

    value: float
    error: float
    at: Floats
    site: int  # the nearest beyond the clearance


class Clearance:
    """Holds the points at which the links between sites cross the clearance."""

    def __init__(self, sites: Sites, places: Sequence[Place], length: float) -> None:
        self.length, self.is_beyond = length, np.ones(len(sites.x), dtype=bool)
        self._of_places: list[Ints] = []
        if not places:
            return
        self._distance = Distance(sites.mesh, np.concatenate([place.rims for place in places]))
        centres, widths = sites.mesh.cell_centres, sites.widths
        is_near = sites.any((self.gap(centres) < widths)[sites.cell])  # far points are slow to ask
        gaps = np.full(len(sites.x), np.inf)
        gaps[is_near] = self.gap(sites.x[is_near])
        self.is_beyond = gaps >= 0
        if not self.is_beyond.any():
            raise InputError(
                f"no point of the body is the clearance, {length:g}, away from every singular "
                f"place: give a clearance below {gaps.max() + length:.3g}"
            )
        sides = self.is_beyond[sites.links]
        crosses = sides[:, 0] != sides[:, 1]
        pairs = np.where(sides[crosses, :1], sites.pairs[crosses, ::-1], sites.pairs[crosses])
        necks, middles = self._necks(sites, gaps)
        lasts = np.r_[np.ones(len(pairs)), middles, 1 - middles]
        pairs = np.vstack([pairs, necks, necks[:, ::-1]])
        is_counted = (sites.share[pairs] > 0).any(axis=1)
        pairs, lasts = pairs[is_counted], lasts[is_counted]
        self._cells, (self._inner, self._outer) = sites.cell[pairs[:, 0]], sites.site[pairs].T
        link_of, first = label_rows(links := sites.site[pairs])  # several cells may share one
        self._shares = self._crossings(sites.x, links[first].T, gaps, lasts[first])[link_of]
        self._is_neck = lasts < 1
        self.is_beyond[self._outer[self._is_neck]] = True  # it stands in for the point at the neck
        inner, outer = sites.xi(pairs[:, 0]), sites.xi(pairs[:, 1])
        self._xi = inner + self._shares[:, None] * (outer - inner)
        inner, outer = sites.x[self._inner], sites.x[self._outer]
        self._x = inner + self._shares[:, None] * (outer - inner)
        cells, slots = np.unique(self._cells, return_inverse=True)
        for place in places if len(pairs) else ():
            # Where others hem a place in, the points nearest to it stand for it.
            distance = Distance(sites.mesh, place.rims)
            rough = distance(centres[cells])
            reach = _ON * max(length, (rough + widths[cells]).min())
            near = np.flatnonzero((rough - widths[cells] <= reach)[slots])
            away = distance(self._x[near])
            self._of_places.append(near[away <= _ON * max(length, away.min())])

    def gap(self, x: Floats) -> Floats:
        return self._distance(x) - self.length

    def search(self, field: StressMap) -> tuple[Maximum, bool, list[Beside]]:
        """The largest stress at the clearance or beyond, whether it is at it, and each place's."""
        is_beyond, besides = self.is_beyond, []
        moved_to = np.full(field.sites.x.shape, np.nan)
        if self._of_places:
            values, x, errors = self._on_it(field)
            besides = [self._beside(own, values, x, errors) for own in self._of_places]
            # A point at the clearance takes the place of the site beyond it, if it is higher.
            raised, counted = field.values.copy(), field.errors.copy()
            raised[self._outer[self._is_neck]] = -np.inf
            order = np.argsort(values, kind="stable")
            order = order[values[order] > raised[self._outer[order]]]
            raised[self._outer[order]], moved_to[self._outer[order]] = values[order], x[order]
            counted[self._outer[order]] = errors[order]
            field = replace(field, values=raised, errors=counted)
        tops = field.highest_of(field.is_top(is_beyond))
        climbed, places = field.climbed(tops, is_beyond)
        is_at_it = ~np.isnan(moved_to[tops, 0])
        if self._of_places:
            stays = self.gap(places) < 0
            is_at_it &= stays | (climbed == field.values[tops])
            climbed[stays], places[stays] = field.values[tops[stays]], field.sites.x[tops[stays]]
            places[is_at_it] = moved_to[tops[is_at_it]]
        highest = bracketed(field, tops, climbed, places, is_beyond)
        return highest, bool(is_at_it[climbed.argmax()]), besides

    def _on_it(self, field: StressMap) -> tuple[Floats, Floats, Floats]:
        """At the crossings: the values, their places, and their errors."""

        def between(own: Floats) -> Floats:
            return own[self._inner] + self._shares * (own[self._outer] - own[self._inner])

        stress = field.sites.interpolated(field.stress, self._cells, self._xi[:, None])[:, 0]
        is_at_jump = field.is_at_jump[self._inner] | field.is_at_jump[self._outer]
        values = np.where(is_at_jump, between(field.values), field.measure(stress))
        x, best = self._x.copy(), []
        for own in self._of_places:
            own = own[np.argsort(-values[own], kind="stable")]
            best += own[np.sort(np.unique(self._cells[own], return_index=True)[1])][
                :_CLIMBED
            ].tolist()
        chosen = np.setdiff1d(best, np.flatnonzero(is_at_jump))
        climbed, places = field.climb(self._cells[chosen], self._xi[chosen], self.gap)
        moves = ~self._is_neck[chosen] | (climbed > values[chosen])  # a climb may lose a neck
        values[chosen[moves]], x[chosen[moves]] = climbed[moves], places[moves]
        return values, x, between(field.errors)

    def _beside(self, own: Ints, values: Floats, x: Floats, errors: Floats) -> Beside:
        best = own[values[own].argmax()]
        error = (values + errors)[own].max() - values[best]
        return Beside(float(values[best]), float(error), x[best], int(self._outer[best]))

    def _necks(self, sites: Sites, gaps: Floats) -> tuple[Ints, Floats]:
        """The pairs whose link leaves one clearance and enters another; and where it is between."""
        within = np.flatnonzero(~self.is_beyond[sites.links].any(axis=1))
        (start, end), (before, after) = (own[sites.links[within].T] for own in (sites.x, gaps))
        lengths = np.linalg.norm(end - start, axis=1)
        own = np.flatnonzero(before + after + lengths > 0)
        middles = (1 + (after - before)[own] / lengths[own]) / 2
        is_neck = self.gap(start[own] + middles[:, None] * (end - start)[own]) > 0
        return sites.pairs[within[own[is_neck]]], middles[is_neck]

    def _crossings(self, x: Floats, links: Ints, known_gaps: Floats, lasts: Floats) -> Floats:
        """The share of the way from each link's inner site to its outer, by false position.

        lasts: a share at which it is beyond the clearance.
        """
        (inner, outer), gaps = x[links], known_gaps[links]
        own = np.isinf(gaps[1]) | (lasts < 1)
        gaps[1, own] = self.gap((inner + lasts[:, None] * (outer - inner))[own])
        ends = np.stack([0 * lasts, lasts])
        for _ in range(4):
            shares = ends[0] + (ends[1] - ends[0]) * gaps[0] / (gaps[0] - gaps[1])
            gap = self.gap(inner + shares[:, None] * (outer - inner))
            side = 1 * (gap >= 0), np.arange(len(inner))
            ends[side], gaps[side] = shares, gap
        return np.asarray(shares)
