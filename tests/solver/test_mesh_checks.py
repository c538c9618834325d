import numpy as np
import pytest
from building import FAMILIES, MATERIAL, rebuilt

import hdg_elasticity as hdg
from hdg_elasticity.mesh.families import distorted_mesh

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
    mesh = hdg.mesh_from_arrays(TWO_SQUARES, {"quadrilateral": [[0, 1, 2, 3], second]})
    mesh = mesh.with_face_group("wall", lambda x, y: x == 0)
    with pytest.raises(hdg.InputError, match=r"2 parts.*\(1.5, 0.5\).*not held"):
        hdg.solve(hdg.Problem(mesh, MATERIAL, {"wall": hdg.Displacement([0, 0])}))
