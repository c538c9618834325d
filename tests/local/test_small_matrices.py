import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hdg_elasticity.base.dense import factorised
from hdg_elasticity.problem.voigt import INDEX, largest_principal

SEEDS = st.integers(0, 2**32 - 1)


@given(st.integers(1, 150), SEEDS)
def test_a_factor_of_any_size_solves_its_matrices(n, seed):
    rng = np.random.default_rng(seed)
    roots, x = rng.standard_normal((2, n, n + 5)), rng.standard_normal((2, 3, n))
    matrices = roots @ roots.mT
    np.testing.assert_allclose(factorised(np.tril(matrices)).solve(x @ matrices), x, atol=1e-8)


@given(st.lists(st.integers(-2, 2), min_size=3, max_size=3), st.integers(-90, 90), SEEDS)
def test_the_largest_principal_stress_where_some_are_equal(values, power, seed):
    axes = np.linalg.qr(np.random.default_rng(seed).standard_normal((3, 3))).Q
    stress = np.zeros(6)
    stress[INDEX[3]] = 10.0**power * (axes * values) @ axes.T
    assert abs(largest_principal(stress) / 10.0**power - max(values)) < 1e-7
