"""XDMF files with several grids, sets and references."""

import pytest
from written import sizes

import hdg_elasticity as hdg
from hdg_study.planning.sources import with_included

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def item(numbers, kind="Int"):
    count = len(numbers.split())
    return f'<DataItem Dimensions="{count}" NumberType="{kind}" Format="XML">{numbers}</DataItem>'


GEOMETRY = f'<Geometry GeometryType="XY">{item("0 0 2 0 2 1 0 1", "Float")}</Geometry>'
CELLS = f'<Topology TopologyType="Triangle">{item("0 1 2 0 2 3")}</Topology>'
MESH = f'<Grid Name="mesh">{CELLS}{GEOMETRY}</Grid>'


def tags(topology, nodes, values):
    """As FEniCSx writes them."""
    return (
        "<Grid><xi:include xpointer=\"xpointer(/Xdmf/Domain/Grid[@Name='mesh']/Geometry)\"/>"
        f"<Topology {topology}>{item(nodes)}</Topology>"
        f'<Attribute Name="tags" Center="Cell">{item(values)}</Attribute></Grid>'
    )


@pytest.fixture
def read(tmp_path):
    def from_grids(text):
        root = '<Xdmf Version="3.0" xmlns:xi="http://www.w3.org/2001/XInclude">'
        (tmp_path / "a.xdmf").write_text(f"{root}<Domain>{text}</Domain></Xdmf>")
        return hdg.read_mesh(tmp_path / "a.xdmf")

    return from_grids


def test_further_grids_tag_cells_and_faces(read):
    cells = tags('TopologyType="Triangle"', "3 0 2 1 2 0", "4 6")
    faces = tags('TopologyType="PolyLine" NodesPerElement="2"', "2 1 0 1", "4 9")
    mesh = read(MESH + cells + faces)
    assert (mesh.n_cells, sizes(mesh.cell_groups)) == (2, {"4": 1, "6": 1})
    assert mesh.cell_centres[mesh.cell_groups.find(4)[0]] == pytest.approx([2 / 3, 2 / 3])
    assert mesh.face_centres(mesh.face_groups.find(4)).tolist() == [[2, 0.5]]


def test_sets_in_a_series(read):
    sets = f'<Set Name="a" SetType="Cell">{item("1")}</Set>'
    sets += f'<Set Name="b" Type="Node">{item("0 3")}</Set>'
    step = f"<Grid>{CELLS}{GEOMETRY}{sets}</Grid>"
    mesh = read(f'<Grid GridType="Collection" CollectionType="Temporal">{step}{step}</Grid>')
    assert mesh.cell_centres[mesh.cell_groups.find("a")[0]] == pytest.approx([2 / 3, 2 / 3])
    assert mesh.face_centres(mesh.face_groups.find("b")).tolist() == [[0, 0.5]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MESH + MESH.replace("2 1 0 1", "2 3 0 3"), "2 grids with points of their own"),
        (MESH.replace("Triangle", "Wedge_3"), "wedge_3.* not supported"),
        (MESH.replace('"XY"', '"ORIGIN_DXDY"'), "ORIGIN_DXDY is not supported"),
        (MESH.replace('XML">0 1 2 0 2 3', 'HDF">lost.h5:/a'), "lost.h5, which does not exist"),
        (MESH.replace("<Geometry", '<Geometry Reference="/Xdmf/Domain/Grid/Geometry"'), "followed"),
    ],
)
def test_what_is_not_understood_is_refused(read, text, message):
    with pytest.raises(hdg.InputError, match=message):
        read(text)


def test_two_arrays_do_not_share_their_numbers(read):
    line = 'TopologyType="PolyLine" NodesPerElement="2"'
    second = tags(line, "0 1", "4").replace('"tags"', '"seal"').replace("<Grid>", '<Grid Name="b">')
    with pytest.warns(UserWarning, match="'seal' is 'b_4'"):
        mesh = read(MESH + tags(line, "2 1", "4") + second)
    for name, centre in {4: [2, 0.5], "b_4": [1, 0]}.items():
        assert mesh.face_centres(mesh.face_groups.find(name)).tolist() == [centre]


def with_array(name, data):
    return MESH.replace(
        "</Grid>", f'<Attribute Name="{name}" Center="CELL">{data}</Attribute></Grid>'
    )


def test_a_slice_of_an_array(read):
    slab = (
        f'<DataItem Type="HyperSlab" Dimensions="2">{item("1 2 2")}{item("1 7 3 8 5")}</DataItem>'
    )
    assert sizes(read(with_array("a", slab)).cell_groups) == {"7": 1, "8": 1}


@pytest.mark.parametrize(
    "data",
    [
        '<DataItem ItemType="Function"/>',
        '<DataItem Format="HDF">lost.h5:/a</DataItem>',
        item("1", "Float"),
    ],
)
def test_the_mesh_does_without_an_array_that_cannot_be_read(read, data):
    assert read(with_array("stress", data)).n_cells == 2
    with pytest.warns(UserWarning, match="'material' gives no groups"):
        assert read(with_array("material", data)).n_cells == 2


def facets(path, points, nodes, values):
    geometry = f'<Geometry GeometryType="XYZ">{item(points, "Float")}</Geometry>'
    grid = tags('TopologyType="PolyLine" NodesPerElement="2"', nodes, values)
    path.write_text(f"<Xdmf><Domain><Grid>{geometry}{grid.partition('/>')[2]}</Domain></Xdmf>")


def test_facets_in_a_file_beside_the_mesh(read, tmp_path):
    facets(tmp_path / "mf.xdmf", "2 1 0 2 0 0 0 1 0", "0 1 0 2", "4 9")
    facets(tmp_path / "finer_facets.xdmf", "2 0 0 2 .5 0 2 1 0", "0 1 1 2", "5 5")
    (tmp_path / "u.xdmf").write_text(
        f"<Xdmf><Domain>{with_array('a', item('1 2'))}</Domain></Xdmf>"
    )
    mesh = read(MESH)
    assert (sizes(mesh.cell_groups), sizes(mesh.face_groups)) == ({}, {"4": 1, "9": 1})
    assert mesh.face_centres(mesh.face_groups.find(9)).tolist() == [[1, 1]]
    assert str(tmp_path / "mf.xdmf") in with_included(str(tmp_path / "a.xdmf"))

    facets(tmp_path / "seal.xdmf", "0 0 0 2 0 0", "0 1", "4")
    with pytest.warns(UserWarning, match="several files|is 'seal_4'"):
        assert set(read(MESH).face_groups.members) == {"4", "9", "seal_4"}


def test_facets_of_another_mesh_get_a_note(read, tmp_path):
    facets(tmp_path / "facets.xdmf", "0 0 0 2 0 0 2 1 0 0 1 0", "0 1 1 3", "4 4")
    with pytest.warns(UserWarning, match="no faces are tagged by facets.xdmf"):
        assert not read(MESH).face_groups.members
