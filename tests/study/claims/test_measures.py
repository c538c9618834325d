"""Each measure of a claim, on a few made-up solves: which way round it goes, and where it stops."""

import pytest

from hdg_study.claims.measures.catalogue import MEASURES
from hdg_study.claims.measures.evidence import Evidence
from hdg_study.tables.errors import errors_table
from hdg_study.tables.rates import rates_table

SOLVE = {
    **{"problem": "smooth2d", "method": "voigt", "family": "quad", "n": 4, "degree": 1, "tau": 3},
    **{"young": 1, "poisson": 0.25, "plane": "strain", "studies": "a", "trace_dofs": 100},
    **{"norm_u": 10, "norm_L": 50, "space": "nodal"},
}
U, BOTH = ["error_u"], ["error_L", "error_u"]


def measured(name, quantities, *solves, **keys):
    errors = errors_table([SOLVE | {"cells": solve.get("n", 4) ** 2} | solve for solve in solves])
    claim = {"quantities": quantities, "families": ["quad"]}
    claim |= {"other_family": "tri", "other_method": "hdg-plus"} | keys
    measure, _ = MEASURES[name]
    return list(measure(Evidence(claim, errors, rates_table(errors, quantities))).measured)


@pytest.mark.parametrize(("name", "value"), [("quotient", 3), ("relative_quotient", 0.6)])
def test_a_quotient_is_the_first_over_the_second_on_the_finest_mesh(name, value):
    solves = {"n": 8, "error_L": 6, "error_u": 2}, {"error_L": 9, "error_u": 9}
    assert measured(name, BOTH, *solves) == pytest.approx([value])


def test_a_gain_is_our_rate_less_the_others():
    solves = [
        {"method": method, "n": n, "error_u": n**-order}
        for method, order in (("voigt", 2.0), ("hdg-plus", 1.5))
        for n in (4, 8)
    ]
    assert measured("rate_gain", U, *solves) == pytest.approx([0.5])


def test_our_error_is_divided_by_the_other_familys():
    assert measured("against_family", U, {"error_u": 1}, {"family": "tri", "error_u": 4}) == [0.25]


def test_equal_costs_are_compared_only_within_the_other_curve():
    others = [
        {"family": "tri", "n": n, "trace_dofs": cost, "error_u": 400 / cost}
        for n, cost in ((4, 50), (8, 200))
    ]
    ours = {"error_u": 2}, {"n": 8, "trace_dofs": 400, "error_u": 0.1}
    assert measured("against_family_at_equal_cost", U, *ours, *others) == pytest.approx([0.5])


def test_the_cost_may_be_that_of_the_cells():
    """A linear quadrilateral has 20 unknowns, and a triangle 15."""
    others = [{"family": "tri", "n": n, "error_u": 1 / (15 * n**2)} for n in (4, 8)]
    found = measured("against_family_at_equal_cost", U, {"error_u": 1}, *others, cost="cells")
    assert found == pytest.approx([20 * 4**2])


def test_a_shared_tau_is_judged_by_the_quantity_that_it_suits_less():
    sweep = ((1, 1, 9), (3, 1.5, 2), (10, 9, 1))
    solves = [{"tau": tau, "error_L": of_l, "error_u": of_u} for tau, of_l, of_u in sweep]
    assert measured("shared_best_tau", BOTH, *solves) == [2]
