"""Solve a problem with a known solution, built in or the user's formula, and measure the errors.

SymPy, scikit-fem and ARPACK are slow to import, and most jobs need none of them.
"""

import json
from time import perf_counter
from typing import Any

from hdg_elasticity import Mesh, Problem, Solution, verify
from hdg_elasticity.exact.manufactured import ExactSolution
from hdg_elasticity.exact.verification import material_of, posed_exactly, require_dimension
from hdg_elasticity.policy.driver import solve_to_round_off
from hdg_study.meshes.build import mesh_size
from hdg_study.planning.cases import (
    CONDITION,
    CONTINUOUS_METHODS,
    ITERATIONS,
    SECONDS,
    Case,
    tau_of,
)
from hdg_study.solves.store import Row


def errors_row(case: Case, mesh: Mesh) -> tuple[Row, Solution | None]:
    problem: Any = case.problem
    if case.formula:
        from hdg_study.solves.formulas import manufactured

        problem = manufactured(json.loads(case.formula))
    require_dimension(problem, mesh.dim, "the mesh")
    moduli: Row = {"young": case.young, "poisson": case.poisson} if case.young else {}
    material, plane = material_of(problem, **moduli), case.plane or None
    young = material.law(mesh.dim, plane).young
    row: Row = {"problem": case.problem, "plane": case.plane, "young": young}
    row |= {"poisson": moduli.get("poisson"), "h": mesh_size(case.family, case.n, mesh)}
    if case.method in CONTINUOUS_METHODS:
        return row | _continuous_row(case, *posed_exactly(problem, mesh, material, plane)), None

    tau = tau_of(case) or case.relative_tau * young / mesh.length
    options: Row = {"tau": tau, "method": case.method, "space": case.space}
    options["solver"] = "iterative" if ITERATIONS in case.record else "auto"
    report, solution = verify(problem, mesh, case.degree, plane=plane, **options, **moduli)
    row |= {"tau": None if case.tau_form else tau, SECONDS: sum(solution.seconds.values())}
    if case.record:
        from hdg_study.solves.costs import recorded_costs

        _, posed = posed_exactly(problem, mesh, material, plane)
        row |= recorded_costs(
            case,
            posed,
            solution,
            options,
            lambda: solve_to_round_off(posed, case.degree, **options),
        )
    return report | row, solution


def _continuous_row(case: Case, exact: ExactSolution, problem: Problem) -> Row:
    from hdg_study.solves.continuous.solve import solve_continuous
    from hdg_study.solves.costs import condition_number, least_seconds

    start = perf_counter()
    solved = solve_continuous(exact, problem, case.degree)
    row: Row = {SECONDS: perf_counter() - start, "solver": "direct", "tau": case.tau or None}
    row |= {"cells": problem.mesh.n_cells, "trace_dofs": solved.matrix.shape[0], **solved.norms()}
    if CONDITION in case.record:
        row[CONDITION] = condition_number(solved.matrix, solved.factor.solve)
    del solved  # its factor is large
    if SECONDS in case.record:
        row[SECONDS] = least_seconds(lambda: solve_continuous(exact, problem, case.degree))
    return row
