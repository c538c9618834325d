"""Random combinations of cells, methods, materials, loads and supports."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, curved
from hypothesis import given, settings
from hypothesis import strategies as st

import hdg_elasticity as hdg
from hdg_elasticity.policy.driver import solve_to_round_off
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.conditions import StressTraction

pytestmark = pytest.mark.filterwarnings("ignore:load passes through")


def drawn(seed):
    """A heated body with the groups wall, end and skin, options to solve it, and the generator."""
    rng = np.random.default_rng(seed)
    family = rng.choice(FAMILIES)
    straight = hdg.structured_mesh(family, 1 if family in ("tet", "pyramid") else 2)
    mesh, d = curved(straight) if rng.random() < 0.5 else straight, straight.dim
    for name, where in {"wall": "x < 0.12", "end": "x > 0.88", "skin": "x < 9"}.items():
        mesh = hdg.with_group(mesh, name, faces=where)
    factor = rng.normal(size=(6, 6))
    material = [
        hdg.Material(3, 0.3, density=2, expansion=0.2),
        hdg.Material(3, 0.4999, density=2, expansion=0.2),
        hdg.Anisotropic(
            factor @ factor.T + np.eye(6), density=2, expansion=rng.random(3), angle=20
        ),
    ][rng.integers(3)]
    flat = {"plane": rng.choice(["strain", "stress"]), "thickness": 0.4} if d == 2 else {}
    options = {
        "degree": rng.integers(2, 4, mesh.n_cells),
        "method": rng.choice(["voigt", "hdg-plus"]),
        "solver": rng.choice(["direct", "iterative"]),
    }
    return hdg.Problem(mesh, material, {}, temperature=1.5, **flat), options, rng


def supported(problem, kind, u):
    """Supports that agree with the displacement u, a matrix on x, unless they slide."""
    mesh, d = problem.mesh, problem.mesh.dim
    held = hdg.Displacement(lambda *x: u @ x)
    if kind == "clamp":
        return replace(problem, boundaries={"wall": held})
    if kind == "slide":
        mesh = hdg.with_group(mesh, "pins", points="x > 0.88 and abs(y - 0.5) > 0.38")
        return replace(problem, mesh=mesh, boundaries={"wall": hdg.Slide(), "pins": held})
    if kind == "three pins":
        corners, pins = ["x + y + z < 0.3", "x - y - z > 0.7", "y - x - z > 0.7"][:d], {}
        for i, where in enumerate(corners):
            mesh = hdg.with_group(mesh, f"pin{i}", points=where)
            pins[f"pin{i}"] = hdg.Displacement(
                [None] * i + [lambda *x, row=row: row @ x for row in u[i:]]
            )
        return replace(problem, mesh=mesh, boundaries=pins)
    if kind == "free":
        return replace(problem, free=True)
    key = "edges" if kind == "edges" and d == 3 else "points"
    return replace(
        problem, mesh=hdg.with_group(mesh, "pins", **{key: "x < 0.12"}), boundaries={"pins": held}
    )


def solved(problem, options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the x1-x2 plane|.*geometry|.*curved cell")
        return solve_to_round_off(problem, **options)


@settings(max_examples=10)
@given(st.integers(0, 2**31), st.sampled_from(["points", "three pins", "edges", "free"]))
def test_a_uniform_strain_is_exact(seed, kind):
    problem, options, rng = drawn(seed)
    d = problem.mesh.dim
    with warnings.catch_warnings(action="ignore"):
        law = problem.materials.law(d, problem.plane)
    stress = rng.normal(size=len(law.root))
    strain = np.linalg.solve(law.matrix, stress) + 1.5 * law.expansion
    u = strain[voigt.INDEX[d]] * (1 + np.eye(d)) / 2
    problem = supported(problem, kind, u)
    solution = solved(
        replace(problem, boundaries=problem.boundaries | {"skin": StressTraction(stress)}), options
    )
    x = rng.uniform(0.2, 0.8, (4, d))
    gaps = solution.displacement(x) - x @ u
    stretches = ((gaps - gaps[0]) * (x - x[0])).sum(axis=1)  # a free body may have moved rigidly
    np.testing.assert_allclose(stretches if kind == "free" else gaps, 0, atol=1e-7)
    np.testing.assert_allclose(solution.stress(x), np.tile(stress, (4, 1)), atol=1e-6)
    assert np.abs([0, *np.ravel(list(solution.reactions.values()))]).max() < 1e-7


@settings(max_examples=10)
@given(st.integers(0, 2**31), st.sampled_from(["clamp", "slide", "points", "three pins", "edges"]))
def test_the_reactions_balance_force_and_moment(seed, kind):
    problem, options, rng = drawn(seed)
    d = problem.mesh.dim
    force, at, moment = rng.normal(size=d), rng.normal(size=d), rng.normal(size=2 * d - 3)
    problem = supported(problem, kind, 0.1 * rng.normal(size=(d, d)))
    loads = problem.boundaries | {"end": hdg.Force(force, moment, at)}
    solution = solved(replace(problem, boundaries=loads, temperature="sin(3*x) + y"), options)
    arm = np.cross(np.resize([*at, 0], 3), np.resize([*force, 0], 3))[-len(moment) :]
    np.testing.assert_allclose(sum(solution.reactions.values()), -force, atol=1e-6)
    np.testing.assert_allclose(
        np.ravel(sum(solution.reaction_moments.values())), -moment - arm, atol=1e-6
    )
