"""The stress beside a rim at which it is bounded, but depends on the direction of approach.

There it is f(θ) + O(r). Polynomials ripple in the rim's own cells, however small those are. But a
ring about the rim, a few cells out, has every direction, and so the same largest value to O(r).
"""

from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.search.locate import locate
from hdg_elasticity.policy.accuracy.constants import RIPPLE, TO_THE_RIM
from hdg_elasticity.policy.accuracy.singular.distance import Distance
from hdg_elasticity.policy.accuracy.singular.places import Jumps
from hdg_elasticity.policy.accuracy.values.maxima import StressMap

_RINGS = 5  # each twice as far out as the last
_RIVALS = 0.1  # of the jump: how far below the highest on its ring


def beside_jumps(field: StressMap, jumps: Jumps, scale: float) -> StressMap:
    """The map with rings in place of ripples, where that narrows the bar."""
    jumps = replace(jumps, sizes=scale * jumps.sizes)
    sites, count = field.sites, len(jumps.rims)
    if not count:
        return field
    ways, rim = Distance(sites.mesh, jumps.rims).nearest(sites.x)
    distance = np.linalg.norm(ways, axis=1)
    widths = sites.widths_at[jumps.rims].max(axis=1)
    # Ring 0 has the rim's own cells, and ring j begins 2^(j − 1) of them away.
    ring = np.floor(np.log2(np.maximum(2 * distance / widths[rim], 1))).astype(int)
    is_close = distance < widths[rim] / 2
    ripple = is_close * RIPPLE * jumps.sizes[rim]
    errors = np.maximum(field.errors, ripple)

    near = np.flatnonzero(ring <= _RINGS)
    tops, reaches = np.full((2, count, _RINGS + 1), -np.inf)
    np.maximum.at(tops, (rim[near], ring[near]), field.values[near])
    np.maximum.at(reaches, (rim[near], ring[near]), (field.values + errors)[near])
    radii = widths[:, None] * 2.0 ** np.arange(-1, _RINGS - 1)
    is_whole = np.isfinite(tops[:, :-1]) & np.isfinite(tops[:, 1:])
    tops, reaches = (np.nan_to_num(own, neginf=0) for own in (tops, reaches))
    # Two rings may agree by chance, but not far out compared with the load.
    least = jumps.sizes[:, None] * radii / jumps.extents[:, None]
    to_rim = np.maximum(TO_THE_RIM * -np.diff(tops, axis=1), least)
    to_rim[:, 0], is_whole[:, 0] = 0, True
    bars = np.where(is_whole, (reaches - tops)[:, :-1] + to_rim, np.inf)
    chosen = bars.argmin(axis=1)
    top, bar = (own[np.arange(count), chosen] for own in (tops, bars))
    # A direction that is lower on the ring may rise faster, and be the highest at the rim.
    is_high = field.values > (top - _RIVALS * jumps.sizes)[rim]
    rivals = np.flatnonzero(is_high & (ring == chosen[rim]) & (ring > 0))
    rise, reach = _rises(field, rivals, ways[rivals]), top + bar
    np.maximum.at(top, rim[rivals], field.values[rivals] + rise)
    np.maximum.at(reach, rim[rivals], (field.values + errors)[rivals] + TO_THE_RIM * rise)
    top, bar = top[rim], np.maximum(reach - top, bar)[rim]

    is_within, is_on_rim = ring < chosen[rim], distance < 0.01 * widths[rim]
    values = np.where(
        is_within, np.where(is_on_rim, top, np.minimum(field.values, top)), field.values
    )
    errors = np.where(is_within, is_on_rim * bar, errors)
    is_at_jump = is_close | (is_within | (ring == chosen[rim])) & (chosen[rim] > 0)
    return replace(field, values=values, errors=errors, is_at_jump=is_at_jump)


def _rises(field: StressMap, own: Ints, ways: Floats) -> Floats:
    """By how much these sites exceed the points that lie twice as far from the rim, if any."""
    sites, rises = field.sites, np.zeros(len(own))
    if len(own):
        hits = locate(sites.mesh, sites.x[own] + ways, 0.0)
        farther = sites.interpolated(field.stress, hits.cells, hits.xi[:, None])[:, 0]
        rises[hits.points] = field.values[own[hits.points]] - field.measure(farther)
    return np.maximum(rises, 0)
