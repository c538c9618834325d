import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_study.tables.extrapolation import limit_of

SIZES = np.array([1, 0.45, 0.25, 0.1])


@given(st.floats(0.5, 5), st.sampled_from([-1e9, 1e-7, 3]))
def test_a_power_law_gives_its_order_and_limit(order, unit):
    values = unit * (1 + 0.1 * SIZES**order)
    limit = limit_of(SIZES, values, formal=6, scale=abs(unit))
    assert limit.status == "converges"
    assert (limit.order, limit.extrapolated / unit) == pytest.approx((order, 1))
    assert limit.uncertainty == pytest.approx(2 * abs(values[-1] - unit))


@pytest.mark.parametrize(
    ("values", "status"),
    [
        (SIZES**-0.456, "does not converge"),
        (1 - np.log(SIZES), "does not converge"),
        ([1, 2, 1, 2], "does not converge"),
        ([1.1, 0.98, 1.004, 0.999], "converges irregularly"),
        ([1.1, 1.001, 1.0011, 0.9998], "converges irregularly"),
        ([1, 1.001, 1.003, 1.006], "no trend yet"),
        ([1, 1, 1 + 1e-13, 1], "settled"),
    ],
)
def test_other_sequences(values, status):
    limit = limit_of(SIZES, values, formal=3, scale=values[-1])
    assert limit.status == status
    if np.isfinite(limit.uncertainty):
        assert abs(limit.extrapolated - 1) <= limit.uncertainty < 0.1
    else:
        assert np.isnan(limit.extrapolated)


def test_a_lucky_last_step_does_not_narrow_the_uncertainty():
    limit = limit_of([4, 2, 1], [1.04, 1.01, 1.01 - 1e-7], formal=2, scale=1)
    assert limit.uncertainty == pytest.approx(3 * 0.03 / 3 / 4)


def test_nine_in_ten_limits_hold_the_true_value_on_irregular_meshes():
    problem = hdg.Manufactured(["sin(2*x) * exp(y)", "x^2 * y"], hdg.Material(2, 0))
    points = np.random.default_rng(0).uniform(0, 1, (100, 2))
    x, y = points.T
    exact = np.array([np.sin(2 * x) * np.exp(y), 4 * np.cos(2 * x) * np.exp(y)])
    levels = (2, 4, 8, 16)
    solutions = [hdg.verify(problem, distorted_mesh("tri", n, seed=n), 1)[1] for n in levels]
    values = np.array([[s.displacement(points)[:, 0], s.stress(points)[:, 0]] for s in solutions])
    is_held = []
    for (kind, point), true in np.ndenumerate(exact):
        scale = max(abs(true), np.sqrt((exact[kind] ** 2).mean()))
        limit = limit_of([1 / n for n in levels], values[:, kind, point], 2, scale)
        is_held.append(abs(limit.extrapolated - true) <= limit.uncertainty)
    assert np.mean(is_held) >= 0.9
