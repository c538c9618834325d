"""The largest value that has a limit: the peak, or that at or beyond the clearance."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.policy.accuracy.constants import LOWEST_PEAK
from hdg_elasticity.policy.accuracy.values.clearance import Beside, Clearance
from hdg_elasticity.policy.accuracy.values.maxima import Maximum, StressMap
from hdg_elasticity.policy.accuracy.values.peak import search_peak


@dataclass(frozen=True)
class Largest:
    value: float
    error: float
    at: Floats
    at_clearance: bool
    lowest: float  # that the true one may be
    peak: Maximum | None  # the largest that stands clear of the singular places
    beyond: Maximum  # the largest at or beyond the clearance
    besides: list[Beside]
    doubtful: Ints  # the sites of higher maxima that may be real, or noise of a singular place

    def shortfalls(self, allowed: float) -> Floats:
        """(sites,)"""
        maxima = [own for own in (self.peak, self.beyond) if own]
        best = max(own.likely for own in maxima)
        return np.max([own.shortfalls(allowed, best) for own in maxima], axis=0)


def largest_of(
    field: StressMap, clearance: Clearance, is_singular: Bools, usual: float, accuracy: float
) -> Largest:
    """usual: the root mean square in the body."""
    peak, doubtful = search_peak(field, is_singular, LOWEST_PEAK * usual, accuracy)
    beyond, at_clearance, besides = clearance.search(field)
    maxima = [beyond] if peak is None else [peak, beyond]
    best, lowest = max(maxima, key=lambda own: own.value), max(own.lowest for own in maxima)
    error = max(max(own.highest for own in maxima) - best.value, best.value - lowest)
    at_clearance &= best is beyond
    if best is beyond and not at_clearance and best.value >= LOWEST_PEAK * usual:
        peak = beyond if peak is None or peak.value < beyond.value else peak
    doubtful = doubtful[(field.values + field.errors)[doubtful] > best.value]
    return Largest(
        best.value, error, best.at, at_clearance, lowest, peak, beyond, besides, doubtful
    )
