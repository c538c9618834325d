"""What each subcommand does. Each returns its report as plain data."""

import json
from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np

from hdg_elasticity.base.exceptions import InputError, SolverError
from hdg_elasticity.base.notes import pass_on
from hdg_elasticity.base.values import choice, whole_number
from hdg_elasticity.mesh.mesh import Groups

_SOLVE_FLAGS = ("tau", "method", "space", "solver", "postprocess", "tolerance", "max_degree")

# Each action imports only what it needs: meshio, YAML and the mesh checks are slow to load.


def verify(arguments: Namespace) -> dict[str, Any]:
    from hdg_elasticity.exact import verification
    from hdg_elasticity.local.footprint import require_room, solve_bytes
    from hdg_elasticity.local.spaces import checked_spaces
    from hdg_elasticity.mesh.building.families import (
        FAMILIES,
        MAX_N,
        distorted_mesh,
        structured_mesh,
    )

    spaces = checked_spaces(arguments.method, arguments.degree, arguments.space)
    if arguments.mesh is not None:
        from hdg_elasticity.formats.read import read_mesh

        if arguments.n is not None or arguments.distort:
            raise InputError("--n and --distort go with --family, not with --mesh")
        mesh = read_mesh(arguments.mesh, merge_nodes=arguments.merge_nodes)
    else:
        if arguments.n is None:
            raise InputError("--family needs --n, the number of cells along a side")
        name, n = (
            choice(arguments.family, "family", FAMILIES),
            whole_number(arguments.n, "n", 1, MAX_N),
        )
        cell, n_cells = FAMILIES[name].cell, FAMILIES[name].n_cells(n)
        verification.require_dimension(arguments.problem, cell.dim, f"the family {name}")
        needed = solve_bytes(spaces, [(cell, n_cells, n_cells if arguments.distort else 1)])
        require_room(needed, n_cells, spaces.degree)
        mesh = (distorted_mesh if arguments.distort else structured_mesh)(name, n)
    keys = ("young", "poisson", "plane", *_SOLVE_FLAGS)
    options = _given(arguments, *keys)
    report, _ = verification.verify(arguments.problem, mesh, arguments.degree, **options)
    _require_finite(report)
    return report


def solve(arguments: Namespace) -> dict[str, Any]:
    from hdg_elasticity.case.reader import read_case
    from hdg_elasticity.command.outputs import check_outputs, write_outputs, write_report
    from hdg_elasticity.command.report import of_cases, of_solution
    from hdg_elasticity.policy import driver
    from hdg_elasticity.policy.cases import solve_cases, worst_case

    case = read_case(Path(arguments.case), **_given(arguments, *_SOLVE_FLAGS, "accuracy"))
    check_outputs(arguments, case)
    result, results, solutions, worst = None, {}, {}, ""
    try:
        if case.body.goal:
            from hdg_elasticity.command.accuracy_report import of_result

            whole = case.solved_to_accuracy()
            results, worst = whole.cases or {"": whole}, whole.governing.case or ""
            solutions = {name: own.solution for name, own in results.items()}
            arguments.load_case = arguments.load_case or whole.governing.case
            result, case = whole.cases.get(arguments.load_case, whole), case.on_mesh_of(whole)
            solution, report = result.solution, of_result(whole, case, is_brief=not arguments.json)
        elif case.cases:
            solutions = solve_cases(case.cases, **case.options)
            worst = worst_case(solutions)
            arguments.load_case = arguments.load_case or worst
            solution, report = solutions[arguments.load_case], of_cases(solutions, case)
        else:
            solution = driver.solve(case.problem, **case.options)
            solutions, report = {"": solution}, of_solution(solution, case)
    except InputError as error:
        raise InputError(f"{arguments.case}: {error}") from None
    _require_finite(report)
    write_outputs(arguments, solution, case, result)
    if arguments.report is not None:
        write_report(arguments, case, solutions, results, worst)
    return report


def setup(arguments: Namespace) -> dict[str, Any]:
    from hdg_elasticity.case.reader import read_case
    from hdg_elasticity.command.outputs import write_setup
    from hdg_elasticity.problem.model import resolve
    from hdg_elasticity.trust.cut_groups import cut_groups

    case = read_case(Path(arguments.case))
    try:
        write_setup(arguments, case)
        if case.body.geometry and case.body.goal:
            pass_on(cut_groups(resolve(case.problem)))
    except InputError as error:
        raise InputError(f"{arguments.case}: {error}") from None
    return {"cells": case.problem.mesh.n_cells, "plot": arguments.plot}


def _given(arguments: Namespace, *keys: str) -> dict[str, Any]:
    given = {key: value for key in keys if (value := getattr(arguments, key)) is not None}
    if "tau" in given:
        from hdg_elasticity.case.tau import tau_of_flag

        given["tau"] = tau_of_flag(given["tau"])
    return given


def _require_finite(report: dict[str, Any]) -> None:
    try:
        json.dumps(report, allow_nan=False)
    except ValueError:
        raise SolverError("the result overflows: rescale the loads or the stiffness") from None


def info(arguments: Namespace) -> dict[str, Any]:
    from hdg_elasticity.cad.files import is_geometry
    from hdg_elasticity.formats.read import read_mesh
    from hdg_elasticity.mesh.checking.parts import parts_of
    from hdg_elasticity.problem.places import entity_list

    if is_geometry(Path(arguments.mesh)):
        from hdg_elasticity.command.geometry_info import geometry_info

        return geometry_info(arguments)
    for flag in _given(arguments, "unit", "plot", "view", "report"):
        raise InputError(f"--{flag} goes with a geometry, not with a mesh")
    mesh = read_mesh(arguments.mesh, merge_nodes=arguments.merge_nodes)

    def described(groups: Groups) -> dict[str, dict[str, Any]]:
        return {
            name: {"number": groups.number_of(name), f"{groups.kind}s": len(members)}
            for name, members in groups.members.items()
        }

    face_groups = described(mesh.face_groups)
    for name, faces in mesh.face_groups.members.items():
        face_groups[name]["interior"] = int(np.sum(mesh.faces.cells[faces, 1] >= 0))
    smaller = mesh.edge_groups, mesh.point_groups
    is_smaller = {name for groups in smaller for name in groups.members}
    return {
        "dimension": mesh.dim,
        "cells": mesh.n_cells,
        "cell_types": {block.cell.name: len(block.nodes) for block in mesh.blocks},
        "curved": mesh.is_curved,
        "order": mesh.order,
        "curved_cells": int(np.sum(mesh.cell_orders > 1)),
        "parts": parts_of(mesh)[0],
        "coincident_faces": len(mesh.coincident_faces),
        "coordinate_precision": float(mesh.precision.at(mesh.points).max()),
        "plane": mesh.plane,
        "faces": len(mesh.faces),
        "boundary_faces": len(mesh.faces.boundary),
        "lower_corner": mesh.points.min(axis=0).tolist(),
        "upper_corner": mesh.points.max(axis=0).tolist(),
        "group_source": mesh.group_source,
        "cell_groups": described(mesh.cell_groups),
        "face_groups": face_groups,
        **{f"{groups.kind}_groups": described(groups) or None for groups in smaller},
        "unused_groups": [n for n in mesh.face_groups.unused if n not in is_smaller] or None,
        "entities": entity_list(mesh) or None,
    }
