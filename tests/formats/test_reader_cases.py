"""Mesh files that could be misread in silence, lose their groups, or be falsely refused."""

import pytest
from building import ROOT

import hdg_elasticity as hdg

CASES = ROOT / "tests/data/cases"


@pytest.fixture
def run(command):
    def on_file(name):
        return command("solve" if name.endswith("yaml") else "info", CASES / name, "--json")

    return on_file


def test_abbreviated_parameters(run):
    tip = run("abaqus/elset_GEN.yaml").json()["probes"]["tip"]["displacement"]
    assert tip[0] == pytest.approx(0.3994, abs=5e-5)


def test_a_surface_with_no_face_is_all_free_faces(run):
    assert run("abaqus/free_surface.yaml").json()["reactions"]["wall"][0] == pytest.approx(-6)


def test_calculix_counts_a_shells_edges_from_s3(run):
    outcome = run("abaqus/shell_ccx_S3.yaml")
    assert outcome.json()["reactions"]["FIX"] == pytest.approx([0, 1], abs=1e-8)
    assert "solved as plane cells" in outcome.err


def test_a_node_set_from_an_element_set(run):
    assert run("abaqus/nset_from_elset.inp").json()["face_groups"]["clamp"]["faces"] == 1


def test_a_point_mass_is_skipped_with_a_note(run):
    outcome = run("abaqus/mass.inp")
    assert outcome.json()["cells"] == 2
    assert "1 MASS" in outcome.err


def test_a_collapsed_hexahedron_is_a_prism(run):
    assert run("abaqus/collapsed.inp").json()["cell_types"] == {"hexahedron": 1, "prism": 1}


def test_an_element_type_that_disagrees_with_plane(run):
    assert "plane: stress" in run("abaqus/cps_default.yaml").err


@pytest.mark.parametrize(("name", "weight"), [("include", 2), ("local_coords", 10)])
def test_nastran_includes_and_coordinate_systems(run, name, weight):
    assert run(f"nastran/{name}.yaml").json()["reactions"]["5"][0] == pytest.approx(-weight)


def test_the_array_of_materials_gives_the_groups(command):
    assert "MaterialIDs" in command("info", CASES / "other/two_arrays.vtu").out


@pytest.mark.parametrize(
    ("name", "cells", "faces"),
    [
        ("two.med", {"steel": 24, "alu": 24}, {"left": 4}),
        ("groups.exo", {"1": 1, "2": 1}, {"9": 1}),
    ],
)
def test_groups_are_kept(run, name, cells, faces):
    report = run(f"other/{name}").json()
    assert {key: group["cells"] for key, group in report["cell_groups"].items()} == cells
    assert {key: group["faces"] for key, group in report["face_groups"].items()} == faces


@pytest.mark.parametrize(
    ("name", "cells", "length"),
    [
        ("nastran/from_gmsh.bdf", 48, 2),
        ("other/int51.vtk", 2, 2),
        ("other/hex20.exo", 1, 1),
        ("other/order2.mesh", 48, 2),
        ("other/nogroups.med", 24, 1),
    ],
)
def test_sound_files_are_read(run, name, cells, length):
    outcome = run(name)
    report = outcome.json()
    assert (report["cells"], report["curved"], outcome.err) == (cells, False, "")
    assert (report["lower_corner"], report["upper_corner"]) == ([0, 0, 0], [length, 1, 1])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("other/lz4.vtu", "LZ4DataCompressor is not supported"),
        ("other/ansys.msh", 'file_format="gmsh"'),
        ("nastran/cut.bdf", "truncated"),
    ],
)
def test_refusals_give_the_true_reason(run, name, words):
    outcome = run(name)
    outcome.assert_refused(words)
    assert "damaged" not in outcome.err


@pytest.mark.parametrize(
    ("name", "remark"),
    [
        ("deck-load-faces-lost", ""),
        ("inp-node-without-coordinates", ""),
        ("inp-surface-name-shared", ""),
        ("inp-surplus-data", "surplus fields of 12 element"),
    ],
)
def test_decks_that_calculix_solves(run, name, remark):
    outcome = run(f"{name}/post.inp")
    assert (outcome.json()["cells"], outcome.json()["face_groups"]["dload_1"]["faces"]) == (12, 4)
    assert remark in outcome.err
    assert bool(remark) == bool(outcome.err)


def test_supports_keep_the_faces_along_their_edges(run):
    outcome = run("nastran-spc-loses-edge-faces/case.yaml")
    assert (outcome.json()["max_von_mises"], outcome.err) == (pytest.approx(100), "")


def test_fenics_tags_faces_in_a_second_file(run):
    outcome = run("faces-cannot-be-named/case.yaml")
    assert outcome.json()["probes"]["end"]["displacement"][0] == pytest.approx(0.05)
    assert not outcome.err


@pytest.mark.parametrize(
    ("name", "groups"),
    [
        ("hidden_cell.vtu", {"1": 1, "2": 1}),
        ("blank_pid.bdf", {"1": 2}),
        ("center_case.xmf", {"1": 1, "2": 1}),
        ("hyperslab_result.xmf", {"1": 1, "2": 1}),
    ],
)
def test_groups_as_the_formats_define_them(run, name, groups):
    found = run(f"specs/{name}").json()["cell_groups"]
    assert {key: group["cells"] for key, group in found.items()} == groups


def test_a_continuation_far_from_its_entry():
    assert hdg.read_mesh(CASES / "specs/continuation_apart.bdf").points[:, 2].tolist() == [
        1,
        1,
        1,
        3,
    ]


def test_a_triangular_shell_with_two_coordinates_has_three_sides():
    with pytest.warns(UserWarning, match="plane cells"):
        mesh = hdg.read_mesh(CASES / "specs/trishell_2d_silent.exo")
    centres = [mesh.face_centres(mesh.face_groups.find(n)).tolist() for n in (10, 20)]
    assert centres == [[[0, 1.5]], [[4, 1.5]]]


@pytest.mark.parametrize(
    ("name", "kind"), [("hex32.exo", "HEX32"), ("degrees_31.vtu", "Lagrange quadrilateral")]
)
def test_unknown_cells_are_refused_by_name(run, name, kind):
    run(f"specs/{name}").assert_refused(kind, "not supported")
