from dataclasses import replace

import numpy as np
import pytest
from bodies import pipe
from building import FAMILIES, MATERIAL, cantilever, curved
from scipy.spatial.transform import Rotation

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh

SQUARE = hdg.structured_mesh("quad", 4)
HELD = {"xmin": hdg.Displacement([0, 0])}


@pytest.mark.parametrize(
    ("plane", "von_mises", "stretch"),
    [("stress", 1.0, 0.5), ("strain", np.sqrt(1 - 0.3 + 0.09), 0.5 * (1 - 0.09))],
)
def test_uniaxial_tension(plane, von_mises, stretch):
    conditions = {"xmin": hdg.Symmetry(), "ymin": hdg.Symmetry(), "xmax": hdg.Pressure(-1)}
    solution = hdg.solve(hdg.Problem(SQUARE, MATERIAL, conditions, plane=plane), 1)
    np.testing.assert_allclose(solution.stress([0.3, 0.6]), [1, 0, 0], atol=1e-12)
    assert solution.von_mises([1, 1]) == pytest.approx(von_mises)
    assert solution.displacement([1, 0.2])[0] == pytest.approx(stretch)
    np.testing.assert_allclose(solution.reactions["xmin"], [-1, 0], atol=1e-12)


def test_voigt_order_in_3d():
    def shear(x, y, z):
        return y + 2 * z, 3 * z, 0

    mesh = hdg.structured_mesh("hex", 1).with_face_group("skin", lambda *x: True)
    solution = hdg.solve(hdg.Problem(mesh, hdg.Material(2, 0), {"skin": hdg.Displacement(shear)}))
    np.testing.assert_allclose(solution.stress([0.5] * 3), [0, 0, 0, 1, 2, 3], atol=1e-12)
    assert solution.von_mises([0.5] * 3) == pytest.approx(np.sqrt(42))


@pytest.mark.parametrize("family", ["tet", "hex", "prism", "pyramid"])
def test_symmetry_on_oblique_faces(family):
    turn, mesh = Rotation.from_rotvec([0.3, 0.5, -0.7]), distorted_mesh(family, 2)
    conditions = {f"{axis}min": hdg.Symmetry() for axis in "xyz"} | {"xmax": hdg.Pressure(1)}
    solution = hdg.solve(
        hdg.Problem(replace(mesh, points=turn.apply(mesh.points)), MATERIAL, conditions)
    )
    moved = solution.displacement(turn.apply([1.0, 1, 1]))
    np.testing.assert_allclose(moved, turn.apply([-0.5, 0.15, 0.15]), atol=1e-11)


@pytest.mark.parametrize("solver", ["direct", "iterative"])
@pytest.mark.parametrize("family", FAMILIES)
def test_reactions_balance_the_loads(family, solver):
    mesh = distorted_mesh(family, 2)
    solution = hdg.solve(cantilever(mesh), solver=solver)
    total = np.array([0.3, -0.25, 0])[: mesh.dim] - 2 * np.eye(mesh.dim)[-1]
    np.testing.assert_allclose(solution.reactions["xmin"], -total, atol=1e-10)
    np.testing.assert_allclose(sum(solution.loads.values()) + solution.body_force, total)


def test_supports_and_loads_on_interior_faces():
    middle = np.flatnonzero(SQUARE.face_centres(np.arange(len(SQUARE.faces)))[:, 0] == 0.5)
    mesh = replace(SQUARE, face_groups=SQUARE.face_groups.plus("middle", middle))
    loaded = hdg.solve(
        hdg.Problem(mesh, hdg.Material(1, 0), HELD | {"middle": hdg.Traction([1, 0])})
    )
    np.testing.assert_allclose(loaded.stress([[0.2, 0.3], [0.8, 0.3]])[:, 0], [1, 0], atol=1e-12)
    held = hdg.solve(hdg.Problem(mesh, MATERIAL, {"middle": HELD["xmin"]}, body_force=[0, 1]))
    np.testing.assert_allclose(held.reactions["middle"], [0, -1], atol=1e-12)
    with pytest.raises(hdg.InputError, match="interior faces"):
        hdg.solve(hdg.Problem(mesh, MATERIAL, HELD | {"middle": hdg.Pressure(1)}))


def test_a_group_overrides_all_and_loads_add_up():
    mesh = SQUARE.with_cell_group("right", lambda x, y: x > 0.5).with_face_group(
        "end", lambda x, y: x == 1
    )
    materials = {"right": hdg.Material(4, 0), "all": hdg.Material(1, 0)}
    conditions = HELD | {"xmax": hdg.Traction([3, 0]), "end": hdg.Pressure(2)}
    solution = hdg.solve(hdg.Problem(mesh, materials, conditions))
    assert solution.displacement([1, 0.5])[0] == pytest.approx(0.5 + 0.5 / 4)


@pytest.mark.parametrize("family", FAMILIES)
def test_probes_at_every_node_of_a_curved_mesh(family):
    mesh = curved(hdg.structured_mesh(family, 2)).with_face_group("skin", lambda *x: True)
    slope = np.arange(1.0, 1 + mesh.dim**2).reshape(mesh.dim, -1)
    solution = hdg.solve(
        hdg.Problem(mesh, MATERIAL, {"skin": hdg.Displacement(lambda *x: slope @ x)})
    )
    np.testing.assert_allclose(solution.displacement(mesh.points), mesh.points @ slope.T, atol=1e-9)
    with pytest.raises(hdg.InputError, match=r"\(1.2, 1.2.*outside"):
        solution.stress([1.2] * mesh.dim)


def test_probes_on_a_curved_boundary_at_degree_one():
    mesh = curved(hdg.structured_mesh("tri", 2)).with_face_group("skin", lambda *x: True)
    with pytest.warns(UserWarning, match="corners"):
        solution = hdg.solve(
            hdg.Problem(mesh, MATERIAL, {"skin": hdg.Displacement(["y", "2*x"])}), 1
        )
    np.testing.assert_allclose(
        solution.displacement(mesh.points), mesh.points[:, ::-1] * [1, 2], atol=1e-9
    )


def test_the_estimate_follows_the_error():
    report, solution = hdg.verify("smooth2d", hdg.structured_mesh("tri", 8), 2)
    assert solution.error_estimate == pytest.approx(report["error_u"], rel=0.05)


HALVES = SQUARE.with_cell_group("left", lambda x, y: x < 0.5).with_cell_group(
    "low", lambda x, y: y < 0.5
)
BENT = curved(SQUARE).with_face_group("side", lambda x, y: x < 0.1)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (hdg.Problem(SQUARE, MATERIAL, {}), "not held against rigid motion"),
        (
            hdg.Problem(SQUARE, MATERIAL, {"xmin": hdg.Symmetry(), "xmax": hdg.Symmetry()}),
            "1 left free",
        ),
        (hdg.Problem(SQUARE, MATERIAL, {"wall": hdg.Symmetry()}), "'wall'.*xmin, xmax"),
        (hdg.Problem(HALVES, {"left": MATERIAL}, HELD), "8 cells have no material"),
        (hdg.Problem(HALVES, {"left": MATERIAL, "low": hdg.Material(1, 0)}, HELD), "two different"),
        (
            hdg.Problem(
                SQUARE.with_face_group("skin", lambda *x: True),
                MATERIAL,
                HELD | {"skin": hdg.Pressure(1)},
            ),
            "overlap",
        ),
        (hdg.Problem(BENT, MATERIAL, {"side": hdg.Symmetry()}), "flat faces"),
        (
            hdg.Problem(SQUARE, MATERIAL, HELD, [0, "sqrt(x - 0.5)"]),
            r"body_force is not finite at \(",
        ),
        (hdg.Problem(SQUARE, MATERIAL, HELD, [0, float("nan")]), "finite number, not nan"),
        (hdg.Problem(SQUARE, MATERIAL, HELD, [0, 0, 0]), "2 components"),
        (hdg.Problem(SQUARE, MATERIAL, HELD, lambda x, y: x), "must return 2"),
        (
            hdg.Problem(hdg.structured_mesh("hex", 1), MATERIAL, {}, plane="stress"),
            "2D problems only",
        ),
    ],
)
def test_bad_problems_are_refused(problem, message):
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(problem)


@pytest.mark.parametrize(
    ("material", "tau", "message"),
    [
        (hdg.Material(2e5, 0.3), 3, "τ is absolute"),
        (hdg.Material(1, 0.5 - 1e-10), None, "round-off"),
    ],
)
def test_settings_that_lose_digits_are_pointed_out(material, tau, message):
    with pytest.warns(UserWarning, match=message):
        hdg.solve(hdg.Problem(SQUARE, material, HELD), tau=tau)


def test_reactions_balance_on_a_slender_beam():
    square = hdg.structured_mesh("quad", 100)
    strip = square.blocks[0].corners[square.cell_centres[:, 1] < 0.01]
    mesh = hdg.mesh_from_arrays(square.points, {"quadrilateral": strip})
    mesh = mesh.with_face_group("xmin", lambda x, y: x == 0).with_face_group(
        "tip", lambda x, y: x == 1
    )
    solution = hdg.solve(hdg.Problem(mesh, MATERIAL, HELD | {"tip": hdg.Traction([0, 100])}), 3)
    np.testing.assert_allclose(solution.reactions["xmin"], [0, -1], rtol=0, atol=1e-10)


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        ({"mesh": "plate.msh"}, "read_mesh"),
        ({"boundaries": [hdg.Symmetry()]}, "map face groups"),
        ({"boundaries": {"xmin": "fixed"}}, "not 'fixed'"),
        ({"gravity": np.array(9.81)}, "list of 2 components"),
    ],
)
def test_arguments_of_the_wrong_kind(slip, message):
    given = {
        "mesh": hdg.structured_mesh("quad", 1),
        "materials": hdg.Material(1, 0.3, 1),
        "boundaries": {"xmin": hdg.Displacement([0, 0])},
    }
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(hdg.Problem(**(given | slip)))


@pytest.mark.parametrize("slenderness", [300, 2000])
def test_planes_of_symmetry_hold_a_quarter_of_a_thin_pipe(slenderness):
    problem, (radial, _) = pipe("quad", slenderness, 0.3, 1, 80, 2, 0)
    assert radial.error(hdg.solve(problem, 3)) < 1e-3
