"""A pin's pressure on a cylinder."""

from dataclasses import replace

import numpy as np
import pytest
from building import MATERIAL, annulus, unchecked
from scipy.stats import special_ortho_group

import hdg_elasticity as hdg

CLAMP = {"rim": hdg.Displacement([0, 0])}
RING = annulus("quad", 1, 2)


def test_a_pin_in_a_wide_plate_gives_bickleys_stress():
    mesh, force, thickness = annulus("quad", 2, 200, n=24), 30, 0.5
    conditions = CLAMP | {"bore": hdg.Bearing([0, force])}
    problem = hdg.Problem(mesh, MATERIAL, conditions, plane="stress", thickness=thickness)
    angle = np.radians([7, 37, 67, 112, 172])  # from the force
    x, y = np.sin(angle), np.cos(angle)
    s11, s22, s12 = unchecked(problem, 4).stress(2.0001 * np.column_stack([x, y])).T
    radial = s11 * x * x + s22 * y * y + 2 * s12 * x * y
    peak = 2 * force / (np.pi * 2 * thickness)
    pressure = peak * np.maximum(y, 0)
    hoop = peak * (2 / np.pi + (3 - MATERIAL.poisson) / 4 * y) - pressure
    np.testing.assert_allclose(radial, -pressure, atol=5e-3 * peak)
    np.testing.assert_allclose(s11 + s22 - radial, hoop, atol=5e-3 * peak)


@pytest.mark.parametrize("group", ["bore", "rim"])
def test_the_force_is_exact_and_meets_a_skew_axis(group, gmsh, tmp_path):
    """On the facets of a stepped bore, or of a shaft."""
    occ = gmsh.model.occ
    cuts = [(3, occ.addCylinder(0, 0, z, 0, 0, 1, radius)) for z, radius in ((0, 1), (1, 1.4))]
    occ.cut([(3, occ.addCylinder(0, 0, 0, 0, 0, 2, 2))], cuts)
    occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMax", 0.8)
    gmsh.model.mesh.generate(3)
    gmsh.write(str(tmp_path / "sleeve.msh"))
    mesh = hdg.read_mesh(tmp_path / "sleeve.msh")
    mesh = hdg.with_group(mesh, "bore", faces_at=[[0.99, 0, 0.5], [1.39, 0, 1.5]])
    mesh = hdg.with_group(mesh, "rim", faces="hypot(x, y) > 1.999 and z >= 0")
    mesh = hdg.with_group(mesh, "end", faces="z < 1e-9")
    turn, shift = special_ortho_group.rvs(3, random_state=1), np.array([30.0, -7, 2])
    mesh, force = replace(mesh, points=mesh.points @ turn + shift), np.array([3, -4, 0]) @ turn
    conditions = {"end": hdg.Displacement([0, 0, 0]), group: hdg.Bearing(force)}
    solution = unchecked(hdg.Problem(mesh, MATERIAL, conditions), 1)
    np.testing.assert_allclose(solution.loads[group], force, atol=1e-9)
    np.testing.assert_allclose(solution.reactions["end"], -force, atol=1e-9)
    np.testing.assert_allclose(solution.reaction_moments["end"], -solution.load_moments[group])
    about_axis = (solution.load_moments[group] - np.cross(shift, force)) @ turn[2]
    assert about_axis == pytest.approx(0, abs=1e-8)
    with pytest.raises(hdg.InputError, match="along the axis"):
        unchecked(hdg.Problem(mesh, MATERIAL, {group: hdg.Bearing(force + 0.1 * turn[2])}))


def test_a_shaft_is_pushed_and_not_pulled():
    conditions = {"bore": hdg.Displacement([0, 0]), "rim": hdg.Bearing([-np.pi, 0])}
    solution = unchecked(hdg.Problem(annulus("quad", 1, 2, n=12), MATERIAL, conditions), 3)
    assert solution.stress([[2, 0], [-2, 0]])[:, 0] == pytest.approx([-1, 0], abs=0.01)


def test_half_a_model_takes_half_the_force():
    whole = unchecked(hdg.Problem(RING, MATERIAL, CLAMP | {"bore": hdg.Bearing([2, 0])}))
    mesh = hdg.with_group(annulus("quad", 1, 2, turn=0.5), "cut", faces="y < 1e-9")
    conditions = CLAMP | {"bore": hdg.Bearing([1, 0])}
    half = unchecked(hdg.Problem(mesh, MATERIAL, conditions | {"cut": hdg.Symmetry()}))
    assert half.loads["bore"] == pytest.approx([1, 2 / np.pi], rel=1e-3)
    assert half.strain_energy == pytest.approx(whole.strain_energy / 2, rel=5e-3)
    with pytest.raises(hdg.InputError, match="lacks much of it"):
        unchecked(hdg.Problem(mesh, MATERIAL, conditions))


@pytest.mark.parametrize(
    ("mesh", "message"),
    [
        (hdg.with_group(hdg.structured_mesh("tri", 2), "bore", faces="x > 0.9"), "is flat"),
        (replace(RING, points=RING.points * [1, 1.05]), "of the radius off"),
        (hdg.with_group(RING, "bore", faces=["bore", "rim"]), "neither all look"),
        (hdg.with_group(RING, "bore", faces="hypot(x, y) < 1.01 and x < 0.01"), "lacks much"),
    ],
)
def test_other_faces_are_refused(mesh, message):
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(hdg.Problem(mesh, MATERIAL, {"bore": hdg.Bearing([1, 0])}))


def test_only_a_force_across_a_bore_gets_a_note():
    def codes(conditions):
        return [own.code for own in unchecked(hdg.Problem(RING, MATERIAL, conditions)).notes]

    with pytest.warns(UserWarning, match="use bearing"):
        assert codes(CLAMP | {"bore": hdg.Force([1, 0])}) == ["force-on-bore"]
    assert codes(CLAMP | {"bore": hdg.Force(moment=1)}) == []
    assert codes({"bore": CLAMP["rim"], "rim": hdg.Force([1, 0])}) == []
