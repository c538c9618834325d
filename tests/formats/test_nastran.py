"""Nastran's bulk data, beyond what Gmsh writes."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from written import sizes

import hdg_elasticity as hdg

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
BASE = "GRID,2,0,0.,0.,0.\nGRID,3,0,1.,0.,0.\nGRID,4,0,0.,1.,0.\n"
TETRAHEDRON = BASE + "CTETRA,1,7,1,2,3,4\n"
SQUARE = BASE + "GRID,5,,1.,1.\nCQUAD4,1,7,2,3,5,4,30.\n"
TURNED = "CORD2{},5,,1.,2.,3.,2.,2.,3.\n,1.,3.,3.\n"  # its x, y and z lie along y, z and x


@pytest.fixture
def read(tmp_path):
    def from_bulk(text):
        (tmp_path / "a.bdf").write_text(f"SOL 101\nCEND\nSET 1 = 2\nBEGIN BULK\n{text}\nENDDATA\n")
        return hdg.read_mesh(tmp_path / "a.bdf")

    return from_bulk


@pytest.mark.parametrize(
    ("grid", "expected"),
    [
        ("GRID           1          -1.5-1   2.5+1    .3D1 $ a comment", [-0.15, 25, 3]),
        ("grid\t1\t\t1.\t2.\t3.", [1, 2, 3]),
        (f"GRID*   {1:16}{'':16}{1.0:16}{2.0:16}*A\n$ between\n*A      {3.0:16}", [1, 2, 3]),
        ("GRID*,1,,1.,2.,*A\n*A,3.", [1, 2, 3]),
        ("+A,3.\nGRID*,1,,1.,2.,*A\nGRID*,9,,1.,2.,*B\n*B,7.", [1, 2, 3]),
        ("GRID*,1,,1.,2.,*A\n*A,3.\nGRID*,9,,1.,2.,*A\n*A,7.", [1, 2, 3]),
        (TURNED.format("R") + "GRID,1,5,10.,20.,30.", [31, 12, 23]),
        (TURNED.format("R") + "GRDSET,,5\nGRID,1,,10.,20.,30.", [31, 12, 23]),
        (TURNED.format("C") + "GRID,1,5,2.,30.,4.", [5, 2 + 3**0.5, 4]),
        (TURNED.format("S") + "GRID,1,5,2.,30.,90.", [1 + 3**0.5, 2, 4]),
        (TURNED.format("R") + "CORD2R,6,5,0.,0.,1.,0.,0.,2.\n,1.\nGRID,1,6,1.,2.,3.", [5, 3, 5]),
        ("CORD1R,8,2,4,3,9,2,3,4\nGRID,1,9,1.,2.,3.", [3, 1, 2]),
    ],
)
def test_fields_and_coordinate_systems(read, grid, expected):
    assert read(f"{grid}\n{TETRAHEDRON}").points[0] == pytest.approx(expected)


def test_mid_side_nodes_may_be_left_out(read):
    mesh = read(BASE + "GRID,1,,0.,0.,1.\nGRID,9,,0.6,0.,0.6\nCTETRA,1,7,2,3,4,1,,,+\n+,,,9")
    nodes = {tuple(x) for x in mesh.points[mesh.blocks[0].nodes[0]].tolist()}
    assert len(nodes) == 10
    assert {(0.6, 0, 0.6), (0.5, 0, 0), (0, 0.5, 0.5), (0.5, 0.5, 0), (0, 0, 0.5)} < nodes


def test_a_quadrilateral_without_its_centre_is_the_eight_node_one(read):
    grids = BASE + "GRID,5,,1.,1.\nGRID,6,,0.5,-0.1\n"
    eight, nine = (read(f"{grids}{name},1,7,2,3,5,4,6") for name in ("CQUAD8", "CQUAD"))
    np.testing.assert_allclose(nine.points, eight.points, atol=1e-14)


def test_groups(read):
    mesh = read(SQUARE + "SET3,1,GRID,2,THRU,3\nSET3,2,ELEM,1\nCROD,2,8,3,5")
    assert sizes(mesh.cell_groups) == {"7": 1, "set_2": 1}
    for name, centre in {"set_1": [0.5, 0], 8: [1, 0.5]}.items():
        assert mesh.face_centres(mesh.face_groups.find(name)).tolist() == [centre]


def test_blank_properties_in_a_bare_mesh_give_no_groups(read):
    assert sizes(read(SQUARE.replace("1,7,", "4,,")).cell_groups) == {}
    assert sizes(read(SQUARE.replace("1,7,", "4,,") + "PPLANE,4,1").cell_groups) == {"4": 1}


def test_an_include_whose_name_goes_on(read, tmp_path):
    (tmp_path / "Sub").mkdir()
    (tmp_path / "Sub/Mesh.blk").write_text(SQUARE)
    assert read("include 'Sub\\\n   Mesh.blk' $ all of it").n_cells == 1


@pytest.mark.parametrize(
    ("entry", "message", "plane"),
    [
        ("PSHELL,7,1,0.1", "solved as plane cells", "stress"),
        ("PSHELL,7,1,0.1,-1", "solved as plane cells", "strain"),
        ("RBE2,9,2,123,3\nCONM2,8,2", "1 RBE2, 1 CONM2", None),
        ("SET1,1,2,3", "1 SET1", None),
        ("CBAR,2,8,2,3\nPBAR,8,1", "stiffness is left out", None),
    ],
)
def test_what_is_not_solved_gets_a_note(read, entry, message, plane):
    with pytest.warns(UserWarning, match=message):
        assert read(SQUARE + entry).plane == plane


def test_the_plane_of_an_element_type(read):
    assert read(SQUARE.replace("CQUAD4", "CPLSTN4")).plane == "strain"


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("GRID,9,3,0.,0.,0.", "coordinate system 3"),
        ("CORD1R,3,9,2,3\nGRID,9,3,0.,0.,1.", "depends on itself"),
        ("=,*1,=,*1.", "line 10: replication"),
        ("CTRIAX6,2,1,2,,3,,4", "CTRIAX6 is not supported"),
        ("BEGIN SUPER=1", "superelements"),
        ("CTRIA3,2,7,2,3", "lacks some of its corners"),
        ("CTRIA3,2,7,2,3,99", "GRID 99"),
        ("GRID 9 0 1. 1. 1.", "columns"),
        ("GRID*,8,,1.,2.,*A\nGRID*,9,,1.,2.,*A\nPARAM,A,1\n*A,3.", "unclear which entry"),
        ("GRID,9,,one", "'ONE' where a number belongs"),
        ("INCLUDE 'a.bdf'", "superelements|include each other"),
        ("INCLUDE 'none.blk'", "none.blk: no such file"),
    ],
)
def test_what_is_not_understood_is_refused(read, entry, message):
    with pytest.raises(hdg.InputError, match=message):
        read(SQUARE + entry)


def test_supports_and_forces_name_their_faces(read):
    held = "SPC1,1,321,2,THRU,3\nSPC,1,3,1,0.,5,1,0.\nSPC,2,4,1\nSPC,2,5,1\n"
    mesh = read(SQUARE + held + "FORCE,3,2,,1.,1.\nFORCE,3,4,,1.,1.")
    assert {
        name: mesh.face_centres(faces).tolist() for name, faces in mesh.face_groups.members.items()
    } == {
        **{"spc_1_123": [[0.5, 0]], "spc_1_1": [[1, 0.5]]},
        **{"spc_2_1": [[0.5, 1]], "force_3": [[0, 0.5]]},
    }


@pytest.mark.parametrize(
    ("kind", "corners", "grids", "face"),
    [
        ("CTETRA", "000 100 010 001", "2,1", "234"),
        ("CPENTA", "000 100 010 001 101 011", "5", "456"),
        ("CPENTA", "000 100 010 001 101 011", "6,2", "2365"),
        ("CPYRAM", "000 100 110 010 001", "4,2", "1234"),
        ("CPYRAM", "000 100 110 010 001", "3,2", "235"),
        ("CHEXA", "000 100 110 010 001 101 111 011", "8,3", "3487"),
    ],
)
def test_a_pressure_names_its_face(read, kind, corners, grids, face):
    x = np.array([list(map(int, word)) for word in corners.split()])
    text = "".join(f"GRID,{i},,{a}.,{b}.,{c}.\n" for i, (a, b, c) in enumerate(x, 1))
    text += f"{kind},9,1," + ",".join(map(str, range(1, len(x) + 1))).replace("6,7", "6\n,7")
    with pytest.warns(UserWarning, match="pload_5 is left out"):
        mesh = read(f"{text}\nPLOAD4,4,9,1.,,,,{grids}\nPLOAD4,5,9,1.,,,,{grids}\nPLOAD4,5,9,1.")
    assert sizes(mesh.face_groups) == {"pload_4": 1}
    centre = mesh.face_centres(mesh.face_groups.find("pload_4"))[0]
    assert centre == pytest.approx(x[[int(n) - 1 for n in face]].mean(axis=0))


@pytest.mark.parametrize("scale", [0.05, 50])
def test_a_minus_sign_costs_a_small_field_one_digit(read, scale):
    """As Gmsh does, cut the numbers off at eight columns. Flat faces must stay flat."""
    mesh = hdg.structured_mesh("hex", 4)
    x = scale * (mesh.points - 0.4) @ Rotation.from_rotvec([0.2, 0.4, 0.6]).as_matrix().T
    lines = [f"GRID    {i:<16}" + "".join(f"{v:f}"[:8] for v in p) for i, p in enumerate(x, 1)]
    for i, nodes in enumerate(mesh.blocks[0].nodes + 1, 1):
        lines.append("CHEXA,{},1,{},{},{},{},{},{}\n,{},{}".format(i, *nodes))
    found = read("\n".join(lines))
    assert (np.abs(found.points - x).max(axis=1) <= found.precision.at(x)).all()
    assert found.precision.at(x).max() < 3e-4 * scale


@pytest.mark.parametrize("held", ["2,3,4", "2,3,4,9"])
def test_a_support_need_not_list_the_nodes_that_were_left_out(read, held):
    grids = BASE + "GRID,1,,0.,0.,1.\nGRID,9,,0.5,-0.1,0.\n"
    mesh = read(f"{grids}CTETRA,1,7,2,3,4,1,9\nSPC1,1,3,{held}")
    assert sizes(mesh.face_groups) == {"spc_1_3": 1}
