"""Solve a case file, and take the values at its probes."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from hdg_elasticity import InputError, Mesh, Solution
from hdg_elasticity.case.reader import Case as CaseFile
from hdg_elasticity.case.reader import read_case
from hdg_elasticity.local.stabilisation import stabilisation
from hdg_elasticity.policy.driver import solve_to_round_off
from hdg_elasticity.postprocess.probes import probe
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.model import resolve
from hdg_study.meshes.build import mesh_size
from hdg_study.planning.cases import (
    ITERATIONS,
    NODAL,
    OWN_DEGREE,
    SECONDS,
    Case,
    tau_of,
    tau_text,
)
from hdg_study.solves.costs import recorded_costs
from hdg_study.solves.store import Row

_STRESSES = {2: "s11 s22 s12", 3: "s11 s22 s33 s12 s13 s23"}


def probes_row(case: Case, mesh: Mesh | None) -> tuple[Row, Solution]:
    degree: Row = {} if case.degree == OWN_DEGREE else {"degree": case.degree}
    given = read_case(Path(case.case_file), mesh, **degree)
    if given.cases:
        raise InputError(
            f"{case.case_file}: a study follows one set of loads, and this file has `cases`: "
            "give it a file with the loads at the top level, or use a sweep"
        )
    options: Row = {"degree": 2, "method": "voigt", "space": NODAL, "tau": None} | given.options
    if degree:  # the study asks for this degree, which a tolerance would change
        options |= degree | {"tolerance": None, "max_degree": None}
    options |= {key: getattr(case, key) or options[key] for key in ("method", "space")}
    options["tau"] = tau_of(case) or options["tau"]
    if case.relative_tau:
        young = max(law.young for law in resolve(given.problem).laws)
        options["tau"] = case.relative_tau * young / given.problem.mesh.length
    if ITERATIONS in case.record:
        options["solver"] = "iterative"
    is_changed = degree or case.method or tau_of(case) or case.relative_tau
    if given.body.goal and not (is_changed or case.record.replace(SECONDS, "").strip()):
        solve: Callable[[], Any] = partial(given.solved_to_accuracy, progress=False)
        result = solve()
        solution, given = result.solution, given.on_mesh_of(result)
        options |= {
            "degree": solution.degree_max,
            "method": given.options.get("method", "hdg-plus"),
        }
    else:
        solve = partial(solve_to_round_off, given.problem, **options)
        solution = solve()

    row = {key: options[key] for key in ("degree", "method", "space")} | {
        "plane": solution.fields.model.plane or "",
        "cells": given.problem.mesh.n_cells,
        "h": mesh_size(case.family, case.n, given.problem.mesh),
        "trace_dofs": solution.trace_dofs,
        "seconds": sum(solution.seconds.values()),
        "iterations": solution.iterations,
        "values": _probed(solution, given) if given.probes else _of_the_body(solution),
    }
    row |= recorded_costs(case, given.problem, solution, options, solve)
    tau = stabilisation(options["tau"]).given
    if isinstance(tau, str | dict):
        return row | {"tau": None, "tau_form": case.tau_form or tau_text(tau)}, solution
    return row | {"tau": tau}, solution


def _probed(solution: Solution, given: CaseFile) -> list[Row]:
    """`scale` is the size of the field, at the probe or on average, whichever is larger."""
    fields, dim = solution.fields, given.problem.mesh.dim
    samples = probe(fields, list(given.probes.values()), given.hits)
    stresses = np.column_stack([samples.voigt_stress, voigt.von_mises(samples.stress)])
    volume, young = fields.measures.volume.sum(), min(law.young for law in fields.model.laws)
    kinds = (
        ([f"u{i + 1}" for i in range(dim)], samples.displacement, fields.measures.squared_u.sum()),
        ([*_STRESSES[dim].split(), "von_mises"], stresses, 2 * young * solution.strain_energy),
    )
    return [
        {"probe": name, "quantity": quantity, "value": float(value)}
        | {"scale": float(max(np.abs(values[index]).max(), np.sqrt(squared_norm / volume)))}
        for index, name in enumerate(given.probes)
        for quantities, values, squared_norm in kinds
        for quantity, value in zip(quantities, values[index], strict=True)
    ]


def _of_the_body(solution: Solution) -> list[Row]:
    values = {key: getattr(solution, key) for key in ("strain_energy", "max_von_mises")}
    return [{"probe": "body", "quantity": key, "value": v, "scale": v} for key, v in values.items()]
