import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hdg_elasticity.policy.accuracy.values.peak import _saddles


@given(st.integers(2, 40), st.integers(0, 2**32))
def test_a_saddle_is_the_lowest_point_of_the_highest_way_to_a_seed(count, seed):
    rng = np.random.default_rng(seed)
    links = rng.integers(count, size=(rng.integers(1, 3 * count), 2))
    values, is_seed = rng.integers(1, 15, count).astype(float), rng.random(count) < 0.15
    flooded = np.where(is_seed, np.inf, 0.0)
    for _ in range(count):
        for here, there in (links.T, links.T[::-1]):
            np.maximum.at(flooded, here, np.minimum(flooded[there], values[here]))
    assert _saddles(values, links, is_seed).tolist() == flooded.tolist()
