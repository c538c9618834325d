"""The further solves that the claims need. The Snakefile imports this, so it needs no NumPy."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from hdg_study.claims.setups import is_papers_setup
from hdg_study.meshes.families import CROSSED_PRISMS, DIAGONAL_PRISMS, SIMPLICIAL
from hdg_study.planning.cases import COMPLETE, CONTINUOUS_P1, Case, Config, expand, grids
from hdg_study.planning.studies import twin_grids

CHOICES_SUFFIX = "-choices"
TENSOR_FORM = "tensor_form"
Grid = dict[str, Any]


def with_solved_prisms(ledger: Config, config: Config) -> dict[str, Any]:
    """A claim on crossed prisms takes the diagonal ones where its studies have only those."""

    def resolved(claim: Config) -> Config:
        own = [grid for name, _, grid in grids(config, "studies") if name in claim["study"].split()]
        solved = {family for grid in own for family in grid.get("families", [])}
        stands_in = DIAGONAL_PRISMS in solved and CROSSED_PRISMS not in solved
        return on_diagonal_prisms(claim) if stands_in else claim

    return {**ledger, "claims": list(map(resolved, ledger["claims"]))}


def on_diagonal_prisms(claim: Config) -> Config:
    families = [DIAGONAL_PRISMS if f == CROSSED_PRISMS else f for f in claim["families"]]
    return {**claim, "families": families}


def evidence_studies(config: Config, ledger: Config) -> dict[str, Any]:
    """`suboptimal`, and each study that a claim reads, again under the other choices."""
    studies: dict[str, Any] = {"suboptimal": config["suboptimal"]}
    read = {name for claim in ledger["claims"] for name in claim["study"].split()}
    for study in sorted(read - {TENSOR_FORM} | {"refinement"}):
        own = [grid for name, _, grid in grids(config, "studies") if name == study]
        studies[study + CHOICES_SUFFIX] = [
            varied
            for grid in (*own, *twin_grids(config, study))
            for varied in _under_choices(study, grid, config["choices"], ledger)
        ] or None
    return studies


def tensor_form_cases(config: Config) -> dict[Case, bool]:
    """Each case to solve in both forms, and whether it has the default τ."""
    cases: dict[Case, bool] = {}
    for grid in config[TENSOR_FORM] or []:
        if taus := config["choices"]["tau"]:
            cases = dict.fromkeys(expand({**grid, "tau": taus}), False) | cases
        cases |= dict.fromkeys(expand(grid), True)
    return dict(sorted(cases.items()))


def _under_choices(study: str, grid: Config, choices: Config, ledger: Config) -> list[Grid]:
    claims = [claim for claim in ledger["claims"] if study in claim["study"].split()]
    claims = [claim for claim in claims if claim["kind"] != "misprint"]  # no choice mends one
    judged = {f for claim in claims for f in (*claim["families"], claim.get("other_family"))}
    grid = {**grid, "families": [family for family in grid["families"] if family in judged]}
    cases = [case for case in expand(grid) if case.tau and is_papers_setup(ledger, study, case)]
    if not cases:
        return []
    taus = {case.tau for case in cases}
    own = {**grid, "poisson": sorted({case.poisson for case in cases}), "tau": sorted(taus)}
    if grid.get("vary") == "tau":
        levels = choices["meshes"].get(study)
        return [own | {"levels": levels}] * bool(levels) + _completed(study, [own], choices)

    varied = dict(own)
    if grid.get("methods") != [CONTINUOUS_P1]:  # it has no τ
        varied["tau"] = sorted(taus | set(map(float, choices["tau"])))
    if any(claim["measure"] == "rate_trend" for claim in claims):
        return _followed(varied, choices) + _completed(study, _followed(own, choices), choices)
    last_two = own | {"levels": sorted(grid["levels"])[-2:]}
    return [*_on_last_levels(varied, choices), *_completed(study, [last_two], choices)]


def _on_last_levels(grid: Grid, choices: Config) -> Iterator[Grid]:
    """A grid for each family and degree, with the levels that `levels_left_out` needs."""
    count = 2 + max(choices["levels_left_out"], default=0)
    for family, degree in product(grid["families"], grid["degrees"]):
        levels = [*range(1, min(grid["levels"])), *sorted(grid["levels"])]
        for stop in choices.get("stop_early") or []:
            if family in stop["families"] and degree in stop["degrees"]:
                levels = [level for level in levels if level <= stop["level"]]
        yield grid | {"families": [family], "degrees": [degree], "levels": levels[-count:]}


def _completed(study: str, own: list[Grid], choices: Config) -> list[Grid]:
    """In complete spaces, on the families where those differ."""
    return [
        grid | {"families": families, "space": COMPLETE}
        for grid in own * (study in (choices.get("complete_spaces") or []))
        if (families := sorted(set(grid["families"]) - set(SIMPLICIAL)))
    ]


def _followed(grid: Grid, choices: Config) -> list[Grid]:
    return [grid, *filter(None, (_refined(grid, trend) for trend in choices["trend"] or []))]


def _refined(grid: Grid, trend: Config) -> Grid | None:
    further = {
        key: [value for value in grid[key] if value in trend.get(key, grid[key])]
        for key in ("families", "degrees", "tau")
    }
    further["levels"] = list(range(max(grid["levels"]) + 1, trend["level"] + 1))
    return grid | further if all(further.values()) else None
