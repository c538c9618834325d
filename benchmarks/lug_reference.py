"""Compute the references of the lug: scikit-fem's quadratic elements, on ever finer meshes."""

from pathlib import Path

import numpy as np
import skfem
from skfem.helpers import sym_grad
from skfem.models.elasticity import linear_elasticity, linear_stress, plane_stress
from timing import print_header, print_row

import hdg_elasticity as hdg

LUG = Path(__file__).parents[1] / "examples/lug.geo"
FORCE, RADIUS, WIDTH = 20000 / 10, 10, 40  # the force is per thickness
LAME = plane_stress(210e3, 0.3)
PROBES = {"flank": (1.35716, 9.90748), "crown": (20, 0)}


def traction(x: np.ndarray, middle: np.ndarray) -> np.ndarray:
    """(2, edges), at points of the edges with these middles. By statics, the root's is even."""
    pin = 2 * FORCE / (np.pi * RADIUS) * np.maximum(x[0], 0) * x / RADIUS**2
    root = np.outer([-FORCE / WIDTH, 0], middle[0] < -59.99)
    return root + pin * (np.hypot(*middle) < 1.01 * RADIUS)


def forces(basis: skfem.Basis) -> np.ndarray:
    """By Simpson's rule on each edge of the boundary."""
    edges, load = basis.mesh.boundary_facets(), basis.zeros()
    first, last = (basis.nodal_dofs[:, ends] for ends in basis.mesh.facets[:, edges])
    unknowns = first, basis.facet_dofs[:, edges], last
    a, b, c = (basis.doflocs[:, own[0]] for own in unknowns)
    speeds = 4 * b - 3 * a - c, c - a, 4 * b - 3 * c - a
    for own, x, speed, weight in zip(unknowns, (a, b, c), speeds, (1, 4, 1), strict=True):
        np.add.at(load, own, weight / 6 * np.hypot(*speed) * traction(x, b))
    return load


def stresses(geometry: hdg.Geometry, size: float) -> list[float]:
    """Von Mises, at the probes."""
    given = geometry.mesh(2, size)
    mesh = skfem.MeshTri2(given.points.T.copy(), given.blocks[0].nodes.T.copy())
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTriP2()))
    # Three unknowns at the root's corners stop the rigid motions, and carry nothing.
    vertices = mesh.p[:, : mesh.nvertices].T
    low, high = (np.abs(vertices - [-60, y]).sum(axis=1).argmin() for y in (-20, 20))
    held = np.array([*basis.nodal_dofs[:, low], basis.nodal_dofs[0, high]])
    u = skfem.solve(
        *skfem.condense(linear_elasticity(*LAME).assemble(basis), forces(basis), D=held)
    )

    strain, scalar = sym_grad(basis.interpolate(u)), basis.with_element(skfem.ElementTriP2())
    (s11, s12), (_, s22) = linear_stress(*LAME)(strain)
    von_mises = scalar.project(np.sqrt(s11**2 - s11 * s22 + s22**2 + 3 * s12**2))
    return [von_mises[np.abs(scalar.doflocs.T - at).sum(axis=1).argmin()] for at in PROBES.values()]


def main() -> None:
    print_header("size of the cells", *PROBES)
    geometry = hdg.Geometry(LUG, vertices=list(PROBES.values()))
    for size in (1.6, 0.8, 0.4):
        print_row(size, *(f"{value:.2f}" for value in stresses(geometry, size)))
