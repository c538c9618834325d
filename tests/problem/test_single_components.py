from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, MATERIAL, curved

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh

SQUARE = distorted_mesh("quad", 3)


def only(axis, value, dim=2):
    return hdg.Displacement([value if i == axis else None for i in range(dim)])


def rollers(dim):
    return {f"{name}min": only(axis, 0, dim) for axis, name in enumerate("xyz"[:dim])}


@pytest.mark.parametrize(
    ("solver", "poisson"), [("direct", 0.3), ("iterative", 0.3), ("iterative", 0.499)]
)
@pytest.mark.parametrize("family", FAMILIES)
def test_tension_on_rollers_is_exact(family, solver, poisson):
    mesh = distorted_mesh(family, 2)
    dim, x = mesh.dim, np.array([0.9, 0.4, 0.7])[: mesh.dim]
    conditions = rollers(dim) | {"xmax": only(0, 0.02, dim)}
    plane = "stress" if dim == 2 else None
    problem = hdg.Problem(mesh, hdg.Material(2, poisson), conditions, plane=plane)
    solution = hdg.solve(problem, 1, solver=solver)
    atol = 1e-13 if solver == "direct" else 1e-8
    strain = 0.02 * np.array([1, -poisson, -poisson])[:dim]
    np.testing.assert_allclose(solution.displacement(x), strain * x, rtol=0, atol=atol)
    np.testing.assert_allclose(solution.stress(x)[1:], 0, atol=atol)
    for group, force in (("xmax", 0.04), ("xmin", -0.04), ("ymin", 0)):
        np.testing.assert_allclose(solution.reactions[group], force * np.eye(dim)[0], atol=atol)


def test_a_traction_acts_on_the_free_component():
    """Simple shear and a stretch, u = (x / 10, x / 5), with E = 2 and ν = 0."""
    conditions = {
        "xmin": hdg.Displacement([0, 0]),
        "xmax": [only(0, 0.1), hdg.Traction([None, 0.2])],
        "ymin": [only(1, "x / 5"), hdg.Traction([-0.2, 0])],
        "ymax": hdg.Traction([0.2, 0]),
    }
    solution = hdg.solve(hdg.Problem(SQUARE, hdg.Material(2, 0), conditions), 1)
    np.testing.assert_allclose(solution.stress([0.7, 0.4]), [0.2, 0, 0.2], atol=1e-13)
    np.testing.assert_allclose(solution.reactions["xmax"], [0.2, 0], atol=1e-13)
    np.testing.assert_allclose(solution.loads["xmax"], [0, 0.2], atol=1e-13)


@pytest.mark.parametrize("family", ["tri", "hex"])
def test_reactions_balance_with_a_pressure_on_a_curved_roller(family):
    mesh = curved(hdg.structured_mesh(family, 2))
    mesh = mesh.with_face_group("base", lambda *x: x[-1] == 0)
    mesh = mesh.with_face_group("side", lambda *x: (x[0] > 0.95) & (x[-1] > 0))
    conditions = {
        "base": hdg.Displacement([0] * mesh.dim),
        "side": [only(0, 0.01, mesh.dim), hdg.Pressure("1 + y")],
    }
    solution = hdg.solve(hdg.Problem(mesh, MATERIAL, conditions, [0.3] * mesh.dim))
    total = sum(solution.reactions.values()) + solution.loads["side"] + solution.body_force
    np.testing.assert_allclose(total, 0, atol=1e-11)
    assert solution.loads["side"][0] < -1
    assert not solution.reactions["side"][1:].any()


def test_one_component_on_interior_faces():
    mesh = hdg.structured_mesh("tri", 4)
    middle = np.flatnonzero(mesh.face_centres(np.arange(len(mesh.faces)))[:, 0] == 0.25)
    mesh = replace(mesh, face_groups=mesh.face_groups.plus("middle", middle))
    conditions = rollers(2) | {"middle": only(0, 0.1), "xmax": hdg.Traction([0.5, 0])}
    solution = hdg.solve(hdg.Problem(mesh, hdg.Material(2, 0), conditions), 1)
    np.testing.assert_allclose(solution.stress([[0.1, 0.3], [0.8, 0.3]])[:, 0], [0.8, 0.5])
    np.testing.assert_allclose(solution.reactions["middle"], [0.3, 0], atol=1e-12)


def test_two_groups_hold_one_face_between_them():
    mesh = SQUARE.with_face_group("again", lambda x, y: x == 0)
    apart, together = (
        hdg.solve(hdg.Problem(mesh, MATERIAL, conditions, [1, 2]))
        for conditions in (
            {"xmin": only(0, "y"), "again": only(1, 0.3)},
            {"xmin": hdg.Displacement(["y", 0.3])},
        )
    )
    np.testing.assert_allclose(apart.displacement([1, 1]), together.displacement([1, 1]))
    np.testing.assert_allclose(apart.reactions["again"], [0, -2], atol=1e-11)


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"xmin": only(0, 0), "xmax": only(0, 1)}, "1 left free; it can slide along y"),
        ({"xmin": only(1, 0), "ymin": only(0, 0)}, r"\(1 left free\)"),  # turning about a corner
        ({"xmin": hdg.Displacement([None, None])}, "every component free"),
        (rollers(2) | {"xmax": [only(0, 1), hdg.Traction([1, 1])]}, "acts along x"),
        (rollers(2) | {"xmax": [only(0, 1), only(0, 2)]}, "overlap"),
        (rollers(2) | {"xmax": [only(1, 1), hdg.Symmetry()]}, "overlap"),
    ],
)
def test_bad_supports_are_refused(conditions, message):
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(hdg.Problem(SQUARE, MATERIAL, conditions))


def test_an_array_may_leave_a_component_free():
    rollers = {"xmin": hdg.Displacement(np.array([0, None])), "ymin": hdg.Displacement((None, 0))}
    rollers["xmax"] = hdg.Traction(np.array([2.0, 0]))
    problem = hdg.Problem(
        hdg.structured_mesh("quad", 1), hdg.Material(1, 0.25), rollers, plane="stress"
    )
    np.testing.assert_allclose(hdg.solve(problem).displacement([1, 1]), [2, -0.5])
