import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hdg_elasticity.problem.fields import vector_field
from hdg_elasticity.problem.intervals import bounds

FORMULAS = [
    "x * (1 - y) - x / y",
    "exp(-(x - 1)^2 / 0.1) + abs(y)^0.5 + x^3 + y^-2 + 2^x",
    "sin(3 * x) * cos(y) + tan(x / 2)",
    "sinh(x) - cosh(y) * tanh(x) + sign(y)",
    "sqrt(x) + log(y) + log10(x + y)",
    "asin(x / 3) + acos(y / 4) + atan(x) + atan2(y, x)",
    "hypot(x, y) + max(x, z) - min(-x, y)",
]
ENDS = st.floats(-3, 3)


@pytest.mark.parametrize("formula", FORMULAS)
@given(corners=st.tuples(ENDS, ENDS, ENDS, ENDS))
def test_the_bounds_hold_every_value_in_the_box(formula, corners):
    field = vector_field([formula], "f", 1, 2)
    low, high = np.sort(np.reshape(corners, (2, 2, 1)), axis=0)
    x = low + (high - low) * np.random.default_rng(0).random((2, 200))
    with np.errstate(all="ignore"):
        values = field.function(*x)[0]
    least, most = (end.item() for end in bounds(field, low, high))
    values = values[np.isfinite(values)]
    assert (values >= least - 1e-9 * (1 + abs(values))).all()
    assert (values <= most + 1e-9 * (1 + abs(values))).all()


@pytest.mark.parametrize("formula", FORMULAS)
def test_they_close_in_with_the_box(formula):
    low = np.array([[0.7], [1.3]])
    least, most = bounds(vector_field([formula], "f", 1, 2), low, low + 1e-6)
    assert 0 < most - least < 1e-4


def test_a_function_that_needs_arrays_has_none():
    box = np.zeros((2, 1)), np.ones((2, 1))
    assert bounds(vector_field([lambda x, y: np.where(x > 0, 1, y)], "f", 1, 2), *box) is None
    assert bounds(vector_field([lambda x, y: np.exp(x) - y], "f", 1, 2), *box)[0] == 0
