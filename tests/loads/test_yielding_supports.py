"""Mean supports, beds and rigid faces."""

from dataclasses import replace

import numpy as np
import pytest
from building import MATERIAL, annulus, assert_agree, curved, unchecked

import hdg_elasticity as hdg

PLAIN = hdg.Material(1000.0, 0.0)
WAYS = [("voigt", "direct"), ("hdg-plus", "iterative")]
ways = pytest.mark.parametrize(("method", "solver"), WAYS)


def bar(family, sizes, counts):
    """From the origin along x, and centred across it."""
    n = max(counts)
    cube = hdg.structured_mesh(family, n)
    (block,) = cube.blocks
    corners = block.corners[(n * cube.cell_centres < counts).all(axis=1)]
    used, nodes = np.unique(corners, return_inverse=True)
    points = (cube.points[used] * n / counts - [0, 0.5, 0.5][: cube.dim]) * sizes
    mesh = hdg.mesh_from_arrays(points, {block.cell.name: nodes.reshape(corners.shape)})
    for name, x in (("left", 0), ("right", sizes[0])):
        mesh = hdg.with_group(mesh, name, faces=f"abs(x - {x}) < 1e-9")
    for name, y in (("bottom", -sizes[1] / 2), ("top", sizes[1] / 2)):
        mesh = hdg.with_group(mesh, name, faces=f"abs(y - {y}) < 1e-9")
    return mesh


def assert_balanced(solution, scale=1.0):
    """Without a body force."""
    for kinds in (("reactions", "loads"), ("reaction_moments", "load_moments")):
        total = sum(value for kind in kinds for value in getattr(solution, kind).values())
        assert total == pytest.approx(0 * total, abs=1e-7 * scale)


@ways
def test_a_shaft_pivots_in_two_bearings(method, solver):
    mesh = bar("hex", [40, 2, 1], [8, 1, 1])
    conditions = {
        "left": hdg.Mean([0, 0, 0], [0, None, None]),
        "right": hdg.Mean([None, 0, 0]),
        "top": hdg.Force([0, -4, 0]),
    }
    solution = unchecked(hdg.Problem(mesh, PLAIN, conditions), 4, method=method, solver=solver)
    bending, shear = 5 * 4 * 40**3 / (384 * 1000 * 2 / 3), 4 * 40 / (8 * 5 / 6 * 500 * 2)
    assert solution.displacement([20, 0, 0])[1] == pytest.approx(-bending - shear, rel=3e-4)
    assert solution.stress([20, -1, 0])[0] == pytest.approx(4 * 40 / 8 / (2 / 3), rel=2e-3)
    assert solution.reactions["right"] == pytest.approx([0, 2, 0], abs=1e-9)
    assert_balanced(solution)


@ways
@pytest.mark.parametrize("left", [hdg.Mean([0, 0], 0), hdg.Displacement([0, 0])])
def test_a_propped_beam_takes_the_redundant_force_of_beam_theory(left, method, solver):
    """Its prop has also sunk."""
    conditions = {"left": left, "right": hdg.Mean([None, -3]), "top": hdg.Pressure(1e-3)}
    problem = hdg.Problem(bar("quad", [100, 1], [10, 1]), PLAIN, conditions, thickness=2)
    solution = unchecked(problem, 4, method=method, solver=solver)
    expected = 3 / 8 * 0.2 - 3 * (1000 * 2 / 12) * 3 / 100**3
    assert solution.reactions["right"] == pytest.approx([0, expected], rel=1e-4, abs=1e-12)
    assert solution.displacement([100, 0])[1] == pytest.approx(-3, rel=1e-4)
    assert_balanced(solution)


def test_means_stop_a_heated_bar_and_leave_it_free_to_swell():
    material, held = hdg.Material(1000, 0.3, expansion=1e-3), hdg.Mean([0, 0, 0], [0, 0, 0])
    mesh = bar("tet", [5, 2, 1], [1, 1, 1])
    problem = hdg.Problem(mesh, material, {"left": held, "right": held}, temperature=7)
    solution = unchecked(problem, 1)
    assert solution.stress([0, 1, 0.5]) == pytest.approx([-7, 0, 0, 0, 0, 0], abs=1e-8)
    assert solution.displacement([0, 1, 0]) == pytest.approx([0, 1.3 * 7e-3, 0], abs=1e-11)


def test_a_mean_counts_what_another_support_prescribes():
    mesh = hdg.with_group(bar("quad", [4, 1], [2, 1]), "ends", faces=["left", "right"])
    conditions = {"left": hdg.Displacement([0.3, 0]), "ends": hdg.Mean([0.5, None])}
    solution = unchecked(hdg.Problem(mesh, PLAIN, conditions))
    assert solution.displacement([4, 0]) == pytest.approx([0.7, 0], abs=1e-12)
    assert solution.reactions["ends"] == pytest.approx([200, 0], abs=1e-9)


def test_a_mean_rotation_twists_and_bends():
    mesh = bar("hex", [5, 2, 1], [1, 1, 1])
    conditions = {
        "left": hdg.Mean([1, 2, 3], [0, 0, 0]),
        "right": hdg.Mean(rotation=[None, 0.1, 0]),
    }
    solution = unchecked(hdg.Problem(mesh, PLAIN, conditions))
    assert solution.reaction_moments["right"] == pytest.approx([0, 1000 / 6 * 0.02, 0], abs=1e-8)
    assert solution.displacement([5, 0, 0]) == pytest.approx([1, 2, 2.75], abs=1e-3)


@ways
def test_a_beam_on_a_bed_follows_hetenyi(method, solver):
    mesh, stiffness = bar("quad", [200, 1], [20, 1]), 1e-3
    bed = hdg.Spring(normal=stiffness)
    conditions = {"bottom": bed, "left": hdg.Force([0, -0.02]), "right": hdg.Mean([0, None])}
    problem = hdg.Problem(mesh, PLAIN, conditions, thickness=2)
    solution = unchecked(problem, 3, method=method, solver=solver)
    beta, x = (stiffness * 12 / 4000) ** 0.25, np.array([0.0, 15, 60])
    expected = -2 * 0.01 * beta / stiffness * np.exp(-beta * x) * np.cos(beta * x)
    assert solution.displacement(np.outer(x, [1, 0]))[:, 1] == pytest.approx(expected, abs=1e-3)
    assert solution.reactions["bottom"] == pytest.approx([0, 0.02])
    assert_balanced(solution)


@pytest.mark.parametrize("solver", ["direct", "iterative"])
@pytest.mark.parametrize("stiffness", [1e-6, 50, 1e10])
def test_a_block_sinks_into_a_bed_of_any_stiffness(stiffness, solver):
    conditions = {"zmin": hdg.Spring(stiffness), "zmax": hdg.Pressure(2)}
    problem = hdg.Problem(hdg.structured_mesh("tet", 2), PLAIN, conditions)
    solution = unchecked(problem, np.arange(problem.mesh.n_cells) % 2 + 1, solver=solver)
    assert solution.displacement([0.3, 0.2, 1])[2] == pytest.approx(-2 / stiffness - 2e-3)
    assert solution.stress([0.3, 0.2, 0.1]) == pytest.approx([0, 0, -2, 0, 0, 0], abs=1e-4)
    assert solution.reactions["zmin"] == pytest.approx([0, 0, 2], abs=1e-6)


def test_a_bed_on_facets_lets_a_ring_spin():
    mesh = annulus("tri", 1, 2).straightened()
    conditions = {"bore": hdg.Spring(normal=3), "rim": hdg.Force([1, 2], 5)}
    with pytest.raises(hdg.InputError, match="can spin"):
        unchecked(hdg.Problem(mesh, MATERIAL, conditions))
    conditions["rim"] = [conditions["rim"], hdg.Mean(rotation=0)]
    solution = unchecked(hdg.Problem(mesh, MATERIAL, conditions))
    assert solution.reaction_moments == pytest.approx({"bore": 0, "rim": -5}, abs=1e-8)


@pytest.mark.parametrize(("length", "method", "solver"), [(1000, *WAYS[0]), (10, *WAYS[1])])
def test_a_rigid_end_turns_as_beam_theory_says(length, method, solver):
    loads = [hdg.Rigid(), hdg.Force([3, 0, 0], [0, 0, 0.5], at=[length + 2, 1, 0.25])]
    mesh = bar("hex", [length, 2, 1], [5, 1, 1])
    problem = hdg.Problem(mesh, PLAIN, {"left": hdg.Displacement([0, 0, 0]), "right": loads})
    solution = unchecked(problem, method=method, solver=solver)
    motion = solution.rigid_motions["right"]
    turn = np.array([0, 0.75 / (1 / 6), -2.5 / (2 / 3)]) * length / 1000
    centre = np.array([1.5e-3, turn[2] / 2, -turn[1] / 2]) * length
    assert motion["rotation"] == pytest.approx(turn, rel=1e-6, abs=1e-8)
    assert motion["displacement"] == pytest.approx(centre + np.cross(turn, [2, 1, 0.25]), rel=1e-6)
    assert list(solution.reactions) == ["left"]


@pytest.mark.parametrize("family", ["tri", "prism"])
def test_a_rigid_face_acts_as_its_motion_prescribed(family):
    mesh = curved(hdg.structured_mesh(family, 2))
    mesh = hdg.with_group(hdg.with_group(mesh, "wall", faces="x < 0.2"), "end", faces="x > 0.8")
    d, rubber = mesh.dim, hdg.Material(2, 0.499, expansion=0.1)
    load = hdg.Force([1, -2, 0.5][:d], [1, 0, 3][3 - (2 * d - 3) :])
    conditions = {"wall": hdg.Spring(5), "end": [hdg.Rigid(), load]}
    problem = hdg.Problem(mesh, rubber, conditions, [0.5] * d, temperature="x * y")
    solution = unchecked(problem)
    u, turn, at = solution.rigid_motions["end"].values()
    turn = turn if d == 3 else [0, 0, turn]

    def motion(*x):
        return (u + np.cross(turn, np.pad(np.column_stack(x) - at, ((0, 0), (0, 3 - d))))[:, :d]).T

    held = unchecked(replace(problem, boundaries=conditions | {"end": hdg.Displacement(motion)}))
    assert held.reactions["end"] == pytest.approx(solution.loads["end"])
    assert held.reaction_moments["end"] == pytest.approx(solution.load_moments["end"], abs=1e-8)
    assert held.strain_energy == pytest.approx(solution.strain_energy)


def test_a_plane_of_symmetry_holds_the_rigid_face_that_it_cuts():
    def solved(mesh, force, **more):
        held = {"left": hdg.Displacement([0, 0]), "right": [hdg.Rigid(), hdg.Force([force, 0])]}
        return unchecked(hdg.Problem(mesh, MATERIAL, held | more), tau=4)

    whole = solved(bar("quad", [3, 2], [4, 4]), 2)
    half = solved(bar("quad", [3, 1], [4, 2]), 1, bottom=hdg.Symmetry())
    for key in ("displacement", "rotation"):
        expected = whole.rigid_motions["right"][key]
        assert half.rigid_motions["right"][key] == pytest.approx(expected, abs=1e-10)
    assert half.reactions["left"][0] + half.reactions["bottom"][0] == pytest.approx(-1)
    assert_balanced(half)


def test_rigid_ends_pivot_on_their_means_or_float():
    mesh = bar("quad", [10, 1], [3, 1])
    ends = {
        "left": [hdg.Rigid(), hdg.Force(moment=-1)],
        "right": [hdg.Rigid(), hdg.Force(moment=1)],
    }
    pivots = {
        "left": [*ends["left"], hdg.Mean([0, 0])],
        "right": [*ends["right"], hdg.Mean([None, 0])],
    }
    for conditions in (ends, pivots):
        solution = unchecked(hdg.Problem(mesh, PLAIN, conditions, free=conditions is ends))
        turns = [motion["rotation"] for motion in solution.rigid_motions.values()]
        assert turns == pytest.approx([-0.06, 0.06])
    assert solution.rigid_motions["right"]["displacement"] == pytest.approx([0, 0], abs=1e-10)


def test_a_rigid_face_joins_two_parts():
    points = [[x, y] for x in (0, 1, 2, 3) for y in (0, 1)]
    with pytest.warns(UserWarning, match="separate parts"):
        mesh = hdg.mesh_from_arrays(points, {"quadrilateral": [[0, 2, 3, 1], [4, 6, 7, 5]]})
    for name, faces in (("left", "x < 0.1"), ("gap", "abs(x - 1.5) < 0.6"), ("right", "x > 2.9")):
        mesh = hdg.with_group(mesh, name, faces=faces)
    held = {"left": hdg.Displacement([0, 0]), "gap": hdg.Rigid(), "right": hdg.Force([1, 0])}
    assert unchecked(hdg.Problem(mesh, PLAIN, held)).displacement([3, 0])[0] == pytest.approx(2e-3)


def test_further_loads_reuse_the_responses():
    mesh = hdg.structured_mesh("tri", 3)
    mesh = hdg.with_group(mesh, "pad", faces="y > 0.99 and abs(x - 0.5) < 0.2")

    def posed(scale, order):
        conditions = {
            "xmin": hdg.Mean([0.1 * scale, 0], 0),
            "xmax": hdg.Mean([0, -scale]),
            "ymin": [hdg.Spring(tangential=2), hdg.Displacement([None, f"{scale} * x"])],
            "pad": [hdg.Rigid(), hdg.Force([scale, -1], 2)],
        }
        return hdg.Problem(mesh, MATERIAL, dict(list(conditions.items())[::order]))

    discrete = hdg.discretise(posed(1, 1))
    again, alone = discrete.solve(posed(-3, -1)), unchecked(posed(-3, 1))
    assert_agree(again, alone, 2)
    assert_balanced(again)
    for name, changed in (("xmax", hdg.Mean([0, None])), ("pad", hdg.Displacement([0, 0]))):
        with pytest.raises(hdg.InputError, match="supports hold other"):
            discrete.solve(hdg.Problem(mesh, MATERIAL, posed(1, 1).boundaries | {name: changed}))


def test_a_mean_holds_what_a_plane_of_symmetry_leaves():
    held = [hdg.Symmetry(), hdg.Mean([None, 0])]
    conditions = {"xmin": held, "xmax": hdg.Force([1, 2])}
    solution = unchecked(hdg.Problem(hdg.structured_mesh("tri", 2), MATERIAL, conditions))
    assert solution.reactions["xmin"] == pytest.approx([-1, -2])


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"xmin": [hdg.Displacement([0, None]), hdg.Mean([0, 0])]}, "one motion twice"),
        ({"xmin": [hdg.Displacement([0, None]), hdg.Mean([None, 0], 0)]}, "one motion twice"),
        ({"xmin": [hdg.Displacement([0, 0]), hdg.Mean([0, None])]}, "one motion twice"),
        ({"xmin": hdg.Mean([0, 0], 0), "same": hdg.Mean([1, None])}, "'same' and 'xmin'"),
        ({"xmin": [hdg.Rigid(), hdg.Displacement([0, None])]}, "one motion twice"),
        ({"xmin": [hdg.Rigid(), hdg.Mean([0, 0], 0)], "ymin": hdg.Symmetry()}, "one motion twice"),
        ({"xmin": hdg.Mean([0, 0])}, "1 left free; it can spin"),
        ({"xmin": hdg.Mean([0, None], 0)}, "slide along y"),
        ({"xmin": hdg.Spring(normal=1)}, "slide along y"),
        ({"xmin": hdg.Spring(tangential=1)}, "2 left free"),
        ({"xmin": hdg.Rigid()}, "3 left free"),
        ({"xmin": hdg.Spring(1), "xmax": hdg.Rigid(), "ymax": hdg.Rigid()}, "touch at"),
        ({"xmin": hdg.Spring(-1)}, "positive stiffness"),
        ({"xmin": hdg.Spring(1, normal=2)}, "one stiffness"),
        ({"xmin": hdg.Mean([None, None])}, "would do nothing"),
        ({"xmin": hdg.Mean(rotation=[0, 0, 0])}, "1 number"),
    ],
)
def test_bad_supports_are_refused(conditions, message):
    mesh = hdg.with_group(hdg.structured_mesh("tri", 2), "same", faces="x < 0.01")
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(hdg.Problem(mesh, MATERIAL, conditions))
