"""The tables of one study as text, for LaTeX and the terminal. Its main result comes first."""

from collections.abc import Sequence
from math import floor, isnan, log10, nan
from typing import Any

import pandas as pd

from hdg_study.tables.errors import series_of
from hdg_study.tables.labels import QUANTITY_NAMES
from hdg_study.tables.latex import Table
from hdg_study.tables.rates import rates_table
from hdg_study.tables.settings import VARIED_COLUMN, settings_in_words

_COSTS = {"condition": ".2e", "iterations": ".0f", "seconds": ".3g"}


def error_study_tables(name: str, errors: pd.DataFrame, quantities: Sequence[str]) -> list[Table]:
    quantities = [quantity for quantity in quantities if errors[quantity].notna().any()]
    names = [QUANTITY_NAMES[quantity] for quantity in quantities]
    errors = errors.assign(words=settings_in_words(errors, ["level", "degree"]))
    header, all_series = ["Set-up", "k", "Level"], list(series_of(errors))
    if all(len(series) == 1 for series in all_series):
        sizes = [
            [row.words, *_solve(row), *(_number(getattr(row, q), ".3e") for q in quantities)]
            for series in all_series
            for row in series.itertuples()
        ]
        table = _table("errors", name, "absolute errors", [*header, "Unknowns", *names], sizes)
        return [table] if sizes else []

    finest = []
    by_setup: dict[str, list[list[str]]] = {}
    for series in all_series:
        last, pairs = series.iloc[-1], rates_table(series, quantities)
        if len(series) > 1:
            orders = [_finest_rate(pairs[pairs.quantity == quantity]) for quantity in quantities]
            finest.append([last.words, str(last.degree), str(last.level), *orders])
        by_setup.setdefault(last.words, []).extend(_side_by_side(series, pairs, quantities))
    rows = [row for words, own in by_setup.items() for row in ([words], *own)]
    columns = [*header[1:], "Unknowns", *(title for own in names for title in (own, "rate"))]
    return [
        _table("rates", name, "rates between the finest meshes", [*header, *names], finest),
        _table("errors", name, "absolute errors, and their rates", columns, rows, "r"),
    ]


def _side_by_side(
    series: pd.DataFrame, pairs: pd.DataFrame, quantities: Sequence[str]
) -> list[list[str]]:
    """Each error with its rate from the mesh before."""
    rates = {(pair.quantity, pair.n_fine): pair.rate for pair in pairs.itertuples()}
    return [
        _solve(row)
        + [
            text
            for q in quantities
            for text in (
                _number(getattr(row, q), ".2e"),
                _number(rates.get((q, row.n), nan), ".2f"),
            )
        ]
        for row in series.itertuples()
    ]


def cost_table(name: str, solves: pd.DataFrame, record: Sequence[str]) -> Table:
    solves = solves.assign(words=settings_in_words(solves, ["level", "degree"]))
    solves = solves.drop_duplicates(["words", "degree", "level"])  # a case file has a row a value
    rows = [
        [row.words, *_solve(row), *(_number(getattr(row, key), _COSTS[key]) for key in record)]
        for series in series_of(solves)
        for row in series.itertuples()
    ]
    header = ["Set-up", "k", "Level", "Unknowns", *map(str.capitalize, record)]
    return _table("costs", name, "the cost of each solve", header, rows)


def _solve(row: Any) -> list[str]:
    return [str(row.degree), str(row.level), f"{row.trace_dofs:,}"]


def probe_study_tables(
    name: str, probes: pd.DataFrame, limits: pd.DataFrame, vary: str
) -> list[Table]:
    limits = limits.assign(words=settings_in_words(limits, [VARIED_COLUMN[vary]]))
    probes = probes.assign(words=settings_in_words(probes, []))
    outlooks = [
        [
            *(row.probe, row.quantity, row.words, f"{row.value:.6g}"),
            *(_number(row.order, ".2f"), limit_in_words(row), row.status),
        ]
        for row in _by_probe(limits).itertuples()
    ]
    values = [
        [row.probe, row.quantity, row.words, f"{row.trace_dofs:,}", f"{row.value:.8g}"]
        for row in _by_probe(probes).itertuples()
    ]
    first = ["Probe", "Quantity", "Set-up"]
    header = [*first, "Last", "Order", "Extrapolated", "Status"]
    tables = [
        _table("limits", name, "limits of the probes", header, outlooks, "lllrrrl"),
        _table("probes", name, "the probes", [*first, "Unknowns", "Value"], values, "lllrr"),
    ]
    return [table for table in tables if table.rows]


def limit_in_words(row: Any) -> str:
    """With no more digits than its uncertainty allows."""
    if isnan(row.extrapolated):
        return ""
    if abs(row.extrapolated) <= row.uncertainty / 100 or not row.uncertainty:
        return f"0 ± {row.uncertainty:.2g}"
    digits = floor(log10(abs(row.extrapolated))) - floor(log10(row.uncertainty)) + 2
    return f"{row.extrapolated:.{max(digits, 1)}g} ± {row.uncertainty:.2g}"


def _by_probe(table: pd.DataFrame) -> pd.DataFrame:
    order = table.groupby(["probe", "quantity"], sort=False).ngroup()
    return table.loc[order.sort_values(kind="stable").index]


def _finest_rate(pairs: pd.DataFrame) -> str:
    finest = pairs[pairs.finest.astype(bool)]
    if finest.empty:
        return "round-off" if len(pairs) else ""
    is_last = finest.index[0] == pairs.index[-1]
    return _number(finest.rate.iloc[0], ".2f") + (
        "" if is_last else f" (n={finest.n_fine.iloc[0]})"
    )


def _number(value: float, form: str) -> str:
    return "" if isnan(value) else format(value, form)


def _table(
    kind: str, study: str, what: str, header: list[str], rows: list[list[str]], align: str = "l"
) -> Table:
    caption = f"Study {study}: {what}."
    return Table(f"study-{study}-{kind}", caption, header, rows, align.ljust(len(header), "r"))
