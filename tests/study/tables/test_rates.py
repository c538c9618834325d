from dataclasses import asdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hdg_study.planning.cases import Case
from hdg_study.tables.errors import ERROR_COLUMNS, errors_table
from hdg_study.tables.rates import rates_table


def series(error_of_n, poisson=0.25):
    cases = [
        Case("smooth2d", "voigt", "quad", n, 1, 3.0, 1.0, poisson, "strain") for n in (4, 8, 24)
    ]
    known = {"norm_u": 0.01, "norm_L": 0.03, "studies": "a"}
    return errors_table(
        [asdict(c) | known | {"cells": c.n**2, "error_u": error_of_n(c.n)} for c in cases]
    )


@given(st.floats(0.5, 5))
def test_a_power_law_gives_its_exponent(order):
    rates = rates_table(series(lambda n: n**-order), ERROR_COLUMNS)
    assert list(rates.rate) == pytest.approx([order, order])
    assert list(rates.finest) == [False, True]


@pytest.mark.parametrize(("poisson", "floor"), [(0.25, 1e-13), (0.49999, 3e-11)])
def test_round_off_gives_no_rate(poisson, floor):
    rates = rates_table(series({4: 1e-6, 8: 1e-8, 24: floor}.get, poisson), ERROR_COLUMNS)
    assert list(rates.rate.isna()) == list(rates.round_off) == list(~rates.finest) == [False, True]
