"""The solves that one claim is judged on, under one choice."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from hdg_study.claims.measures.unknowns import local_unknowns
from hdg_study.planning.cases import CASE_COLUMNS, SERIES_COLUMNS, Config
from hdg_study.tables.rates import round_off_level


@dataclass(frozen=True)
class Evidence:
    claim: Config
    errors: pd.DataFrame  # also of the family or method that the claim compares with
    rates: pd.DataFrame  # between those solves, above round-off

    @property
    def quantities(self) -> list[str]:
        return list(self.claim["quantities"])

    def own(self, table: pd.DataFrame) -> pd.DataFrame:
        method = self.claim.get("method", "voigt")
        return table[table.family.isin(self.claim["families"]) & (table.method == method)]

    @cached_property
    def trusted(self) -> pd.DataFrame:
        """Without solves in which one of the errors is round-off."""
        errors = [quantity for quantity in self.quantities if quantity.startswith("error")]
        keep = [
            all(getattr(row, quantity) >= round_off_level(row, quantity) for quantity in errors)
            for row in self.errors.itertuples()
        ]
        return self.errors.loc[keep]

    @property
    def tall(self) -> pd.DataFrame:
        """One row a solve and quantity, with its `value`."""
        table = self.trusted.assign(cost=self.trusted.trace_dofs)
        if self.claim.get("cost") == "cells":
            sizes = zip(table.family, table.degree, table.space, strict=True)
            table["cost"] = table.cells * [local_unknowns(*size) for size in sizes]
        return table.melt([*CASE_COLUMNS, "cost"], self.quantities, "quantity")


def finest(table: pd.DataFrame, *also: str, count: int = 1) -> pd.DataFrame:
    return table.sort_values("n").groupby([*SERIES_COLUMNS, *also]).tail(count)


def keys_without(*columns: str) -> list[str]:
    return [name for name in (*CASE_COLUMNS, "quantity") if name not in columns]
