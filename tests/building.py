"""Meshes and problems that several tests share."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import sympy

import hdg_elasticity as hdg
from hdg_elasticity.exact.builtin.displacements import derive
from hdg_elasticity.exact.manufactured import ExactSolution
from hdg_elasticity.postprocess.norms import l2_errors

ROOT = Path(__file__).parents[1]
FAMILIES_2D, FAMILIES_3D = ["tri", "quad"], ["tet", "hex", "prism", "pyramid"]
FAMILIES = FAMILIES_2D + FAMILIES_3D
MATERIAL = hdg.Material(2.0, 0.3)


def smooth(mesh):
    return f"smooth{mesh.dim}d"


def rebuilt(mesh, points=None):
    """Through the public constructor, with its checks."""
    cells = {block.cell.name: block.nodes for block in mesh.blocks}
    return hdg.mesh_from_arrays(mesh.points if points is None else points, cells)


def in_perspective(mesh):
    """Cells that are not affine, but whose faces stay flat."""
    return replace(
        mesh, points=mesh.points / (1 + mesh.points @ [0.4, 0.2, 0.3][: mesh.dim])[:, None]
    )


def curved(mesh):
    """Second-order cells on a bent cube, which keeps the plane x_d = 0 flat."""
    (block,) = mesh.blocks
    x = (block.cell.node_weights @ mesh.points[block.corners]).reshape(-1, mesh.dim)
    points, nodes = np.unique(x.round(12) + 0.0, axis=0, return_inverse=True)
    shift = 0.08 * np.sin(2.5 * np.roll(points, 1, axis=1))
    shift[:, -1] *= points[:, -1]
    return hdg.mesh_from_arrays(points + shift, {block.cell.name: nodes.reshape(mesh.n_cells, -1)})


def random_polynomial(dim, degree, seed=0):
    rng = np.random.default_rng(seed)
    *x, lam, mu = arguments = sympy.symbols([*"xyz"[:dim], "lam", "mu"])

    def linear():
        return (
            sum(int(a) * b for a, b in zip(rng.integers(1, 5, dim + 1), (1, *x), strict=True)) / 9
        )

    u = [linear() ** degree - linear() ** degree + linear() for _ in x]
    derived = derive(u, x, lam, mu)
    return {name: sympy.lambdify(arguments, value, "numpy") for name, value in derived.items()}


def relative_errors(mesh, formulas, degree, plane=None, **options):
    exact = ExactSolution(formulas, MATERIAL, plane)
    solution = hdg.solve(exact.problem(mesh, loaded_base=True), degree, **options)
    errors = l2_errors(solution.fields.batches, exact.u_and_strain(mesh.dim))
    return {
        key: value / errors["norm_L" if key in ("error_L", "error_stress") else "norm_u"]
        for key, value in errors.items()
        if key.startswith("error")
    }


def cantilever(mesh, material=MATERIAL):
    """Clamped at xmin, with a traction, a pressure and a body force."""
    down = [0.0] * (mesh.dim - 1) + [-1.0]
    conditions = {
        "xmin": hdg.Displacement([0] * mesh.dim),
        "xmax": hdg.Traction(down),
        "ymax": hdg.Pressure("0.5 * x"),
    }
    return hdg.Problem(mesh, material, conditions, body_force=[0.3, *down[1:]])


def assert_agree(first, second, dim, tolerance=1e-7):
    x = np.random.default_rng(0).uniform(0, 1, (20, dim))
    for quantity in ("displacement", "stress"):
        expected = getattr(first, quantity)(x)
        np.testing.assert_allclose(
            getattr(second, quantity)(x), expected, atol=tolerance * np.abs(expected).max()
        )


def unchecked(problem, degree=2, **options):
    """One solve, with no second one to check it."""
    return hdg.discretise(problem, degree, progress=False, **options).solve()


def system_of(problem, degree=1, **options):
    return hdg.discretise(problem, degree, **options).loaded(None)[0].condensation.system


def saved(gmsh, path, **options):
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.write(str(path))
    return hdg.read_mesh(path)


def annulus(family, inner, outer, n=8, turn=1.0, layers=None):
    """Second-order cells that grow with the radius, over that share of a turn."""
    cube = hdg.structured_mesh(family, n)
    (block,) = cube.blocks
    layers = layers or n
    x = block.cell.node_weights @ cube.points[block.corners[n * cube.cell_centres[:, 1] < layers]]
    x[..., 1] *= n / layers
    angle, radius = 2 * np.pi * turn * x[..., 0], inner * (outer / inner) ** x[..., 1]
    x[..., 0], x[..., 1] = radius * np.cos(angle), radius * np.sin(angle)
    points, nodes = np.unique(x.reshape(-1, cube.dim).round(11) + 0.0, axis=0, return_inverse=True)
    mesh = hdg.mesh_from_arrays(points, {block.cell.name: nodes.reshape(len(x), -1)})
    mesh = hdg.with_group(mesh, "bore", faces=f"hypot(x, y) < {1.0001 * inner}")
    return hdg.with_group(mesh, "rim", faces=f"hypot(x, y) > {0.9999 * outer}")
