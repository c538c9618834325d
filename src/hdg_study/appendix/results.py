"""The tables that the appendix is made from."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from hdg_study.claims.criteria import NOT_TESTED, STANDINGS
from hdg_study.planning.cases import Config
from hdg_study.tables.rates import finest_rates

MAIN, DETAIL, MISPRINT = "main", "detail", "misprint"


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
        return [(number, claim) for number, claim in self.numbered_claims if claim["kind"] in kinds]

    def reported(self, *kinds: str) -> list[tuple[int, Config]]:
        """What the paper reports: all but the trends, which need finer meshes than it has."""
        return [pair for pair in self.of_kind(*kinds) if pair[1]["measure"] != "rate_trend"]

    @property
    def main_claims(self) -> list[Config]:
        """The best reproduced first."""
        claims = [claim for _, claim in self.of_kind(MAIN)]
        return sorted(
            claims, key=lambda claim: (*STANDINGS, NOT_TESTED).index(self.standing(claim))
        )

    def cases_under(self, claim: Config, choice: str) -> pd.DataFrame:
        """Under the choice whose description ends so."""
        own = self.by_choice[self.by_choice.claim == claim["id"]]
        return own.loc[[text.endswith(choice) for text in own.choice]]

    def cases_of_variant(self, claim: Config, variant: str) -> pd.DataFrame:
        return self.variants[
            (self.variants.claim == claim["id"]) & (self.variants.variant == variant)
        ]

    def standing(self, claim: Config) -> str:
        return next(iter(self.cases_of(claim).standing), NOT_TESTED)

    def robustness(self, claim: Config) -> str:
        return next(iter(self.cases_of(claim).robustness), NOT_TESTED)

    def tally(self, *kinds: str) -> dict[str, int]:
        """The standings that occur, with their counts."""
        found = [self.standing(claim) for _, claim in self.reported(*kinds)]
        return {word: found.count(word) for word in (*STANDINGS, NOT_TESTED) if word in found}

    def last_rate(self, study: str, quantity: str, **series: Any) -> Any | None:
        """The row of `rates` that ends one series of a study, if the config has just that one."""
        rates = finest_rates(self.rates, study)
        for column, value in (series | {"quantity": quantity}).items():
            rates = rates[rates[column] == value]
        return rates.iloc[0] if len(rates) == 1 else None
