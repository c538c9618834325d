"""Free bodies, and supports on points and edges."""

from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, MATERIAL, curved

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh


def stretched(family, n, *sides):
    mesh = hdg.structured_mesh(family, n)
    return replace(mesh, points=mesh.points * sides)


def with_points(mesh, **points):
    for name, point in points.items():
        mesh = hdg.with_group(mesh, name, point=point)
    return mesh


def pulled(dim, stress=1.0):
    along = np.eye(dim)[0] * stress
    return {"xmin": hdg.Traction(-along), "xmax": hdg.Traction(along)}


@pytest.mark.parametrize("solver", ["direct", "iterative"])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_free_body_has_no_mean_motion(family, solver):
    mesh = distorted_mesh(family, 2)
    d = mesh.dim
    problem = hdg.Problem(mesh, MATERIAL, pulled(d), plane="stress" if d == 2 else None, free=True)
    solution = hdg.solve(problem, 1 + np.arange(mesh.n_cells) % 2, solver=solver)
    x = np.array([0.9, 0.2, 0.7][:d])
    assert solution.displacement(x) == pytest.approx((x - 0.5) * [0.5, -0.15, -0.15][:d])
    assert solution.error_estimate < 1e-9


def test_each_part_is_freed_of_what_its_supports_leave():
    square = hdg.structured_mesh("tri", 2)
    points = np.concatenate([square.points + np.array([0, 2 * i]) for i in range(3)])
    cells = np.concatenate([square.blocks[0].nodes + i * len(square.points) for i in range(3)])
    with pytest.warns(UserWarning, match="3 separate parts"):
        mesh = hdg.mesh_from_arrays(points, {"triangle": cells})
    for name, where in {
        "xmin": "x < 0.01 and y < 3.5",
        "wall": "x < 0.01 and y > 3.5",
        "xmax": "x > 0.99",
    }.items():
        mesh = hdg.with_group(mesh, name, faces=where)
    conditions = pulled(2) | {
        "wall": hdg.Displacement([1, None]),
        "pin": hdg.Displacement([7, None]),
    }
    problem = hdg.Problem(
        with_points(mesh, pin=[0, 2.5]), MATERIAL, conditions, plane="stress", free=True
    )
    found = hdg.solve(problem).displacement([[1, 1], [1, 3], [1, 5]])
    np.testing.assert_allclose(found, [[0.25, -0.075], [7.5, -0.075], [1.5, -0.075]])
    conditions["xmax"] = hdg.Traction(["1 + (y - 2.5) / 9", 0])  # the same in total
    with pytest.raises(hdg.InputError, match="the part with the cell"):
        hdg.solve(problem)


@pytest.mark.parametrize(
    ("end", "message"),
    [
        (hdg.Force([10.02, 0]), r"a force \(0.02, 0\) and a moment -0.01 about the origin"),
        (hdg.Force([10, 0], 0.01), r"a force \(0, 0\) and a moment 0.01 about"),
    ],
)
def test_loads_that_do_not_balance_are_refused(end, message):
    conditions = {"xmin": hdg.Force([-10, 0]), "xmax": end}
    problem = hdg.Problem(stretched("quad", 4, 10, 1), MATERIAL, conditions, thickness=3, free=True)
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(problem)


def test_faceting_is_allowed_for():
    def disc(n, pull):
        angles = 2 * np.pi * np.arange(n) / n
        points = np.vstack([np.column_stack([np.cos(angles), np.sin(angles)]), [0, 0]])
        fan = np.column_stack([np.arange(n), (np.arange(n) + 1) % n, np.full(n, n)])
        mesh = hdg.with_group(hdg.mesh_from_arrays(points, {"triangle": fan}), "rim", faces="x < 2")
        return hdg.Problem(mesh, MATERIAL, {"rim": hdg.Traction([0, pull])}, [0, -2], free=True)

    with pytest.warns(UserWarning, match="facets of the mesh can explain"):
        coarse = hdg.solve(disc(16, 1))
    balanced = replace(disc(16, 1), body_force=[0, -2 / np.cos(np.pi / 16)])  # perimeter by area
    assert coarse.max_von_mises == pytest.approx(hdg.solve(balanced).max_von_mises)
    with pytest.raises(hdg.InputError, match="loads that balance"):
        hdg.solve(disc(128, 1.05))


@pytest.mark.parametrize(("family", "method"), [("tri", "hdg-plus"), ("hex", "voigt")])
def test_pins_that_only_stop_rigid_motion_disturb_nothing(family, method):
    mesh = curved(hdg.structured_mesh(family, 2))
    d, vertices = mesh.dim, mesh.points[np.unique(mesh.blocks[0].corners)]
    at = [vertices[np.linalg.norm(vertices - x, axis=1).argmin()] for x in np.eye(d + 1, d, -1)[:d]]
    mesh = hdg.with_group(
        with_points(mesh, **dict(zip("abc", at, strict=False))), "skin", faces="x < 9"
    )
    hot = hdg.Problem(
        mesh, replace(MATERIAL, expansion=1), {"skin": hdg.Pressure(1)}, temperature="sin(3*x*y)"
    )
    pins = {
        name: hdg.Displacement([None] * i + [0.1 * i + 1] * (d - i))
        for i, name in enumerate("abc"[:d])
    }
    free = hdg.solve(replace(hot, free=True), method=method)
    pinned = hdg.solve(replace(hot, boundaries=hot.boundaries | pins), method=method)
    np.testing.assert_allclose(pinned.stress(vertices), free.stress(vertices), atol=1e-9)
    assert pinned.error_estimate == pytest.approx(free.error_estimate)
    assert pinned.displacement(at)[:, -1] == pytest.approx([1, 1.1, 1.2][:d])
    assert np.abs(list(pinned.reactions.values())).max() < 1e-9


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize(("family", "solver"), [("tri", "direct"), ("quad", "iterative")])
def test_a_beam_on_three_points(family, method, solver):
    mesh = with_points(stretched(family, 8, 40, 1), a=[0, 0.5], b=[20, 0.5], c=[40, 0.5])
    conditions = {name: hdg.Displacement([0 if name == "a" else None, 0]) for name in "abc"}
    problem = hdg.Problem(mesh, hdg.Material(1e4, 0), conditions | {"ymax": hdg.Pressure(1)})
    with pytest.warns(UserWarning, match="'a', 'b', 'c'.*no limit"):
        solution = hdg.solve(problem, 4, method=method, solver=solver)
    forces = np.array([solution.reactions[name] for name in "abc"])
    assert forces.sum(axis=0) == pytest.approx([0, 40], abs=1e-6)
    assert forces[:, 1] == pytest.approx([7.5, 25, 7.5], rel=5e-3)
    assert solution.reaction_moments["c"] == pytest.approx(40 * forces[2, 1])
    assert solution.displacement([10, 0.5])[1] == pytest.approx(-1, rel=0.05)  # q L⁴ / (192 E I)


@pytest.mark.parametrize("family", ["tet", "hex", "prism", "pyramid"])
def test_edges_hold_a_linear_field_exactly_and_carry_a_weight(family):
    mesh = hdg.with_group(
        hdg.structured_mesh(family, 1), "rim", edges="z < 0.01 and abs(x - 0.5) > 0.49"
    )
    mesh = with_points(mesh, corner=[0, 0, 1])
    conditions = {"xmin": hdg.Symmetry(), "xmax": hdg.Traction([1, 0, 0])}
    conditions |= {
        "rim": hdg.Displacement([None, None, "0.1*y"]),
        "corner": hdg.Displacement([0, -0.1, None]),
    }
    problem = hdg.Problem(mesh, MATERIAL, conditions)
    assert hdg.solve(problem).displacement([1, 1, 1]) == pytest.approx([0.5, -0.25, -0.05])
    with pytest.warns(UserWarning, match="of 'rim'"):
        heavy = hdg.solve(replace(problem, body_force=[0, 0, -3]), method="hdg-plus")
    np.testing.assert_allclose(
        list(heavy.reactions.values()), [[-1, 0, 0], [0, 0, 3], [0, 0, 0]], atol=1e-10
    )


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"a": hdg.Displacement([0, 0])}, "1 left free"),
        ({"a": hdg.Displacement([0, 0]), "b": hdg.Displacement([0, None])}, "1 left free"),
        ({"a": hdg.Force([1, 0])}, "put the force on faces"),
        ({"a": hdg.Displacement([1, 0]), "xmin": hdg.Symmetry()}, "u1 = 1 at .* held at 0"),
        ({"a": [hdg.Displacement([0, 0]), hdg.Displacement([1, None])]}, "overlap"),
        ({"c": hdg.Displacement([0, 0])}, "of points or edges it has: a, b"),
    ],
)
def test_bad_pins_are_refused(conditions, message):
    mesh = with_points(hdg.structured_mesh("quad", 2), a=[0, 0], b=[1, 0])
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(hdg.Problem(mesh, MATERIAL, conditions))


def test_a_loaded_pin_gets_one_note_and_no_futile_remedy():
    mesh = with_points(hdg.structured_mesh("quad", 2), a=[0, 0], b=[1, 0])
    conditions = {"a": hdg.Displacement([0, 0]), "b": hdg.Displacement([None, 0])}
    with pytest.warns(UserWarning, match="no limit") as notes:
        hdg.solve(hdg.Problem(mesh, MATERIAL, conditions, [0, -1]), 1)
    assert len(notes) == 1


@pytest.mark.filterwarnings("ignore:load passes through")
def test_a_body_sinks_on_a_point_as_in_flamants_solution():
    def sinking(n):
        mesh = with_points(hdg.structured_mesh("quad", n), a=[0.5, 0])
        conditions = {"a": hdg.Displacement([None, 0]), "xmin": hdg.Symmetry()}
        problem = hdg.Problem(mesh, hdg.Material(1, 0), conditions | {"ymax": hdg.Pressure(1)})
        return -hdg.solve(problem).displacement([0.5, 1])[1]

    assert sinking(32) - sinking(16) == pytest.approx(2 / np.pi * np.log(2), rel=0.02)
