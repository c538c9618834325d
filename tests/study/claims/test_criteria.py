"""From numbers to verdicts, and from verdicts to words."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hdg_study.claims.choices import every_choice
from hdg_study.claims.criteria import judge, overall, robustness, standing
from hdg_study.claims.dependence import dependence
from hdg_study.claims.measures.catalogue import trend
from hdg_study.claims.measures.unknowns import local_unknowns


@pytest.mark.parametrize(
    ("measured", "relation", "claimed", "criterion", "verdict"),
    [
        (2.75, "at_least", 3, "rate", "reproduced"),
        (2.6, "at_least", 3, "rate", "partly"),
        (2.4, "at_least", 3, "rate", "not reproduced"),
        (4, "at_least", 3, "rate", "reproduced"),
        (4, "about", 3, "rate", "not reproduced"),
        (0.3, "above", 0, "rate", "reproduced"),
        (1e-9, "above", 0, "rate", "not reproduced"),
        (3, "at_most", 2, "ratio", "partly"),
        (0.4, "about", 1, "ratio", "not reproduced"),
        (1.1, "above", 1, "ratio", "reproduced"),
        (1.01, "above", 1, "ratio", "not reproduced"),
        (1.25, "at_most", 1, "excess", "reproduced"),
        (1.3, "at_most", 1, "excess", "partly"),
        (3.03, "about", 3, "count", "reproduced"),
        (3.3, "about", 4, "count", "not reproduced"),
        (1, "above", 1, "count", "not reproduced"),
    ],
)
def test_a_case(ledger, measured, relation, claimed, criterion, verdict):
    assert judge(measured, relation, claimed, criterion, ledger["criteria"]) == verdict


def test_one_failing_case_spoils_a_claim():
    assert overall(["reproduced"] * 9 + ["not reproduced"]) == "partly"
    assert overall(["reproduced", "not reproduced"]) == "not reproduced"
    assert overall([]) == "not tested"


@pytest.mark.parametrize(
    ("counts", "word"),
    [
        ((4, 0, 0), "reproduced"),
        ((3, 0, 1), "mostly"),
        ((8, 3, 0), "partly"),
        ((2, 0, 2), "not reproduced"),
        ((0, 0, 0), "not tested"),
    ],
)
def test_a_standing(counts, word):
    verdicts = zip(("reproduced", "partly", "not reproduced"), counts, strict=True)
    assert standing([verdict for verdict, count in verdicts for _ in range(count)]) == word


def test_another_choice_makes_a_miss_undetermined_and_lowers_no_standing():
    given = [["reproduced"] * hits + ["not reproduced"] * (4 - hits) for hits in range(5)]
    words = [standing(verdicts, is_reproduced_otherwise=True) for verdicts in given]
    assert words == [*["undetermined"] * 3, "mostly", "reproduced"]


def test_only_a_full_reproduction_counts_towards_robustness():
    assert robustness(["reproduced", "reproduced"]) == "holds"
    assert robustness(["partly", "reproduced"]) == "depends"
    assert robustness(["partly", "not reproduced"]) == "fails"


@given(st.sampled_from([1.5, 2, 2.5, 3]), st.floats(-1, 1), st.floats(0.1, 0.6))
def test_the_trend_of_a_geometric_approach_is_its_limit(limit, gap, factor):
    assert trend([limit + gap * factor**i for i in range(3)]) == pytest.approx(limit)


def test_a_settling_rate_is_not_carried_past_a_whole_order():
    assert trend([2.68, 2.39, 2.16]) == 2


def test_a_rate_that_falls_ever_faster_is_not_taken_at_its_last_value():
    assert trend([2.93, 2.88, 2.71]) == pytest.approx(2.37)


@pytest.mark.parametrize(
    ("reproduces", "words"),
    [
        (lambda tau, out: tau in (10, 30), "only with τ = 10 or 30"),
        (lambda tau, out: tau != 1, "except with τ = 1"),
        (lambda tau, out: out == 0, "only with the finest 2D mesh"),
        (
            lambda tau, out: (tau, out) == (3, 1),
            "only with τ = 3 on the second finest 2D mesh",
        ),
        (lambda tau, out: True, ""),
    ],
)
def test_dependence_in_words(reproduces, words):
    tried = every_choice({"tau": [1, 3, 10, 30], "levels_left_out_2d": [0, 1]})
    assert dependence([c for c in tried if reproduces(*c.values())], tried) == words


def test_local_unknowns():
    assert [local_unknowns("tri", 1, is_symmetric=s) for s in (True, False)] == [15, 18]
    assert [local_unknowns("hex", 2, is_symmetric=s) for s in (True, False)] == [243, 324]
