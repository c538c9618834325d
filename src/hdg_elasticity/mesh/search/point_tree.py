"""Find the points that lie in boxes.

SciPy's k-d tree searches only balls and cubes, and the cube around a long thin cell can hold
most of a mesh. Importing it also takes longer than checking a mesh of 10,000 cells.
"""

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints

_BRANCHES = 4
_BITS = 16  # of each coordinate's rank, in the order of the points


class PointTree:
    """Points along a Z-shaped curve, and level by level the boxes around runs of them."""

    def __init__(self, x: Floats) -> None:
        self._order = np.argsort(_z_order(x))
        low = high = x[self._order].T
        # From the top down, the low and high corners as (dim, parents, branches).
        self._levels: list[tuple[Floats, Floats]] = []
        while not self._levels or low.shape[1] > 1:
            padding = (0, 0), (0, -low.shape[1] % _BRANCHES)
            low = np.pad(low, padding, constant_values=np.inf).reshape(len(low), -1, _BRANCHES)
            high = np.pad(high, padding, constant_values=-np.inf).reshape(low.shape)
            self._levels.insert(0, (low, high))
            low, high = low.min(axis=2), high.max(axis=2)

    def in_boxes(self, centres: Floats, reach: Floats) -> tuple[Ints, Ints]:
        """Pairs of a point, and a box (centres ± reach) that holds it, sorted by box."""
        starts, ends = (centres - reach).T.copy(), (centres + reach).T.copy()
        boxes = np.arange(len(centres) if len(self._order) else 0)
        branches = np.zeros_like(boxes)
        for level in self._levels:
            meets = np.ones((len(boxes), _BRANCHES), dtype=bool)
            for start, end, low, high in zip(starts, ends, *level, strict=True):
                meets &= low.take(branches, axis=0) <= end[boxes, None]
                meets &= high.take(branches, axis=0) >= start[boxes, None]
            pairs, branch = np.divmod(np.flatnonzero(meets), _BRANCHES)
            boxes, branches = boxes[pairs], _BRANCHES * branches[pairs] + branch
        return self._order[branches], boxes


def _z_order(x: Floats) -> Ints:
    """Interleave the bits of the ranks, which are spread evenly however the mesh is graded."""
    code = np.zeros(len(x), dtype=np.int64)
    ranks = [(np.searchsorted(np.sort(along), along) << _BITS) // max(1, len(x)) for along in x.T]
    for bit in reversed(range(_BITS)):
        for rank in ranks:
            code = code << 1 | rank >> bit & 1
    return code
