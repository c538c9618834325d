"""A part that is clamped on one group and pulled on another, and the programs that solve it."""

import json
import sys
from dataclasses import asdict, dataclass, replace
from math import inf
from pathlib import Path

import yaml
from timing import COMMAND, Run, timed

from hdg_study.meshes.geo import mesh_geo
from hdg_study.planning.targets import read_targets

HERE = Path(__file__).parent
BRACKET = HERE.parent / "examples" / "bracket.yaml"
TARGETS = {  # the bracket's, by probe
    row["probe"]: float(row["target"])
    for row in read_targets(BRACKET.with_name("targets.csv"))
    if row["case"] == "bracket"
}
CLEAR_OF_CLAMP = 9.0  # the peers are told that no stress this near to it is the peak
CONTINUOUS_SOLVERS = ("bddc", "sparsecholesky")


@dataclass(frozen=True)
class Part:
    mesh: str
    young: float
    poisson: float
    clamped: str
    loaded: str
    traction: list[float]
    probes: dict[str, list[float]]

    def with_poisson(self, poisson: float) -> "Part":
        return replace(self, poisson=poisson)


def described(case: Path, mesh: Path) -> Part:
    entries = yaml.safe_load(case.read_text(encoding="utf-8"))
    (material,), (clamped, loaded) = entries["materials"].values(), entries["boundaries"]
    traction = entries["boundaries"][loaded]["traction"]
    young, poisson = float(material["young"]), material["poisson"]
    return Part(str(mesh), young, poisson, clamped, loaded, traction, entries["probes"])


def meshed(case: Path, h: float, folder: Path) -> Part:
    """From the .geo beside the case file."""
    mesh = folder / f"{case.stem}-{h}.msh"
    mesh_geo(case.with_suffix(".geo"), mesh, h=h)
    return described(case, mesh)


def our_command(part: Part, degree: int, method: str, solver: str = "auto") -> list[str]:
    case = Path(part.mesh).with_suffix(".yaml")
    entries = {
        "mesh": part.mesh,
        "degree": degree,
        "method": method,
        "solver": solver,
        "materials": {"all": {"young": part.young, "poisson": part.poisson}},
        "boundaries": {
            part.clamped: {"displacement": [0, 0, 0]},
            part.loaded: {"traction": part.traction},
        },
        "probes": part.probes,
    }
    case.write_text(yaml.safe_dump(entries), encoding="utf-8")
    return [COMMAND, "solve", str(case), "--json"]


def run_ours(part: Part, degree: int, method: str, solver: str = "auto") -> Run:
    return timed(our_command(part, degree, method, solver))


def run_continuous(part: Part, degree: int, solver: str, limit: float = 1800) -> Run:
    script = str(HERE / "continuous_peer.py")
    command = [sys.executable, script, json.dumps(asdict(part)), str(degree), solver]
    # NGSolve runs its own threads, and BLAS threads would only compete with them.
    return timed(command, limit, blas_threads=1)


def best_continuous(part: Part, degree: int) -> Run:
    """With the quicker solver. The one that is likely to lose runs only until it has."""
    runs: list[Run] = []
    for solver in CONTINUOUS_SOLVERS[:: 1 if part.poisson < 0.49 else -1]:
        try:
            runs.append(run_continuous(part, degree, solver, runs[0].seconds if runs else 1800))
        except TimeoutError:
            continue
    return min(runs, key=lambda run: run.seconds if run.report["converged"] else inf)
