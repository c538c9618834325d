"""Mesh again where a mesh is tangled or Gmsh fails, and settle for the best."""

from collections.abc import Callable
from dataclasses import replace
from time import monotonic

import numpy as np

from hdg_elasticity.base.exceptions import InputError, TooLargeError
from hdg_elasticity.cad.building import Draft
from hdg_elasticity.cad.records import FacetError, Sizes

_TRIES = 8
_QUICK_TRIES = 2  # with Gmsh's usual algorithms
_DRAFTS = {2: 8, 3: 3}  # by dimension


def best_draft(
    make: Callable[[Sizes, bool, float], Draft], sizes: Sizes, deadline: float, effort: float
) -> tuple[Draft, Sizes]:
    """The least tangled draft, and its sizes. make(sizes, is_careful, deadline) makes one.

    effort: the cells in all drafts past which no other is made. Unlike seconds, they are the same
    on any machine.
    """
    start, drafts, cells = monotonic(), 0, 0
    best: tuple[Draft, Sizes] | None = None
    for tries in range(_TRIES):
        try:
            draft = make(sizes, tries >= _QUICK_TRIES, deadline)
        except TooLargeError:
            if best is None:
                raise
            break
        except FacetError as error:
            failure, sizes = str(error), sizes.refined(*error.wishes)
            continue
        except InputError as error:  # mostly, the facets of a thin wall cross each other
            failure, sizes = str(error), _finer_on_curves(sizes)
            continue
        if best is None:  # Gmsh can hang on a retry
            deadline = min(deadline, monotonic() + 20 + 5 * (monotonic() - start))
        if best is None or draft.rank < best[0].rank:
            best = draft, sizes
        drafts, cells = drafts + 1, cells + len(draft.quality)
        is_enough = drafts >= _DRAFTS[draft.cell.dim] or cells > effort
        if not any(best[0].rank) or (is_enough and not best[0].is_sliver.any()):
            break
        x, widths = draft.places(draft.is_poor, with_corners=drafts > 1)
        sizes = sizes.refined(x, 0.6 * np.minimum(widths, sizes.at(x)))
    if best is None:
        raise InputError(f"Gmsh cannot mesh it: {failure}")
    return best


def _finer_on_curves(sizes: Sizes) -> Sizes:
    """All else changes a little too, since some failures are by chance."""
    shorter = replace(sizes, largest=0.95 * sizes.largest, values=0.95 * sizes.values)
    return replace(shorter, bend=sizes.bend / 1.4, smallest=sizes.smallest / 2)
