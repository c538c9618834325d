"""The largest local maximum of the von Mises stress that is not the slope of a singular place.

The *saddle* of a site is the highest level at which a path leads from it to a singular place.
A maximum stands clear if it rises above its saddle by more than its error.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.components import lowest_connected
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.problem.voigt import von_mises

_LEAST_RISE = 1.02
_MOST_CLIMBED = 40
_RIDGE, _TOPS_OF_RIDGE = 0.95, 6  # its height, as a share of the peak, and its least maxima
_EVENINGS = 20  # steps of diffusion, which reach about one cell


@dataclass(frozen=True)
class Peak:
    von_mises: float
    error: float
    at: Floats


@dataclass(frozen=True)
class Search:
    peak: Peak | None
    errors: Floats  # (sites,): as they were counted
    allowed: Floats  # (sites,): the error at which each could not upset the peak's accuracy
    doubtful: Ints  # sites: higher maxima that may be real, or noise of a singular place


def search_peak(
    sites: Sites,
    stress: Floats,
    errors: Floats,
    is_singular: Bools,
    lowest: float,
    accuracy: float,
) -> Search:
    """A maximum under `lowest` is no peak. is_singular: by vertex.

    errors (2, sites): for a site among many, of which the worst counts, and for one on its own.
    """
    errors, alone = errors.copy()
    values = von_mises(stress)
    is_seed, is_blurred, is_near = _zones(sites, is_singular)
    saddles = _saddles(values, sites.links, is_seed)
    is_top = np.ones(len(values), dtype=bool)
    first, second = sites.links.T
    is_top[first[values[first] < values[second]]] = False
    is_top[second[values[second] < values[first]]] = False

    rises = ~is_blurred & (values > _LEAST_RISE * saddles)
    is_clear = rises & ~is_near & (values - errors > _LEAST_RISE * saddles)
    tops = np.flatnonzero(is_top & is_clear & (values >= lowest))
    if not len(tops):
        doubtful = np.flatnonzero(is_top & rises & (values >= lowest))
        return Search(None, errors, np.full(len(values), np.inf), doubtful)

    tops = tops[np.argsort(-values[tops], kind="stable")[:_MOST_CLIMBED]]
    tops = tops[values[tops] > 0.85 * values[tops[0]]]
    climbed, places = sites.close_in(stress, tops)
    best = tops[climbed.argmax()]
    errors[best] = alone[best]
    errors = _evened_on_ridge(errors, values, sites.links, tops, best)
    # Among many maxima of one level, some bar is too small by chance: the usual one counts.
    highest = climbed.max()
    at_least = max(highest - alone[best], float(np.median(climbed - alone[tops])))
    is_rival = rises & ~is_near & (values <= highest)
    values[tops] = climbed
    at_most = (values + errors)[is_rival].max()
    peak = Peak(
        float(highest), float(max(at_most - highest, highest - at_least)), places[climbed.argmax()]
    )
    allowed = np.where(is_rival, accuracy * highest + np.maximum(at_least - values, 0), np.inf)
    is_doubtful = is_top & rises & ~is_clear & (values > highest * (1 - accuracy))
    return Search(
        peak, errors, allowed, np.flatnonzero(is_doubtful & ~(is_rival & (errors < allowed)))
    )


def _evened_on_ridge(errors: Floats, values: Floats, links: Ints, tops: Ints, best: int) -> Floats:
    """Along a ring or a ridge, noise makes many maxima of one level, and the highest already errs
    upwards. The true one can lie above it only by an error that lasts across cells."""
    is_high = values > _RIDGE * values[best]
    first, second = links[is_high[links].all(axis=1)].T
    labels = lowest_connected(len(values), first, second)
    if np.sum(labels[tops] == labels[best]) < _TOPS_OF_RIDGE:
        return errors
    on_ridge = labels[first] == labels[best]
    own, other = np.r_[first[on_ridge], second[on_ridge]], np.r_[second[on_ridge], first[on_ridge]]
    counts, evened = np.bincount(own, minlength=len(values)), errors
    for _ in range(_EVENINGS):
        evened = (evened + np.bincount(own, evened[other], len(values))) / (1 + counts)
    return np.minimum(errors, evened)


def _zones(sites: Sites, is_singular: Bools) -> tuple[Bools, Bools, Bools]:
    """By site: on a singular place, blurred by one, and at all in a cell that touches one.

    Such a cell may reach across a wall, to a fillet: that is near, but not blurred.
    """
    mesh = sites.mesh
    touches = np.concatenate([is_singular[block.corners].any(axis=1) for block in mesh.blocks])
    is_away = (mesh.faces.cells[:, 1] < 0) & (mesh.cell_orders[mesh.faces.cells[:, 0]] > 1)
    is_away &= ~np.append(is_singular, False)[mesh.faces.corners].any(axis=1)
    is_near = sites.any(touches[sites.cell])
    vertices, own = sites.at_vertices
    is_seed = np.bincount(own, is_singular[vertices], len(is_near)) > 0
    return is_seed, is_near & ~sites.any(sites.on_faces(is_away)), is_near


def _saddles(values: Floats, links: Ints, is_seed: Bools) -> Floats:
    """The best paths form the spanning tree whose links lie highest."""
    count, seeds = len(values), np.flatnonzero(is_seed)
    if not len(seeds):
        return np.zeros(count)
    heights = np.append(np.where(is_seed, np.inf, values), np.inf)  # the last joins all seeds
    pairs = np.vstack([links, np.column_stack([seeds, np.full(len(seeds), count)])])
    first, second = np.divmod(
        np.unique(pairs.min(axis=1) * (count + 1) + pairs.max(axis=1)), count + 1
    )
    depths = 1 + np.argsort(np.argsort(-heights, kind="stable"))
    costs = np.maximum(depths[first], depths[second]).astype(float)
    ends = first.astype(np.int32), second.astype(np.int32)
    tree = minimum_spanning_tree(coo_array((costs, ends), shape=(count + 1, count + 1)))
    above = breadth_first_order(tree, count, directed=False)[1]
    saddles = np.where(above < 0, 0.0, heights)
    saddles[count], above = np.inf, np.where(above < 0, count, above)
    while (above != count).any():
        saddles, above = np.minimum(saddles, saddles[above]), above[above]
    return saddles[:count]
