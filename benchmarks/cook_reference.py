"""Compute the references of Cook's membrane: NGSolve, on a mesh graded towards the corners."""

from typing import Any

import ngsolve as ng
from netgen.geom2d import SplineGeometry
from timing import print_header, print_row

CORNERS = ((0, 0), (48, 44), (48, 60), (0, 44))
# Of each example: E, ν, whether in plane stress, the shear traction, and the probe.
EXAMPLES = {
    "cook_plane_stress": (1, 1 / 3, True, 1 / 16, (48, 52)),
    "cook_incompressible": (250, 0.4999, False, 6.25, (48, 60)),
}


def graded_mesh(layers: int) -> Any:
    outline = SplineGeometry()
    points = [outline.AppendPoint(*corner, hpref=1) for corner in CORNERS]
    for index, name in enumerate(("free", "loaded", "free", "clamped")):
        outline.Append(["line", points[index], points[(index + 1) % 4]], bc=name)
    mesh = ng.Mesh(outline.GenerateMesh(maxh=6))
    mesh.RefineHP(layers, factor=0.25)
    return mesh


def rise(mesh: Any, degree: int, example: str) -> float:
    young, poisson, is_thin, traction, probe = EXAMPLES[example]
    mu = young / (2 + 2 * poisson)
    lam = 2 * mu * poisson / (1 - poisson if is_thin else 1 - 2 * poisson)
    space = ng.VectorH1(mesh, order=degree, dirichlet="clamped")
    u, v = space.TnT()
    shear = 2 * mu * ng.InnerProduct(ng.Sym(ng.Grad(u)), ng.Sym(ng.Grad(v)))
    form = ng.BilinearForm((shear + lam * ng.div(u) * ng.div(v)) * ng.dx).Assemble()
    load = ng.LinearForm(traction * v[1] * ng.ds("loaded")).Assemble()
    solution = ng.GridFunction(space)
    solution.vec.data = form.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load.vec
    return solution(mesh(*probe))[1]


def main() -> None:
    print_header("degree and layers", *EXAMPLES)
    for degree in (6, 8, 10):
        mesh = graded_mesh(degree)
        print_row(degree, *(f"{rise(mesh, degree, example):.7g}" for example in EXAMPLES))
