import numpy as np
import pytest
from cad_files import script
from random_parts import patch_error, tried, volume_of, write_part

import hdg_elasticity as hdg
from hdg_elasticity.cad.building import draft_of
from hdg_elasticity.cad.child.meshing import points_of
from hdg_elasticity.cad.child.splitting import Solid
from hdg_elasticity.cad.records import FacetError, Sizes
from hdg_elasticity.mesh.checking.cells import jacobian_signs
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.mesh.lowering import lowered
from hdg_elasticity.mesh.surface import face_points


def widths_of(mesh):
    return diameters(mesh.points[mesh.blocks[0].corners])


def gmsh_mesh(geometry, sizes, order):
    return geometry._mesher.call("simplices", sizes, order, deadline=np.inf)


TANGLED = {
    "groove": "Cylinder(1) = {0, 0, -4, 0, 0, 8, 12, Pi / 2}; Torus(2) = {0, 0, 0, 12, 2};",
    "cusp": "Box(1) = {0, 0, 0, 1, 1, 1}; Cylinder(2) = {1, 1, 0, 0, 0, 1, 1};",
    "drilled": "Box(1) = {-5, -6, 0, 9, 11, 7}; Cone(2) = {0, 0, 7, 0, 0, -1.8, 3, 0};",
    "thin wall": "Cylinder(1) = {0, 0, 0, 0, 0, 1, 1, 2}; Cylinder(2) = {0, 0, 0, 0, 0, 1, 0.98};",
}


@pytest.mark.parametrize("name", TANGLED)
def test_meshes_are_valid_at_every_order_that_is_solved(name, needs_gmsh, tmp_path):
    cut = "BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};"
    mesh, _ = hdg.Geometry(script(tmp_path, TANGLED[name] + cut)).first_mesh(4, None)
    assert all(
        (jacobian_signs(lowered(mesh, order)) * jacobian_signs(mesh) == 1).all()
        for order in (2, 3, 4)
    )
    assert widths_of(mesh).min() > 1e-4


def test_a_free_form_face_is_untangled(needs_gmsh, tmp_path):
    loft = """Circle(1) = {0, 0, 0, 8}; Ellipse(2) = {0, 0, 20, 5, 2.5}; Circle(3) = {0, 0, 40, 8};
    Wire(1) = {1}; Wire(2) = {2}; Wire(3) = {3}; ThruSections(1) = {1:3};
    Rotate {{0, 1, 0}, {0, 0, 0}, Pi / 2} { Volume{1}; }"""
    mesh, _ = hdg.Geometry(script(tmp_path, loft)).first_mesh(4, None)
    assert (jacobian_signs(lowered(mesh, 2)) * jacobian_signs(mesh) == 1).all()


def test_a_wall_whose_facets_cross_is_meshed_again_and_stays_fine_where_asked(needs_gmsh, tmp_path):
    shell = """Sphere(1) = {5, 3, 0, 1}; Sphere(2) = {5, 3, 0, 0.95};
    Rotate {{1, 1, 0}, {5, 3, 0}, 1} { Volume{2}; }
    BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};"""
    geometry, spot = hdg.Geometry(script(tmp_path, shell)), np.array([[6.0, 3, 0]])
    wanted = Sizes(5).refined(spot, np.array([0.2]))
    with pytest.raises(hdg.InputError, match="intersect"):
        gmsh_mesh(geometry, wanted, 2)
    mesh, sizes = geometry.mesh_to(wanted, 2)
    assert mesh.n_cells and sizes.at(spot) <= 0.2


def test_the_layer_under_a_fine_surface_is_thinned_and_stays_whole(gmsh):
    gmsh.model.occ.addBox(0, 0, 0, 1, 1.3, 0.9)
    gmsh.model.occ.synchronize()
    sizes = Sizes(0.3, strict=np.array([[0.5, 0.6, 0, 0.45]]))
    gmsh.option.setNumber("Mesh.MeshSizeMax", sizes.largest)
    gmsh.model.mesh.generate(3)
    points, index = points_of(gmsh)
    solid = Solid(gmsh, 3, 1, list(range(1, 7)), points[index])
    before = solid.x.copy()
    solid.thin_first_layer(sizes)
    moved = np.flatnonzero((solid.x != before).any(axis=1))
    assert len(moved) and not np.isin(moved, solid.skin).any()
    assert (solid.x[moved, 2] < before[moved, 2]).all() and before[moved, 2].max() < 0.5
    corners = solid.x[solid.cells]
    volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6
    assert volumes.min() > 0 and volumes.sum() == pytest.approx(1.17)


def test_untangling_leaves_the_surface_where_it_is(needs_gmsh, tmp_path):
    cut = "BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};"
    geometry = hdg.Geometry(script(tmp_path, TANGLED["groove"] + cut))
    meshed = gmsh_mesh(geometry, geometry._natural_sizes(None, False, np.inf), 4)
    moves = draft_of(meshed, geometry._outline).points - meshed.points
    assert np.abs(moves).max() > 1e-3
    assert np.abs(moves[meshed.is_pinned]).max() < 1e-12
    assert np.abs(meshed.across @ moves[..., None]).max() < 1e-12


PLATE = "Rectangle(1) = {0, 0, 0, 100, 50};"
CUT = "BooleanDifference(9) = {Surface{1}; Delete;}{Surface{2:%d}; Delete;};"
CLOSE_HOLES = PLATE + "Disk(2) = {50, 16.995, 0, 8}; Disk(3) = {50, 28.005, 0, 3};" + CUT % 3
FLAT_ELLIPSE = (
    PLATE
    + "Disk(2) = {50, 25, 0, 5, 0.03}; Rotate {{0, 0, 1}, {50, 25, 0}, 1} { Surface{2}; }"
    + CUT % 2
)


@pytest.mark.parametrize(("text", "holes"), [(CLOSE_HOLES, 73), (FLAT_ELLIPSE, 0.15)], ids="ab")
def test_narrow_walls_and_gaps_keep_their_shape(text, holes, needs_gmsh, tmp_path):
    mesh, _ = hdg.Geometry(script(tmp_path, text)).first_mesh(5, None)
    assert mesh.misses is None
    assert 5000 - volume_of(mesh) == pytest.approx(np.pi * holes, rel=1e-5)


def test_cells_can_be_a_millionth_of_a_flat_part(needs_gmsh, tmp_path):
    geometry = hdg.Geometry(script(tmp_path, PLATE + "Disk(2) = {50, 20, 0, 8};" + CUT % 2))
    spots = np.array([[50 + 8 * np.cos(1), 20 + 8 * np.sin(1)], [33.3, 0], [100, 50], [20.1, 31]])
    mesh, _ = geometry.mesh_to(Sizes(14).refined(spots, np.full(4, 1e-4)), 5)
    assert mesh.misses is None
    for spot in spots:
        assert widths_of(mesh)[np.linalg.norm(mesh.cell_centres - spot, axis=1).argmin()] < 3e-4


def test_the_last_resort_is_local_and_says_how_far_it_misses(needs_gmsh, tmp_path):
    geometry = hdg.Geometry(script(tmp_path, CLOSE_HOLES))
    draft = draft_of(gmsh_mesh(geometry, Sizes(14, bend=np.pi / 6), 5), geometry._outline)
    assert draft.quality.min() < 0
    mesh = draft.built()
    assert (np.linalg.norm(mesh.cell_centres[mesh.misses > 0] - [50, 25], axis=1) < 3).all()
    on_holes = np.concatenate([own.nodes for own in draft.meshed.blocks if own.dim == 1])
    x = mesh.points[on_holes.ravel()]
    x = x[np.linalg.norm(x - [50, 25], axis=1) < 20]
    radii = np.linalg.norm(x[:, None] - [[50, 16.995], [50, 28.005]], axis=2)
    assert mesh.misses.max() == pytest.approx(np.abs(radii - [8, 3]).min(axis=1).max(), rel=0.2)


def test_a_sharp_cone_meshes_and_stays_one_face(needs_gmsh, tmp_path):
    radius = 3
    geometry = hdg.Geometry(script(tmp_path, f"Cone(1) = {{0, 0, 0, 0, 6, 8, {radius}, 0}};"))
    mesh, _ = geometry.first_mesh(3, None, is_coarse=True)
    assert volume_of(mesh) == pytest.approx(np.pi * radius**2 * 10 / 3, rel=0.02)
    assert patch_error(lowered(mesh, 2)) < 1e-8
    assert sorted(mesh.face_groups.entities) == [1, 2]
    side = np.pi * radius * np.hypot(radius, 10)
    assert [f.size for f in geometry.survey().faces] == pytest.approx([side, np.pi * radius**2])


@pytest.mark.parametrize("seed", [3, 15])  # the first mesh of the second has a sliver
def test_random_parts_have_their_volume_and_pass_the_patch_test(seed, gmsh, tmp_path):
    _, volume, patch = tried(gmsh, seed, tmp_path)
    assert volume < 1e-3 and patch < 1e-8


def test_the_face_that_gmsh_blames_is_refined(gmsh, tmp_path):
    write_part(gmsh, 83, tmp_path / "a.brep")
    geometry = hdg.Geometry(tmp_path / "a.brep")
    sizes = geometry._natural_sizes(None, True, np.inf)
    with pytest.raises(FacetError, match="overlapping") as caught:
        gmsh_mesh(geometry, sizes, 1)
    assert gmsh_mesh(geometry, sizes.refined(*caught.value.wishes), 1).blocks


def test_curved_faces_follow_a_torus_without_waves(tmp_path):
    (tmp_path / "ring.geo").write_text('SetFactory("OpenCASCADE"); Torus(1) = {0, 0, 0, 6, 2};')
    mesh, _ = hdg.Geometry(tmp_path / "ring.geo").mesh_to(Sizes(1.4), 5)
    tilts = []
    for face in face_points(mesh, mesh.faces.boundary, 8):
        flat = face.x * [1, 1, 0]
        arms = face.x - 6 * flat / np.linalg.norm(flat, axis=-1, keepdims=True)
        tilts.append(np.linalg.norm(np.cross(face.normal, arms / 2), axis=-1).max(axis=1))
    assert np.median(np.concatenate(tilts)) < 1e-3


def test_sizes_keep_only_the_wishes_that_bind_and_lose_none():
    rng = np.random.default_rng(0)
    points, values = np.tile(rng.random((500, 3)), (2, 1)), np.tile(rng.uniform(0.01, 0.6, 500), 2)
    every = Sizes(0.5, points, values)
    sizes = Sizes(0.5).refined(points[:300], values[:300]).refined(points[300:], values[300:])
    assert len(sizes.values) == np.sum(values <= every.at(points)) / 2 < 200
    x = np.vstack([points, rng.random((500, 3))])
    np.testing.assert_array_equal(sizes.at(x), every.at(x))
