from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, MATERIAL, rebuilt

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.build import build_mesh
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.mesh.building.raw import RawBlock, RawMesh
from hdg_elasticity.reference.cells import QUAD

SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
CUBE = [[*corner, z] for z in (0, 1) for corner in SQUARE]
TWO_SQUARES = [*SQUARE, [1, 0], [2, 0], [2, 1], [1, 1]]


@pytest.mark.parametrize("family", FAMILIES)
def test_sound_meshes_pass_at_any_scale_and_aspect(family):
    mesh = distorted_mesh(family, 3)
    for scale in ([1, 1, 1], [1e-9] * 3, [1e6] * 3, [1e3, 1, 1e-1]):
        assert rebuilt(mesh, mesh.points * scale[: mesh.dim]).n_cells == mesh.n_cells


@pytest.mark.parametrize(
    ("points", "cells", "message"),
    [
        (SQUARE, {"quadrilateral": [[0, 1, 3, 2]]}, r"at \(0.5, 0.5\) is tangled"),
        (SQUARE, {"quadrilateral": [[0, 1, 2, 2]]}, "one node twice"),
        ([[0, 0], [1, 1], [2, 2]], {"triangle": [[0, 1, 2]]}, "flat"),
        (SQUARE, {"triangle": [[0, 1, 2], [1, 2, 0]]}, "duplicate"),
        (SQUARE * 2, {"quadrilateral": [[0, 1, 2, 3], [4, 5, 6, 7]]}, "duplicate"),
        (SQUARE, {"triangle": [[0, 1, 2], [0, 1, 3]]}, "same side"),
        (SQUARE, {"triangle": [[0, 1, 7]]}, "node 7"),
        (SQUARE, {"pentagon": [[0, 1, 2]]}, "pentagon"),
        ([[0, 0], [1, 0], [np.nan, 1]], {"triangle": [[0, 1, 2]]}, "not finite"),
        ([[0, 0, 0], [1, 0, 0], [0, 1, 1]], {"triangle": [[0, 1, 2]]}, "surface in 3D"),
        (
            [*SQUARE, [2, 0], [2, 0.4], [1, 0.4], [2, 1]],
            {"quadrilateral": [[0, 1, 2, 3], [1, 4, 5, 6], [6, 5, 7, 2]]},
            "hanging nodes",
        ),
        (
            [*SQUARE, [2, 0.5], [1, 0.5]],
            {"quadrilateral": [[0, 1, 2, 3]], "triangle": [[1, 4, 5], [5, 4, 2]]},
            "hanging nodes",
        ),
        (
            [*CUBE, [0.5, 0.5, 2]],
            {"hexahedron": [range(8)], "tetrahedron": [[4, 5, 6, 8], [4, 6, 7, 8]]},
            "meets triangles",
        ),
        (
            [*SQUARE, *np.add(SQUARE, 0.3)],
            {"quadrilateral": [[0, 1, 2, 3], [4, 5, 6, 7]]},
            "overlap",
        ),
    ],
)
def test_bad_meshes_are_refused(points, cells, message):
    with pytest.raises(hdg.InputError, match=message):
        hdg.mesh_from_arrays(points, cells)


def test_a_crack_opens():
    mesh = hdg.structured_mesh("quad", 4)
    cells, points = mesh.blocks[0].corners.copy(), list(mesh.points)
    for node in np.flatnonzero((mesh.points[:, 1] == 0.5) & (mesh.points[:, 0] < 0.5)):
        cells[(cells == node) & (mesh.cell_centres[:, 1:] > 0.5)] = len(points)
        points.append(mesh.points[node])
    with pytest.warns(UserWarning, match="one part, but has 2 pair"):
        cracked = hdg.mesh_from_arrays(points, {"quadrilateral": cells})
    cracked = cracked.with_face_group("base", lambda x, y: y == 0).with_face_group(
        "top", lambda x, y: y == 1
    )
    conditions = {"base": hdg.Displacement([0, 0]), "top": hdg.Traction([0, 1])}
    solution = hdg.solve(hdg.Problem(cracked, MATERIAL, conditions))
    below, above = solution.displacement([[0.05, 0.499], [0.05, 0.501]])[:, 1]
    assert above - below > 1


@pytest.mark.parametrize("second", [[4, 5, 6, 7], [4, 5, 6, 2]], ids=["loose", "hinged"])
def test_every_part_must_be_held(second):
    with pytest.warns(UserWarning, match="2 separate parts"):
        mesh = hdg.mesh_from_arrays(TWO_SQUARES, {"quadrilateral": [[0, 1, 2, 3], second]})
    mesh = mesh.with_face_group("wall", lambda x, y: x == 0)
    with pytest.raises(hdg.InputError, match=r"2 parts.*\(1.5, 0.5\).*not held"):
        hdg.solve(hdg.Problem(mesh, MATERIAL, {"wall": hdg.Displacement([0, 0])}))


def layers(family, heights, loose_at=None):
    """A structured mesh of len(heights) − 1 layers, with new nodes above the level `loose_at`."""
    n = len(heights) - 1
    mesh = hdg.structured_mesh(family, n)
    points, cells = mesh.points.copy(), mesh.blocks[0].corners.copy()
    points[:, -1] = np.interp(points[:, -1], np.linspace(0, 1, n + 1), heights)
    if loose_at:
        cells[mesh.cell_centres[:, -1] > loose_at / n] += len(points)
    return np.concatenate([points, points]), {mesh.blocks[0].cell.name: cells}


@pytest.mark.parametrize("heights", [(0, 1, 1 + 1e-6), (0, 1e-5, 1, 1 + 1e-5), (0, 1, 1.0001, 2)])
@pytest.mark.parametrize("family", FAMILIES)
def test_thin_layers_are_no_cracks_but_can_be_loose(family, heights):
    joined = hdg.mesh_from_arrays(*layers(family, heights))
    assert not len(joined.coincident_faces)
    on_level = np.isclose(
        joined.face_centres(np.arange(len(joined.faces)))[:, -1], heights[1], 0, 1e-12
    )
    with pytest.warns(UserWarning, match=f"2 separate parts and {on_level.sum()} pair"):
        hdg.mesh_from_arrays(*layers(family, heights, loose_at=1))
    merged = hdg.mesh_from_arrays(*layers(family, heights, loose_at=1), merge_nodes=True)
    assert (len(merged.faces), len(merged.points)) == (len(joined.faces), len(joined.points))


def test_merging_bridges_the_rounding_but_no_real_gap():
    cells = {"quadrilateral": [[0, 1, 2, 3], [4, 5, 6, 7]]}
    near, apart = ([*SQUARE, *np.add(SQUARE, [1 + gap, 0])] for gap in (1e-5, 1e-2))
    assert len(hdg.mesh_from_arrays(near, cells, merge_nodes=True).faces) == 7
    with pytest.warns(UserWarning, match="2 separate parts and no coincident faces"):
        assert len(hdg.mesh_from_arrays(apart, cells, merge_nodes=True).faces) == 8


def test_a_body_meshed_twice_overlaps():
    cells = {"quadrilateral": [[0, 1, 2, 3]], "triangle": [[4, 5, 6], [4, 6, 7]]}
    with pytest.raises(hdg.InputError, match="overlap: at least 3"):
        hdg.mesh_from_arrays(SQUARE * 2, cells)


def test_a_narrow_notch_in_a_graded_mesh_is_no_contact():
    tiny = np.array([[0, 0], [-1, 0.02], [0, 1], [-0.7, -0.02], [0, -1]]) * np.pi * 1e-7
    cells = {"triangle": [[0, 1, 2], [0, 3, 4], [0, 2, 5], [0, 4, 5]]}
    assert not len(hdg.mesh_from_arrays([*tiny, [1, 0]], cells).coincident_faces)


def test_node_sets_follow_merged_nodes():
    points = np.array([*SQUARE, *np.add(SQUARE, [1, 0])], dtype=float)
    raw = RawMesh(points, [RawBlock(QUAD, np.arange(8).reshape(2, 4))])
    mesh = build_mesh(replace(raw, node_sets={"base": np.array([4, 5])}), merge=True)
    assert mesh.face_centres(mesh.face_groups.find("base")).tolist() == [[1.5, 0]]
