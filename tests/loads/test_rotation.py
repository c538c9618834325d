"""Centrifugal loads."""

from dataclasses import replace

import numpy as np
import pytest
from building import annulus, unchecked

import hdg_elasticity as hdg

STEEL = hdg.Material(210e3, 0.3, density=7.85e-9)


def test_a_spinning_disc_has_the_hoop_stress_of_the_closed_form():
    mesh, centre, nu = (
        annulus("quad", 20, 100, n=28, layers=6),
        np.array([300.0, -50]),
        STEEL.poisson,
    )
    mesh = replace(mesh, points=mesh.points + centre)
    rotation = hdg.Rotation(9000, through=centre)
    disc = unchecked(hdg.Problem(mesh, STEEL, {}, plane="stress", free=True, rotation=rotation), 3)
    r, scale = np.array([20, 45, 100]), (3 + nu) / 8 * STEEL.density * (300 * np.pi) ** 2
    hoop = scale * (20**2 + 100**2 + (2000 / r) ** 2 - (1 + 3 * nu) / (3 + nu) * r**2)
    assert disc.stress(centre + np.outer(r, [1, 0]))[:, 1] == pytest.approx(hoop, rel=3e-3)


@pytest.mark.parametrize(("family", "axis"), [("hex", [1, 2, 2]), ("tri", [3, 4])])
def test_each_material_pulls_with_its_own_mass_beside_its_weight(family, axis):
    mesh, d = hdg.structured_mesh(family, 2), len(axis)
    mesh = mesh.with_cell_group("heavy", lambda x, *_: x > 0.5)
    materials = {"all": hdg.Material(1, 0.3, 1), "heavy": hdg.Material(1, 0.3, 3)}
    through, gravity = np.array([-1.0, 4, 2])[:d], np.array([0.5, -2, 1])[:d]
    problem = hdg.Problem(mesh, materials, {"xmin": hdg.Displacement([0] * d)}, gravity=gravity)
    solution = unchecked(replace(problem, rotation=hdg.Rotation(60, axis, through)), 1)
    arm, unit = np.array([0.625, 0.5, 0.5])[:d] - through, axis / np.linalg.norm(axis)
    expected = 2 * (gravity + 4 * np.pi**2 * (arm - (arm @ unit) * unit))
    assert solution.reactions["xmin"] == pytest.approx(-expected)


@pytest.mark.parametrize(
    ("family", "material", "rotation", "message"),
    [
        ("hex", STEEL, hdg.Rotation(1), "needs an axis"),
        ("hex", STEEL, hdg.Rotation(1, [0, 0, 0]), "not be zero"),
        ("tri", STEEL, hdg.Rotation(1, [1, 0, 1]), "normal to the plane, or lie in it"),
        ("tri", STEEL, 3000, "must be a Rotation"),
        ("tri", hdg.Material(1, 0.3), hdg.Rotation(1), "rotation needs a density"),
    ],
)
def test_bad_rotations_are_refused(family, material, rotation, message):
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(hdg.Problem(hdg.structured_mesh(family, 1), material, {}, rotation=rotation))
