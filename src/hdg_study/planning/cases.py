"""A case is one solve. A grid of a config expands into cases."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.exact.builtin.catalogue import PROBLEMS
from hdg_study.meshes.families import BUILT_IN, GMSH, n_of_level
from hdg_study.workspace.fingerprint import digest

Config = Mapping[str, Any]

# The second is the first at degree 1, but carries the study's τ, as stored tables have it.
CONTINUOUS_METHODS = CONTINUOUS, CONTINUOUS_P1 = ("continuous", "continuous-p1")
# The highest degree that scikit-fem has for each cell type.
_CONTINUOUS_DEGREES = {
    "triangle": 4,
    "quadrilateral": 20,
    "tetrahedron": 2,
    "hexahedron": 2,
    "prism": 1,
}
CONDITION, ITERATIONS, SECONDS = "condition", "iterations", "seconds"  # what a study may record
OWN_DEGREE = -1  # of a case file that keeps its degree
OWN_MESH = "case"  # the family of a case file that keeps its mesh
RELATIVE_TAU = 3.0  # the solver's default, times E / ℓ
SCOPES = ("studies", "extended")
NODAL, COMPLETE = "nodal", "complete"  # the spaces, the default first
CASE_COLUMNS = [
    *("problem", "method", "family", "n", "degree", "tau", "young", "poisson", "plane"),
    *("space", "tau_form"),
]
SERIES_COLUMNS = [column for column in CASE_COLUMNS if column != "n"]
_ISOTROPIC_KEYS = {"displacement", "traction_on", "plane", "young", "poisson", "density"}
_ISOTROPIC_KEYS |= {"temperature", "expansion"}


@dataclass(frozen=True, order=True)
class Case:
    """What only the user's files can tell, such as E of a case file, is zero or empty."""

    problem: str
    method: str
    family: str
    n: int
    degree: int
    tau: float
    young: float
    poisson: float
    plane: str  # empty in 3D
    space: str = NODAL
    tau_form: str = ""  # in place of τ, if that is no plain number: as `--tau` takes it
    record: str = ""  # names, separated by spaces
    relative_tau: float = 0.0  # in place of τ, until E and ℓ are known
    formula: str = ""  # the user's problem, in JSON
    case_file: str = ""
    mesh_file: str = ""
    level: int = field(default=0, compare=False)

    @property
    def mesh(self) -> str:
        return f"{self.family}_n{self.n}"

    @property
    def is_built_in(self) -> bool:
        return self.family in BUILT_IN and not (self.formula or self.case_file)

    @property
    def name(self) -> str:
        if not self.is_built_in:
            return f"own_{self.mesh}_k{self.degree}_{digest([repr(self).encode()])}"
        values = f"k{self.degree}_tau{self.tau}_E{self.young}_nu{self.poisson}"
        values += "" if self.space == NODAL else f"_{self.space}"
        if self.tau_form or self.record:
            values += f"_{digest([self.tau_form.encode(), self.record.encode()])}"
        return f"{self.problem}_{self.method}_{self.mesh}_{values}_{self.plane or '3d'}"


def grids(config: Config, scope: str) -> Iterator[tuple[str, str, Config]]:
    """Each grid, after the name of its study and its key in the config."""
    for name, study in config[scope].items():
        if isinstance(study, list):
            yield from ((name, f"{scope}.{name}[{i}]", grid) for i, grid in enumerate(study))
        elif study is not None:
            yield name, f"{scope}.{name}", study


def expand(grid: Config, config: Config | None = None) -> list[Case]:
    """`config` is needed only for its `problems` and `meshes`."""
    config = config or {}
    cases = [
        _with_tau(
            replace(posed, method=method, space=space, degree=int(degree), **mesh),
            *tau,
        )
        for method, space, mesh, degree, tau, posed in product(
            grid.get("methods", ["" if "case" in grid else "voigt"]),
            _spaces(grid),
            _meshes(grid, config.get("meshes", {})),
            grid.get("degrees", [OWN_DEGREE]),
            _taus(grid),
            _problems(grid, config),
        )
    ]
    return list(dict.fromkeys(cases))


def axes_of(grid: Config) -> list[str]:
    given = grid.get("axis", [])
    return [given] if isinstance(given, str) else list(given)


def tau_text(tau: Any) -> str:
    """Of a form that is no plain number. `tau_of` reads it back."""
    if isinstance(tau, Mapping):
        return f"{{normal: {tau['normal']}, tangential: {tau['tangential']}}}"
    return str(tau).strip()


def tau_of(case: Case) -> Any:
    """As the solver takes it. Zero if the case has a relative one, or none."""
    parts = re.fullmatch(
        r"\{normal: (?P<normal>.*), tangential: (?P<tangential>.*)\}", case.tau_form
    )
    return parts.groupdict() if parts else case.tau_form or case.tau


def require_continuous(cell: str, degree: int) -> None:
    if cell not in _CONTINUOUS_DEGREES:
        raise InputError(f"scikit-fem has no continuous element on a {cell}")
    highest = _CONTINUOUS_DEGREES[cell]
    if not 1 <= degree <= highest:
        has = f"the degrees 1 to {highest}" if highest > 1 else "only degree 1"
        raise InputError(f"continuous elements on a {cell} have {has}, not {degree}")


def problem_dimension(name: str, config: Config) -> int | None:
    own = config.get("problems", {}).get(name)
    return len(own["displacement"]) if own else PROBLEMS[name].dim


def is_isotropic(problem: Config) -> bool:
    return set(problem) <= _ISOTROPIC_KEYS


def field_grid(config: Config, problem: str) -> Config:
    lists = {"family": "families", "level": "levels", "degree": "degrees"}
    given = {key: value for key, value in config["fields"][problem].items() if value is not None}
    return {"problem": problem} | {lists.get(key, key): [value] for key, value in given.items()}


def field_cases(config: Config) -> dict[str, Case]:
    return {problem: expand(field_grid(config, problem), config)[0] for problem in config["fields"]}


def _problems(grid: Config, config: Config) -> list[Case]:
    """The cases with only their problem and material filled in."""
    blank = Case("", "", "", 0, 0, 0.0, 0.0, 0.0, "")
    if "case" in grid:
        return [replace(blank, problem=Path(grid["case"]).stem, case_file=grid["case"])]
    name = grid["problem"]
    own = config.get("problems", {}).get(name, {})
    plane = grid.get("plane", own.get("plane", "strain"))
    blank = replace(
        blank,
        problem=name,
        plane=plane if problem_dimension(name, config) == 2 else "",
        formula=json.dumps(own, sort_keys=True) if own else "",
    )
    if not is_isotropic(own):
        return [blank]
    known = PROBLEMS["smooth2d" if own else name]
    young = float(grid.get("young", own.get("young", known.young)))
    poissons = grid.get("poisson", [own.get("poisson", known.poisson)])
    return [replace(blank, young=young, poisson=float(poisson)) for poisson in poissons]


def _spaces(grid: Config) -> list[str]:
    """One or a list. A case file has its own."""
    given = grid.get("space", "" if "case" in grid else NODAL)
    return [given] if isinstance(given, str) else list(given)


def _meshes(grid: Config, own: Config) -> Iterator[dict[str, Any]]:
    if "families" not in grid:
        yield {"family": OWN_MESH, "n": 1, "level": 1}
    for family in grid.get("families", []):
        files = own.get(family, {}).get("files", [])
        for level in map(int, grid.get("levels", range(1, len(files) + 1))):
            n = level if files else n_of_level(family, level)
            made = f"results/meshes/{family}_n{n}.msh" if family in own or family in GMSH else ""
            path = files[level - 1] if files else made
            yield {"family": family, "n": n, "level": level, "mesh_file": path}


def _taus(grid: Config) -> list[tuple[Any, float]]:
    """Pairs of an absolute and a relative τ, of which one is zero. A case file has its own."""
    if grid.get("tau"):
        return [(tau, 0.0) for tau in grid["tau"]]
    default = 0.0 if "case" in grid else RELATIVE_TAU
    return [(0.0, float(factor)) for factor in grid.get("relative_tau") or [default]]


def _with_tau(case: Case, tau: Any, relative: float) -> Case:
    if case.method == CONTINUOUS:
        return case
    if not isinstance(tau, int | float):
        return replace(case, tau_form=tau_text(tau))
    tau = float(tau)
    if case.family in BUILT_IN and case.young:  # ℓ = 1
        # Rounded, so that 0.1 E/ℓ at E = 3 and an absolute 0.3 are the same case.
        return replace(case, tau=tau or float(f"{relative * case.young:.15g}"))
    return replace(case, tau=tau, relative_tau=relative)
