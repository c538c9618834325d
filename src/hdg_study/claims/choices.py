"""What the paper leaves open, and the solves that each choice selects.

A choice maps axes to values. The axes are `tau` and the levels left out in 2D and in 3D, or, for a
claim on sweeps over τ, the name of each sweep, whose value is a mesh number. A reading is the
default choice with one more axis: `space` or `prisms`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import pandas as pd

from hdg_study.claims.measures.catalogue import MEASURES
from hdg_study.claims.measures.evidence import Evidence
from hdg_study.claims.pool import Pool
from hdg_study.meshes.families import CROSSED_PRISMS, DIAGONAL_PRISMS, SIMPLICIAL
from hdg_study.planning.cases import COMPLETE, CONTINUOUS_P1, SERIES_COLUMNS, Config
from hdg_study.planning.evidence import on_diagonal_prisms

DEFAULT = "default"  # as the claim's studies are configured
TAU = "tau"
LEFT_OUT = {"levels_left_out_2d": 2, "levels_left_out_3d": 3}  # each axis, with its dimension
READINGS = SPACE, PRISMS = "space", "prisms"
Value = float | str
Choice = Mapping[str, Value]


def all_axes(choices: Config) -> dict[str, list[Value]]:
    """The config's `choices`, as the values of each axis."""
    return {
        TAU: [*sorted(map(float, choices.get(TAU, []))), DEFAULT],
        **{axis: sorted({0, *choices.get("levels_left_out", [])}) for axis in LEFT_OUT},
        **{
            study: [*sorted(levels), DEFAULT] for study, levels in choices.get("meshes", {}).items()
        },
    }


def every_choice(axes: Mapping[str, list[Value]]) -> list[Choice]:
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


@dataclass(frozen=True)
class OpenChoices:
    """Of one claim."""

    claim: Config
    choices: Config
    pool: Pool

    @cached_property
    def default(self) -> Choice:
        """An axis on which the configured solves agree has their value."""
        own, criterion = self.errors[self.errors.is_configured], MEASURES[self.claim["measure"]][1]
        if criterion == "count":
            return {}
        if criterion == "excess" or "tau" in self.claim:
            sweeps = [s for s in self.claim["study"].split() if s in all_axes(self.choices)]
            return {study: _only(own.level[own.study == study]) for study in sweeps}
        has_tau = self.claim.get("method") != CONTINUOUS_P1
        levels = {axis: 0 for axis, dim in LEFT_OUT.items() if (_dimensions(own) == dim).any()}
        return ({TAU: _only(own.tau)} if has_tau else {}) | levels

    def own(self, choice: Choice) -> Choice:
        """The part of a choice that this claim can depend on."""
        return {
            axis: default if choice[axis] == DEFAULT else choice[axis]
            for axis, default in self.default.items()
        }

    def distinct(self) -> list[Choice]:
        axes = {axis: all_axes(self.choices)[axis] for axis in self.default}
        found = {tuple(own.values()): own for own in map(self.own, every_choice(axes))}
        order = sorted(found, key=lambda key: [float("inf") if v == DEFAULT else v for v in key])
        return [found[key] for key in order]

    def readings(self) -> list[Choice]:
        """Those that change a solve of this claim."""
        own = self.errors[self.errors.is_configured & ~self.errors.family.isin(SIMPLICIAL)]
        found: list[Choice] = []
        if own.study[own.space != COMPLETE].isin(self.choices.get("complete_spaces") or []).any():
            found.append({SPACE: COMPLETE})
        has_prisms = set(own.family) & {CROSSED_PRISMS, DIAGONAL_PRISMS} == {CROSSED_PRISMS}
        if has_prisms and self.choices.get("diagonal_prisms"):
            found.append({PRISMS: DIAGONAL_PRISMS})
        return [{**self.default, **reading} for reading in found if self.default]

    @cached_property
    def errors(self) -> pd.DataFrame:
        return self._covered(self.pool.errors)

    @cached_property
    def rates(self) -> pd.DataFrame:
        rates = self.pool.rates
        return self._covered(rates[rates.quantity.isin(self.claim["quantities"])])

    def evidence(self, choice: Choice) -> Evidence:
        if PRISMS in choice:
            return replace(self, claim=on_diagonal_prisms(self.claim)).evidence(self.default)
        errors = self.errors
        configured = errors[errors.is_configured]
        is_chosen = errors.space.isin(configured.space)
        if SPACE in choice:
            is_chosen = is_chosen.where(
                errors.family.isin(SIMPLICIAL), errors.space == choice[SPACE]
            )
        errors = errors[is_chosen]
        if LEFT_OUT.keys().isdisjoint(choice):
            level = errors.study.map(lambda study: choice.get(study, DEFAULT))
            errors = errors[(errors.level == level) | (errors.is_configured & (level == DEFAULT))]
        elif choice.get(TAU, DEFAULT) == DEFAULT:
            errors = errors.merge(configured[SERIES_COLUMNS].drop(columns=SPACE).drop_duplicates())
        else:
            errors = errors[errors.tau == choice[TAU]]
        for axis, dim in LEFT_OUT.items():
            if left_out := choice.get(axis):
                place = errors.groupby(SERIES_COLUMNS).n.rank("dense", ascending=False)
                errors = errors[(place > left_out) | (_dimensions(errors) != dim)]
        # Dropping only the solve that warned would quietly move the verdict to coarser meshes.
        if errors.warned.any():
            errors = errors[~errors.groupby(SERIES_COLUMNS).warned.transform("any").astype(bool)]
        ends = errors[["study", *SERIES_COLUMNS, "n"]].rename(columns={"n": "n_fine"})
        rates = self.rates.merge(ends)
        if SPACE in choice:  # simplices were solved once, for both spaces
            errors, rates = (table.assign(space=choice[SPACE]) for table in (errors, rates))
        return Evidence(self.claim, errors, rates)

    def _covered(self, table: pd.DataFrame) -> pd.DataFrame:
        claim = self.claim
        table = table[
            table.study.isin(claim["study"].split())
            & table.method.isin([claim.get("method", "voigt"), claim.get("other_method")])
            & table.family.isin([*claim["families"], claim.get("other_family")])
            & table.degree.isin(claim["degrees"])
        ]
        return table[table.tau == claim["tau"]] if "tau" in claim else table


def _dimensions(errors: pd.DataFrame) -> pd.Series:
    return 2 + (errors.plane == "")


def _only(values: pd.Series) -> Value:
    return values.iloc[0].item() if values.nunique() == 1 else DEFAULT
