import numpy as np
import pytest
from building import FAMILIES, MATERIAL, rebuilt
from scipy.linalg import expm

import hdg_elasticity as hdg


@pytest.mark.parametrize("family", FAMILIES)
def test_rounding_changes_a_probe_at_a_vertex_by_no_more_than_itself(family):
    """The fields jump between cells, so a probe must read the same ones."""
    cube = hdg.structured_mesh(family, 2)
    dim = cube.dim
    turn = expm(np.array([[0, 1, 0.6], [-1, 0, 0.3], [-0.6, -0.3, 0]])[:dim, :dim])
    exact = cube.points @ turn + 100

    def stress_at_vertices(points):
        mesh = rebuilt(cube, points).with_face_group(
            "wall", lambda *x: (np.transpose(x) - 100) @ turn[0] < 0.01
        )
        conditions = {"wall": hdg.Displacement([0] * dim)}
        return hdg.solve(hdg.Problem(mesh, MATERIAL, conditions, turn[1]), 1).stress(exact)

    expected = stress_at_vertices(exact)
    six_digits = stress_at_vertices(exact.round(3))
    assert six_digits == pytest.approx(expected, abs=0.01 * np.abs(expected).max())


def test_a_hair_decides_the_side_of_an_interface():
    """Short numbers count as rounded to six digits, though they may be exact."""
    mesh = rebuilt(hdg.structured_mesh("quad", 2)).with_face_group("all", lambda x, y: x < 2)
    mesh = mesh.with_cell_group("top", lambda x, y: y > 0.5)
    materials = {"all": hdg.Material(1, 0), "top": hdg.Material(3, 0)}
    solution = hdg.solve(hdg.Problem(mesh, materials, {"all": hdg.Displacement(["x", 0])}), 1)
    points = [[0.3, 0.5 - 1e-6], [0.3, 0.5], [0.3, 0.5 + 1e-6]]
    assert solution.stress(points)[:, 0] == pytest.approx([1, 2, 3])


def test_a_hair_decides_the_side_of_a_crack():
    square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    cells = {"quadrilateral": [[0, 1, 2, 3], [4, 5, 6, 7]]}
    with pytest.warns(UserWarning, match="coincident"):
        mesh = hdg.mesh_from_arrays([*square, *square + np.array([1, 0])], cells)
    mesh = mesh.with_face_group("ends", lambda x, y: abs(x - 1) > 0.9)
    solution = hdg.solve(hdg.Problem(mesh, MATERIAL, {"ends": hdg.Displacement(["x", 0])}), 1)
    points = [[1 - 1e-6, 0.3], [1 + 1e-6, 0.3]]
    assert solution.displacement(points)[:, 0] == pytest.approx([0, 2], abs=1e-9)


def test_short_coordinates_let_no_probe_stray():
    _, solution = hdg.verify("patch", rebuilt(hdg.structured_mesh("quad", 2)), 1)
    with pytest.warns(UserWarning, match="outside the mesh"):
        solution.displacement([1.002, 0.3])
