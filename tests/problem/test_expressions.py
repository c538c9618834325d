import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hdg_elasticity import InputError
from hdg_elasticity.problem.expressions import parse_expression


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-1e6 * x", -2e6),
        ("-x^2 + y**2", 5),
        ("2*x^3", 16),
        ("atan2(y, y) / pi + z", 0.25),
        ("max(x, y)", 3),
        ("1/4", 0.25),
        ("x²·y⁻¹ × 3", 4),
        ("2  # base\n+ 6*y  # slope", 20),
    ],
)
def test_values(text, value):
    assert parse_expression(text, 2)(2.0, 3.0) == pytest.approx(value)


@pytest.mark.parametrize(
    "text",
    [
        "open('f')",
        "x.real",
        "x[0]",
        "lambda: 1",
        "'a'",
        "t",
        "1j",
        "True",
        "sin(x, y)",
        "sin(x=1)",
        "",
        "1 +",
        "-" * 1500 + "1",
        "1+" * 5000 + "1",
    ],
    ids=lambda text: text[:12],
)
def test_anything_else_is_refused(text):
    with pytest.raises(InputError, match="expression"):
        parse_expression(text, 2)


def test_powers_overflow_instead_of_running_for_ever():
    with np.errstate(over="ignore"):
        assert parse_expression("9**9**9**9", 2)(0, 0) == np.inf


@settings(max_examples=300)
@given(st.text("xyz0123.e+-*/^(), sincoatpq_[]'", max_size=12))
@pytest.mark.filterwarnings("ignore")
def test_text_gives_a_number_or_an_input_error(text):
    with contextlib.suppress(InputError):
        assert isinstance(parse_expression(text, 3)(0.5, 0.25, 2.0), float)
