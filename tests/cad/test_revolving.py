import numpy as np
import pytest
from cad_files import script
from random_parts import volume_of

import hdg_elasticity as hdg
from hdg_elasticity.cad.records import Sizes
from hdg_elasticity.mesh.geometry.inverse_map import invert
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.reference.cells import TET
from hdg_elasticity.reference.rules import Rule

pytestmark = pytest.mark.usefixtures("needs_gmsh")

# A pointed end, a dome, and a groove between them. Askew, and far from the origin.
PEG = """Cone(1) = {0, 0, -2, 0, 0, 2, 0, 4}; Cylinder(2) = {0, 0, 0, 0, 0, 9, 4};
Sphere(3) = {0, 0, 9, 4, 0, Pi / 2}; Torus(4) = {0, 0, 3, 4, 1};
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
BooleanDifference(6) = {Volume{5}; Delete;}{Volume{4}; Delete;};
Rotate {{1, 2, 0}, {0, 0, 0}, 1} { Volume{6}; } Translate {30, -70, 5} { Volume{6}; }
Mesh.ScalingFactor = 0.1;"""
TUBE = """Cylinder(1) = {0, 0, 0, 0, 0, 3, 4}; Cylinder(2) = {0, 0, 0, 0, 0, 3, 2};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};"""


def tube_with_a_sector(degrees):
    """Its end has a face of its own from 20° on."""
    return f"""{TUBE} Cylinder(4) = {{0, 0, 3, 0, 0, 1, 5, {degrees} * Pi / 180}};
    Rotate {{{{0, 0, 1}}, {{0, 0, 0}}, Pi / 9}} {{ Volume{{4}}; }}
    BooleanFragments {{Volume{{3, 4}}; Delete;}}{{}}
    Recursive Delete {{ Volume{{4}}; }}"""


def moments(mesh):
    """By face of the part: its area, and its centre."""
    found = {}
    for number, faces in mesh.face_groups.entities.items():
        (piece, *others) = face_points(mesh, faces, 12)
        ds, x = (np.concatenate([getattr(p, key) for p in (piece, *others)]) for key in ("ds", "x"))
        found[number] = np.append(ds.sum(), np.einsum("fq,fqi->i", ds, x) / ds.sum())
    return found


@pytest.mark.parametrize(
    ("text", "volume"),
    [(PEG, np.pi * (596 / 3 - 4 * np.pi) / 1000), (tube_with_a_sector(90), 36 * np.pi)],
    ids=["peg", "quartered"],
)
def test_a_revolved_mesh_has_the_faces_of_its_part(text, volume, tmp_path):
    geometry = hdg.Geometry(script(tmp_path, text))
    sizes = Sizes(geometry._outline.diagonal * geometry._scale / 6)
    usual = geometry.mesh_to(sizes, 5)[0]
    mesh = geometry.revolved(sizes, 5, 12)
    assert volume_of(mesh) == pytest.approx(volume, rel=1e-6)
    expected, found = moments(usual), moments(mesh)
    assert found.keys() == expected.keys()
    for number, own in found.items():
        np.testing.assert_allclose(own, expected[number], rtol=1e-4, atol=1e-4)
    faces = np.concatenate(list(mesh.face_groups.entities.values()))
    np.testing.assert_array_equal(np.sort(faces), mesh.faces.boundary)
    # Without them, the bars would take the rim of the dome for a crease.
    assert set(usual.smooth_curves) <= mesh.edge_groups.entities.keys() or text != PEG
    assert sum(map(len, mesh.edge_groups.entities.values())) == 4 * 12
    # The model is as it was.
    np.testing.assert_array_equal(geometry.mesh_to(sizes, 5)[0].points, usual.points)


def test_long_cells_about_a_tip_and_a_pole_carry_a_bending_stress(tmp_path):
    geometry = hdg.Geometry(script(tmp_path, PEG))
    mesh = geometry.revolved(Sizes(0.5, bend=np.pi / 3), 5, 8)
    mesh = mesh.with_face_group("skin", lambda *x: True)
    bent = hdg.Displacement(["(x - 3) * (y + 7)", "-(x - 3)^2 / 2", 0])
    problem = hdg.Problem(mesh, hdg.Material(1, 0), {"skin": bent})
    solution = hdg.discretise(problem, 4, method="hdg-plus", progress=False).solve()
    x = mesh.points[np.unique(mesh.blocks[0].corners)]
    np.testing.assert_allclose(solution.stress(x), np.outer(x[:, 1] + 7, np.eye(6)[0]), atol=2e-3)


def test_points_near_the_corners_of_long_cells_are_found_in_them(tmp_path):
    sizes = Sizes(3.0).refined(np.array([[0, -4, 1.0]]), np.array([0.05]))
    mesh = hdg.Geometry(script(tmp_path, TUBE)).revolved(sizes, 5, 8)
    nodes, rng = mesh.points[mesh.blocks[0].nodes], np.random.default_rng(0)
    cells = rng.integers(mesh.n_cells, size=5000)
    xi = rng.dirichlet([0.1] * 4, len(cells)) @ TET.vertices
    x = Mapping(TET, nodes[cells], Rule(xi[:, None])).x[:, 0]
    found, excess = invert(TET, nodes, cells, x, 0.03)
    np.testing.assert_allclose(found, xi, atol=1e-8)
    assert excess.max() < 1e-8


def test_a_wish_at_one_point_holds_all_around(tmp_path):
    geometry = hdg.Geometry(script(tmp_path, TUBE))
    sizes = Sizes(3.0).refined(np.array([[0, -2, 1.0]]), np.array([0.05]))
    mesh = geometry.revolved(sizes, 3, 8)
    x = mesh.points[np.unique(mesh.blocks[0].corners)]
    is_near = np.hypot(np.hypot(x[:, 0], x[:, 1]) - 2, x[:, 2] - 1) < 0.15
    assert is_near.sum() >= 3 * 8 and mesh.n_cells < 2500


@pytest.mark.parametrize(
    "text",
    [
        "Box(1) = {0, 0, 0, 1, 1, 2};",
        "Cylinder(1) = {0, 0, 0, 0, 0, 3, 4, Pi};",
        "Sphere(1) = {0, 0, 0, 1};",
        "Disk(1) = {0, 0, 0, 1};",
        TUBE.replace("{0, 0, 0, 0, 0, 3, 2}", "{0.001, 0, 0, 0, 0, 3, 2}"),
        TUBE
        + "Sphere(4) = {4, 0, 1, 0.02}; BooleanDifference{Volume{3}; Delete;}{Volume{4}; Delete;}",
        tube_with_a_sector(100),
    ],
    ids=["box", "half", "ball", "flat", "eccentric", "dimple", "odd sector"],
)
def test_other_parts_have_no_axis(text, tmp_path):
    assert hdg.Geometry(script(tmp_path, text)).axis is None
