"""The highest stress among some sites, with its error bar."""

from collections.abc import Callable
from dataclasses import dataclass

import basix
import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.policy.accuracy.constants import LIKELY, MANY_MAXIMA
from hdg_elasticity.policy.accuracy.estimate.sites import Sites, lattice
from hdg_elasticity.reference.rules import off_apex

_MOST_CLIMBED, _WORTH_CLIMBING = 40, 0.85  # maxima, and their height as a share of the best
_ZOOMS = 10

Measure = Callable[[Floats], Floats]  # from stresses (..., 6) to what is sought (...)


@dataclass(frozen=True)
class StressMap:
    """Arrays are by site."""

    sites: Sites
    stress: Floats  # (sites, 6)
    measure: Measure
    values: Floats
    errors: Floats
    is_at_jump: Bools  # where `values` hold and `stress` only ripples

    def is_top(self, is_among: Bools) -> Bools:
        links, is_top = self.sites.links.T, is_among.copy()
        first, second = np.where(is_among, self.values, -np.inf)[links]
        is_top[links[0][first < second]] = is_top[links[1][second < first]] = False
        return is_top

    def highest_of(self, is_top: Bools) -> Ints:
        tops = np.flatnonzero(is_top)
        tops = tops[np.argsort(-self.values[tops], kind="stable")[:_MOST_CLIMBED]]
        best = self.values[tops[0]]
        return tops[self.values[tops] >= best - (1 - _WORTH_CLIMBING) * abs(best)]

    def climbed(self, tops: Ints, is_among: Bools) -> tuple[Floats, Floats]:
        """The largest value near each of these sites, and its place.

        The true maximum may lie in a cell without a top, as across a narrow neck. So the highest
        cells whose sites are all `is_among` are searched too, for the first of the tops.
        """
        sites = self.sites
        values, places, slot = self.values[tops], sites.x[tops], np.full(len(sites.x), -1)
        slot[tops] = np.arange(len(tops))
        is_smooth = np.bincount(sites.cell, self.is_at_jump[sites.site]) == 0
        samples = np.flatnonzero(
            (slot[sites.site] >= 0) & (sites.share > 0) & is_smooth[sites.cell]
        )
        heights = sites.most_in_cells(self.values)
        cells = np.flatnonzero(is_smooth & ~sites.most_in_cells(~is_among))
        cells = cells[np.argsort(-heights[cells], kind="stable")[:_MOST_CLIMBED]]
        cells = cells[heights[cells] > values[0] - (1 - _WORTH_CLIMBING) * abs(values[0])]
        starts = np.vstack([sites.xi(samples), self._best_in(cells)])
        found, x = self.climb(np.append(sites.cell[samples], cells), starts)
        slots = np.append(slot[sites.site[samples]], 0 * cells)
        for start in np.argsort(found):
            if found[start] > values[slots[start]]:
                values[slots[start]], places[slots[start]] = found[start], x[start]
        return values, places

    def _best_in(self, cells: Ints) -> Floats:
        """(cells, dim): ξ of the highest point of a finer lattice."""
        sites, best = self.sites, np.empty((len(cells), self.sites.mesh.dim))
        for block, own in sites.by_block(cells):
            kind, steps = basix.CellType[block.cell.name], (5 - block.cell.dim) * sites.n
            points = basix.create_lattice(kind, steps, basix.LatticeType.equispaced, True)
            xi = off_apex(block.cell, np.asarray(points))
            stress = sites.interpolated(self.stress, cells[own], np.tile(xi, (len(own), 1, 1)))
            best[own] = xi[self.measure(stress).argmax(axis=1)]
        return best

    def climb(
        self, cells: Ints, xi: Floats, gap: Callable[[Floats], Floats] | None = None
    ) -> tuple[Floats, Floats]:
        """From points in cells, uphill: shrink a lattice about the best so far, again and again.

        gap: a function of the position. The path then keeps to where it is zero.
        """
        sites, best = self.sites, xi[:, None].copy()
        for block, own in sites.by_block(cells):
            trials, rows = lattice(block.cell, 3), np.arange(len(own))
            for scale in 1.5 / sites.n * 0.6 ** np.arange(_ZOOMS):
                xi = best[own] + scale * (trials.rule.points - best[own])
                is_valid = np.ones(xi.shape[:2], dtype=bool)
                if gap is not None:
                    gaps = gap(sites.interpolated(sites.x, cells[own], xi))
                    (a, b), (at_a, at_b) = xi.swapaxes(0, 1)[trials.links.T], gaps.T[trials.links.T]
                    is_valid = (at_a * at_b < 0).T
                    share = (at_a / np.where(is_valid.T, at_a - at_b, np.inf))[..., None]
                    xi = (a + share * (b - a)).swapaxes(0, 1)
                # On a gap's zero the last point is less exact than these, and only stays in need.
                stays = np.ones(len(own), dtype=bool) if gap is None else ~is_valid.any(axis=1)
                xi, is_valid = np.hstack([best[own], xi]), np.column_stack([stays, is_valid])
                values = self.measure(sites.interpolated(self.stress, cells[own], xi))
                best[own, 0] = xi[rows, np.where(is_valid, values, -np.inf).argmax(axis=1)]
        stress, x = (sites.interpolated(own, cells, best)[:, 0] for own in (self.stress, sites.x))
        return self.measure(stress), x


@dataclass(frozen=True)
class Maximum:
    value: float
    at: Floats
    lowest: float  # that the true one may be
    values: Floats  # (sites,): of its rivals, and else −∞
    errors: Floats  # (sites,)
    bias: float  # how many of its errors the best may be too high

    @property
    def highest(self) -> float:
        return float((self.values + self.errors).max())

    @property
    def error(self) -> float:
        return max(self.highest - self.value, self.value - self.lowest)

    @property
    def likely(self) -> float:
        """The least that the true one is likely to be."""
        return self.value - LIKELY * (self.value - self.lowest)

    def shortfalls(self, allowed: float, best: float | None = None) -> Floats:
        """(sites,): a rival may be off by what is `allowed`, plus its likely gap below the best."""
        gaps = ((self.likely if best is None else best) - self.values - LIKELY * self.errors).clip(
            0
        )
        # Once the best is mended, one that is nearly as high takes its place, and its bias.
        return self.errors * np.maximum(1 / (allowed + gaps), self.bias / (allowed + 3 * gaps))


def bracketed(
    field: StressMap, tops: Ints, climbed: Floats, places: Floats, is_rival: Bools
) -> Maximum:
    """The best of the `climbed` tops. Its bar reaches up to what any rival may truly have.

    Among many maxima of one level, as along a ring, the best is the one that errs most upwards.
    """
    best, errors = climbed.argmax(), field.errors[tops]
    bias = 1 + min(np.sum(climbed + errors >= climbed[best]) / MANY_MAXIMA, 1)
    least = climbed - bias * errors
    values = np.where(is_rival, field.values, -np.inf)
    values[tops] = climbed
    lowest = float(max(least[best], np.median(least)))
    return Maximum(float(climbed[best]), places[best], lowest, values, field.errors, float(bias))
