"""The study of degree adaptivity, on a small mesh."""

import pytest

from hdg_elasticity import structured_mesh, verify
from hdg_study.appendix.adaptivity import adaptivity_facts, adaptivity_table
from hdg_study.solves.adaptive import adaptivity_tables

STUDY = {"problem": "bump2d", "family": "tri", "level": 2, "degree": 2, "tolerances": [0.02, 0.1]}


@pytest.fixture(scope="module")
def tables():
    return adaptivity_tables(STUDY, ["curl", "trace"])


def test_a_run_is_what_verify_gives(tables):
    runs, degrees = tables
    report, solution = verify(
        "bump2d", structured_mesh("tri", 4), 2, tolerance=0.02, postprocess="curl", progress=False
    )
    row = runs.query("postprocess == 'curl' and tolerance == 0.02").iloc[0]
    for key in ("trace_dofs", "solves", "worst_estimate", "worst_error_u", "worst_error_ustar"):
        assert row[key] == pytest.approx(report[key])
    assert list(degrees.query("postprocess == 'curl'").degree) == list(solution.degrees)


def test_each_run_stands_beside_its_highest_degree_everywhere(tables):
    rows = adaptivity_table(tables[0]).rows
    assert len(rows) == 4
    for row in rows:
        highest, interior_faces = int(row[2].split("–")[1]), 88
        assert int(row[7]) < int(row[8].replace(",", "")) == interior_faces * 2 * (highest + 1)


def test_the_remark_on_option_2_is_judged_by_the_true_error(tables):
    runs = tables[0]
    for share, met in ((0.9, 2), (1.1, 0)):
        facts = adaptivity_facts(runs.assign(worst_error_u=share * runs.tolerance))
        assert facts["curl"]["met"] == met
    assert adaptivity_facts(runs.assign(family="quad"))["curl"] is None


def test_a_dropped_study_says_nothing():
    runs, _ = adaptivity_tables(None, ["trace"])
    assert adaptivity_facts(runs) is None
    assert adaptivity_table(runs).rows == []
