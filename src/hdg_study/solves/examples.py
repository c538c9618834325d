"""Run the benchmarks of examples/ and compare them with their targets."""

from pathlib import Path
from typing import Any

from hdg_elasticity.case.reader import read_case
from hdg_elasticity.output.skin import sample_skin
from hdg_elasticity.policy.cases import solve_cases, worst_case
from hdg_elasticity.policy.driver import solve_to_round_off
from hdg_elasticity.policy.handover.pictured import skin_of
from hdg_study.planning.targets import read_targets


def run_example(case_file: Path, targets: Path, folder: Path) -> list[dict[str, Any]]:
    """Solve the case, leaving a .vtu and a .npz in `folder`."""
    case, stem = read_case(case_file), folder / case_file.name
    solutions = {}
    if case.body.goal:
        result = case.solved_to_accuracy(progress=False)
        solution, skin = result.solution, skin_of(result)
        solutions = {name: own.solution for name, own in result.cases.items()}
    elif case.cases:
        solutions = solve_cases(case.cases, progress=False, **case.options)
        solution = solutions[worst_case(solutions)]
        skin = sample_skin(solution.fields)
    else:
        solution = solve_to_round_off(case.problem, **case.options)
        skin = sample_skin(solution.fields)
    solution.save(stem.with_suffix(".vtu"))
    skin.save(stem.with_suffix(".npz"))

    rows = []
    for row in read_targets(targets):
        if row["case"] == case_file.stem:
            load_case, _, name = row["probe"].rpartition(".")
            own = solutions[load_case] if load_case else solution
            of = getattr(own, row["quantity"])  # a field, or forces by group
            value = of(case.probes[name]) if callable(of) else of[name]
            measured = float(value[int(row["component"]) - 1] if row["component"] else value)
            target = float(row["target"])
            deviation, tolerance = abs(measured / target - 1), float(row["tolerance"])
            sizes = {"cells": len(solution.degrees), "trace_dofs": solution.trace_dofs}
            numbers = {"target": target, "tolerance": tolerance, "measured": measured}
            rows.append(
                row | numbers | {"deviation": deviation, "met": deviation <= tolerance} | sizes
            )
    return rows
