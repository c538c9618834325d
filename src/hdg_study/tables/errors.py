"""The table of errors: one row a solve."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.planning.cases import CASE_COLUMNS, NODAL, SERIES_COLUMNS
from hdg_study.tables.labels import POSTPROCESSES
from hdg_study.workspace.sealed import read_sealed

ERROR_COLUMNS = ["error_u", "error_L", "error_stress", *(f"error_ustar_{o}" for o in POSTPROCESSES)]
_COLUMNS = [
    *(*CASE_COLUMNS, "trace_dofs", *ERROR_COLUMNS, *(f"estimate_{o}" for o in POSTPROCESSES)),
    *("norm_u", "norm_L", "cells", "h", "solver", "iterations", "seconds", "studies"),
    *("level", "relative_tau", "warnings", "condition"),
]
_TEXT = ("plane", "study", "studies", "section", "figure", "warnings")
_NAMES = (
    "problem",
    "family",
    "probe",
    "tau_form",
)  # text too, even if the user chose `NA` or `010`
_FORMULA_STARTS = ("=", "+", "-", "@")
# Later versions always read floats exactly, and warn of this option.
_IS_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_FLOATS = {"float_precision": "round_trip"} if _IS_OLD_PANDAS else {}


def collect_rows(batches: Iterable[Path], names: Iterable[str] | None = None) -> list[Any]:
    rows = {name: row for path in batches for name, row in read_sealed(path).items()}
    return [rows[name] for name in (rows if names is None else names)]


def errors_table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame(rows).reindex(columns=_COLUMNS)
    types = dict.fromkeys([*ERROR_COLUMNS, "tau", "poisson", "relative_tau", "condition"], float)
    table = table.astype(types | {"iterations": "Int64"})
    return _with_forms(table.assign(h=table.h.fillna(1 / table.n)))


def _with_forms(table: pd.DataFrame) -> pd.DataFrame:
    """`tau_form` is empty text where τ is a number."""
    forms = table.reindex(columns=["tau_form"]).tau_form
    return table.assign(tau_form=forms.astype(str).mask(forms.isna(), ""))


def joined_errors(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Each solve once, with the names of all its studies."""
    table = stacked(tables) if tables else errors_table([])
    names = table.groupby(CASE_COLUMNS, dropna=False).studies.transform(" ".join)
    table = table.assign(studies=[" ".join(text.split()) for text in names])
    table = table.drop_duplicates(CASE_COLUMNS).astype({"iterations": "Int64"})
    return table.sort_values(CASE_COLUMNS, ignore_index=True)


def stacked(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """An empty table has no types, and would spoil those of the others."""
    return pd.concat([table for table in tables if len(table)] or tables[:1], ignore_index=True)


def series_of(table: pd.DataFrame, along: str = "n") -> Iterator[pd.DataFrame]:
    """The sets of rows that differ only `along` one column, each in its order."""
    for places in series_places(table, along):
        yield table.iloc[places]


def series_places(table: pd.DataFrame, along: str = "n") -> list[list[int]]:
    """As `series_of`, but the positions of the rows."""
    keys = table.reindex(columns=[*SERIES_COLUMNS, "n", "relative_tau"])
    keys["tau"] = keys.tau.mask(keys.relative_tau.notna())  # ℓ may change a little with the mesh
    varying = ["tau", "relative_tau", "tau_form"] if along == "tau" else [along]
    numbers = keys.groupby([key for key in keys if key not in varying], dropna=False).ngroup()
    order = sorted(zip(numbers, table[along], range(len(table)), strict=True))
    return [[row[-1] for row in rows] for _, rows in groupby(order, key=lambda row: row[0])]


def reported_errors(postprocesses: Iterable[str]) -> list[str]:
    return [*ERROR_COLUMNS[:3], *(f"error_ustar_{o}" for o in POSTPROCESSES if o in postprocesses)]


def in_study(table: pd.DataFrame, studies: str) -> pd.DataFrame:
    """The rows that belong to any of the studies, whose names are separated by spaces."""
    wanted = set(studies.split())
    return table.loc[[bool(wanted & set(names.split())) for names in table.studies]]


def write_table(table: pd.DataFrame, path: str | Path) -> None:
    names = {key: table[key].map(_guarded) for key in _NAMES if key in table}
    table = table.assign(**names)
    with atomic_path(path) as scratch:
        table.to_csv(scratch, index=False)


def read_table(path: str | Path) -> pd.DataFrame:
    try:
        table = pd.read_csv(
            path,
            dtype=dict.fromkeys(_TEXT, str),
            converters=dict.fromkeys(_NAMES, _unguarded),
            keep_default_na=False,
            na_values=[""],
            **_EXACT_FLOATS,
        )
    except ValueError as error:
        raise InputError(f"{path} is damaged ({error}): delete it, and run again") from error
    if "error_u" in table:  # a table of format version 1 lacks `boundary` and the warnings
        table = table.assign(**{key: float("nan") for key in ERROR_COLUMNS if key not in table})
        table = table.assign(warnings=table.get("warnings", ""))
    if "method" in table and "space" not in table:  # format versions 1 and 2
        table = table.assign(space=NODAL)
    if "tau" in table:  # format versions 1 to 3 have no forms
        table = _with_forms(table)
    return table.fillna(dict.fromkeys(_TEXT, ""))  # groupby would drop the rows with a NaN


def _guarded(name: Any) -> Any:
    """A spreadsheet would run a probe called =A1 as a formula."""
    return f"'{name}" if str(name).startswith(_FORMULA_STARTS) else name


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_STARTS) else text
