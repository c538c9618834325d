"""What `solve` reports (docs/case-files.md)."""

from typing import Any

import numpy as np

from hdg_elasticity.case.reader import Case
from hdg_elasticity.policy.cases import safety_factor, worst_case
from hdg_elasticity.policy.tolerance import adaptivity_report
from hdg_elasticity.postprocess.paths import Line, linearised, values_along
from hdg_elasticity.postprocess.probes import probe
from hdg_elasticity.problem.voigt import principal, von_mises
from hdg_elasticity.solving.solution import Solution

OF_ALL_CASES = ("method", "plane", "cells", "seconds")


def of_solution(solution: Solution, case: Case) -> dict[str, Any]:
    return {
        "method": solution.fields.batches[0].spaces.method,
        "degree": solution.degree_max,
        "plane": solution.fields.model.plane,
        "cells": solution.fields.given_mesh.n_cells,
        "trace_dofs": solution.trace_dofs,
        **({} if case.body.goal else adaptivity_report(solution)),
        "error_estimate": solution.error_estimate,
        "relative_error_estimate": solution.relative_error_estimate,
        "strain_energy": solution.strain_energy,
        "max_von_mises": solution.max_von_mises,
        "max_von_mises_at": solution.max_von_mises_at.tolist(),
        "materials": {
            name: {"max_von_mises": value, "at": at.tolist()}
            for name, (value, at) in solution.material_peaks.items()
        },
        "max_displacement": solution.max_displacement,
        "max_displacement_at": solution.max_displacement_at.tolist(),
        "reactions": {name: force.tolist() for name, force in solution.reactions.items()},
        "reaction_moments": {name: m.tolist() for name, m in solution.reaction_moments.items()},
        "loads": {name: force.tolist() for name, force in solution.loads.items()},
        "load_moments": {name: m.tolist() for name, m in solution.load_moments.items()},
        "body_force": solution.body_force.tolist(),
        **_where_they_apply(solution, case),
        "probes": _of_probes(solution, case),
        "solver": solution.solver,
        "iterations": solution.iterations,
        "seconds": solution.seconds,
    }


def of_cases(solutions: dict[str, Solution], case: Case) -> dict[str, Any]:
    """Without an accuracy. It leads with a row for each."""
    reports = {name: of_solution(solution, case) for name, solution in solutions.items()}
    worst = worst_case(solutions)
    summary = [
        {
            "case": name,
            "max_von_mises": solution.max_von_mises,
            "at": solution.max_von_mises_at.tolist(),
            "safety_factor": safety_factor(solution),
        }
        for name, solution in solutions.items()
    ]
    shared = (*OF_ALL_CASES, *["degree", "trace_dofs"] * ("tolerance" not in case.options))
    first = {key: value for key, value in reports[worst].items() if key == "safety_factor"}
    by_case = {
        name: {key: value for key, value in report.items() if key not in OF_ALL_CASES}
        for name, report in reports.items()
    }
    return (
        {"summary": summary, "worst_case": worst, **first}
        | {key: reports[worst][key] for key in shared}
        | {"cases": by_case}
    )


def _of_probes(solution: Solution, case: Case) -> dict[str, dict[str, Any]]:
    if not case.probes:
        return {}
    samples = probe(solution.fields, list(case.probes.values()), case.hits)
    columns = {
        "displacement": samples.displacement,
        "stress": samples.voigt_stress,
        "von_mises": von_mises(samples.stress),
        "principal_stresses": principal(np.nan_to_num(samples.stress)),
    }
    return {
        name: {key: values[index].tolist() for key, values in columns.items()}
        for index, name in enumerate(case.probes)
    }


def _where_they_apply(solution: Solution, case: Case) -> dict[str, Any]:
    """The keys that only some cases have."""
    factor = None if case.body.goal else safety_factor(solution)  # an accuracy has a better one
    report = {
        "safety_factor": factor and {"value": factor, "lowest": None},
        "mass": solution.mass,
        "rigid_motions": {
            name: {key: value.tolist() for key, value in motion.items()}
            for name, motion in solution.rigid_motions.items()
        }
        or None,
        "paths": {name: _of_path(solution, line) for name, line in case.paths.items()} or None,
    }
    return {key: value for key, value in report.items() if value is not None}


def _of_path(solution: Solution, line: Line) -> dict[str, float]:
    columns = values_along(solution.fields, line)
    found = {f"max_{key}": float(np.nanmax(columns[key])) for key in ("displacement", "von_mises")}
    return found | (linearised(solution.fields, line) if line.is_linearised else {})
