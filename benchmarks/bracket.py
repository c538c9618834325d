"""Error against time on the bracket, for us and for continuous elements in two other programs."""

import csv
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from shutil import which

from bracket_figure import draw
from calculix_peer import run_calculix
from part import BRACKET, TARGETS, Part, best_continuous, meshed, run_ours
from timing import Run, print_header, print_row

from hdg_elasticity.runtime.atomic import atomic_path

TABLE, PICTURE = Path("results/benchmark_bracket.csv"), Path("figures/benchmark_bracket.png")
# u3 at the tip, and von Mises at the hole and in the fillet: see bracket_reference.py.
REFERENCE = {
    0.3: (TARGETS["tip"], TARGETS["hole"], TARGETS["fillet"]),
    0.4999: (-0.3157, 153.6, 135.9),
}
QUANTITIES = ("u3", "hole", "fillet")


@dataclass(frozen=True)
class Program:
    name: str
    degree: int
    run: Callable[[Part], Run]
    finest: float  # h


def programs() -> list[Program]:
    def ours(method: str, degree: int, finest: float) -> Program:
        return Program(method, degree, partial(run_ours, degree=degree, method=method), finest)

    def ngsolve(degree: int, finest: float) -> Program:
        return Program("NGSolve", degree, partial(best_continuous, degree=degree), finest)

    found = [ours("hdg-plus", 2, 2), ours("hdg-plus", 3, 3), ours("voigt", 2, 2)]
    found += [ngsolve(2, 2), ngsolve(3, 3), ngsolve(4, 5)]
    if not which("ccx"):
        print("CalculiX is left out, since there is no `ccx`: apt-get install calculix-ccx")
        return found
    return [*found, Program("CalculiX", 2, run_calculix, 2)]


def measure(program: Program, part: Part, h: float) -> dict[str, object]:
    run = program.run(part)
    report = run.report
    tip, hole, fillet = (report["probes"][name] for name in ("tip", "hole", "fillet"))
    values = tip["displacement"][2], hole["von_mises"], fillet["von_mises"]
    errors = [
        value / exact - 1 for value, exact in zip(values, REFERENCE[part.poisson], strict=True)
    ]
    solver = f"{report.get('solver', 'direct')} {report.get('iterations') or ''}".strip()
    setting = {"poisson": part.poisson, "h": h, "program": program.name, "degree": program.degree}
    print_row(*setting.values(), run.cost, solver, *(f"{100 * error:+.2f} %" for error in errors))
    cost = {"seconds": run.seconds, "gigabytes": run.gigabytes, "solver": solver}
    return setting | cost | dict(zip(QUANTITIES, errors, strict=True))


def main() -> None:
    print_header("ν", "h", "program", "degree", "cost", "solver", *QUANTITIES)
    rows, chosen = [], programs()
    with tempfile.TemporaryDirectory() as folder:
        for h in (8, 5, 3, 2):
            part = meshed(BRACKET, h, Path(folder))
            for poisson in REFERENCE:
                own = part.with_poisson(poisson)
                rows += [measure(program, own, h) for program in chosen if h >= program.finest]
        rows.append(measure(chosen[0], meshed(BRACKET, 1.3, Path(folder)), 1.3))
    with atomic_path(TABLE) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    draw(TABLE, PICTURE)
