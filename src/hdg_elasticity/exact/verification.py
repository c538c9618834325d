"""Solve a problem with a known solution, and measure the errors."""

from time import perf_counter
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import choice
from hdg_elasticity.exact.builtin.catalogue import PROBLEMS, KnownProblem
from hdg_elasticity.exact.builtin.formulas import FORMULAS
from hdg_elasticity.exact.cell_errors import OwnPostProcess, own_errors, worst_cell_errors
from hdg_elasticity.exact.manufactured import ExactSolution
from hdg_elasticity.exact.own.formula import Manufactured
from hdg_elasticity.local.stabilisation import DEFAULT_TAU, Tau, stabilisation
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.driver import solve_to_round_off
from hdg_elasticity.policy.tolerance import adaptivity_report
from hdg_elasticity.postprocess.norms import l2_errors
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.problem.materials.isotropic import Material
from hdg_elasticity.problem.materials.keys import AnyMaterial
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.solving.solution import Solution


def verify(
    problem: str | Manufactured,
    mesh: Mesh,
    degree: int,
    *,
    tau: Tau = None,
    young: float | None = None,
    poisson: float | None = None,
    plane: str | None = None,
    method: str = "voigt",
    solver: str = "auto",
    postprocess: str | OwnPostProcess = "trace",
    tolerance: float | None = None,
    max_degree: int | None = None,
    progress: bool = True,
    space: str = "nodal",
) -> tuple[dict[str, Any], Solution]:
    """The report that `hdg-elasticity verify --json` prints, and the solution.

    postprocess: may be a function from a cell to its u* at `cell.x`, whose error is then reported.
    """
    require_dimension(problem, mesh.dim, "the mesh")
    material = material_of(problem, young, poisson)
    exact, posed = posed_exactly(problem, mesh, material, plane)
    solution = solve_to_round_off(
        posed,
        degree,
        tau=tau,
        method=method,
        space=space,
        postprocess="trace" if callable(postprocess) else postprocess,
        solver=solver,
        progress=progress,
        tolerance=tolerance,
        max_degree=max_degree,
    )

    start = perf_counter()
    errors: dict[str, Any] = l2_errors(solution.fields.batches, exact.u_and_strain(mesh.dim))
    if tolerance is not None:
        errors |= worst_cell_errors(solution, Field("u", mesh.dim, exact.function("u")))
    if method == "hdg-plus" or not solution.degree_min:  # u* gains no order: it only estimates
        errors |= {key: None for key in errors if "error_ustar" in key}
    if callable(postprocess):
        errors |= own_errors(solution, postprocess, Field("u", mesh.dim, exact.function("u")))
    young = solution.fields.model.laws[0].young  # if anisotropic, a mean over all directions
    report = {
        "problem": problem if isinstance(problem, str) else "manufactured",
        "method": method,
        "space": space,
        "degree": degree,
        "tau": DEFAULT_TAU * young / mesh.length if tau is None else _shown(tau),
        "young": young,
        "poisson": material.poisson if isinstance(material, Material) else None,
        "plane": solution.fields.model.plane,
        "cells": mesh.n_cells,
        "trace_dofs": solution.trace_dofs,
        **adaptivity_report(solution),
        **errors,
        "solver": solution.solver,
        "iterations": solution.iterations,
        "seconds": {**solution.seconds, "errors": perf_counter() - start},
        "notes": [own.as_dict() for own in solution.notes],
    }
    return report, solution


def posed_exactly(
    problem: str | Manufactured, mesh: Mesh, material: AnyMaterial, plane: str | None
) -> tuple[ExactSolution, Problem]:
    """The solution, and the problem that has it: with the face groups `held` and `loaded`."""
    if isinstance(problem, Manufactured):
        exact = problem._exact(material, plane)
        return exact, exact.problem(mesh, False, problem.traction_on)
    exact = ExactSolution(FORMULAS[problem, mesh.dim], material, plane)
    return exact, exact.problem(mesh, PROBLEMS[problem].loaded_base)


def _shown(tau: Tau) -> Any:
    return getattr(tau, "__name__", "a function") if callable(tau) else stabilisation(tau).given


def material_of(
    problem: str | Manufactured, young: float | None = None, poisson: float | None = None
) -> AnyMaterial:
    """The problem's own, but for what is given."""
    own = problem.material if isinstance(problem, Manufactured) else PROBLEMS[problem]
    if isinstance(own, Material | KnownProblem):
        return Material(
            own.young if young is None else young,
            own.poisson if poisson is None else poisson,
            expansion=own.expansion if isinstance(own, Material) else None,
        )
    if young is not None or poisson is not None:
        raise InputError("the material is anisotropic, so it takes no young or poisson")
    return own


def require_dimension(problem: str | Manufactured, dim: int, mesh_name: str) -> None:
    if isinstance(problem, Manufactured):
        name, wanted = "the displacement", problem.dim
    else:
        name = f"the problem {choice(problem, 'the problem', PROBLEMS)}"
        wanted = PROBLEMS[problem].dim or dim
    if wanted != dim:
        raise InputError(f"{name} is {wanted}D, but {mesh_name} is {dim}D")
