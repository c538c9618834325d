"""The judgements, as the tables that the pipeline writes."""

from collections.abc import Sequence

import pandas as pd

from hdg_study.claims.choices import DEFAULT, TAU, all_axes, every_choice
from hdg_study.claims.criteria import REPRODUCED
from hdg_study.claims.dependence import described
from hdg_study.claims.verdicts import CASE_RESULT_COLUMNS, Judgement
from hdg_study.planning.cases import Config

_OF_A_CLAIM = ["robustness", "choices_reproduced", "choices", "depends_on", "standing", "kind"]
_OF_A_SETTING = ["claims_reproduced", "claims", "share_of_cases", "setting"]


def claims_table(judgements: Sequence[Judgement]) -> pd.DataFrame:
    """One row a claim and case, under the default choice."""
    rows = []
    for judged in judgements:
        cases, kind = judged.default.cases, judged.open_choices.claim["kind"]
        summary = [judged.robustness, len(judged.reproducing), len(judged.outcomes)]
        summary += [judged.depends_on, judged.standing, kind]
        rows += [[*case, *summary] for case in cases.to_numpy()]
    return pd.DataFrame(rows, columns=[*CASE_RESULT_COLUMNS, *_OF_A_CLAIM])


def choices_table(judgements: Sequence[Judgement]) -> pd.DataFrame:
    """One row a claim, choice and case. `departure` is where the choice leaves the default."""
    rows = []
    for judged in judgements:
        default = judged.open_choices.default
        for outcome in judged.outcomes:
            changed = {a: value for a, value in outcome.choice.items() if value != default.get(a)}
            whole, departure = described(outcome.choice), described(changed) if changed else DEFAULT
            rows += [[whole, *case, departure] for case in outcome.cases.to_numpy()]
    table = pd.DataFrame(rows, columns=["choice", *CASE_RESULT_COLUMNS, "departure"])
    return table.drop(columns="statement")


def variants_table(judgements: Sequence[Judgement]) -> pd.DataFrame:
    """One row a claim, variant and case."""
    rows = [
        [name, *case]
        for judged in judgements
        for name, cases in judged.variants.items()
        for case in cases.to_numpy()
    ]
    return pd.DataFrame(rows, columns=["variant", *CASE_RESULT_COLUMNS]).drop(columns="statement")


def settings_table(judgements: Sequence[Judgement], choices: Config) -> pd.DataFrame:
    """One row for each way to settle all choices at once, the most agreeable first.

    Ties go by `share_of_cases`: the mean, over the claims, of their share of reproduced cases.
    """
    judgements = [own for own in judgements if own.open_choices.claim["kind"] != "finding"]
    used = {axis for judged in judgements for axis in judged.open_choices.default}
    axes = {axis: values for axis, values in all_axes(choices).items() if axis in used}
    for axis, values in axes.items():
        defaults = {judged.open_choices.default.get(axis) for judged in judgements} - {None}
        if axis != TAU and DEFAULT in values and defaults <= set(values) - {DEFAULT}:
            values.remove(DEFAULT)  # it would repeat one of the meshes
    rows = []
    for setting in every_choice(axes) if judgements else []:
        outcomes = [outcome for judged in judgements if (outcome := judged.under(setting))]
        share = sum(o.n_reproduced / len(o.cases) for o in outcomes) / len(judgements)
        count = sum(outcome.verdict == REPRODUCED for outcome in outcomes)
        rows.append([*setting.values(), count, len(outcomes), share, described(setting)])
    table = pd.DataFrame(rows, columns=[*axes, *_OF_A_SETTING])
    return table.sort_values(["claims_reproduced", "share_of_cases"], ascending=False)
