"""The connected components of a graph, without the time that SciPy takes to import."""

import numpy as np

from hdg_elasticity.base.arrays import Ints


def lowest_connected(count: int, first: Ints, second: Ints) -> Ints:
    """For each of `count` vertices, the lowest that the edges (first, second) connect it to."""
    root = np.arange(count)
    while len(first):
        np.minimum.at(root, np.maximum(first, second), np.minimum(first, second))
        while ((above := root[root]) != root).any():
            root = above
        first, second = root[first], root[second]
        is_open = first != second
        first, second = first[is_open], second[is_open]
    return root
