"""What the article's running text quotes."""

from typing import Any

import pandas as pd

from hdg_study.appendix import abstract, claim_tables, reach
from hdg_study.appendix.adaptivity import adaptivity_facts
from hdg_study.appendix.results import DETAIL, MAIN, Results
from hdg_study.appendix.wording import joined, listed, rate_text
from hdg_study.claims.choices import DEFAULT, TAU, all_axes
from hdg_study.claims.dependence import words
from hdg_study.planning.cases import CASE_COLUMNS
from hdg_study.tables.labels import family_name

_LOCKING: dict[str, Any] = {"family": "tri-diagonal", "degree": 1, "method": "voigt"}
_TRACE, _BOUNDARY = "error_ustar_trace", "error_ustar_boundary"


def facts(results: Results) -> dict[str, Any]:
    gaps, article = results.tensor_form.stress_gap, results.settings.get("article") or {}
    cases = pd.concat([results.errors[CASE_COLUMNS], results.evidence_errors[CASE_COLUMNS]])
    return {
        "authors": article.get("authors") or [],
        "repository": article.get("repository"),
        "introduction": abstract.INTRODUCTION,
        "page_one": abstract.page_one(results),
        "tally": results.tally(MAIN, DETAIL),
        "best_setting": _best_setting(results.ranked_settings),
        "moved_by_complete_spaces": reach.moved_by_complete_spaces(results),
        "prisms": reach.prism_orders(results),
        "remedies": remedies(results),
        "criteria": results.ledger["criteria"],
        "choices": choices_in_words(results),
        "not_completed": [
            study
            for study in ("convergence2d", "convergence3d", "tau2d", "tau3d")
            if study not in (results.settings["choices"].get("complete_spaces") or [])
        ],
        "stop_early": [
            f"{joined(map(family_name, stop['families']))} at k = {listed(stop['degrees'])} stop "
            f"at mesh {stop['level']}"
            for stop in results.settings["choices"].get("stop_early") or []
        ],
        "tensor_form": {"solves": len(gaps), "gap": f"{gaps.max():.0e}"} if len(gaps) else None,
        "adaptivity": adaptivity_facts(results.adaptivity),
        "gaps": claim_tables.gaps(results),
        "untested": results.ledger["untestable"],
        "solves": len(results.errors),
        "further_solves": len(cases.drop_duplicates()) - len(results.errors),
    }


def _best_setting(ranked: pd.DataFrame) -> dict[str, Any] | None:
    return {"setting": ranked.setting.iloc[0], "of": len(ranked)} if len(ranked) > 1 else None


def choices_in_words(results: Results) -> list[str]:
    axes = all_axes(results.settings["choices"])
    return [
        words(axis, [value for value in values if axis == TAU or value != DEFAULT])
        for axis, values in axes.items()
        if axis == TAU or values != [DEFAULT]
    ]


def remedies(results: Results) -> dict[str, dict[str, str]]:
    """The rates that the text quotes. A remedy that the config does not measure is left out."""
    tri, plus = _LOCKING | {"family": "tri"}, {"method": "hdg-plus"}
    quad = _LOCKING | {"family": "quad"}
    wanted = {
        "boundary": {
            "locking": ("refinement", _BOUNDARY, _LOCKING),
            "locking_trace": ("refinement", _TRACE, _LOCKING),
            "quad": ("refinement", _BOUNDARY, quad),
            "quad_trace": ("refinement", _TRACE, quad),
            "tri": ("refinement", _BOUNDARY, tri),
        },
        "plus": {
            "locking": ("methods", "error_u", _LOCKING | plus),
            "tri": ("methods", "error_u", tri | plus),
            "tri_trace": ("methods", _TRACE, tri),
        },
    }
    found = {}
    for remedy, series in wanted.items():
        rows = {key: results.last_rate(s, q, **own) for key, (s, q, own) in series.items()}
        rates = {key: rate_text(row.rate) for key, row in rows.items() if row is not None}
        if len(rates) == len(series):
            found[remedy] = rates
    return found
