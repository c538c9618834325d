"""Definitions that hold up to the discretisation error even if they are coded wrongly."""

import meshio
import numpy as np
import pytest
from building import MATERIAL, cantilever, rebuilt
from matplotlib.figure import Figure

import hdg_elasticity as hdg


def test_tau_scales_with_the_longest_side():
    square = hdg.structured_mesh("quad", 2)
    report, _ = hdg.verify("patch", rebuilt(square, square.points * [0.5, 4]), 1, young=8)
    assert report["tau"] == 3 * 8 / 4


def test_hdg_plus_reports_its_own_u_whatever_the_postprocess():
    problem = cantilever(hdg.structured_mesh("tri", 1))
    first, second = (
        hdg.solve(problem, 1, method="hdg-plus", postprocess=option).displacement([0.9, 0.4])
        for option in ("moment", "boundary")
    )
    assert first == pytest.approx(second, rel=1e-12)


def test_a_relative_estimate_is_a_mean_over_its_own_cell():
    square = hdg.structured_mesh("quad", 2)
    report, solution = hdg.verify("smooth2d", mesh := rebuilt(square, square.points**2), 3)
    areas = np.ptp(mesh.points[mesh.blocks[0].corners], axis=1).prod(axis=1)
    expected = solution.cell_error_estimates / np.sqrt(areas) / report["norm_u"]
    assert solution.relative_estimates == pytest.approx(expected, rel=0.01)


def test_a_support_takes_its_share_of_every_pressure():
    mesh = hdg.structured_mesh("quad", 1)
    conditions = {
        "xmin": [hdg.Displacement([0, None]), hdg.Pressure(2), hdg.Pressure(5)],
        "ymin": hdg.Displacement([None, 0]),
    }
    solution = hdg.solve(hdg.Problem(mesh, MATERIAL, conditions), 1)
    assert solution.reactions["xmin"] == pytest.approx([-7, 0])


def test_each_plotted_quantity_is_the_one_named():
    mesh = hdg.structured_mesh("hex", 1).with_face_group("skin", lambda x, y, z: x < 2)
    held = {"skin": hdg.Displacement(["x + 4*y", "2*y + 6*z", "5*x + 3*z"])}
    solution = hdg.solve(hdg.Problem(mesh, hdg.Material(2, 0), held), 1)
    largest = {"s11": 2, "s22": 4, "s33": 6, "s12": 4, "s13": 5, "s23": 6, "u1": 5}
    for quantity, value in (largest | {"displacement": np.linalg.norm([5, 8, 8])}).items():
        surface = solution.plot(quantity, Figure().add_subplot()).collections[0]
        assert surface.get_array().max() == pytest.approx(value), quantity


def test_the_vtu_file_numbers_the_materials_as_they_were_given(tmp_path):
    mesh = hdg.structured_mesh("quad", 2).with_cell_group("top", lambda x, y: y > 0.5)
    materials = {"all": MATERIAL, "top": hdg.Material(7, 0.1)}
    hdg.solve(cantilever(mesh, materials), 1).save(tmp_path / "a.vtu")
    (numbers,) = meshio.read(tmp_path / "a.vtu").cell_data["material"]
    assert list(numbers) == list(mesh.cell_centres[:, 1] > 0.5)
