"""NGSolve's adaptive loop on a part: BDDC, a recovered stress as the estimate, and bisection.

Prints one JSON object after each solve, until it is stopped.
"""

import json
import sys
from typing import Any

import ngsolve as ng
import numpy as np
from netgen.occ import OCCGeometry

MARKED = 0.25  # of the largest estimate, as in NGSolve's tutorial


def first_mesh(part: dict[str, Any]) -> Any:
    shape = OCCGeometry(part["mesh"]).shape
    for name in ("clamped", "loaded"):
        centre = np.array(part["centres"][name])
        min(shape.faces, key=lambda f: np.linalg.norm(centre - list(f.center))).name = name
    return ng.Mesh(OCCGeometry(shape).GenerateMesh(maxh=20, curvaturesafety=1.5, grading=0.6))


def solved_stress(mesh: Any, part: dict[str, Any], degree: int) -> tuple[Any, int]:
    young, poisson = part["young"], part["poisson"]
    mu, lam = young / (2 + 2 * poisson), young * poisson / ((1 + poisson) * (1 - 2 * poisson))
    space = ng.VectorH1(mesh, order=degree, dirichlet="clamped", flags={"wb_withedges": False})
    u, v = space.TnT()

    def stress(field: Any) -> Any:
        strain = ng.Sym(ng.Grad(field))
        return 2 * mu * strain + lam * ng.Trace(strain) * ng.Id(3)

    form = ng.BilinearForm(space, symmetric=True, condense=degree > 3)
    form += ng.InnerProduct(stress(u), ng.Sym(ng.Grad(v))).Compile() * ng.dx
    bddc = ng.Preconditioner(form, "bddc", inverse="sparsecholesky")
    form.Assemble()
    load = ng.LinearForm(ng.CF(tuple(part["traction"])) * v * ng.ds("loaded")).Assemble()
    solution = ng.GridFunction(space)
    solution.vec.data = ng.CGSolver(form.mat, bddc.mat, tol=1e-6, maxiter=20_000) * load.vec
    if form.condense:
        solution.vec.data += form.harmonic_extension * solution.vec
    return stress(solution).Compile(), space.ndof


def adapt(part: dict[str, Any], degree: int) -> None:
    mesh = first_mesh(part)
    lattice = [(i / 4, j / 4, 0) for i in range(5) for j in range(5 - i)]
    while True:
        mesh.Curve(degree)
        stress, unknowns = solved_stress(mesh, part, degree)
        smooth = ng.GridFunction(ng.MatrixValued(ng.H1(mesh, order=degree - 1), symmetric=True))
        smooth.Set(stress)
        von_mises = ng.sqrt(1.5 * ng.InnerProduct(ng.Deviator(smooth), ng.Deviator(smooth)))
        points = mesh.MapToAllElements(ng.IntegrationRule(lattice, [0] * len(lattice)), ng.BND)
        along = ng.CF((ng.x, ng.y, ng.z))(points)[:, part["axis"]]
        report = {
            "unknowns": unknowns,
            "peak": {"von_mises": von_mises(points)[along > part["clear"]].max()},
            "probes": {n: {"von_mises": von_mises(mesh(*x))} for n, x in part["probes"].items()},
        }
        print(json.dumps(report), flush=True)
        gap = ng.InnerProduct(stress - smooth, stress - smooth)
        estimates = np.array(ng.Integrate(gap, mesh, order=2 * degree, element_wise=True))
        mesh.ngmesh.Elements3D().NumPy()["refine"] = estimates > MARKED * estimates.max()
        mesh.ngmesh.Elements2D().NumPy()["refine"] = False
        mesh.Refine()


if __name__ == "__main__":
    ng.ngsglobals.msg_level = 0
    ng.SetNumThreads(2)
    with ng.TaskManager():
        adapt(json.loads(sys.argv[1]), int(sys.argv[2]))
