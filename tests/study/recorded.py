"""The default study's results, from the tables in config/baselines/ in place of its solves."""

from functools import cache

import pandas as pd
from building import ROOT

from hdg_study.appendix.results import Results
from hdg_study.claims import tables
from hdg_study.claims.pool import Pool, tensor_errors
from hdg_study.claims.tensor_form.comparison import comparison_table
from hdg_study.claims.verdicts import judge_claims
from hdg_study.planning.cases import CASE_COLUMNS
from hdg_study.planning.evidence import tensor_form_cases
from hdg_study.planning.plan import make_plan
from hdg_study.planning.studies import EVIDENCE
from hdg_study.solves.adaptive import adaptivity_tables
from hdg_study.solves.bending import bending_table
from hdg_study.tables.errors import ERROR_COLUMNS, read_table
from hdg_study.tables.rates import rates_table

BASELINES = ROOT / "config/baselines"
_OF_MESHES = ("refinement", "methods", "unstructured", "distorted")


@cache
def default_plan():
    return make_plan({}, [])


@cache
def recorded_results():
    return results_of(default_plan())


def results_of(plan):
    """The studies that have no baseline are solved here, as far as the docs quote them."""
    config, ledger = plan.settings, plan.ledger
    errors, evidence = _recorded("full", plan, "studies"), _recorded("evidence", plan, EVIDENCE)
    coarse = [grid | {"levels": [1, 2]} for grid in config["tensor_form"] or []]
    tensor_form = comparison_table(tensor_form_cases(config | {"tensor_form": coarse}))
    bending = config["bending"] and {
        key: [(max if key == "slenderness" else min)(values)]
        for key, values in config["bending"].items()
    }
    pool = Pool.of(ledger, [errors, evidence, tensor_errors(tensor_form)], ERROR_COLUMNS)
    judgements = judge_claims(ledger, config["choices"], pool, ERROR_COLUMNS)
    return Results(
        config,
        ledger,
        errors,
        rates_table(errors, ERROR_COLUMNS),
        evidence,
        tensor_form,
        adaptivity_tables(None, [])[0],
        tables.claims_table(judgements),
        tables.choices_table(judgements),
        tables.settings_table(judgements, config["choices"]),
        tables.variants_table(judgements),
        bending_table(bending),
        read_table(BASELINES / "extended.csv"),
    )


@cache
def recorded_study():
    errors = _recorded("full", default_plan(), "studies")
    return errors, rates_table(errors, ERROR_COLUMNS)


@cache
def recorded_extended():
    quoted = ("unstructured", "distorted", "locking3d", "degree", "stabilisation")
    errors = _recorded("extended", default_plan(), "extended", quoted)
    return errors, rates_table(errors, ERROR_COLUMNS)


def last_rate(rates, family, degree, quantity, method):
    """As the docs print it: on the finest mesh of any study."""
    own = rates[rates.finest & rates.study.isin(_OF_MESHES)]
    own = own.query("family == @family and degree == @degree and quantity == @quantity")
    return f"{own[own.method == method].sort_values('n_fine').rate.iloc[-1]:.2f}"


def assert_quoted(page, *texts):
    """Wherever the lines break."""
    written = " ".join((ROOT / page).read_text(encoding="utf-8").split())
    missing = [text for text in texts if " ".join(text.split()) not in written]
    assert not missing, f"{page} should say:\n" + "\n".join(missing)


def _recorded(baseline, plan, scope, only=None):
    """A row for each solve of each study in the scope."""
    wanted = pd.DataFrame(
        [
            [*(getattr(case, key) for key in CASE_COLUMNS), case.level, study.name]
            for study in plan.studies.values()
            if study.scope == scope and study.name in (only or [study.name])
            for case in study.cases
        ],
        columns=[*CASE_COLUMNS, "level", "studies"],
    )
    table = wanted.merge(read_table(BASELINES / f"{baseline}.csv"), "left", on=CASE_COLUMNS)
    assert table.error_u.notna().all(), f"renew config/baselines/{baseline}.csv"
    return table.assign(h=1 / table.n, relative_tau=float("nan"))
