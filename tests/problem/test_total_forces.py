"""Total forces and moments, reaction moments, and the thickness."""

from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, MATERIAL, cantilever, curved

import hdg_elasticity as hdg


def cross(arm, force):
    return np.cross(arm, force) if len(arm) == 3 else arm[0] * force[1] - arm[1] * force[0]


@pytest.mark.parametrize("family", FAMILIES)
def test_the_totals_are_exact_on_curved_faces_with_mixed_degrees(family):
    mesh = curved(hdg.structured_mesh(family, 1 if family in ("tet", "pyramid") else 2))
    mesh = hdg.with_group(hdg.with_group(mesh, "wall", faces="x < 0.2"), "end", faces="x > 0.8")
    d, rng = mesh.dim, np.random.default_rng(0)
    force, at, moment = rng.normal(size=d), 3 * rng.normal(size=d), rng.normal(size=2 * d - 3)
    conditions = {"wall": hdg.Displacement([0] * d), "end": hdg.Force(force, moment, at)}
    problem = hdg.Problem(mesh, MATERIAL, conditions, thickness=0.3 if d == 2 else None)
    method = "hdg-plus" if family in ("tri", "tet", "hex") else "voigt"
    solution = hdg.solve(problem, rng.integers(2, 4, mesh.n_cells), method=method)
    np.testing.assert_allclose(solution.loads["end"], force, atol=1e-13)
    np.testing.assert_allclose(solution.reactions["wall"], -force, atol=1e-9)
    expected = np.squeeze(-moment - cross(at, force))
    np.testing.assert_allclose(solution.reaction_moments["wall"], expected, atol=1e-9)


def test_a_moment_gives_the_stress_of_beam_theory():
    cube = hdg.structured_mesh("hex", 1)
    mesh = replace(cube, points=cube.points * [5, 2, 1] + [0, 3, 7])
    conditions = {"xmin": hdg.Displacement([0, 0, 0]), "xmax": hdg.Force([6, 0, 0], [0, 2, 3])}
    solution = hdg.solve(hdg.Problem(mesh, hdg.Material(1, 0), conditions))
    # F / A + M2 z / I2 − M3 y / I3, at the corner y = −1, z = 0.5 from the centroid
    assert solution.stress([2, 3, 8])[0] == pytest.approx(3 + 2 * 0.5 * 6 + 3 * 1.5)


def test_a_thickness_scales_the_totals_and_no_stress():
    problem = cantilever(hdg.structured_mesh("quad", 2))
    unit, thick = hdg.solve(problem), hdg.solve(replace(problem, thickness=5))
    assert thick.max_von_mises == pytest.approx(unit.max_von_mises)
    assert thick.strain_energy == pytest.approx(5 * unit.strain_energy)
    assert thick.body_force == pytest.approx(5 * unit.body_force)
    assert thick.reactions["xmin"] == pytest.approx(5 * unit.reactions["xmin"])
    # The traction, the pressure, and the two components of the body force
    assert thick.reaction_moments["xmin"] == pytest.approx(5 * (1 + 1 / 6 + 0.5 + 0.15))


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (hdg.Force(), "needs a value"),
        (hdg.Force([1, 2, 3]), "2 number"),
        (hdg.Force(moment=[0, 1]), "1 number"),
        (hdg.Force(["x", 0]), "finite number"),
        ([hdg.Force([1, 1]), hdg.Displacement([None, 0])], "acts along y"),
    ],
)
def test_bad_forces_are_refused(load, message):
    conditions = {"xmin": hdg.Displacement([0, 0]), "xmax": load}
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(hdg.Problem(hdg.structured_mesh("quad", 1), MATERIAL, conditions))
