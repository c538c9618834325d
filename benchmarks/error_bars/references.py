"""The peaks of the shoulder and the cross hole, by NGSolve. Two degrees show how far they hold."""

from typing import Any

import ngsolve as ng
import numpy as np
from netgen import occ

MU, LAM = 1 / 2.6, 0.3 / (1.3 * 0.4)


def peak(mesh: Any, degree: int, strain: Any, weight: Any, held: dict[str, str]) -> float:
    """Under a unit pull on the face `end`, along the last axis."""
    mesh.Curve(degree)
    space = ng.VectorH1(mesh, order=degree, **held)
    u, v = space.TnT()
    stress = 2 * MU * strain(u) + LAM * ng.Trace(strain(u)) * ng.Id(3)
    form = ng.BilinearForm(space, symmetric=True)
    form += (weight * ng.InnerProduct(stress, strain(v))).Compile() * ng.dx
    load = ng.LinearForm(weight * v[mesh.dim - 1] * ng.ds("end", bonus_intorder=2)).Assemble()
    solution, matrix = ng.GridFunction(space), form.Assemble().mat
    solution.vec.data = matrix.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load.vec
    deviator, steps = 2 * MU * ng.Deviator(strain(solution)), np.linspace(0, 1, 21)
    lattice = [(a, b, 0) for a in steps for b in (steps if mesh.dim == 3 else [0]) if a + b <= 1]
    rule = ng.IntegrationRule(lattice, [0] * len(lattice))
    von_mises = ng.BoundaryFromVolumeCF(ng.sqrt(1.5 * ng.InnerProduct(deviator, deviator)))
    return float(von_mises(mesh.MapToAllElements(rule, mesh.Boundaries("notch"))).max())


def shoulder(degree: int) -> float:
    """Axisymmetric, and clamped at its thick end."""
    path = occ.WorkPlane().Line(15, name="wall").Rotate(90).Line(20).Rotate(90).Line(3.5)
    face = path.Arc(1.5, -90).Line(23.5).Rotate(90).Line(10, name="end").Close().Face()
    face.edges.Min(occ.X).name = "axis"
    fillet = face.edges.Nearest((10.44, 20.44, 0))
    fillet.name, fillet.maxh = "notch", 0.05
    face.vertices.Nearest((15, 0, 0)).maxh = 0.001
    mesh = ng.Mesh(occ.OCCGeometry(face, dim=2).GenerateMesh(maxh=2))

    def strain(u: Any) -> Any:
        e = ng.Sym(ng.Grad(u))
        return ng.CF((e[0, 0], e[0, 1], 0, e[1, 0], e[1, 1], 0, 0, 0, u[0] / ng.x), dims=(3, 3))

    return peak(mesh, degree, strain, ng.x, {"dirichletx": "wall|axis", "dirichlety": "wall"})


def cross_hole(degree: int) -> float:
    hole = occ.Cylinder((-1, 0, 0), occ.X, r=3, h=12)
    hole.faces.name = "notch"
    shape = occ.Cylinder((0, 0, 0), occ.Z, r=10, h=25) * occ.Box((0, 0, 0), (11, 11, 26)) - hole
    shape.faces.Max(occ.Z).name = "end"
    for name, axis in zip("xyz", (occ.X, occ.Y, occ.Z), strict=True):
        shape.faces.Min(axis).name = name
    shape.edges.Nearest((5, 3, 0)).maxh = 0.4
    mesh = ng.Mesh(occ.OCCGeometry(shape).GenerateMesh(maxh=5, grading=0.45))
    held = {f"dirichlet{name}": name for name in "xyz"}
    return peak(mesh, degree, lambda u: ng.Sym(ng.Grad(u)), 1, held)


if __name__ == "__main__":
    with ng.TaskManager():
        for part, degrees in ((shoulder, (6, 7)), (cross_hole, (4, 5))):
            print(part.__name__, *(f"{part(degree):.6f}" for degree in degrees), flush=True)
