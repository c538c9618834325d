"""A part, by NGSolve's continuous elements on the same Gmsh file. Prints one JSON object."""

import json
import sys
from contextlib import redirect_stdout
from typing import Any

import ngsolve as ng
from netgen.read_gmsh import ReadGmsh

MAX_ITERATIONS = 20_000


def solved(
    mesh: Any, part: dict[str, Any], degree: int, solver: str, tolerance: float = 1e-7
) -> tuple[Any, Any, int]:
    """The displacement, the stress and the number of iterations."""
    young, poisson = part["young"], part["poisson"]
    mu, lam = young / (2 + 2 * poisson), young * poisson / ((1 + poisson) * (1 - 2 * poisson))
    # Without the edges, BDDC's coarse space is linear: with them, it is the whole of degree 2.
    flags = {"wb_withedges": False}
    space = ng.VectorH1(mesh, order=degree, dirichlet=part["clamped"], flags=flags)
    u, v = space.TnT()

    def stress(field: Any) -> Any:
        strain = ng.Sym(ng.Grad(field))
        return 2 * mu * strain + lam * ng.Trace(strain) * ng.Id(3)

    form = ng.BilinearForm(space, symmetric=True, condense=degree > 3)
    form += ng.InnerProduct(stress(u), ng.Sym(ng.Grad(v))).Compile() * ng.dx
    bddc = ng.Preconditioner(form, "bddc", inverse="sparsecholesky") if solver == "bddc" else None
    form.Assemble()
    load = ng.LinearForm(ng.CF(tuple(part["traction"])) * v * ng.ds(part["loaded"])).Assemble()
    if bddc:
        inverse = ng.CGSolver(form.mat, bddc.mat, tol=tolerance, maxiter=MAX_ITERATIONS)
    else:
        inverse = form.mat.Inverse(space.FreeDofs(form.condense), inverse="sparsecholesky")
    solution = ng.GridFunction(space)
    solution.vec.data = inverse * load.vec
    if form.condense:
        solution.vec.data += form.harmonic_extension * solution.vec
    return solution, stress(solution), inverse.GetSteps() if bddc else 0


def von_mises_of(stress: Any) -> Any:
    deviator = ng.Deviator(stress)
    return ng.sqrt(1.5 * ng.InnerProduct(deviator, deviator))


def solve(mesh: Any, part: dict[str, Any], degree: int, solver: str) -> dict[str, Any]:
    solution, stress, iterations = solved(mesh, part, degree, solver)
    von_mises = von_mises_of(stress)
    return {
        "unknowns": solution.space.FreeDofs().NumSet(),
        "solver": solver,
        "iterations": iterations,
        "converged": iterations < MAX_ITERATIONS,
        "probes": {
            name: {"displacement": solution(mesh(*x)), "von_mises": von_mises(mesh(*x))}
            for name, x in part["probes"].items()
        },
    }


if __name__ == "__main__":
    described, degree, solver = json.loads(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
    ng.ngsglobals.msg_level = 0
    ng.SetNumThreads(2)
    with redirect_stdout(sys.stderr), ng.TaskManager():
        report = solve(ng.Mesh(ReadGmsh(described["mesh"])), described, degree, solver)
    print(json.dumps(report))
