"""NGSolve's adaptive loop on a part: BDDC, a recovered stress as the estimate, and bisection.

Prints one JSON object after each solve, until it is stopped.
"""

import json
import sys
from typing import Any

import ngsolve as ng
import numpy as np
from continuous_peer import solved, von_mises_of
from netgen.occ import OCCGeometry

MARKED = 0.25  # of the largest estimate, as in NGSolve's tutorial


def first_mesh(part: dict[str, Any]) -> Any:
    shape = OCCGeometry(part["mesh"]).shape
    for name in ("clamped", "loaded"):
        centre = np.array(part["centres"][name])
        face = min(shape.faces, key=lambda f: np.linalg.norm(centre - list(f.center)))
        face.name = part[name]
    return ng.Mesh(OCCGeometry(shape).GenerateMesh(maxh=20, curvaturesafety=1.5, grading=0.6))


def adapt(part: dict[str, Any], degree: int) -> None:
    mesh = first_mesh(part)
    lattice = [(i / 4, j / 4, 0) for i in range(5) for j in range(5 - i)]
    while True:
        mesh.Curve(degree)
        solution, stress, _ = solved(mesh, part, degree, "bddc", tolerance=1e-6)
        stress = stress.Compile()
        smooth = ng.GridFunction(ng.MatrixValued(ng.H1(mesh, order=degree - 1), symmetric=True))
        smooth.Set(stress)
        von_mises = von_mises_of(smooth)
        points = mesh.MapToAllElements(ng.IntegrationRule(lattice, [0] * len(lattice)), ng.BND)
        along = ng.CF((ng.x, ng.y, ng.z))(points)[:, part["axis"]]
        report = {
            "unknowns": solution.space.ndof,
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
