import numpy as np
import pytest

import hdg_elasticity as hdg
from hdg_elasticity.policy.accuracy.singular.places import suspect_places
from hdg_elasticity.problem.model import resolve

STEEL = hdg.Material(210e3, 0.3)


def places(mesh, boundaries, materials=STEEL):
    found = suspect_places(resolve(hdg.Problem(mesh, materials, boundaries)))
    return sorted((place.kind, place.exponent) for place in found)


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
    assert places(mesh, {"half": hdg.Traction([1, 0])}) == [
        ("end of a shear load", 1),
        ("jump of a load", 1),  # at the corner, where the shear has no partner
    ]
    assert places(mesh, {"half": hdg.Traction([0, 1])}) == [("jump of a load", 1)]
    assert places(mesh, {"half": hdg.Traction(["(x - 0.5) * (1 - x)", 0])}) == []


def test_a_far_stiffer_layer_acts_as_a_clamp():
    mesh = hdg.with_group(hdg.structured_mesh("quad", 4), "top", cells="y > 0.5")
    materials = {"all": STEEL, "top": hdg.Material(1e12, 0.3)}
    assert places(mesh, {}, materials) == [("junction of materials", 0.711)] * 2
    assert places(mesh, {}, materials | {"top": STEEL}) == []
