"""The set-up, rates and errors of each study, as the appendix tabulates them."""

from typing import Any

import pandas as pd

from hdg_study.appendix.results import Results
from hdg_study.appendix.wording import listed, rate_text
from hdg_study.planning.cases import CONTINUOUS_METHODS, SERIES_COLUMNS, expand, grids
from hdg_study.tables.errors import in_study, reported_errors
from hdg_study.tables.labels import METHOD_NAMES, QUANTITY_NAMES, family_rank
from hdg_study.tables.latex import Table
from hdg_study.tables.rates import finest_rates


def setup_table(results: Results) -> Table:
    rows = []
    for name, _, grid in grids(results.settings, "studies"):
        cases = expand(grid)
        keys = ("method", "family", "n", "degree", "tau", "poisson")
        values = [dict.fromkeys(getattr(case, key) for case in cases) for key in keys]
        values[2] = dict.fromkeys(sorted(values[2]))
        values[4] = dict.fromkeys(filter(None, (case.tau_form or case.tau for case in cases)))
        rows.append([name, grid["problem"], *map(listed, values)])
    header = ["Study", "Problem", "Methods", "Families", "n", "k", "τ", "ν"]
    return Table("studies", "The studies. Each solves every combination.", header, rows, "llppplpp")


def rate_tables(results: Results) -> list[Table]:
    quantities, tables = reported_errors(results.settings["postprocesses"]), []
    for study in results.settings["studies"]:
        rates, rows = finest_rates(results.rates, study), []
        for _, series in _in_order(rates).groupby(SERIES_COLUMNS, sort=False, dropna=False):
            last = series.loc[series.n_fine.idxmax()]
            # A series that reaches round-off early has its rate from coarser meshes.
            rate = {
                row.quantity: rate_text(row.rate)
                + (f" (n={row.n_fine})" if row.n_fine != last.n_fine else "")
                for row in series.itertuples()
            }
            meshes = f"{last.n_coarse}→{last.n_fine}"
            rows.append([*_labels(last), meshes, *(rate.get(q, "") for q in quantities)])
        if rows:
            header = [*_LABEL_HEADER, "n", *map(QUANTITY_NAMES.__getitem__, quantities)]
            caption = f"Rates between the finest meshes of the study {study}."
            tables.append(
                Table(f"rates-{study}", caption, header, rows, "ll".ljust(len(header), "r"))
            )
    return tables


def error_tables(results: Results) -> list[Table]:
    quantities, tables = reported_errors(results.settings["postprocesses"]), []
    header = [*_LABEL_HEADER, "n", "Unknowns", *map(QUANTITY_NAMES.__getitem__, quantities)]
    for study in results.settings["studies"]:
        rows = [
            [*_labels(row), str(row.n), f"{row.trace_dofs:,}"]
            + [f"{getattr(row, q):.3e}".replace("nan", "") for q in quantities]
            for row in _in_order(in_study(results.errors, study)).itertuples()
        ]
        if rows:
            caption = f"Absolute errors of the study {study}."
            tables.append(
                Table(f"errors-{study}", caption, header, rows, "ll".ljust(len(header), "r"))
            )
    return tables


_LABEL_HEADER = ["Method", "Family", "k", "τ", "ν"]


def _labels(row: Any) -> list[str]:
    tau = "" if row.method in CONTINUOUS_METHODS else row.tau_form or f"{row.tau:g}"
    return [METHOD_NAMES[row.method], row.family, str(row.degree), tau, str(row.poisson)]


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    ranks = {
        "family_rank": table.family.map(family_rank),
        "method_rank": table.method.map(list(METHOD_NAMES).index),
    }
    keys = ["family_rank", "family", "degree", "method_rank", "poisson", "tau"]
    return table.assign(**ranks).sort_values(keys, kind="stable")
