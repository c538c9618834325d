"""Any card that names loaded or held faces gives a group, or a note."""

import warnings

import numpy as np
import pytest
from written import sizes

import hdg_elasticity as hdg

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# A bar of three cubes along x. Node 1 + 4 x + 2 y + z lies at (x, y, z).
X = [(x, y, z) for x in range(4) for y in range(2) for z in range(2)]
CUBES = [[4 * i + n for n in (1, 5, 7, 3, 2, 6, 8, 4)] for i in range(3)]
INP = "*Node\n" + "".join(f"{i},{x},{y},{z}\n" for i, (x, y, z) in enumerate(X, 1))
INP += "*Element, type=C3D8, elset=bar\n"
INP += "".join(f"{i},{','.join(map(str, cube))}\n" for i, cube in enumerate(CUBES, 1))
BDF = "".join(f"GRID,{i},,{x}.,{y}.,{z}.\n" for i, (x, y, z) in enumerate(X, 1))
BDF += "".join(
    "CHEXA,{},1,{},{},{},{},{},{}\n,{},{}\n".format(i, *c) for i, c in enumerate(CUBES, 1)
)
STRIP = "*Node\n1,0,0\n2,2,0\n3,2,1\n4,0,1\n*Element, type={}\n1,1,2,3,4\n"
LEFT, RIGHT = [[0, 0.5, 0.5]], [[3, 0.5, 0.5]]
TOP, BOTTOM = ([[x + 0.5, 0.5, z] for x in range(3)] for z in (1, 0))


@pytest.fixture
def read(tmp_path):
    def places(text):
        is_nastran = not text.startswith("*")
        path = tmp_path / ("a.bdf" if is_nastran else "a.inp")
        path.write_text(text + "\nENDDATA" * is_nastran)
        mesh = hdg.read_mesh(path)
        groups = mesh.face_groups.members
        return {
            name: sorted(mesh.face_centres(own).round(9).tolist()) for name, own in groups.items()
        }

    return places


def lines(form, nodes):
    return "".join(form.format(node) + "\n" for node in nodes)


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        ("*Dload\nbar, P2, 5.\n3, p4, 5", {"dload_1": [*TOP, *RIGHT]}),
        (
            "*DLOA\nbar, P2, 5.\n3, P4, 7.\nbar, GRAV, 9.8, 0, 0, -1",
            {"dload_1": TOP, "dload_2": RIGHT},
        ),
        ("*Dload\n1, P6, 1\n*Dload\n3, TRVEC4, 1, 0, 1, 0", {"dload_1": LEFT, "dload_2": RIGHT}),
        (
            "*Dload\n1, P6NUwind\n*Foundation\nbar, F1, 9.",
            {"dload_1": LEFT, "foundation_1": BOTTOM},
        ),
        ("*Dload\n, GRAV, 9.8, 0, 0, -1\n1, BX, 2.", {}),
        ("*Surface, name=s\n1, S6\n*Dload\ns, P, 1.\n*Dsload\ns, P, 1.", {"s": LEFT}),
        ("*SURFACE DEFINITION, NAME=s\n3, S4", {"s": RIGHT}),
        ("*Contact Node Set, name=s\n1, 2, 3, 4", {"s": LEFT}),
        ("*Boundary\n" + lines("{}, ENCASTRE", range(1, 5)), {"boundary_123": LEFT}),
        (lines("*Boundary\n{0}, 1\n{0}, 3, 6, 0.", range(1, 5)), {"boundary_13": LEFT}),
        ("*Boundary\n" + lines("{}, 2., 3.0", range(1, 5)), {"boundary_23": LEFT}),
        ("*Boundary\n" + lines("{}, 11, 11, 20.", range(1, 5)), {}),
        (
            "*Boundary\n" + lines("{}, 1, 1", range(1, 5)) + lines("{}, 1, 1, .1", range(13, 17)),
            {"boundary_1": LEFT, "moved_1": RIGHT},
        ),
        (
            "*Step\n*Boundary\n1,1\n2,1\n3,1\n4,1\n*Step\n*Boundary\n13,1\n14,1\n15,1\n16,1",
            {"boundary_1": LEFT, "boundary_1_step2": RIGHT},
        ),
        ("*Nset, nset=a\n1, 2, 3, 4\n*Boundary\na, 1, 3\n*Cload\na, 1, 2.", {"a": LEFT}),
        ("*Nset, nset=a\n1, 2, 3\n*Boundary\na, XSYMM\n4, 1, 2", {"boundary_1": LEFT}),
        ("*Cload\n" + lines("{0}, 2, {0}.5", range(13, 17)), {"cload_1": RIGHT}),
        (lines("*Cload\n{}, 2, 1.", range(13, 17)), {"cload_1": RIGHT}),
        (
            "*Cload\n1,1,1\n2,1,1\n3,1,1\n4,1,1\n*Cload\n13,1,1\n14,1,1\n15,1,1\n16,1,1",
            {"cload_1": LEFT, "cload_2": RIGHT},
        ),
    ],
)
def test_abaqus_cards_that_give_groups(read, cards, expected):
    assert read(INP + cards) == expected


@pytest.mark.parametrize(
    ("kind", "label"), [("CPS4", "P2"), ("CPE4", "TRSHR2"), ("S4R", "EDNOR2"), ("S4", "EDLD2")]
)
def test_loads_on_the_edges_of_plane_cells(read, kind, label):
    warnings.filterwarnings("ignore", ".*solved as plane cells")
    assert read(STRIP.format(kind) + f"*Dload\n1, {label}, 1.") == {"dload_1": [[2, 0.5]]}


def test_loads_in_an_assembly(read):
    deck = f"*Part, name=P\n{INP}*End Part\n*Assembly\n*Instance, name=I, part=P\n*End Instance\n"
    deck += "*End Assembly\n*Dload\nI.bar, P2, 1\n*Boundary\n" + lines("I.{}, PINNED", range(1, 5))
    assert read(deck) == {"dload_1": TOP, "boundary_123": LEFT}


def test_even_forces_on_six_node_triangles_leave_out_the_corners(read):
    corners = np.vstack([np.zeros(3), 3 * np.eye(3)])
    x = [*corners, *corners[[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]].mean(axis=1)]
    deck = "*Node\n" + "".join(f"{i},{a},{b},{c}\n" for i, (a, b, c) in enumerate(x, 1))
    deck += "*Element, type=C3D10\n1,1,2,3,4,5,6,7,8,9,10\n*Cload\n" + lines("{},3,1.", [5, 6, 7])
    assert read(deck) == {"cload_1": [[1, 1, 0]]}


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ("PLOAD,7,1.,13,14,16,15\nPLOAD4,7,1,1.,,,,2,8", {"pload_7": [TOP[0], *RIGHT]}),
        ("CQUAD4,8,2,1,2,4,3\nPLOAD2,7,1.,8", {"2": LEFT, "pload_7": LEFT}),
        ("CQUAD4,8,2,1,2,4,3\nPLOAD2,7,1.,6,THRU,9", {"2": LEFT, "pload_7": LEFT}),
        ("CQUAD4,8,2,1,2,4,3\nPLOAD4,7,8,1.,,,,THRU,9", {"2": LEFT, "pload_7": LEFT}),
        ("SPCD,7,13,1,.1,14,1,.1\nSPCD,7,15,1,.1,16,1,.1", {"spcd_7_1": RIGHT}),
        (lines("FORCE1,7,{},1.,1,5", range(13, 17)), {"force_7": RIGHT}),
        ("PLOAD4,WIND,1,1.,,,,2,8", {"pload_wind": TOP[:1]}),
        ("SPC1,7,12,1,2\nSPC1,7,13,3,4", {"spc_7_1": LEFT}),
        ("SPC1,7,1,1,THRU,4\nSPC1,7,2,1,THRU,4", {"spc_7_1": LEFT, "spc_7_2": LEFT}),
        ("SPC1,7,123,1,THRU,4\nSPC1,7,1,13,THRU,16", {"spc_7_123": LEFT, "spc_7_1": RIGHT}),
        ("GRDSET,,,,,,,456\nSPCADD,1,7\nGRAV,1,,9.8,0.,0.,-1.", {}),
    ],
)
def test_nastran_entries_that_give_groups(read, entries, expected):
    assert read(BDF + entries) == expected


def test_a_grid_may_hold_itself(read):
    held = "".join(f"{line},,{1456 if i < 4 else 456}\n" for i, line in enumerate(BDF.split()[:16]))
    assert read(held + BDF[BDF.index("CHEXA") :]) == {"ps_1": LEFT}


def test_a_face_is_held_in_what_all_its_nodes_share(read):
    """All nodes of the clamped edge lie on the rollers, but two conditions would be refused."""
    grids = "GRID,1,,0.,0.\nGRID,2,,2.,0.\nGRID,3,,2.,1.\nGRID,4,,0.,1.\nCPLSTN4,1,1,1,2,3,4\n"
    assert read(grids + "SPC1,7,12,1,4\nSPC1,7,2,2,3\nPLOADE1,7,1,1.,,2,3") == {
        "spc_7_12": [[0, 0.5]],
        "spc_7_2": [[1, 0], [1, 1], [2, 0.5]],
        "pload_7": [[2, 0.5]],
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (INP + "*Dload\n1, P7, 1.", "dload_1.* left out"),
        (INP + "*Dload\nlost, P1, 1.", "left out: the elset 'lost'"),
        (INP + "*Dload\n1, WIND, 1.", "'WIND' on '1' is not known"),
        (INP + "*Boundary\nlost, 1", "left out: the nset 'lost'"),
        (INP + "*Boundary\n1, HINGED", "1 row.* no known component"),
        (BDF + "PLOAD2,7,1.,TOP\n,ELSET", "pload_7 is left out"),
        (INP + "*Cload\n16, 1, 1.", "1 loaded node.* span no face"),
        (INP + "*Film\n1, F1, 20., 1.", r"1 \*film"),
        (BDF + "PLOAD,7,1.,1,2,16", "pload_7 is left out"),
        (BDF + "PLOAD1,7,1,FX,FR,0.,1.", "pload_7 is left out"),
        (BDF + "MOMENT,7,1,,1.,1.\nSUPORT,1,123", "1 MOMENT, 1 SUPORT"),
        (BDF + "FORCE,7,16,,1.,1.", "1 loaded node.* span no face"),
    ],
)
def test_cards_that_give_a_note(read, text, message):
    with pytest.warns(UserWarning, match=message):
        assert read(text) == {}


def test_a_held_node_beside_the_held_faces_gets_a_note(read):
    with pytest.warns(UserWarning, match="1 held node.* of 'spc_7_2' lie off"):
        assert read(BDF + "SPC1,7,2,1,2,3,4,16") == {"spc_7_2": LEFT}


def test_a_pressure_that_varies_is_one_group(read):
    with pytest.warns(UserWarning, match="'dload_1' vary"):
        assert read(INP + "*Dload\n" + lines("bar, P2, {}.", range(30))) == {"dload_1": TOP}


def test_supports_on_points_and_edges(tmp_path):
    (tmp_path / "a.inp").write_text(INP + "*Boundary\n1, 1, 3\n13, 3\n15, 3\n")
    mesh = hdg.read_mesh(tmp_path / "a.inp")
    assert (sizes(mesh.point_groups), sizes(mesh.edge_groups)) == (
        {"boundary_123": 1},
        {"boundary_3": 1},
    )
