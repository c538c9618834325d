"""A study is a named set of cases, with a folder of its own in results/studies/."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from hdg_study.meshes.families import CROSSED_PRISMS, DIAGONAL_PRISMS
from hdg_study.planning.cases import (
    CONTINUOUS,
    SCOPES,
    SECONDS,
    Case,
    Config,
    axes_of,
    expand,
    grids,
)

EVIDENCE = "evidence"  # the scope of the studies that the claims ask for
VARIED = {"mesh": "level", "degree": "degree", "tau": "tau"}


@dataclass(frozen=True)
class Study:
    name: str
    scope: str
    cases: tuple[Case, ...]  # none, if the config drops the study
    vary: str
    is_twin: bool = False  # the diagonal prisms of a study: in its tables, but in no figure
    axes: tuple[str, ...] = ()  # of its figure; by default what it varies

    @property
    def has_probes(self) -> bool:
        """It solves a case file, and so has no errors."""
        return any(case.case_file for case in self.cases)

    @property
    def record(self) -> list[str]:
        return sorted({name for case in self.cases for name in case.record.split()})

    @property
    def is_joined(self) -> bool:
        """Into the tables of its scope. A user's formula or mesh stays out of the paper's."""
        if self.scope == "studies":
            return all(case.is_built_in for case in self.cases)
        return not self.has_probes


def plan_studies(config: Config) -> dict[str, Study]:
    """By folder, which is the study's name unless an earlier scope has taken that."""
    studies: dict[str, Study] = {}
    for scope in filter(config.__contains__, (*SCOPES, EVIDENCE)):
        for name in config[scope]:
            own = [grid for other, _, grid in grids(config, scope) if other == name]
            expanded = [expand(grid, config) for grid in own]
            axes = tuple(dict.fromkeys(axis for grid in own for axis in axes_of(grid)))
            # For all grids alike, so that their seconds mean the same.
            asked = {*({SECONDS} & set(axes)), *(r for grid in own for r in grid.get("record", []))}
            record = " ".join(sorted(asked))
            cases = tuple(sorted({replace(c, record=record) for part in expanded for c in part}))
            vary = varied(own[0], expanded[0]) if own else "mesh"
            folder = f"{scope}-{name}" if name in studies else name
            studies[folder] = Study(name, scope, cases, vary, axes=axes)
    for name in config.get("choices", {}).get("diagonal_prisms") or []:
        twins = {case for grid in twin_grids(config, name) for case in expand(grid, config)}
        if twins and studies[name].is_joined:
            own_folder = f"{name}.{DIAGONAL_PRISMS}"  # no study's name holds a dot
            studies[own_folder] = replace(studies[name], cases=tuple(sorted(twins)), is_twin=True)
    return studies


def twin_grids(config: Config, study: str) -> Iterator[Config]:
    """The study's grids of crossed prisms, on diagonal ones, if the choices ask for that."""
    own = [grid for name, _, grid in grids(config, "studies") if name == study]
    is_asked = study in (config["choices"].get("diagonal_prisms") or [])
    if is_asked and not any(DIAGONAL_PRISMS in grid.get("families", []) for grid in own):
        crossed = (grid for grid in own if CROSSED_PRISMS in grid.get("families", []))
        yield from ({**grid, "families": [DIAGONAL_PRISMS]} for grid in crossed)


def varied(grid: Config, cases: Iterable[Case]) -> str:
    """What the grid says, or else the first of mesh, degree and τ that takes two values."""
    several = (vary for vary in VARIED if count_values(cases, vary) > 1)
    return str(grid.get("vary") or next(several, "mesh"))


def count_values(cases: Iterable[Case], vary: str) -> int:
    if vary == "tau":
        return len({(c.tau, c.relative_tau, c.tau_form) for c in cases if c.method != CONTINUOUS})
    return len({getattr(case, VARIED[vary]) for case in cases})


def paper_settings(config: Config) -> dict[str, object]:
    """The config as the appendix sees it: only the studies that are in results/errors.csv."""
    planned = plan_studies({key: config[key] for key in config if key != "extended"})
    kept = {name: study for name, study in config["studies"].items() if planned[name].is_joined}
    hidden = ("extended", "problems", "meshes", "sweeps")
    return {key: value for key, value in config.items() if key not in hidden} | {"studies": kept}
