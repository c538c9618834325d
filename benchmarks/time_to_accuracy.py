"""The time to 1 %, from a geometry. The peers do not know when to stop: each is credited with the
first time from which it stays within the accuracy, until a limit of time or two further steps."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from calculix_peer import run_calculix
from part import BRACKET, CLEAR_OF_CLAMP, HERE, TARGETS, described
from timing import COMMAND, print_header, print_row, timed

from hdg_elasticity.cad.child.session import gmsh_session, run_script

ACCURACY = 0.01
GROOVE = HERE / "parts/groove.yaml"
# Of each part: its script, the axis across its clamp, and its von Mises stresses. The bracket's
# peak is our own, to 0.1 %; the others are independent.
PARTS = {
    BRACKET: (
        BRACKET.with_suffix(".geo"),
        0,
        {"peak": 155.2, "hole": TARGETS["hole"], "fillet": TARGETS["fillet"]},
    ),
    GROOVE: (HERE / "error_bars/groove.geo", 1, {"peak": 66.831}),
}
Step = tuple[float, dict[str, Any]]  # the seconds, and a report


def error_of(report: dict[str, Any], known: dict[str, float]) -> float:
    found = report["probes"] | {"peak": report["peak"]}
    return max(abs(found[name]["von_mises"] / value - 1) for name, value in known.items())


def credited(steps: Iterable[Step], known: dict[str, float]) -> str:
    within, last = [], "no result"
    for seconds, report in steps:
        error = error_of(report, known)
        last = f"{error:.1%} off after {seconds:.1f} s"
        print(f"  {last}", file=sys.stderr)
        within = [*within, f"{seconds:.1f} s"] if error <= ACCURACY else []
        if len(within) == 3:
            break
    return within[0] if within else last


def ngsolve_steps(case: Path, degree: int, folder: Path, limit: float) -> Iterator[Step]:
    script, axis, _ = PARTS[case]
    part = described(case, folder / "part.brep")
    with gmsh_session() as gmsh:
        run_script(gmsh, script, {})
        gmsh.write(part.mesh)
        faces = {
            key: gmsh.model.getEntitiesForPhysicalName(getattr(part, key))
            for key in ("clamped", "loaded")
        }
        centres = {key: gmsh.model.occ.getCenterOfMass(*own[0]) for key, own in faces.items()}
    given = asdict(part) | {"centres": centres, "axis": axis, "clear": CLEAR_OF_CLAMP}
    command = [sys.executable, str(HERE / "adaptive_peer.py"), json.dumps(given), str(degree)]
    start, threads = time.perf_counter(), {"OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | threads) as process:
        timer = threading.Timer(limit, process.kill)
        timer.start()
        try:
            for line in process.stdout or ():
                if line.startswith(b"{"):
                    yield time.perf_counter() - start, json.loads(line)
        finally:
            timer.cancel()
            process.kill()


def calculix_steps(case: Path, folder: Path, limit: float) -> Iterator[Step]:
    """Each mesh is finer on the curved faces. Only its own meshing and solve are counted."""
    part = described(case, folder / "part.msh")
    for per_turn in (12, 18, 27, 40, 60, 90):
        start = time.perf_counter()
        with gmsh_session() as gmsh:
            run_script(gmsh, PARTS[case][0], {})
            options = {"MeshSizeFromCurvature": per_turn, "MeshSizeMax": 8, "MshFileVersion": 2.2}
            for name, value in (options | {"ElementOrder": 2, "HighOrderOptimize": 1}).items():
                gmsh.option.setNumber(f"Mesh.{name}", value)
            gmsh.model.mesh.generate(3)
            gmsh.write(part.mesh)
        meshing, run = time.perf_counter() - start, run_calculix(part)
        yield meshing + run.seconds, run.report
        if 5 * run.seconds > limit:  # as the next mesh would take
            return


def ours(case: Path) -> str:
    run = timed([COMMAND, "solve", str(case), "--accuracy", str(ACCURACY), "--json"])
    off, converged = error_of(run.report, PARTS[case][2]), run.report["converged"]
    return f"{run.cost}, {off:.2%} off" + ", not converged" * (not converged)


def main(programs: Iterable[str] = ("ours", "ngsolve", "calculix"), limit: float = 300) -> None:
    print_header("part", "program", "time to 1 %")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if "ours" in programs:
            for case in PARTS:
                print_row(case.stem, "ours", ours(case))
        for case, (_, _, known) in PARTS.items():
            for degree in (3, 4) if "ngsolve" in programs else ():
                steps = ngsolve_steps(case, degree, folder, limit)
                print_row(case.stem, f"NGSolve, order {degree}", credited(steps, known))
                steps.close()
            if "calculix" in programs:
                print_row(
                    case.stem, "CalculiX", credited(calculix_steps(case, folder, limit), known)
                )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="+", choices=("ours", "ngsolve", "calculix"))
    parser.add_argument("--limit", type=float, default=300, help="for a peer, in seconds")
    main(**vars(parser.parse_args()))
