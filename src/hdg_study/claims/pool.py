"""All the solves that claims may be judged on."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from hdg_study.claims.setups import is_papers_setup
from hdg_study.claims.variants import variants
from hdg_study.planning.cases import CASE_COLUMNS, Config
from hdg_study.planning.evidence import CHOICES_SUFFIX, TENSOR_FORM
from hdg_study.tables.errors import stacked
from hdg_study.tables.rates import rates_table

TENSOR_METHOD = "tensor-form"


@dataclass(frozen=True)
class Pool:
    """Only those of the paper's set-up, whose τ is a number.

    A study's solves under other choices count as that study's, but not as `is_configured`.
    """

    errors: pd.DataFrame  # one row a study and solve
    rates: pd.DataFrame  # above round-off

    @classmethod
    def of(
        cls, ledger: Config, tables: Sequence[pd.DataFrame], quantities: Sequence[str]
    ) -> "Pool":
        """From tables of errors."""
        table = stacked(tables)
        table = table.assign(study=table.studies.map(str.split)).explode("study")
        table = table.dropna(subset=["study", "tau"]).astype({"study": str})
        table = table.assign(
            is_configured=~table.study.str.endswith(CHOICES_SUFFIX),
            study=table.study.str.removesuffix(CHOICES_SUFFIX),
            warned=table.warnings.fillna("") != "",
        )
        table = table.sort_values("is_configured", ascending=False, kind="stable")
        table = table.drop_duplicates(["study", *CASE_COLUMNS], ignore_index=True)
        read = [part for claim in ledger["claims"] for part in (claim, *variants(claim).values())]
        table = table[table.study.isin({s for claim in read for s in claim["study"].split()})]
        is_papers = pd.Series(
            [is_papers_setup(ledger, row.study, row) for row in table.itertuples()],
            table.index,
            bool,
        )
        errors = table[is_papers]
        rates = rates_table(errors.assign(studies=errors.study), quantities)
        return cls(errors, rates[~rates.round_off.astype(bool)])


def tensor_errors(comparison: pd.DataFrame) -> pd.DataFrame:
    """The comparison with the tensor form as a table of errors, with a row for each method."""
    theirs = {
        key.removeprefix("tensor_"): comparison[key]
        for key in comparison
        if key.startswith("tensor_")
    }
    both = pd.concat([comparison, comparison.assign(method=TENSOR_METHOD, **theirs)])
    studies = [TENSOR_FORM + ("" if own else CHOICES_SUFFIX) for own in both.is_default]
    return both.assign(studies=studies)
