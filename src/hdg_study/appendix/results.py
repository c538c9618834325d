"""The tables that the article is made from."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from hdg_study.claims.choices import DEFAULT, TAU, Choice
from hdg_study.claims.criteria import NOT_TESTED, STANDINGS
from hdg_study.claims.dependence import described
from hdg_study.planning.cases import CASE_COLUMNS, NODAL, Config
from hdg_study.tables.errors import stacked
from hdg_study.tables.rates import finest_rates, rates_table

MAIN, DETAIL, MISPRINT, FINDING = "main", "detail", "misprint", "finding"


@dataclass(frozen=True)
class Results:
    settings: Config
    ledger: Config
    errors: pd.DataFrame
    rates: pd.DataFrame
    evidence_errors: pd.DataFrame
    tensor_form: pd.DataFrame
    adaptivity: pd.DataFrame
    claims: pd.DataFrame
    by_choice: pd.DataFrame
    ranked_settings: pd.DataFrame
    variants: pd.DataFrame
    bending: pd.DataFrame
    on_record: pd.DataFrame  # the errors of `extended`, from its baseline and not from this run

    @property
    def numbered_claims(self) -> list[tuple[int, Config]]:
        return list(enumerate(self.ledger["claims"], start=1))

    def cases_of(self, claim: Config) -> pd.DataFrame:
        return self.claims[self.claims.claim == claim["id"]]

    def of_kind(self, *kinds: str) -> list[tuple[int, Config]]:
        """Earlier ledgers call the trends details, but the paper reports none."""
        return [
            (number, claim)
            for number, claim in self.numbered_claims
            if (FINDING if claim["measure"] == "rate_trend" else claim["kind"]) in kinds
        ]

    @property
    def main_claims(self) -> list[Config]:
        """The best reproduced first."""
        claims = [claim for _, claim in self.of_kind(MAIN)]
        return sorted(
            claims, key=lambda claim: (*STANDINGS, NOT_TESTED).index(self.standing(claim))
        )

    def cases_under(self, claim: Config, departure: Choice) -> pd.DataFrame:
        """Under the default choice, but for this. The default may have that τ already."""
        own = self.by_choice[self.by_choice.claim == claim["id"]]
        is_default = list(departure) == [TAU] and set(self.cases_of(claim).tau) == {departure[TAU]}
        return own[own.departure == (DEFAULT if is_default else described(departure))]

    def cases_of_variant(self, claim: Config, variant: str) -> pd.DataFrame:
        return self.variants[
            (self.variants.claim == claim["id"]) & (self.variants.variant == variant)
        ]

    def standing(self, claim: Config) -> str:
        return next(iter(self.cases_of(claim).standing), NOT_TESTED)

    def tally(self, *kinds: str) -> dict[str, int]:
        """The standings that occur, with their counts."""
        found = [self.standing(claim) for _, claim in self.of_kind(*kinds)]
        return {word: found.count(word) for word in (*STANDINGS, NOT_TESTED) if word in found}

    def last_rate(self, study: str, quantity: str, **series: Any) -> Any | None:
        """The row of `rates` that ends one series of a study, if the config has just that one."""
        rates = finest_rates(self.rates, study)
        for column, value in (series | {"quantity": quantity}).items():
            rates = rates[rates[column] == value]
        return rates.iloc[0] if len(rates) == 1 else None

    def history(self, case: Any) -> dict[int, float]:
        """The rates of a claim's case on all its meshes, in any study, by the finer n."""
        solves = self._solves
        for column in ("problem", "family", "degree", "tau", "poisson"):
            solves = solves[solves[column] == getattr(case, column)]
        rates = rates_table(solves, [case.quantity]).dropna(subset="rate")
        return dict(zip(rates.n_fine, rates.rate, strict=True))

    @cached_property
    def _solves(self) -> pd.DataFrame:
        solves = stacked([self.errors, self.evidence_errors]).drop_duplicates(CASE_COLUMNS)
        return solves[(solves.method == "voigt") & (solves.space == NODAL)].assign(studies="all")
