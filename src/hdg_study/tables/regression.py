"""Compare a run's errors and rates with a baseline: `python -m hdg_study.tables.regression`."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from hdg_study.planning.cases import CASE_COLUMNS, SERIES_COLUMNS
from hdg_study.tables.errors import ERROR_COLUMNS, read_table, write_table
from hdg_study.tables.labels import POSTPROCESSES
from hdg_study.tables.rates import rates_table, round_off_level

ERROR_TOLERANCE = 1e-3  # relative, on top of the round-off level
RATE_TOLERANCE = 0.02
_COMPARED = [*ERROR_COLUMNS, *(f"estimate_{option}" for option in POSTPROCESSES)]
_CONTEXT = [*CASE_COLUMNS, "cells", "trace_dofs", "norm_u", "norm_L"]


def baseline_of(errors: pd.DataFrame) -> pd.DataFrame:
    kept, norms = _kept(errors), ["norm_u", "norm_L", *_COMPARED]
    return kept.assign(**{c: kept[c].map("{:.6e}".format).astype(float) for c in norms})


def _kept(errors: pd.DataFrame) -> pd.DataFrame:
    """A baseline of format version 1 has no estimates."""
    return errors[_CONTEXT].join(errors.reindex(columns=_COMPARED))


def what_moved(errors: pd.DataFrame, baseline: pd.DataFrame) -> pd.DataFrame:
    """One row for each error or rate of the baseline's solves that differs or went missing."""
    keys = [*CASE_COLUMNS, "quantity"]
    errors, baseline = _kept(errors.loc[_is_in(errors, baseline)]), _kept(baseline)
    unknown_then = [column for column in _COMPARED if baseline[column].isna().all()]
    errors = errors.assign(**dict.fromkeys(unknown_then, float("nan")))
    both = _tall(baseline).merge(_tall(errors), "outer", on=keys, suffixes=("_baseline", "_now"))
    both = both.rename(columns={"value_baseline": "baseline", "value_now": "now"})
    is_same = (both.now - both.baseline).abs() <= both.allowed_baseline
    both["change"] = both.now / both.baseline - 1
    return both.loc[~is_same, [*keys, "baseline", "now", "change"]]


def _is_in(errors: pd.DataFrame, baseline: pd.DataFrame) -> list[bool]:
    known = baseline[CASE_COLUMNS].drop_duplicates()
    return list(errors[CASE_COLUMNS].merge(known, "left", indicator=True)._merge == "both")


def _tall(errors: pd.DataFrame) -> pd.DataFrame:
    sizes = errors.melt(_CONTEXT, _COMPARED, "quantity")
    sizes = sizes.dropna(subset="value")
    floor = [round_off_level(row, row.quantity) for row in sizes.itertuples()]
    sizes = sizes.assign(floor=floor, allowed=ERROR_TOLERANCE * sizes.value + floor)

    rates = rates_table(errors.assign(studies="all"), ERROR_COLUMNS).rename(columns={"n_fine": "n"})
    rates = rates.merge(sizes, on=[*SERIES_COLUMNS, "n", "quantity"])
    # An error just above round-off is uncertain by that much, and so is its rate.
    allowed = (RATE_TOLERANCE + rates.floor / rates.value).mask(rates.round_off, float("inf"))
    rates = rates.assign(
        quantity="rate of " + rates.quantity, value=rates.rate.fillna(0), allowed=allowed
    )
    return pd.concat([sizes, rates])[[*CASE_COLUMNS, "quantity", "value", "allowed"]]


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m hdg_study.tables.regression", description=__doc__
    )
    parser.add_argument("errors", type=Path, help="errors.csv of a run")
    parser.add_argument("baseline", type=Path)
    parser.add_argument("--renew", action="store_true", help="replace the baseline by this run")
    arguments = parser.parse_args(argv)
    tables = []
    for path in [arguments.errors] + [arguments.baseline] * (not arguments.renew):
        try:
            tables.append(_kept(read_table(path)))
        except (OSError, ValueError, KeyError) as error:
            parser.error(f"{path} is not a table of errors: {error}")
    if arguments.renew:
        write_table(baseline_of(tables[0]), arguments.baseline)
        print(f"{arguments.baseline} now holds {len(tables[0])} solves")
        return 0
    errors, baseline = tables
    if baseline.empty:
        parser.error(f"{arguments.baseline} holds no solve")
    new = errors.loc[[not is_known for is_known in _is_in(errors, baseline)], CASE_COLUMNS]
    if len(new):
        print(new.to_string(index=False))
        print(f"The baseline lacks these {len(new)} solves, so they are not compared")
    moved = what_moved(errors, baseline)
    if len(moved):
        print(
            moved.to_string(index=False, na_rep="missing", formatters={"change": "{:+.2%}".format})
        )
    print(f"{len(moved)} errors and rates of {len(baseline)} solves moved from the baseline")
    return 1 if len(moved) else 0


if __name__ == "__main__":
    sys.exit(main())
