import multiprocessing
import os
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from cad_files import OCC, script

import hdg_elasticity as hdg

BAR = """
materials: {1: {young: 1, poisson: 0}, 2: {young: 4, poisson: 0}}
groups: {wall: {faces: "x < 1e-6"}, end: {faces_at: [[2, 0.3, 0.1]]}}
boundaries: {wall: {displacement: [0, 0, 0]}, end: {traction: [1, 0, 0]}}
probes: {tip: [2, 0.2, 0.2]}
"""


@pytest.mark.parametrize("suffix", ["step", "iges", "brep"])
def test_info_lists_the_faces_in_the_unit_asked_for(suffix, gmsh, command, tmp_path):
    occ, path = gmsh.model.occ, tmp_path / f"pièce.{suffix}"
    occ.cut(
        [(3, occ.addBox(0, 0, 0, 254, 127, 25.4))],
        [(3, occ.addCylinder(76.2, 50.8, 0, 0, 0, 30, 25.4))],
    )
    occ.synchronize()
    gmsh.write(str(path))
    picture = ["--plot", tmp_path / "faces.png"] if suffix == "step" else []
    report = command("info", path, "--unit", "in", "--json", *picture).json()
    inch = 25.4 if suffix == "brep" else 1
    assert report["size"] == pytest.approx(inch * np.array([10, 5, 1]))
    assert [solid["volume"] for solid in report["solids"]] == pytest.approx(
        [(50 - np.pi) * inch**3]
    )
    bore = max(report["faces"], key=lambda face: face["kind"] != "plane")
    assert bore["area"] == pytest.approx(2 * np.pi * inch**2)
    assert bore["centre"] == pytest.approx(inch * np.array([3, 2, 0.5]))
    assert np.hypot(*np.subtract(bore["point"], bore["centre"])[:2]) == pytest.approx(inch, 1e-4)
    assert (bore["kind"], bore["axis"]) == ("cylinder", [0, 0, 1])
    assert [bore["radius"], *bore["through"][:2]] == pytest.approx(inch * np.array([1, 3, 2]))
    for face in (face for face in report["faces"] if face is not bore):
        outwards = np.subtract(face["centre"], inch * np.array([5, 2.5, 0.5]))
        assert np.abs(face["normal"]).max() == 1 and outwards @ face["normal"] > 0.4
    assert not picture or picture[1].stat().st_size


def test_solids_that_touch_are_bonded_and_keep_their_numbers(gmsh, command, tmp_path):
    gmsh.model.occ.addBox(0, 0, 0, 1500, 500, 400)
    gmsh.model.occ.addBox(1500, 0, 0, 500, 500, 400)
    gmsh.model.occ.synchronize()
    gmsh.write(str(tmp_path / "bar.stp"))
    (tmp_path / "bar.yaml").write_text("geometry: bar.stp\nunit: m\naccuracy: null" + BAR)
    outcome = command("solve", tmp_path / "bar.yaml", "--json")
    assert outcome.json()["probes"]["tip"]["displacement"][0] == pytest.approx(1.5 + 0.5 / 4)
    assert "peak" not in outcome.json() and "note" not in outcome.err


@pytest.mark.parametrize(("start", "note", "area"), [(0.75, "overlap", 1.75), (1.1, "loose", 2)])
def test_other_solids_are_reported(start, note, area, needs_gmsh, tmp_path):
    path = script(
        tmp_path, f"Rectangle(1) = {{0, 0, 0, 1, 1}}; Rectangle(2) = {{{start}, 0, 0, 1, 1}};"
    )
    with pytest.warns(UserWarning, match=note):
        sizes = [solid.size for solid in hdg.Geometry(path).survey().solids]
    assert sizes == pytest.approx([1, area - 1])


def test_a_point_group_becomes_a_vertex_and_faces_keep_their_numbers(needs_gmsh, tmp_path):
    path = script(tmp_path, "Rectangle(1) = {0, 0, 0, 3, 1};")
    mesh = hdg.Geometry(path, vertices=[[1.234, 0]]).mesh()
    hdg.with_group(mesh, "pin", point=[1.234, 0])
    ends = mesh.points[mesh.faces.corners[mesh.face_groups.entities[1]]]
    assert np.abs(ends[:, 0] - ends[:, 1]).sum(axis=0) == pytest.approx([3, 0])


def test_vertices_are_given_in_the_unit_of_the_case(gmsh, tmp_path):
    gmsh.model.occ.addRectangle(0, 0, 0, 3000, 1000)
    gmsh.model.occ.synchronize()
    gmsh.write(str(tmp_path / "plate.step"))
    mesh = hdg.Geometry(tmp_path / "plate.step", unit="m", vertices=[[1.234, 0]]).mesh()
    assert np.linalg.norm(mesh.points - [1.234, 0], axis=1).min() < 1e-9


def test_groups_and_numbers_outlast_bonding_and_new_vertices(needs_gmsh, tmp_path):
    solids = "Rectangle(1) = {0, 0, 0, 4, 1}; Rectangle(2) = {1, 1, 0, 1, 1};"
    path = script(tmp_path, solids + 'Physical Curve("right") = {2}; Physical Curve("top") = {3};')
    geometry = hdg.Geometry(path, vertices=[[0.3, 0]])
    mesh = geometry.mesh()
    for name, axis, value in (("right", 0, 4), ("top", 1, 1)):
        assert mesh.face_centres(mesh.face_groups.find(name))[:, axis] == pytest.approx(value)
    for face in hdg.Geometry(path).survey().faces:
        ends = mesh.points[mesh.faces.corners[mesh.face_groups.entities[face.number]]]
        assert (ends.min(axis=(0, 1)) + ends.max(axis=(0, 1))) / 2 == pytest.approx(face.centre[:2])


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.step", "ISO-10303-21;\nHEADER;", "damaged"),
        ("a.step", "ISO-10303-21;\nnonsense\nEND-ISO-10303-21;", "damaged"),
        (
            "a.geo",
            OCC + "Box(1) = {0, 0, 0, 1, 2, 3}; Delete { Volume{1}; Surface{2}; }",
            "no solid",
        ),
        ("a.geo", "\n\nPoint(1) = {0, 0;\n", "line 3"),
        ("a.sldprt", "", "Export the part as STEP"),
    ],
)
def test_bad_files_are_refused(name, text, words, needs_gmsh, command, tmp_path):
    (tmp_path / name).write_text(text)
    (tmp_path / "case.yaml").write_text(f"geometry: {name}" + BAR)
    command("solve", tmp_path / "case.yaml").assert_refused(name, words)


def test_gmsh_is_ended_at_its_limits(needs_gmsh, tmp_path, monkeypatch):
    path = script(tmp_path, "Sleep 60;")
    with pytest.raises(hdg.InputError, match="did not finish within"):
        hdg.Geometry(path, time_limit=0.2)
    monkeypatch.setattr("hdg_elasticity.cad.process.available_bytes", lambda: 1000)
    with pytest.raises(hdg.InputError, match="memory"):
        hdg.Geometry(path)


@pytest.mark.parametrize(
    ("module", "words"),
    [
        ("raise OSError('libGLU.so.1 is missing')", "libglu1-mesa"),
        ("import os; os._exit(9)", "crashed"),
    ],
)
def test_a_gmsh_that_cannot_load_or_dies_is_reported(module, words, tmp_path, monkeypatch):
    (tmp_path / "gmsh.py").write_text(module)
    monkeypatch.setattr(sys, "path", [os.fspath(tmp_path), *sys.path])
    with pytest.raises(hdg.InputError, match=words):
        hdg.Geometry(script(tmp_path, "Disk(1) = {0, 0, 0, 1};"))


SHARED = []


def cells_of_shared(size):
    return SHARED[0].first_mesh(2, size)[0].n_cells


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_geometry_serves_threads_forks_and_copies(needs_gmsh, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    SHARED[:] = [hdg.Geometry(script(tmp_path, "Disk(1) = {0, 0, 0, 1};"))]
    sizes = [0.1, 0.4, 0.15, 0.3, 0.2]
    alone = [cells_of_shared(size) for size in sizes]
    assert len(set(alone)) == len(sizes)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(cells_of_shared, sizes, chunksize=1) == alone
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(cells_of_shared, sizes)) == alone
    assert pickle.loads(pickle.dumps(SHARED.pop())).first_mesh(2, 0.1)[0].n_cells == alone[0]


STRIP = """geometry: part.geo
plane: stress
materials: {all: {young: 1, poisson: 0.3}}
groups: {wall: {faces: "x < 1e-6"}, top: {faces: "y > 0.99 and x > 2"}}
boundaries: {wall: {displacement: [0, 0]}, top: {pressure: 1}}
"""


def test_setup_notes_a_face_that_is_partly_taken(needs_gmsh, command, tmp_path):
    script(tmp_path, "Rectangle(1) = {0, 0, 0, 4, 1};")
    (tmp_path / "case.yaml").write_text(STRIP)
    report = command("setup", tmp_path / "case.yaml", "--plot", tmp_path / "a.png", "--json").json()
    assert [note["code"] for note in report["notes"]] == ["partial-face"]


def test_time_that_runs_out_in_meshing_ends_the_rounds(needs_gmsh, command, tmp_path, monkeypatch):
    script(tmp_path, "Rectangle(1) = {0, 0, 0, 4, 1};")
    (tmp_path / "case.yaml").write_text(STRIP + "accuracy: 1e-4")
    usual = hdg.Geometry.mesh_to
    monkeypatch.setattr(hdg.Geometry, "mesh_to", lambda *given: usual(*given[:3], 0))
    outcome = command("solve", tmp_path / "case.yaml", "--json")
    assert not outcome.json()["converged"]
    assert "time_limit is reached" in outcome.err and "Gmsh" not in outcome.err
