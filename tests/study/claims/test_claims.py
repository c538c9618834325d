"""Claims under each choice, on the planned solves with made-up errors whose verdict is known."""

from math import log

import pytest

from hdg_study.claims.pool import Pool
from hdg_study.claims.tables import choices_table, claims_table, settings_table
from hdg_study.claims.verdicts import judge_claims
from hdg_study.planning.cases import CASE_COLUMNS
from hdg_study.planning.evidence import evidence_studies
from hdg_study.planning.studies import EVIDENCE, plan_studies
from hdg_study.tables.errors import ERROR_COLUMNS, errors_table

BOTH_STARS = ["error_ustar_trace", "error_ustar_boundary"]


@pytest.fixture
def judged(default_config, ledger):
    """One claim of the ledger, at k=1, if each error of a case is `error(case)`."""

    def run(name, error, warns=lambda case: False, only=None, **grid):
        (claim,) = [c | {"degrees": [1]} for c in ledger["claims"] if c["id"] == name]
        own, names = ledger | {"claims": [claim]}, claim["study"].split()
        studies = {s: default_config["studies"][s] | {"degrees": [1]} | grid for s in names}
        config = default_config | {"studies": studies, "extended": {}, "suboptimal": None}
        config[EVIDENCE], rows = evidence_studies(config, own), []
        for plan in plan_studies(config).values():
            for case in plan.cases:
                row = {key: getattr(case, key) for key in (*CASE_COLUMNS, "level")}
                row |= dict.fromkeys([*ERROR_COLUMNS, "norm_u", "norm_L"], 1.0)
                row |= {
                    "studies": plan.name,
                    "cells": case.n ** (2 if case.plane else 3),
                    "warnings": "poor" * warns(case),
                }
                rows.append(row | dict.fromkeys(only or ERROR_COLUMNS, error(case)))
        pool = Pool.of(own, [errors_table(rows)], ERROR_COLUMNS)
        return next(iter(judge_claims(own, config["choices"], pool, ERROR_COLUMNS)), None)

    return run


def optimal(case):
    return case.n**-2.0


def test_a_claim_that_holds(judged):
    table = claims_table([judged("optimal-2d", optimal)])
    assert list(table.measured) == pytest.approx([2] * 4)
    assert (set(table.n), set(table.tau)) == ({16}, {3})
    assert (set(table.robustness), set(table.choices)) == (
        {"holds"},
        {9},
    )  # 4 τ × 2 levels, and a space


def test_the_verdict_is_the_defaults_and_the_robustness_that_of_all(judged, default_config):
    claim = judged("locking-ustar-k1", lambda case: case.n ** -(3 if case.tau == 30 else 2.3))
    table = claims_table([claim])
    assert (set(table.tau), set(table.verdict)) == ({9}, {"not reproduced"})
    summary = table[["robustness", "choices_reproduced", "choices", "depends_on"]]
    assert summary.drop_duplicates().to_numpy().tolist() == [["depends", 2, 10, "only with τ = 30"]]
    assert set(table.standing) == {"undetermined"}
    best = settings_table([claim], default_config["choices"])
    assert list(best.tau[:2]) == [30, 30]
    assert list(best.claims_reproduced[:3]) == [1, 1, 0]


def test_the_last_level_is_a_choice(judged):
    claim = judged("optimal-2d", lambda case: min(case.n, 8) ** -2.0)
    assert claim.depends_on == "only with the second finest 2D mesh"


def test_a_miss_stands_only_if_no_choice_mends_it(judged):
    assert judged("locking-ustar-k1", lambda case: case.n**-2.3).standing == "not reproduced"
    assert judged("locking-ustar-k1", lambda case: case.n**-2.6).standing == "partly"


def test_the_levels_of_2d_and_3d_are_varied_apart(judged, default_config):
    def error(case):
        """In 2D the last mesh is too fine, and in 3D only the last is fine enough."""
        return 4.0 ** -(min(case.level, 3) if case.plane else max(case.level, 3))

    claim = judged("optimal-stress", error)
    assert claim.depends_on == "only with the second finest 2D mesh and the finest 3D mesh"
    best = settings_table([claim], default_config["choices"]).iloc[0]
    assert (best.levels_left_out_2d, best.levels_left_out_3d) == (1, 0)


def test_one_choice_must_serve_all_cases(judged):
    suits = {"quad": 1, "tri": 10}
    claim = judged("optimal-2d", lambda case: case.n ** -(1.0 + (case.tau == suits[case.family])))
    assert claim.robustness == "fails"


@pytest.mark.parametrize(
    "grid", [{"young": 210e9}, {"poisson": [0.4]}, {"plane": "stress"}, {"problem": "bump2d"}]
)
def test_another_setup_gives_no_verdict(judged, grid):
    assert judged("optimal-2d", lambda case: 1e9 * optimal(case), **grid) is None


def test_a_solve_that_warned_gives_no_verdict(judged):
    assert judged("optimal-2d", optimal, warns=lambda case: case.n == 16) is None
    claim = judged("optimal-2d", optimal, warns=lambda case: case.family == "tri")
    assert set(claim.default.cases.family) == {"quad"}


def test_a_choice_cannot_win_by_losing_cases(judged):
    claim = judged(
        "optimal-2d",
        lambda case: case.n ** -(2.0 if case.family == "quad" else 1.0),
        warns=lambda case: (case.family, case.tau) == ("tri", 30),
    )
    assert (claim.robustness, len(claim.outcomes)) == ("fails", 7)


def test_a_flat_curve_has_its_best_tau_anywhere(judged):
    assert judged("tau-L-2d", lambda case: case.tau**0.02).robustness == "holds"


def test_a_best_tau_may_depend_on_the_mesh(judged):
    claim = judged("tau-L-2d", lambda case: 1 + log(case.tau / (3 if case.n == 4 else 30)) ** 2)
    assert list(claim.default.cases.measured) == pytest.approx([1 + log(10) ** 2] * 2)
    assert claim.depends_on == "only with the 2D sweep on mesh 2"


def test_a_universal_tau_must_suit_every_family(judged):
    def error(best_for_tri):
        return lambda case: 1 + log(case.tau / (best_for_tri if case.family == "tri" else 2)) ** 2

    assert set(judged("tau-universal", error(50)).default.cases.tau) == {10}  # midway
    assert judged("tau-universal", error(2)).robustness == "holds"
    assert judged("tau-universal", error(100)).robustness == "fails"


def test_the_claim_on_poissons_ratio_covers_the_stress(judged):
    claim = judged("locking-free", lambda case: 1 / (0.5 - case.poisson), only=["error_stress"])
    cases = claim.default.cases
    assert list(cases.quantity[cases.verdict != "reproduced"]) == ["error_stress"]


@pytest.mark.parametrize(
    ("is_slow", "words"),
    [
        (lambda case: case.family == "prism", "except with diagonal prisms"),
        (lambda case: case.space == "complete", "except with complete spaces"),
        (lambda case: case.family == "prism-crossed", "only with diagonal prisms"),
        (lambda case: (case.family, case.space) == ("hex", "nodal"), "only with complete spaces"),
        (
            lambda case: case.tau == 1 or case.family == "prism",
            "except with τ = 1; not with diagonal prisms",
        ),
    ],
)
def test_a_reading_is_one_more_choice(judged, is_slow, words):
    claim = judged("optimal-3d", lambda case: case.n ** -(2.0 - is_slow(case)))
    assert (claim.depends_on, len(claim.outcomes)) == (words, 10)
    assert set(choices_table([claim]).groupby("choice").size()) == {8}


def test_the_standing_and_kind_are_those_of_the_default(judged):
    table = claims_table([judged("optimal-3d", lambda c: c.n ** -(2.0 - (c.family == "tet")))])
    assert set(table.family) == {"hex", "tet", "prism-crossed", "pyramid"}
    summary = table[["standing", "kind", "robustness"]].drop_duplicates()
    assert summary.to_numpy().tolist() == [["mostly", "main", "fails"]]


def test_a_second_reading_changes_no_verdict(judged):
    claim = judged("locking-ustar-k1", lambda case: case.n**-3.0, only=BOTH_STARS)
    assert set(claim.variants["reread"].quantity) == {"error_ustar_boundary"}
    assert set(claim.default.cases.quantity) == {"error_ustar_trace"}
    assert set(claim.variants["reread"].tau) == {9}


def test_the_readings_are_varied_one_at_a_time(default_config, ledger):
    config = default_config | {EVIDENCE: evidence_studies(default_config, ledger)}
    studies = [s for s in plan_studies(config).values() if s.name.startswith("convergence3d")]
    cases = [case for study in studies for case in study.cases]
    others = {
        (c.family, c.space, c.tau) for c in cases if c.space != "nodal" or c.family == "prism"
    }
    assert others == {
        ("prism", "nodal", 3),
        *((family, "complete", 3) for family in ("hex", "prism-crossed", "pyramid")),
    }
    assert {c.degree for c in cases if (c.family, c.n, c.tau) == ("prism-crossed", 16, 10)} == {
        1,
        2,
    }


def test_the_trend_goes_on_to_n_256(default_config, ledger):
    studies = evidence_studies(default_config, ledger)
    planned = plan_studies({EVIDENCE: studies})["refinement-choices"].cases
    assert {(c.family, c.degree, c.tau) for c in planned if c.n == 256} == {
        *((family, 1, tau) for family in ("quad", "tri") for tau in (1, 3, 10, 30)),
        *(("tri-diagonal", 1, tau) for tau in (1, 3, 9, 10, 30)),
    }
