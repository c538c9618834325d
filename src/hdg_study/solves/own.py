"""Solve the user's own: a formula, a mesh, or a case file."""

import json
from pathlib import Path

import numpy as np

from hdg_elasticity import Mesh, Solution, verify
from hdg_elasticity.case.reader import Case as CaseFile
from hdg_elasticity.case.reader import read_case
from hdg_elasticity.exact.verification import material_of, require_dimension
from hdg_elasticity.policy.driver import solve_to_round_off
from hdg_elasticity.postprocess.probes import probe
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.model import resolve
from hdg_study.meshes.families import BUILT_IN
from hdg_study.planning.cases import NODAL, Case
from hdg_study.solves.formulas import manufactured
from hdg_study.solves.store import Row

_STRESSES = {2: "s11 s22 s12", 3: "s11 s22 s33 s12 s13 s23"}


def errors_row(case: Case, mesh: Mesh) -> tuple[Row, Solution]:
    problem = manufactured(json.loads(case.formula)) if case.formula else case.problem
    require_dimension(problem, mesh.dim, "the mesh")
    plane = case.plane or None
    moduli: Row = {"young": case.young, "poisson": case.poisson} if case.young else {}
    young = material_of(problem, **moduli).law(mesh.dim, plane).young
    tau = case.tau or case.relative_tau * young / mesh.length
    options: Row = {"tau": tau, "plane": plane, "method": case.method, "space": case.space}
    report, solution = verify(problem, mesh, case.degree, **options, **moduli)
    return report | {"plane": case.plane} | _labels(case, solution), solution


def probes_row(case: Case, mesh: Mesh | None) -> tuple[Row, Solution]:
    given = read_case(
        Path(case.case_file), mesh, **({"degree": case.degree} if case.degree else {})
    )
    options: Row = {"degree": 2, "method": "voigt", "space": NODAL, "tau": None} | given.options
    if case.degree:  # the study asks for this degree, which a tolerance would change
        options |= {"degree": case.degree, "tolerance": None, "max_degree": None}
    options |= {key: getattr(case, key) or options[key] for key in ("method", "space", "tau")}
    if case.relative_tau:
        young = max(law.young for law in resolve(given.problem).laws)
        options["tau"] = case.relative_tau * young / given.problem.mesh.length
    if given.body.goal and not (case.degree or case.method or case.tau or case.relative_tau):
        result = given.solved_to_accuracy(progress=False)
        solution, given = result.solution, given.on_mesh_of(result)
        options |= {
            "degree": solution.degree_max,
            "method": given.options.get("method", "hdg-plus"),
        }
    else:
        solution = solve_to_round_off(given.problem, **options)

    row = {key: options[key] for key in ("degree", "method", "space", "tau")} | {
        "plane": solution.fields.model.plane or "",
        "cells": given.problem.mesh.n_cells,
        "trace_dofs": solution.trace_dofs,
        "values": _probed(solution, given) if given.probes else _of_the_body(solution),
    }
    return row | _labels(case, solution), solution


def _labels(case: Case, solution: Solution) -> Row:
    volumes, dim = solution.fields.measures.volume, solution.fields.model.mesh.dim
    is_own = case.family not in BUILT_IN
    return {key: getattr(case, key) for key in ("problem", "family", "n", "level")} | {
        "h": float(volumes.mean() ** (1 / dim)) if is_own else 1 / case.n,
        "relative_tau": case.relative_tau or None,
        "seconds": sum(solution.seconds.values()),
    }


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
