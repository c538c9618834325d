"""The probes of a case file: their values, and their limits."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from hdg_study.tables.errors import series_of
from hdg_study.tables.extrapolation import DIVERGES, SETTLED, Limit, limit_of

_SOLVE = [
    *("problem", "method", "family", "level", "n", "degree", "tau", "relative_tau", "plane"),
    *("space", "tau_form"),
]
_SIZE = ["cells", "h", "trace_dofs"]
_VALUE = ["probe", "quantity", "value"]
_COST = ["seconds", "iterations", "condition"]
_LIMIT = ["order", "extrapolated", "uncertainty", "status"]


def probes_table(rows: Sequence[dict[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame([row | value for row in rows for value in row["values"]])
    table = table.reindex(columns=[*_SOLVE, *_SIZE, *_VALUE, "scale", "warnings", *_COST])
    return table.astype({"tau": float, "relative_tau": float, "iterations": "Int64"})


def limits_table(probes: pd.DataFrame, vary: str) -> pd.DataFrame:
    """One row a series and quantity, with the labels and value of its last solve."""
    rows: list[dict[str, Any]] = []
    for series in series_of(probes, "degree" if vary == "degree" else "n") if vary != "tau" else []:
        for _, at_probe in series.groupby("probe", sort=False):
            rows += _limits_at_probe(at_probe, vary)
    return pd.DataFrame(rows, columns=[*_SOLVE, *_SIZE, *_VALUE, *_LIMIT])


def _limits_at_probe(rows: pd.DataFrame, vary: str) -> Iterator[dict[str, Any]]:
    lasts, limits = {}, {}
    for quantity, own in rows.groupby("quantity", sort=False):
        dim = 2 if own.plane.iloc[0] else 3
        own = own.assign(
            extent=1 / (own.degree + 1) if vary == "degree" else own.cells ** (-1 / dim)
        )
        own = own.drop_duplicates("extent").sort_values("extent", ascending=False)
        lasts[quantity] = last = own.iloc[-1]
        limits[quantity] = limit_of(list(own.extent), list(own.value), last.degree + 1, last.scale)

    # Where the stress is singular, a small component may seem to settle by chance.
    is_singular = "von_mises" in limits and limits["von_mises"].status == DIVERGES
    for quantity, limit in limits.items():
        if is_singular and quantity.startswith("s") and limit.status not in (SETTLED, DIVERGES):
            limit = Limit(DIVERGES)
        yield dict(lasts[quantity]) | asdict(limit)
