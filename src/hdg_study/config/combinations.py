"""What the schema cannot see: names that are not defined, and keys that do not go together."""

from itertools import product
from math import prod
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.exact.builtin.catalogue import PROBLEMS
from hdg_study.config.files import ConfigError
from hdg_study.meshes.families import BUILT_IN, cell_of, dimension
from hdg_study.planning.cases import (
    CONTINUOUS_METHODS,
    CONTINUOUS_P1,
    OWN_MESH,
    SCOPES,
    Config,
    axes_of,
    expand,
    field_grid,
    grids,
    is_isotropic,
    problem_dimension,
    require_continuous,
)
from hdg_study.planning.studies import count_values, varied

MAX_CASES = 10_000  # in one grid
MAX_LEVEL = 12  # of a family with n = 2^level
_STUDIED = [name for name, problem in PROBLEMS.items() if problem.dim]
_AXES = {"mesh": ("h", "unknowns", "seconds"), "degree": ("unknowns", "seconds"), "tau": ()}
_TOO_FEW = {
    "mesh": "levels: a rate needs two levels or more",
    "tau": "tau: give two values or more",
    "degree": "degrees: give two values or more",
}


def check_combinations(config: Config) -> None:
    _check_definitions(config)
    for problem in config["fields"]:
        _check_grid(field_grid(config, problem), config, f"fields.{problem}", "family")
    for scope in SCOPES:
        kinds: dict[str, bool] = {}
        for name, key, grid in grids(config, scope):
            _check_grid(grid, config, key, "families")
            cases = expand(grid, config)
            if count_values(cases, vary := varied(grid, cases)) < 2:
                raise ConfigError(f"{key}.{_TOO_FEW[vary]}")
            if wrong := [axis for axis in axes_of(grid) if axis not in _AXES[vary]]:
                raise ConfigError(f"{key}.axis: a study that varies {vary} has no axis {wrong[0]}")
            if kinds.setdefault(name, "case" in grid) != ("case" in grid):
                raise ConfigError(f"{key}: one study cannot hold both a `case` and a `problem`")


def _check_definitions(config: Config) -> None:
    for name, problem in config.get("problems", {}).items():
        if name in PROBLEMS:
            raise ConfigError(f"problems.{name}: a built-in problem has this name")
        if "plane" in problem and len(problem["displacement"]) == 3:
            raise ConfigError(f"problems.{name}.plane: {name} is a 3D problem")
    for name, mesh in config.get("meshes", {}).items():
        if name in (*BUILT_IN, OWN_MESH):
            raise ConfigError(f"meshes.{name}: a built-in family has this name")
        if ("geo" in mesh) == ("files" in mesh) or ("files" in mesh and "numbers" in mesh):
            raise ConfigError(f"meshes.{name}: give either `files`, or `geo` with its `numbers`")


def _check_grid(grid: Config, config: Config, key: str, family_key: str) -> None:
    if ("case" in grid) == ("problem" in grid):
        raise ConfigError(f"{key}: give either `problem` or `case`")
    lists = [value for name, value in grid.items() if name not in ("axis", "record")]
    count = prod(len(value) for value in lists if isinstance(value, list))
    if count > MAX_CASES:
        raise ConfigError(f"{key}: this is {count:,} solves, and the limit is {MAX_CASES:,}")
    (_check_case if "case" in grid else _check_problem)(grid, config, key)
    dim = None if "case" in grid else problem_dimension(grid["problem"], config)
    own = config.get("meshes", {})
    for family in grid.get("families", []):
        if family not in (*BUILT_IN, *own):
            known = ", ".join([*own, *BUILT_IN])
            place = f"[{grid['families'].index(family)}]" if family_key == "families" else ""
            raise ConfigError(f"{key}.{family_key}{place}: '{family}' is not one of {known}")
        _check_levels(grid, family, own.get(family, {}), key)
        for is_wrong, reason in (
            (family in BUILT_IN and dim not in (None, dimension(family)), f"is not {dim}D"),
            (family == "gmsh-mixed" and 1 in grid["levels"], "starts at level 2"),
        ):
            if is_wrong:
                raise ConfigError(f"{key}.{family_key}: {family} {reason}")
    _check_methods(grid, key)


def _check_methods(grid: Config, key: str) -> None:
    """What is wrong for a mesh of the user's shows only when that is read."""
    methods, degrees = grid.get("methods", []), grid.get("degrees", [])
    apart = "; a study may be a list of grids, each with its own methods"
    if CONTINUOUS_P1 in methods and degrees != [1]:
        raise ConfigError(f"{key}.degrees: {CONTINUOUS_P1} has degree 1 only; take `continuous`")
    if "hdg-plus" in methods and 0 in degrees:
        raise ConfigError(f"{key}.degrees: only voigt has degree 0{apart}")
    families = grid.get("families", []) if set(methods) & set(CONTINUOUS_METHODS) else []
    for family, degree in product(filter(BUILT_IN.__contains__, families), degrees):
        try:
            require_continuous(cell_of(family) or "mesh of several cell types", degree)
        except InputError as error:
            raise ConfigError(f"{key}.methods: {family}: {error}{apart}") from None


def _check_case(grid: Config, config: Config, key: str) -> None:
    _require_file(grid["case"], f"{key}.case")
    for name in filter(grid.__contains__, ("young", "poisson", "plane")):
        raise ConfigError(f"{key}.{name}: this belongs in the case file")
    if "levels" in grid and "families" not in grid:
        raise ConfigError(f"{key}.levels: these need `families`, to replace the case's mesh")
    if set(grid.get("methods", [])) & set(CONTINUOUS_METHODS):
        raise ConfigError(f"{key}.methods: continuous elements need a `problem`, not a `case`")


def _check_problem(grid: Config, config: Config, key: str) -> None:
    name, own = grid["problem"], config.get("problems", {})
    if name not in (*own, *_STUDIED):
        raise ConfigError(f"{key}.problem: '{name}' is not one of {', '.join([*own, *_STUDIED])}")
    for needed in ("families", "degrees"):
        if needed not in grid:
            raise ConfigError(f"{key}: '{needed}' is a required property")
    if problem_dimension(name, config) == 3 and "plane" in grid:
        raise ConfigError(f"{key}.plane: {name} is a 3D problem")
    if not is_isotropic(own.get(name, {})) and ("young" in grid or "poisson" in grid):
        raise ConfigError(f"{key}: {name} is anisotropic, so it takes no `young` or `poisson`")


def _check_levels(grid: Config, family: str, own: Config, key: str) -> None:
    files = own.get("files", [])
    if "levels" not in grid and not files:
        raise ConfigError(f"{key}: 'levels' is a required property")
    highest = len(files) or MAX_LEVEL
    if max(grid.get("levels", [1])) > highest:
        raise ConfigError(f"{key}.levels: {family} ends at level {highest}")
    for level in grid.get("levels", range(1, highest + 1)) if files else []:
        _require_file(files[int(level) - 1], f"meshes.{family}.files")
    if "geo" in own:
        _require_file(own["geo"], f"meshes.{family}.geo")


def _require_file(path: str, key: str) -> None:
    if not Path(path).is_file():
        raise ConfigError(f"{key}: {path}: no such file")
