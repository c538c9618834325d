import numpy as np
import pytest
from building import ROOT, saved

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.writer import write_msh
from hdg_elasticity.mesh.building.families import FAMILIES
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.reference.rules import quadrature


def volume(mesh):
    return sum(
        Mapping(b.cell, mesh.points[b.nodes], quadrature(b.cell, 8)).dx.sum() for b in mesh.blocks
    )


def sizes(groups):
    return {name: len(members) for name, members in groups.members.items()}


@pytest.mark.parametrize("family", FAMILIES)
def test_gmsh_opens_the_families(family, gmsh, tmp_path):
    mesh, path = hdg.structured_mesh(family, 2), tmp_path / "mesh.msh"
    write_msh(path, mesh)
    gmsh.open(str(path))
    cells = np.concatenate(gmsh.model.mesh.getElements(mesh.dim)[1])
    assert len(cells) == mesh.n_cells
    assert gmsh.model.mesh.getElementQualities(cells, "minDetJac").min() > 0
    assert gmsh.model.mesh.getElementQualities(cells, "volume").sum() == pytest.approx(1)
    names = {gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups()}
    assert names == {"body", *mesh.face_groups.members}
    assert sizes(hdg.read_mesh(path).face_groups) == sizes(mesh.face_groups)


@pytest.mark.parametrize("incomplete", [0, 1])
def test_curved_cells_of_every_type_in_every_format(gmsh, tmp_path, incomplete):
    gmsh.merge(str(ROOT / "examples/lame.geo"))
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
    gmsh.model.mesh.generate(3)
    meshes = [
        saved(gmsh, tmp_path / "a.msh", MshFileVersion=version, Binary=binary)
        for version in (2.2, 4.1)
        for binary in (0, 1)
    ]
    for mesh in meshes:
        assert len(mesh.blocks) == 4
        assert volume(mesh) == pytest.approx(np.pi / 4 * (81 - 9) * 2, rel=1e-5)
        assert len(mesh.face_groups.find(1)) == 16
    report, _ = hdg.verify("patch", meshes[0], 2)
    assert report["error_L"] < 1e-9 * report["norm_L"]


@pytest.fixture
def two_squares(gmsh):
    for x in (0, 1):
        gmsh.model.occ.addRectangle(x, 0, 0, 1, 1)
    gmsh.model.occ.removeAllDuplicates()
    gmsh.model.occ.addPoint(5, 5, 3)  # an unused node, off the plane
    gmsh.model.occ.synchronize()
    gmsh.model.mesh.setRecombine(2, 2)
    gmsh.model.mesh.setReverse(2, 1)

    def lines_at(x):
        return [
            tag
            for _, tag in gmsh.model.getEntitiesInBoundingBox(x - 0.01, -1, -1, x + 0.01, 2, 1, 1)
        ]

    gmsh.model.addPhysicalGroup(2, [1], 1, "côté gauche")
    gmsh.model.addPhysicalGroup(2, [1, 2], 2, "both")
    gmsh.model.addPhysicalGroup(1, lines_at(0), 1, "wall")
    gmsh.model.addPhysicalGroup(1, lines_at(0) + lines_at(2), 7)
    gmsh.model.addPhysicalGroup(1, lines_at(1), 8, "interface")
    gmsh.model.mesh.generate(2)
    return gmsh


@pytest.mark.parametrize("binary", [0, 1])
@pytest.mark.parametrize(
    ("version", "save_all", "parametric"), [(2.2, 0, 0), (4.1, 0, 0), (4.1, 1, 1)]
)
def test_groups_as_people_make_them(two_squares, tmp_path, version, save_all, parametric, binary):
    options = {
        "MshFileVersion": version,
        "Binary": binary,
        "SaveAll": save_all,
        "SaveParametric": parametric,
    }
    mesh = saved(two_squares, tmp_path / "a.msh", **options)
    assert volume(mesh) == pytest.approx(2)
    assert len(mesh.cell_groups.find("both")) == mesh.n_cells
    left = np.flatnonzero(mesh.cell_centres[:, 0] < 1)
    assert (
        list(mesh.cell_groups.find("côté gauche")) == list(mesh.cell_groups.find(1)) == list(left)
    )
    for key, xs in (("wall", {0}), (1, {0}), ("7", {0, 2}), ("interface", {1})):
        assert set(mesh.face_centres(mesh.face_groups.find(key))[:, 0].round(9)) == xs


def test_save_all_in_the_old_format_warns(two_squares, tmp_path):
    with pytest.warns(UserWarning, match="SaveAll"):
        saved(two_squares, tmp_path / "a.msh", MshFileVersion=2.2, SaveAll=1)


@pytest.mark.parametrize("suffix", [".inp", ".vtk", ".mesh"])
def test_other_formats_from_gmsh(two_squares, tmp_path, suffix):
    for dim_tag in ((2, 2), (1, 7)):  # these formats have no overlapping groups
        two_squares.model.removePhysicalGroups([dim_tag])
    two_squares.model.addPhysicalGroup(2, [2], 3)
    mesh = saved(two_squares, tmp_path / f"a{suffix}", SaveElementTagType=2)
    assert volume(mesh) == pytest.approx(2)
    wall = mesh.face_groups.find("wall" if suffix == ".inp" else 1)
    assert set(mesh.face_centres(wall)[:, 0]) == {0}


@pytest.mark.parametrize("binary", [0, 1])
@pytest.mark.parametrize("version", [2.2, 4.1])
def test_a_truncated_file_is_refused_wherever_it_ends(two_squares, tmp_path, version, binary):
    path = tmp_path / "a.msh"
    saved(two_squares, path, MshFileVersion=version, Binary=binary)
    data = path.read_bytes()
    for length in np.linspace(0, len(data) - 2, 40).astype(int):
        path.write_bytes(data[:length])
        with pytest.raises(hdg.InputError, match=r"a\.msh"):
            hdg.read_mesh(path)


def test_sixth_order_is_refused(two_squares, tmp_path):
    two_squares.model.mesh.setOrder(6)
    with pytest.raises(hdg.InputError, match="order above 5"):
        saved(two_squares, tmp_path / "a.msh")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_saved_on_windows(tmp_path, encoding):
    path = tmp_path / "a.msh"
    write_msh(path, hdg.structured_mesh("tri", 2))
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
    assert sizes(hdg.read_mesh(path).face_groups)["xmin"] == 2


def test_a_script_is_not_a_mesh(tmp_path):
    (tmp_path / "a.msh").write_text("Point(1) = {0, 0, 0};\n")
    with pytest.raises(hdg.InputError, match="not a Gmsh mesh"):
        hdg.read_mesh(tmp_path / "a.msh")


HEADER = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
NODES = "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 2 2 0\n$EndNodes\n"
TRIANGLE = "$Elements\n2\n1 2 2 1 1 1 2 3\n2 1 2 2 1 1 2\n$EndElements\n"


def names(*lines):
    return "\n".join(["$PhysicalNames", str(len(lines)), *lines, "$EndPhysicalNames\n"])


def read(folder, *sections):
    (folder / "a.msh").write_text("".join(sections))
    return hdg.read_mesh(folder / "a.msh")


def test_no_name_is_lost_behind_other_text(tmp_path):
    parts = names('2 1 "body"'), NODES.replace(" 1 0 0", " 1.0D+00 0 0"), TRIANGLE, "a remark\n"
    mesh = read(tmp_path, HEADER, *parts, names("1 2 edge", '0 3 "pin"'))
    assert (sizes(mesh.cell_groups), sizes(mesh.face_groups)) == ({"body": 1}, {"edge": 1})
    with pytest.raises(hdg.InputError, match=r"'pin' holds no faces.*points"):
        mesh.face_groups.find("pin")


@pytest.mark.parametrize(
    ("sections", "note"),
    [
        ((TRIANGLE, "$Periodic\n1\n1 1 2\n1\n2 3\n$EndPeriodic\n"), "periodic links"),
        ((TRIANGLE, names('"body" 2 1')), "is left out"),
        ((TRIANGLE, names('1 7 "2"')), "2 and 7 are both called"),
        ((TRIANGLE.replace("1 1 2\n", "1 3 4\n"),), r"1 line or surface .*\(1, 1.5\)"),
    ],
)
def test_what_is_left_out_gets_a_note(tmp_path, sections, note):
    with pytest.warns(UserWarning, match=note):
        read(tmp_path, HEADER, NODES, *sections)


@pytest.mark.parametrize(
    ("sections", "reason"),
    [
        (("$NOD\n1\n1 0 0 0\n$ENDNOD\n",), "format 1 is not supported"),
        (('(1 "meshio 5.3.5")\n(2 3)\n',), 'file_format="gmsh"'),
        ((HEADER, NODES.replace("Nodes", "ParametricNodes"), TRIANGLE), "SaveParametric"),
        ((HEADER, NODES.replace("2 2 0", "2,5 2 0"), TRIANGLE), "'2,5'.*not a comma"),
        ((HEADER, NODES, TRIANGLE.replace("2 3\n", "2 3.5\n")), "3.5 where a whole number"),
        ((HEADER, NODES, TRIANGLE, NODES), "more than one"),
    ],
)
def test_a_refusal_gives_the_true_reason(tmp_path, sections, reason):
    with pytest.raises(hdg.InputError, match=reason):
        read(tmp_path, *sections)
