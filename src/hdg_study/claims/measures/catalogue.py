"""The measurements that claims refer to.

Each takes the evidence of a claim, and returns rows that also have a `quantity` and a `measured`
value. A column that the measurement runs over is left empty.
"""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from hdg_study.claims.measures.evidence import Evidence, finest, keys_without
from hdg_study.claims.measures.tau import best_tau, shared_best_tau, universal_best_tau
from hdg_study.claims.measures.unknowns import local_unknowns

_REFINEMENTS_AHEAD = 2


def rate(evidence: Evidence) -> pd.DataFrame:
    return evidence.own(_last_rates(evidence, 1))


def rate_trend(evidence: Evidence) -> pd.DataFrame:
    rates = evidence.own(_last_rates(evidence, 3))
    series = rates.groupby(keys_without("n")).measured
    rates = rates[series.transform("count") == 3]
    heading = rates.groupby(keys_without("n")).measured.transform(lambda r: trend(list(r)))
    return finest(rates.assign(measured=heading), "quantity")


def trend(rates: Sequence[float]) -> float:
    """Where three successive rates head: at most as far as the last change would go in two more
    refinements. Changes that shrink are summed as a geometric series, up to a whole order."""
    last, before, change = rates[2], rates[1] - rates[0], rates[2] - rates[1]
    shrinking = change / before if before else 1.0
    if not 0 <= shrinking < 1:
        return last + change * _REFINEMENTS_AHEAD
    steps = min(shrinking / (1 - shrinking), _REFINEMENTS_AHEAD)
    return float(np.clip(last + change * steps, np.floor(last), np.ceil(last)))


def rate_gain(evidence: Evidence) -> pd.DataFrame:
    """Our rate less that of the other method."""
    rates = _last_rates(evidence, 1)
    other = rates[rates.method == evidence.claim["other_method"]].drop(columns="method")
    both = evidence.own(rates).merge(other, on=keys_without("method"), suffixes=("", "_other"))
    return both.assign(measured=both.measured - both.measured_other)


def _last_rates(evidence: Evidence, count: int) -> pd.DataFrame:
    rates = evidence.rates[evidence.rates.quantity.isin(evidence.quantities)]
    return finest(rates.assign(n=rates.n_fine, measured=rates.rate), "quantity", count=count)


def quotient(evidence: Evidence) -> pd.DataFrame:
    (top, bottom), rows = evidence.quantities, finest(evidence.own(evidence.trusted))
    return rows.assign(quantity=f"{top}/{bottom}", measured=rows[top] / rows[bottom])


def relative_quotient(evidence: Evidence) -> pd.DataFrame:
    rows = quotient(evidence)
    top, bottom = (rows["norm_L" if q == "error_L" else "norm_u"] for q in evidence.quantities)
    return rows.assign(measured=rows.measured * bottom / top)


def against_family(evidence: Evidence) -> pd.DataFrame:
    table = evidence.tall
    other = table[table.family == evidence.claim["other_family"]].drop(columns="family")
    both = evidence.own(table).merge(other, on=keys_without("family"), suffixes=("", "_other"))
    return finest(both.assign(measured=both.value / both.value_other), "quantity")


def against_family_at_equal_cost(evidence: Evidence) -> pd.DataFrame:
    """The other family's error is interpolated, in logarithms, at our number of unknowns."""
    table = evidence.tall
    other = table[table.family == evidence.claim["other_family"]].sort_values("cost")
    keys = keys_without("family", "n")
    rows = evidence.own(table).assign(measured=np.nan)
    for index, row in rows.iterrows():
        curve = other[(other[keys] == row[keys]).all(axis=1)]
        if len(curve):
            cost, value = np.log(curve.cost), np.log(curve.value)
            theirs = np.interp(np.log(row.cost), cost, value, left=np.nan, right=np.nan)
            rows.loc[index, "measured"] = row.value / np.exp(theirs)
    return finest(rows.dropna(subset="measured"), "quantity")


def spread_over_poisson(evidence: Evidence) -> pd.DataFrame:
    values = evidence.own(evidence.tall).groupby(keys_without("poisson")).value
    spread = (values.max() / values.min())[values.count() > 1].rename("measured").reset_index()
    return spread.sort_values("n").groupby(keys_without("poisson", "n")).tail(1)


def full_tensor_unknowns(evidence: Evidence) -> pd.DataFrame:
    """A cell's unknowns with a full tensor, over those with a Voigt vector."""
    rows = evidence.own(evidence.errors)[["problem", "family", "degree"]].drop_duplicates()
    ratios = [
        local_unknowns(family, k, is_symmetric=False) / local_unknowns(family, k, is_symmetric=True)
        for _, family, k in rows.itertuples(index=False)
    ]
    return rows.assign(quantity="local_unknowns", measured=ratios)


# By name, each with the criterion that judges it.
MEASURES: dict[str, tuple[Callable[[Evidence], pd.DataFrame], str]] = {
    "rate": (rate, "rate"),
    "rate_trend": (rate_trend, "rate"),
    "rate_gain": (rate_gain, "rate"),
    "quotient": (quotient, "ratio"),
    "relative_quotient": (relative_quotient, "ratio"),
    "against_family": (against_family, "ratio"),
    "against_family_at_equal_cost": (against_family_at_equal_cost, "ratio"),
    "spread_over_poisson": (spread_over_poisson, "ratio"),
    "count_against_family": (against_family, "count"),
    "full_tensor_unknowns": (full_tensor_unknowns, "count"),
    "best_tau": (best_tau, "excess"),
    "shared_best_tau": (shared_best_tau, "excess"),
    "universal_best_tau": (universal_best_tau, "excess"),
}
# Their names in format version 1.
MEASURES["best_tau_quotient"] = MEASURES["shared_best_tau"]
MEASURES["best_tau_against_median"] = MEASURES["universal_best_tau"]
