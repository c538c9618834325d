"""The gate must be able to fail. `test_workflow.py` runs it on the whole small config."""

import pytest
from building import ROOT

import hdg_elasticity as hdg
from hdg_elasticity.postprocess import u_star as postprocess
from hdg_elasticity.solving import scheme
from hdg_study.planning.cases import CASE_COLUMNS, Case
from hdg_study.solves.runs import solve_case
from hdg_study.tables import regression
from hdg_study.tables.errors import errors_table, read_table, write_table


@pytest.fixture
def baseline():
    whole = read_table(ROOT / "config/baselines/small.csv")
    return whole.query("family in ('tri', 'hex') and degree == 1 and tau == 3 and poisson == 0.25")


def solved(baseline):
    cases = [Case(**row) for row in baseline[CASE_COLUMNS].to_dict("records")]
    return errors_table([solve_case(c, hdg.structured_mesh(c.family, c.n))[0] for c in cases])


def test_the_true_solver_passes(baseline):
    assert len(baseline) == 5
    assert regression.what_moved(solved(baseline), baseline).empty


def test_the_papers_sign_in_the_trace_constraint_is_caught(baseline, monkeypatch):
    right = postprocess.rotation_of_trace
    monkeypatch.setattr(postprocess, "rotation_of_trace", lambda *arguments: -right(*arguments))
    moved = regression.what_moved(solved(baseline), baseline)
    affected = {"error_ustar_trace", "error_ustar_boundary"}  # these share the constraint
    errors = {name for name in moved.quantity if "error" in name}
    assert errors == affected | {f"rate of {name}" for name in affected}
    assert set(moved.family) == {"tri", "hex"}


@pytest.mark.parametrize("factor", [0.9, 1.1])
def test_tau_off_by_a_tenth_is_caught(baseline, monkeypatch, factor):
    right = scheme.make_batches
    monkeypatch.setattr(
        scheme, "make_batches", lambda *given: right(*given[:3], factor * given[3], *given[4:])
    )
    moved = regression.what_moved(solved(baseline), baseline)
    assert (moved.quantity == "error_u").sum() == len(baseline)


def test_the_command_reports_and_renews(baseline, tmp_path, capsys):
    now, stored = str(tmp_path / "now.csv"), str(tmp_path / "stored.csv")
    baseline = baseline.assign(estimate_curl=1.0)
    write_table(baseline, stored)
    for changed, word in (
        (baseline.iloc[1:], "missing"),
        (baseline.assign(estimate_curl=0.5), "-50.00%"),
        (baseline.assign(error_L=1.5 * baseline.error_L), "+50.00%"),
    ):
        write_table(changed, now)
        assert regression.main([now, stored]) == 1
        assert word in capsys.readouterr().out
    assert regression.main([now, stored, "--renew"]) == 0
    assert regression.main([now, stored]) == 0


def test_a_solve_that_the_baseline_lacks_is_listed_and_hides_nothing(baseline, tmp_path, capsys):
    now, stored = str(tmp_path / "now.csv"), str(tmp_path / "stored.csv")
    write_table(baseline.query("n != 8"), stored)  # its rates then span other pairs of meshes
    write_table(baseline, now)
    assert regression.main([now, stored]) == 0
    assert "lacks these 2 solves" in capsys.readouterr().out
    write_table(baseline.assign(error_u=1.01 * baseline.error_u), now)
    assert regression.main([now, stored]) == 1
