"""Measures of a best τ.

Many curves of error against τ are flat, or fall to the end of the sweep, so the place of their
minimum says little. Each measure is instead an excess: the error at one τ, which the row names,
over the least error of the sweep.
"""

import pandas as pd

from hdg_study.claims.measures.evidence import Evidence, keys_without


def best_tau(evidence: Evidence) -> pd.DataFrame:
    """The excess at the claimed τ."""
    excess, (claimed,) = _excess(evidence), evidence.claim["expect"].values()
    return excess[excess.tau == claimed]


def shared_best_tau(evidence: Evidence) -> pd.DataFrame:
    """The larger excess of the quantities, at the τ that suits them best together."""
    excess = _excess(evidence).groupby(keys_without("quantity")).measured
    worst = excess.max()[excess.count() == len(evidence.quantities)].reset_index()
    best = worst.sort_values("measured").groupby(keys_without("quantity", "tau")).head(1)
    return best.assign(quantity="/".join(evidence.quantities))


def universal_best_tau(evidence: Evidence) -> pd.DataFrame:
    """The excess at the one τ whose worst case is least."""
    excess = _excess(evidence)
    curves = excess.groupby(keys_without("tau")).ngroups
    by_tau = excess.groupby("tau").measured
    worst = by_tau.max()[by_tau.count() == curves]
    if worst.empty or curves <= len(evidence.quantities):  # one case is no test of it
        return excess.head(0)
    return excess[excess.tau == worst.idxmin()]


def _excess(evidence: Evidence) -> pd.DataFrame:
    table = evidence.own(evidence.tall)
    curves = table.groupby(keys_without("tau")).value
    table = table.assign(measured=table.value / curves.transform("min"))
    return table[curves.transform("count") > 1]
