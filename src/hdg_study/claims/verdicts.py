"""Judge the claims of config/claims.yaml, under every choice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from hdg_study.claims.choices import TAU, Choice, OpenChoices
from hdg_study.claims.criteria import REPRODUCED, judge, overall, robustness, standing
from hdg_study.claims.dependence import dependence
from hdg_study.claims.measures.catalogue import MEASURES
from hdg_study.claims.measures.evidence import Evidence
from hdg_study.claims.pool import Pool
from hdg_study.claims.variants import variants
from hdg_study.meshes.families import CROSSED_PRISMS, DIAGONAL_PRISMS
from hdg_study.planning.cases import Config
from hdg_study.tables.errors import ERROR_COLUMNS

_ORDER = ["family", "degree", "quantity", "poisson", "tau"]
_CASE = ["problem", "family", "degree", "quantity", "poisson"]
CASE_RESULT_COLUMNS = [
    *("claim", "section", "figure", "problem", "family", "degree", "n", "tau", "poisson"),
    *("measure", "quantity", "relation", "claimed", "measured", "verdict", "statement"),
    "space",
]


@dataclass(frozen=True)
class Outcome:
    choice: Choice
    cases: pd.DataFrame

    @cached_property
    def verdict(self) -> str:
        return overall(list(self.cases.verdict))

    @cached_property
    def n_reproduced(self) -> int:
        return int((self.cases.verdict == REPRODUCED).sum())


@dataclass(frozen=True)
class Judgement:
    """Of one claim that has cases under the default choice."""

    open_choices: OpenChoices
    outcomes: list[Outcome]  # of each choice that measures all those cases
    variants: dict[str, pd.DataFrame]  # the cases of each, under the default choice

    def under(self, choice: Choice) -> Outcome | None:
        own = self.open_choices.own(choice)
        return next((outcome for outcome in self.outcomes if outcome.choice == own), None)

    @property
    def default(self) -> Outcome:
        return next(o for o in self.outcomes if o.choice == self.open_choices.default)

    @property
    def standing(self) -> str:
        return standing(list(self.default.cases.verdict), bool(self.reproducing))

    @property
    def robustness(self) -> str:
        return robustness([outcome.verdict for outcome in self.outcomes])

    @property
    def reproducing(self) -> list[Choice]:
        return [outcome.choice for outcome in self.outcomes if outcome.verdict == REPRODUCED]

    @property
    def depends_on(self) -> str:
        return dependence(self.reproducing, [outcome.choice for outcome in self.outcomes])


def judge_claims(
    ledger: Config, choices: Config, pool: Pool, quantities: Sequence[str]
) -> list[Judgement]:
    """A claim that the config does not cover is left out."""
    judgements, left_out = [], set(ERROR_COLUMNS) - set(quantities)
    for claim in ledger["claims"]:
        open_choices = OpenChoices(claim, choices, pool)
        if left_out & set(claim["quantities"]) or not open_choices.errors.is_configured.any():
            continue
        outcomes = [
            Outcome(choice, _judge_cases(open_choices.evidence(choice), ledger["criteria"]))
            for choice in (*open_choices.distinct(), *open_choices.readings())
        ]
        wanted = _case_keys(next(o for o in outcomes if o.choice == open_choices.default))
        if wanted:  # a choice must not win by measuring fewer cases
            complete = [outcome for outcome in outcomes if wanted <= _case_keys(outcome)]
            varied = {
                name: _judge_variant(variant, open_choices, ledger["criteria"])
                for name, variant in variants(claim).items()
                if not left_out & set(variant["quantities"])
            }
            judgements.append(Judgement(open_choices, complete, varied))
    return judgements


def _judge_variant(variant: Config, of_claim: OpenChoices, criteria: Config) -> pd.DataFrame:
    """At the claim's own τ, if the variant's studies have several."""
    open_choices = replace(of_claim, claim=variant)
    choice, errors = dict(open_choices.default), open_choices.errors
    if TAU in choice and (errors.tau[errors.is_configured] == of_claim.default.get(TAU)).any():
        choice[TAU] = of_claim.default[TAU]
    return _judge_cases(open_choices.evidence(choice), criteria)


def _judge_cases(evidence: Evidence, criteria: Config) -> pd.DataFrame:
    claim, rows = evidence.claim, []
    measure, criterion = MEASURES[claim["measure"]]
    ((relation, expected),) = claim["expect"].items()
    if criterion == "excess":
        relation, expected = "at_most", 1
    found = measure(evidence) if len(evidence.errors) else evidence.errors
    for row in found.reindex(columns=CASE_RESULT_COLUMNS).sort_values(_ORDER).to_dict("records"):
        claimed = row["degree"] + float(expected[2:]) if isinstance(expected, str) else expected
        verdict = judge(row["measured"], relation, claimed, criterion, criteria)
        rows.append(
            row
            | {key: claim[key] for key in ("section", "figure", "measure", "statement")}
            | {"claim": claim["id"], "relation": relation, "claimed": claimed, "verdict": verdict}
        )
    return pd.DataFrame(rows, columns=CASE_RESULT_COLUMNS)


def _case_keys(outcome: Outcome) -> set[tuple[object, ...]]:
    """Both kinds of prism are one case."""
    cases = outcome.cases[_CASE].fillna(0).itertuples(index=False)
    return {tuple(CROSSED_PRISMS if v == DIAGONAL_PRISMS else v for v in case) for case in cases}
