"""The stress beside a rim at which it is bounded, but depends on the direction of approach.

There it is f(θ) + O(r). Polynomials ripple in the rim's own cells, however small those are. But a
ring about the rim, a few cells out, has every direction, and so the same largest value to O(r).
That holds only while the rim is alone in the ring: a fillet there has a stress of its own.
"""

from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.search.locate import locate
from hdg_elasticity.policy.accuracy.constants import RING_BEND, RIPPLE, TO_THE_RIM
from hdg_elasticity.policy.accuracy.singular.distance import Distance
from hdg_elasticity.policy.accuracy.singular.places import Jumps
from hdg_elasticity.policy.accuracy.values.maxima import StressMap

_RINGS = 5  # each twice as far out as the last
_RIVALS = 0.1  # of the jump: how far below the highest on its ring


def beside_jumps(field: StressMap, jumps: Jumps, is_singular: Bools, scale: float) -> StressMap:
    """With rings in place of ripples, where that narrows the bar. is_singular: by vertex."""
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

    curvature = sites.mean(sites.curvatures[sites.cell])
    curvature[sites.at_vertices[1][is_singular[sites.at_vertices[0]]]] = np.inf
    near = np.flatnonzero(ring <= _RINGS)
    tops, reaches, floors, bends = on_rings = np.full((4, count, _RINGS + 1), -np.inf)
    at_sites = field.values, field.values + errors, field.values - errors, curvature
    for most, own in zip(on_rings, at_sites, strict=True):
        np.maximum.at(most, (rim[near], ring[near]), own[near])
    floors, bends = (np.maximum.accumulate(own[:, :-1], axis=1) for own in (floors, bends))
    radii = widths[:, None] * 2.0 ** np.arange(-1, _RINGS - 1)
    is_whole = np.isfinite(tops[:, :-1]) & np.isfinite(tops[:, 1:])
    is_whole &= 2 * radii * bends <= RING_BEND
    tops, reaches = (np.nan_to_num(own, neginf=0) for own in (tops, reaches))
    # Two rings may agree by chance, but not far out compared with the load.
    least = jumps.sizes[:, None] * radii / jumps.extents[:, None]
    # The stress may rise from the next ring to this one, and be surely higher within it.
    rises = np.maximum(-np.diff(tops, axis=1), floors - tops[:, :-1])
    to_rim = np.maximum(TO_THE_RIM * rises, least)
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
    # Where the stress climbs away from the rim, the ripples themselves are the closer bound.
    within = np.maximum.accumulate(reaches, axis=1)[np.arange(count), chosen - 1]
    chosen[reach > within] = 0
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
