"""The largest local maximum of the stress that is not the slope of a singular place.

The *saddle* of a site is the highest level at which a path leads from it to a singular place.
A maximum stands clear if it rises above its saddle by more than its error.
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.policy.accuracy.constants import LEAST_RISE
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.policy.accuracy.values.maxima import Maximum, StressMap, bracketed

_HOLLOW = np.radians(0.5)  # the least turn of the normal within a face


def search_peak(
    field: StressMap, is_singular: Bools, lowest: float, accuracy: float
) -> tuple[Maximum | None, Ints]:
    """The peak, and the sites of higher maxima that may be real, or noise of a singular place.

    A maximum under `lowest` is no peak. is_singular: by vertex.
    """
    sites, values, errors = field.sites, field.values, field.errors
    is_seed, is_blurred, is_near = _zones(sites, is_singular)
    saddles = _saddles(values, sites.links, is_seed)
    is_top = field.is_top(np.ones(len(values), dtype=bool)) & (values >= lowest)
    rises = ~is_blurred & ~field.is_at_jump & (values > LEAST_RISE * saddles)
    is_clear = rises & ~is_near & (values - errors > LEAST_RISE * saddles)
    if not (is_top & is_clear).any():
        return None, np.flatnonzero(is_top & rises)

    tops = field.highest_of(is_top & is_clear)
    climbed, places = field.climbed(tops, is_clear)
    is_rival = rises & ~is_near & (values <= climbed.max())
    peak = bracketed(field, tops, climbed, places, is_rival)
    is_doubtful = is_top & rises & ~is_clear & (values > peak.value * (1 - accuracy))
    is_settled = is_rival & (peak.shortfalls(accuracy * peak.value) < 1)
    return peak, np.flatnonzero(is_doubtful & ~is_settled)


def _zones(sites: Sites, is_singular: Bools) -> tuple[Bools, Bools, Bools]:
    """By site: on a singular place, blurred by one, and at all in a cell that touches one.

    Such a cell may reach across a wall, to a hollow face: that is near, but not blurred.
    """
    mesh = sites.mesh
    touches = sites.cells_at(is_singular)
    is_away = (mesh.faces.cells[:, 1] < 0) & touches[mesh.faces.cells[:, 0]]
    is_away &= ~np.append(is_singular, False)[mesh.faces.corners].any(axis=1)
    for face in face_points(mesh, np.flatnonzero(is_away), 4):
        ways, turns = (own[:, None] - own[:, :, None] for own in (face.x, face.normal))
        is_hollow = (ways * turns).sum(axis=-1) < -_HOLLOW * np.linalg.norm(ways, axis=-1)
        is_away[face.faces] = is_hollow.any(axis=(1, 2))
    is_near = sites.any(touches[sites.cell])
    vertices, own = sites.at_vertices
    is_seed = np.bincount(own, is_singular[vertices], len(is_near)) > 0
    return is_seed, is_near & ~sites.any(sites.on_faces(is_away)), is_near


def _saddles(values: Floats, links: Ints, is_seed: Bools) -> Floats:
    """A best path may begin by climbing. So each hill counts as one point, and few links remain."""
    if not is_seed.any():
        return np.zeros(len(values))
    heights = np.where(is_seed, np.inf, values)
    order = np.argsort(heights, kind="stable")
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order))
    ends, above = ranks[links.T], np.arange(len(order))  # from here on, sites go by their ranks
    lower = np.minimum(*ends)
    np.maximum.at(above, lower, np.maximum(*ends))
    while (above != (higher := above[above])).any():
        above = higher
    tops, hill = np.unique(above, return_inverse=True)
    first, second = hill[ends]
    is_pass = first != second
    passes = first[is_pass], second[is_pass], heights[order[lower[is_pass]]]
    return np.minimum(heights, _best_passes(*passes, is_seed[order[tops]])[hill[ranks]])


def _best_passes(first: Ints, second: Ints, levels: Floats, is_seed: Bools) -> Floats:
    """By hill, the lowest pass on its best way to a seed. Those ways form a spanning tree."""
    count, seeds = len(is_seed), np.flatnonzero(is_seed)
    pairs = np.sort([np.r_[first, seeds], np.r_[second, 0 * seeds + count]], axis=0)  # all seeds
    levels = np.r_[levels, np.full(len(seeds), np.inf)]  # are joined to one more hill
    order = np.argsort(-levels, kind="stable")
    kept = np.unique((pairs[0] * (count + 1) + pairs[1])[order], return_index=True)[1]
    ends = tuple(pairs[:, order[kept]].astype(np.int32))
    tree = minimum_spanning_tree(coo_array((1.0 + kept, ends), shape=(count + 1, count + 1)))
    above = breadth_first_order(tree, count, directed=False)[1]
    links, saddles = coo_array(tree), np.append(np.zeros(count), np.inf)
    below = np.where(above[links.row] == links.col, links.row, links.col)
    saddles[below] = np.where(above[below] < 0, 0, levels[order[links.data.astype(int) - 1]])
    above = np.where(above < 0, count, above)
    while (above != count).any():
        saddles, above = np.minimum(saddles, saddles[above]), above[above]
    return saddles[:count]
