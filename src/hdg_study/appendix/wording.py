"""How the article writes numbers and cases."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from hdg_study.claims.criteria import REPRODUCED, VERDICTS
from hdg_study.claims.measures.catalogue import MEASURES
from hdg_study.planning.cases import Config
from hdg_study.tables.labels import QUANTITY_NAMES

OUTCOME_HEADER = ["Claimed", "Measured", "Cases"]
_RELATIONS = {"about": "≈", "at_least": "≥", "at_most": "≤", "above": ">"}
_MEASURE_NAMES = {"rate": "order", "rate_trend": "trend", "rate_gain": "extra order"}
_SPACE = "\N{NO-BREAK SPACE}"


def rate_text(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}".replace("-", "−")  # adding 0.0 clears the sign of −0.0


def listed(values: Iterable[Any]) -> str:
    return ", ".join(str(value).removesuffix(".0") for value in values)


def measured_text(claim: Config, value: float) -> str:
    if MEASURES[claim["measure"]][1] == "rate":
        return rate_text(value)
    return f"{value:#.3g}" if value < 99.95 else f"{value:.0f}"


def measure_name(claim: Config) -> str:
    is_excess = MEASURES[claim["measure"]][1] == "excess"
    return "excess" if is_excess else _MEASURE_NAMES.get(claim["measure"], "ratio")


def claimed_text(claim: Config) -> str:
    if measure_name(claim) == "excess":
        return "excess ≈ 1"
    ((relation, expected),) = claim["expect"].items()
    if isinstance(expected, str) and len(claim["degrees"]) == 1:
        expected = f"{claim['degrees'][0] + float(expected[2:]):g}"
    return f"{measure_name(claim)} {_RELATIONS[relation]} {expected}"


def range_text(claim: Config, cases: pd.DataFrame) -> str:
    """Rates are shown against k, so that one range serves all degrees."""
    is_relative = (
        isinstance(next(iter(claim["expect"].values())), str) and len(claim["degrees"]) > 1
    )
    values = cases.measured - cases.degree * is_relative
    ends = dict.fromkeys(measured_text(claim, end) for end in (values.min(), values.max()))
    return " to ".join("k+" * is_relative + end for end in ends).replace("+−", "−")


def case_text(claim: Config, cases: pd.DataFrame, case: Any) -> str:
    return f"{case_name(cases, case)}:{_SPACE}{measured_text(claim, case.measured)}"


def case_name(cases: pd.DataFrame, case: Any) -> str:
    """One of a claim's cases, by what tells it from the others."""
    words = [case.family, f"k={case.degree}"]
    if cases.quantity.nunique() > 1:
        words.append(QUANTITY_NAMES.get(case.quantity, case.quantity))
    siblings = cases[cases.family == case.family]
    for symbol, column in (("τ", "tau"), ("ν", "poisson")):
        if siblings[column].nunique() > 1:
            words.append(f"{symbol}={getattr(case, column):g}")
    return _SPACE.join(words)


def count_text(cases: pd.DataFrame, link: str = "/") -> str:
    """How many of them are reproduced."""
    worst = worst_over_poisson(cases)
    return f"{(worst.verdict == REPRODUCED).sum()}{link}{len(worst)}" if len(cases) else ""


def worst_over_poisson(cases: pd.DataFrame) -> pd.DataFrame:
    """One result at four values of ν is one case, and as good as its worst."""
    ranked = cases.sort_values(
        "verdict", key=lambda words: words.map(VERDICTS.index), kind="stable"
    )
    keys = ["claim", "problem", "family", "degree", "quantity", "tau"]
    return ranked.drop_duplicates(keys, keep="last").sort_index()


def outcome_cells(claim: Config, cases: pd.DataFrame) -> list[str]:
    """The columns Claimed, Measured and Cases."""
    measured = range_text(claim, cases) if len(cases) else ""
    return [claimed_text(claim), measured, count_text(cases)]


def joined(items: Iterable[str]) -> str:
    *others, last = items
    return " and ".join(filter(None, [", ".join(others), last]))
