"""What plain Gmsh meshes works here, and parameters are honoured or refused."""

import numpy as np
import pytest
from cad_files import OCC, script

import hdg_elasticity as hdg
from hdg_elasticity.cad.child.opening import open_model
from hdg_elasticity.cad.records import Source
from hdg_study.meshes.geo import mesh_geo

BOX = "Box(1) = {0, 0, 0, L, 4, 2};"


def volume(gmsh, path, unit="mm", **numbers):
    model = open_model(gmsh, Source(path, "geo", unit, numbers, []))
    return sum(gmsh.model.occ.getMass(3, tag) for tag in model.solid_of)


@pytest.mark.parametrize(
    "text",
    [
        "L = 10;",
        'L = DefineNumber[ 10, Name "Parameters/L;" ];',
        'DefineConstant[ W = 1, L = {10, Name "L"} ];',
        "If (!Exists(L)) L = 10; EndIf",
        "// L is the length\nL = 5; L = 2 * 5;",
        "If (L < 1) L = 1; EndIf",
        "If (Exists(L)) Else L = 10; EndIf",
        'Include "sub/sizes.geo";',
        'Include StrCat(CurrentDirectory, "sub/sizes.geo");',
    ],
)
def test_a_parameter_replaces_the_scripts_value(text, gmsh, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/sizes.geo").write_text("L = 10;")
    assert volume(gmsh, script(tmp_path, f"{text}\n{BOX}"), L=20) == pytest.approx(160)


@pytest.mark.parametrize(
    ("text", "numbers", "words"),
    [
        ("L = 10;", {"l": 20}, "never uses the parameter 'l'. Did you mean 'L'"),
        ('L = 10; W = 4; Printf("W"); // W\n', {"W": 5}, "never uses the parameter 'W'"),
        ("L = 10; a = L; L = 5;", {"L": 20}, "assigns 'L' again"),
    ],
)
def test_one_that_would_do_nothing_is_refused(text, numbers, words, gmsh, tmp_path):
    with pytest.raises(hdg.InputError, match=words):
        volume(gmsh, script(tmp_path, text + BOX), **numbers)


@pytest.mark.parametrize(
    ("text", "unit", "wanted"),
    [
        ('Geometry.OCCSewFaces = 1; Geometry.OCCMakeSolids = 1; Merge "box.iges";', "mm", 80),
        ('Merge "box.iges";', "in", 80 / 25.4**3),
        ('Merge StrCat(CurrentDirectory, "box.step"); Transfinite Curve{1} = 5;', "m", 80e-9),
        ('name = "box"; v() = ShapeFromFile(StrCat(name, ".step"));', "mm", 80),
    ],
)
def test_other_files_are_found_and_converted(text, unit, wanted, gmsh, tmp_path):
    gmsh.model.occ.addBox(0, 0, 0, 10, 4, 2)
    gmsh.model.occ.synchronize()
    for suffix in ("iges", "step"):
        gmsh.write(str(tmp_path / f"box.{suffix}"))
    gmsh.clear()
    try:
        assert volume(gmsh, script(tmp_path, text), unit) == pytest.approx(wanted)
    finally:  # OpenCASCADE would keep the unit for the rest of this process
        gmsh.clear()
        gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
        gmsh.merge(str(tmp_path / "box.step"))


def test_a_script_for_plain_gmsh_has_one_size_in_a_case_and_a_study(needs_gmsh, tmp_path):
    text = """Rectangle(1) = {0, 0, 0, 10, 4}; Compound Curve{1, 2}; Physical Surface("Träger") = 1;
    Mesh.ScalingFactor = 0.001; Mesh 2; Save "saved.msh"; Exit; Nonsense"""
    (path := tmp_path / "part.geo").write_text(OCC + text, encoding="latin-1")
    with pytest.warns(UserWarning, match="ScalingFactor"):
        of_case = hdg.Geometry(path, vertices=[[0.003, 0]]).mesh()
    assert not (tmp_path / "saved.msh").exists()
    hdg.with_group(of_case, "pin", point=[0.003, 0])
    mesh_geo(path, tmp_path / "part.msh", n=2)
    for mesh in (of_case, hdg.read_mesh(tmp_path / "part.msh")):
        assert np.ptp(mesh.points, axis=0) == pytest.approx([0.01, 0.004])
        assert "Träger" in mesh.cell_groups.members


def test_an_included_script_may_lay_out_the_cells(needs_gmsh, tmp_path):
    (tmp_path / "laid.geo").write_text("""Point(1) = {0, 0, 0}; Extrude {3, 0, 0} { Point{1};
    Layers{3}; } Extrude {0, 1, 0} { Curve{1}; Layers{2}; Recombine; }""")
    (tmp_path / "part.geo").write_text('Include "laid.geo";\n')
    geometry = hdg.Geometry(tmp_path / "part.geo")
    assert geometry.mesh().n_cells == 6
    assert geometry.first_mesh(2, None)[0].blocks[0].cell.name == "triangle"


def test_a_solid_outside_the_physical_groups_is_named(gmsh, tmp_path):
    text = f"L = 1; {BOX} Box(2) = {{1, 0, 0, 1, 4, 2}}; Physical Volume(7) = 1;"
    (note,) = open_model(gmsh, Source(script(tmp_path, text), "geo", "mm", {}, [])).outline.notes
    assert note.code == "left-out" and "solid(s) 2 " in note.text


def test_bonding_keeps_a_layout(needs_gmsh, tmp_path):
    text = """Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {2, 0, 0, 1, 1};
    Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:};"""
    with pytest.warns(UserWarning, match="loose"):
        assert hdg.Geometry(script(tmp_path, text)).mesh().n_cells == 8


def test_a_deleted_volume_stays_deleted(gmsh, tmp_path):
    text = f"L = 1; {BOX} Box(2) = {{5, 0, 0, 1, 4, 2}}; Delete {{ Volume{{2}}; }}"
    assert volume(gmsh, script(tmp_path, text)) == pytest.approx(8)
