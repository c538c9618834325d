from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, MATERIAL, cantilever, random_polynomial, relative_errors

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh


def held_all_round(mesh, displacement, materials=MATERIAL, **more):
    mesh = mesh.with_face_group("skin", lambda *x: True)
    return hdg.Problem(mesh, materials, {"skin": hdg.Displacement(displacement)}, **more)


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", FAMILIES)
def test_strain_energy_and_peak_stress_in_bending(family, method):
    """σ11 = 2 y and σ22 = x, with no shear."""
    mesh = hdg.structured_mesh(family, 1 if family == "tet" else 2)
    u = ["x * y - y^2 / 4", "x * y / 2 - x^2 / 2", 0][: mesh.dim]
    solution = hdg.solve(held_all_round(mesh, u, hdg.Material(2, 0)), method=method)
    assert solution.strain_energy == pytest.approx((4 / 3 + 1 / 3) / 4)
    assert solution.max_von_mises == pytest.approx(2)
    np.testing.assert_allclose(solution.max_von_mises_at[:2], [0, 1], atol=1e-9)


def test_a_peak_between_the_samples_is_found():
    u = ["2 * x - (x - 0.37)^3 / 3", "0"]  # σ11 = 2 − (x − 0.37)²
    problem = held_all_round(
        hdg.structured_mesh("quad", 1), u, hdg.Material(1, 0), body_force=["2 * (x - 0.37)", 0]
    )
    solution = hdg.solve(problem, 3)
    assert solution.max_von_mises == pytest.approx(2, rel=1e-6)
    assert solution.max_von_mises_at[0] == pytest.approx(0.37, abs=1e-3)


def test_shear_stress_has_its_sign_in_2d():
    solution = hdg.solve(
        held_all_round(hdg.structured_mesh("tri", 1), ["3 * y", "-x"], hdg.Material(2, 0))
    )
    np.testing.assert_allclose(solution.stress([0.3, 0.6]), [0, 0, 2], atol=1e-12)


def test_each_material_has_its_own_third_stress():
    mesh = hdg.structured_mesh("quad", 2).with_cell_group("top", lambda x, y: y > 0.5)
    materials = {"all": hdg.Material(1, 0), "top": hdg.Material(5, 0.4)}
    conditions = {"xmin": hdg.Symmetry(), "ymin": hdg.Symmetry()}
    conditions["xmax"] = hdg.Displacement([1, None])
    solution = hdg.solve(hdg.Problem(mesh, materials, conditions), 1)
    in_top = 5 / (1 - 0.16) * np.sqrt(1 - 0.4 + 0.16)
    np.testing.assert_allclose(solution.von_mises([[0.3, 0.2], [0.3, 0.8]]), [1, in_top])
    assert solution.max_von_mises == pytest.approx(in_top)


def test_each_material_has_its_own_tau():
    """Two clamped halves do not feel each other, so each must act as if it were alone."""
    mesh = hdg.structured_mesh("quad", 2).with_cell_group("right", lambda x, y: x > 0.5)
    middle = np.flatnonzero(mesh.face_centres(np.arange(len(mesh.faces)))[:, 0] == 0.5)
    mesh = replace(mesh, face_groups=mesh.face_groups.plus("middle", middle))
    stiff, held = hdg.Material(50, 0.3), {"middle": hdg.Displacement([0, 0])}
    both, alone = (
        hdg.solve(hdg.Problem(mesh, materials, held, [0, 1]), 1).displacement([0.9, 0.3])
        for materials in ({"all": MATERIAL, "right": stiff}, stiff)
    )
    np.testing.assert_allclose(both, alone, rtol=1e-10)


@pytest.mark.parametrize("option", ["moment", "curl", "trace", "boundary"])
def test_the_chosen_postprocess_gives_the_displacement_and_the_estimate(option):
    mesh = distorted_mesh("tri", 2)
    report, solution = hdg.verify("smooth2d", mesh, 1, postprocess=option)
    assert solution.error_estimate == pytest.approx(report[f"estimate_{option}"], rel=1e-9)
    chosen, usual = (
        hdg.solve(cantilever(mesh), 1, **options).displacement([0.8, 0.3])
        for options in ({"postprocess": option}, {})
    )
    assert (np.abs(chosen - usual).max() > 1e-6) == (option != "trace")


def test_prisms_whose_triangles_meet_in_another_order():
    mesh = hdg.structured_mesh("prism", 2)
    x, y, z = (mesh.points - [0.5, 0.5, 0]).T
    twisted = (x + 1j * y) * np.exp(1.2j * z)
    points = np.stack([twisted.real, twisted.imag, z], axis=1)
    mesh = hdg.mesh_from_arrays(points, {"prism": mesh.blocks[0].corners})
    (block,) = mesh.blocks
    is_interior = mesh.faces.cells[block.faces[:, :2], 1] >= 0
    assert block.orientations[:, :2][is_interior].any()
    assert max(relative_errors(mesh, random_polynomial(3, 1), 2).values()) < 1e-10


def test_a_note_where_the_file_is_for_the_other_plane():
    problem = cantilever(replace(hdg.structured_mesh("quad", 1), plane="stress"))
    with pytest.warns(UserWarning, match="for plane stress, but .* plane strain"):
        hdg.solve(problem)
    hdg.solve(replace(problem, plane="stress"))
