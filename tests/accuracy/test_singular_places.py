from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import hdg_elasticity as hdg
from hdg_elasticity.policy.accuracy.singular.places import suspect_places
from hdg_elasticity.problem.model import resolve

STEEL = hdg.Material(210e3, 0.3)


def suspects(mesh, boundaries, materials=STEEL, **more):
    return suspect_places(resolve(hdg.Problem(mesh, materials, boundaries, **more)))


def places(*problem, **more):
    return sorted((place.kind, place.exponent) for place in suspects(*problem, **more)[0])


def fan(degrees):
    """Triangles about the origin; at 360° the two ends are the lips of a crack."""
    theta = np.radians(np.linspace(17, 17 + degrees, 9))
    points = [[0, 0], *np.column_stack([np.cos(theta), np.sin(theta)])]
    return hdg.mesh_from_arrays(points, {"triangle": [[0, i, i + 1] for i in range(1, 9)]})


@pytest.mark.filterwarnings("ignore:the mesh is one part")
def test_williams_exponents():
    assert places(fan(170), {}) == []
    assert places(fan(270), {}) == [("re-entrant edge", 0.544)]
    assert places(fan(360), {}) == [("crack", 0.5)]


@pytest.mark.parametrize("family", ["tri", "hex", "tet", "prism", "pyramid"])
def test_supports(family):
    mesh = hdg.structured_mesh(family, 2)
    clamp, slide = hdg.Displacement([0] * mesh.dim), hdg.Displacement([0, None, None][: mesh.dim])
    assert places(mesh, {"xmin": clamp}) == [("end of a support", 0.711)] * (4 - mesh.dim)
    assert places(mesh, {"xmin": slide, "ymax": hdg.Symmetry(), "xmax": hdg.Pressure(1)}) == []
    assert places(mesh, {"xmin": clamp}, hdg.Material(1, 0)) == []


def test_ends_of_loads_and_supports_on_a_smooth_face():
    mesh = hdg.with_group(hdg.structured_mesh("quad", 4), "half", faces="y > 0.99 and x > 0.49")
    assert places(mesh, {"half": hdg.Symmetry()}) == [("end of a support", 0.5)]
    assert places(mesh, {"half": hdg.Traction([1, 0])}) == [("end of a shear load", 1)]
    singular, jumps = suspects(mesh, {"half": hdg.Pressure(7)})
    assert singular == [] and mesh.points[jumps.rims[:, 0]].tolist() == [[0.5, 1]]
    assert jumps.sizes == pytest.approx([7], rel=1e-3)
    assert places(mesh, {"half": hdg.Traction(["(x - 0.5) * (1 - x)", 0])}) == []


def test_a_far_stiffer_layer_acts_as_a_clamp():
    mesh = hdg.with_group(hdg.structured_mesh("quad", 4), "top", cells="y > 0.5")
    materials = {"all": STEEL, "top": hdg.Material(1e12, 0.3)}
    assert places(mesh, {}, materials) == [("junction of materials", 0.711)] * 2
    assert places(mesh, {}, materials | {"top": STEEL}) == []


@pytest.mark.parametrize("family", ["tri", "hex"])
def test_shear_is_bounded_at_a_free_corner_but_not_on_a_plane_of_symmetry(family):
    mesh = hdg.structured_mesh(family, 2)
    shear, slide = [None, 1, None][: mesh.dim], [0, None, None][: mesh.dim]
    singular, jumps = suspects(mesh, {"xmax": hdg.Traction(shear)})
    assert singular == [] and set(mesh.points[jumps.rims][..., 1].flat) == {0, 1}
    on = {"xmax": [hdg.Traction(shear), hdg.Displacement(slide)]}
    assert places(mesh, on) == [("end of a shear load", 1)] * 2


def test_heat_makes_a_regular_clamp_logarithmic():
    mesh, cork = hdg.structured_mesh("tri", 2), hdg.Material(1, 0, expansion=1e-3)
    clamp = {"xmin": hdg.Displacement([0, 0])}
    assert places(mesh, clamp, cork, temperature=0) == []
    assert places(mesh, clamp, cork, temperature=5) == [("end of a support", 1)] * 2
    assert places(mesh, {"xmin": hdg.Symmetry()}, cork, temperature=5) == []


def test_displacements_that_disagree_at_a_corner():
    mesh, rest = hdg.structured_mesh("quad", 2), hdg.Displacement([0, 0])
    on = dict.fromkeys(("xmin", "xmax", "ymin"), rest)
    assert (
        places(mesh, on | {"ymax": hdg.Displacement([1, 0])}) == [("jump of a displacement", 0)] * 2
    )
    assert places(mesh, on | {"ymax": hdg.Displacement(["sin(pi * x)", 0])}) == []


def test_a_patch_of_pressure_is_singular_only_at_its_corners():
    mesh = hdg.structured_mesh("hex", 4)
    mesh = hdg.with_group(mesh, "pad", faces="z > 0.99 and x > 0.2 and x < 0.8 and y < 0.6")
    singular, _ = suspects(mesh, {"pad": hdg.Pressure(1)})
    corners = sorted(mesh.points[place.rims[0, 0]].tolist() for place in singular)
    assert corners == [[0.25, 0.5, 1], [0.75, 0.5, 1]]


def test_a_sharp_shoulder_at_the_end_of_a_support_gets_both_remedies():
    mesh = hdg.with_group(fan(270), "lip", faces="abs(y - x * tan(17 * pi / 180)) < 1e-9")
    remedies = {
        bool(place.rims[0, 0] == 0): place.remedy
        for place in suspects(mesh, {"lip": hdg.Displacement([0, 0])})[0]
    }
    assert "what holds" in remedies[True] and "fillet" in remedies[True]
    assert "fillet" not in remedies[False]


@pytest.mark.parametrize(("operation", "kinds"), [("Difference", ["sharp tip"]), ("Union", [])])
def test_the_tip_of_a_drilled_hole(operation, kinds, needs_gmsh, tmp_path):
    top = 1.4 if kinds else 3.6
    (tmp_path / "tip.geo").write_text(
        f"""SetFactory("OpenCASCADE"); Cylinder(1) = {{0, 0, 0, 0, 0, 3, {2 if kinds else 1}}};
        Cone(2) = {{0, 0, 3, 0, 0, {top - 3}, 1, 0}};
        Boolean{operation}{{Volume{{1}}; Delete;}}{{Volume{{2}}; Delete;}}"""
    )
    mesh = hdg.Geometry(tmp_path / "tip.geo").mesh(order=4)
    found, _ = suspects(mesh, {})
    assert [place.kind for place in found] == kinds
    assert all(np.allclose(mesh.points[place.rims], [0, 0, top]) for place in found)


def test_coarse_cells_feign_no_crease_at_the_ends_of_a_fillet(needs_gmsh):
    script = Path(__file__).parents[2] / "benchmarks/error_bars/shoulder.geo"
    geometry = hdg.Geometry(script, parameters={"angle": 360})
    mesh, _ = geometry.first_mesh(5, None, is_coarse=True)
    assert places(mesh, {}) == []
    assert places(replace(mesh, smooth_curves=()), {}) != []
