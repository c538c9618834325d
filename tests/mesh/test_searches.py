import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from hdg_elasticity.mesh.components import lowest_connected
from hdg_elasticity.mesh.search.point_tree import PointTree


@given(st.integers(0, 300), st.integers(2, 3), st.integers(0, 99))
def test_the_tree_finds_what_trying_all_pairs_does(count, dim, seed):
    rng = np.random.default_rng(seed)
    x, centres, reach = (rng.integers(0, 9, (n, dim)) ** 2.0 for n in (count, 40, 40))
    expected = np.argwhere((np.abs(x[:, None] - centres) <= reach).all(axis=2))
    found = np.stack(PointTree(x).in_boxes(centres, reach), axis=1)
    assert sorted(found.tolist()) == expected.tolist()


@given(st.integers(1, 200), st.integers(0, 200), st.integers(0, 99))
def test_components_are_scipys(count, n_edges, seed):
    edges = tuple(np.random.default_rng(seed).integers(0, count, (2, n_edges)))
    graph = sparse.coo_array((np.ones(n_edges), edges), shape=(count, count))
    labels = sparse.csgraph.connected_components(graph, directed=False)[1]
    expected = np.unique(labels, return_index=True)[1][labels]
    assert list(lowest_connected(count, *edges)) == list(expected)
