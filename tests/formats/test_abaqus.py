"""Abaqus and CalculiX decks, against the keyword manuals."""

import numpy as np
import pytest
from building import ROOT

import hdg_elasticity as hdg

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
CASES = ROOT / "tests/data/cases/abaqus"
DECK = """\
*Heading
** a comment
*Part, name=Plate
*Node
10, 0., 0.
20, 1., 0.
30, 1., 1.
40, 0., 1.
50, 2., 0.5
*Element, type=CPS4R,
 elset=Quads
1, 10, 20,
 30, 40
*ELEMENT, TYPE=CPS3
2, 20, 50, 30
*Nset, nset=Set-1, generate
10, 20, 10
*Elset, elset="Both, joined"
quads, 2,
*End Part
*Assembly, name=Assembly
*Instance, name=Plate-1, part=Plate
 5., 0., 0.
 5., 0., 0., 5., 0., 1., 90.
*End Instance
*Node
10, 99., 99., 99.
*Nset, nset=Set-1, instance=Plate-1
10, 40
*Elset, elset=_Tip_S1, internal, instance=Plate-1
2,
*Surface, type=ELEMENT, name=Tip
_Tip_S1, S1
*End Assembly
"""


def read_text(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return hdg.read_mesh(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_abaqus_sets_surfaces_and_placement(tmp_path, encoding):
    mesh = read_text(tmp_path / "a.inp", DECK.replace("\n", "\r\n"), encoding)
    assert {name: len(cells) for name, cells in mesh.cell_groups.members.items()} == {
        "Quads": 1,
        "Both, joined": 2,
    }
    for name, centre in {"Plate-1.Set-1": [5, 0.5], "Set-1": [4.5, 0], "Tip": [4.75, 1.5]}.items():
        np.testing.assert_allclose(
            mesh.face_centres(mesh.face_groups.find(name)), [centre], atol=1e-12
        )


def test_abaqus_include(tmp_path):
    (tmp_path / "mesh.inc").write_text(DECK)
    (tmp_path / "loads.inc").touch()
    text = "*Include, input=mesh.inc\n*Incl, inp=loads.inc\n"
    assert read_text(tmp_path / "a.inp", text).n_cells == 2
    with pytest.raises(hdg.InputError, match="include each other"):
        read_text(tmp_path / "a.inp", "*Include, input=a.inp\n")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "*End Instance",
            "*End Instance\n*Instance, name=plate-1, part=Plate\n*End Instance",
            "'plate-1' is defined twice",
        ),
        ("part=Plate", "part=Plates", "part 'Plates'"),
        ("instance=Plate-1", "instance=Plate-2", "no instance 'Plate-2'"),
        ("CPS3", "COH2D4", "line 14.*COH2D4"),
        ("2, 20, 50, 30", "2, 20, 50", "lacks nodes"),
        ("2, 20, 50, 30", "2, 20, 51, 30", "node 51"),
        ("*End Assembly", "", "truncated"),
        ("30, 1., 1.", "30, 1., one", "line 4"),
    ],
)
def test_bad_abaqus_files(tmp_path, old, new, message):
    with pytest.raises(hdg.InputError, match=message):
        read_text(tmp_path / "a.inp", DECK.replace(old, new))


# Two squares side by side, and two cubes along x.
STRIP = """\
*Node, nset=all
1, 0, 0
2, 1, 0
3, 2, 0
4, 0, 1
5, 1, 1
6, 2, 1
*Element, type=CPS4, elset=body
1, 1, 2, 5, 4
7, 2, 3, 6, 5
"""
BAR = (CASES / "mass.inp").read_text().partition("*Element,type=MASS")[0]


@pytest.fixture
def read(tmp_path):
    return lambda text: read_text(tmp_path / "a.inp", text)


def centres(mesh, name):
    return sorted(mesh.face_centres(mesh.face_groups.find(name)).round(9).tolist())


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        ("*NSE, NS=a, GEN\n1, 4, 3", [[0, 0.5]]),
        ("*N set, n set = a, generate\n4, 2000000000,", [[0.5, 1], [1.5, 1]]),
        ("*Nset, nset=b\n3\n*Nset, nset=a,\nB, 6", [[2, 0.5]]),
        ("*Nset, nset=a\n3\n*Nset, nset=A\n6", [[2, 0.5]]),
        ("*Elset, els=e\n7\n*Nset, nset=a, els=e", [[1.5, 0], [1.5, 1], [2, 0.5]]),
        ("*Surf, na=a, ty=no\n1, 1.\n2", [[0.5, 0]]),
        ("*Surface, name=a\n1,", [[0, 0.5], [0.5, 0], [0.5, 1]]),
        ("*Surface, name=a\nlate, S2\n*Elset, elset=late\n1", [[1, 0.5]]),
        ("*Surface, name=a\n,", [[0, 0.5], [0.5, 0], [0.5, 1], [1.5, 0], [1.5, 1], [2, 0.5]]),
        ("*Element, type=T2D2, elset=e\n9, 3, 6\n*Surface, name=a\ne, SPOS", [[2, 0.5]]),
    ],
)
def test_forms_of_sets_and_surfaces(read, cards, expected):
    assert centres(read(STRIP + cards), "a") == expected


@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        ("UNION", [[0.5, 0], [1.5, 0], [2, 0.5]]),
        ("inter", [[1.5, 0]]),
        ("Difference", [[0.5, 0]]),
    ],
)
def test_combined_surfaces(read, operation, expected):
    cards = "*Surface, name=b\nbody, S1\n*Surface, name=c\n7, S1\n7, S2\n"
    mesh = read(f"{STRIP}{cards}*Surface, name=a, combine={operation}\nb, c")
    assert centres(mesh, "a") == expected


@pytest.mark.parametrize(
    ("kind", "corners", "sides"),
    [
        ("C3D4", "000 100 010 001", "123 142 243 341"),
        ("C3D5", "000 100 110 010 001", "1234 152 253 354 451"),
        ("C3D6", "000 100 010 001 101 011", "123 465 1452 2563 3641"),
        ("C3D8", "000 100 110 010 001 101 111 011", "1234 5876 1562 2673 3784 4851"),
    ],
)
def test_the_sides_of_solids(read, kind, corners, sides):
    x = np.array([list(map(int, word)) for word in corners.split()])
    text = "*Node\n" + "".join(f"{i},{a},{b},{c}\n" for i, (a, b, c) in enumerate(x, 1))
    text += f"*Element, type={kind}\n1," + ",".join(map(str, range(1, len(x) + 1)))
    text += "".join(f"\n*Surface, name=s{i}\n1, S{i}" for i in range(1, len(sides.split()) + 1))
    mesh = read(text)
    for i, side in enumerate(sides.split(), 1):
        assert centres(mesh, f"s{i}")[0] == pytest.approx(x[[int(n) - 1 for n in side]].mean(0))


def test_sets_and_surfaces_have_names_of_their_own(read):
    with pytest.warns(UserWarning, match="'a.nset'"):
        mesh = read(STRIP + "*Nset,nset=a\n1,4\n*Elset,elset=a\n1\n*Surface,name=a\n7,S2")
    assert (centres(mesh, "a"), centres(mesh, "a.nset")) == ([[2, 0.5]], [[0, 0.5]])
    assert len(mesh.cell_groups.find("a")) == 1
    with pytest.warns(UserWarning, match="'a.nset'"):
        mesh = read(STRIP + "*Nset,nset=a\n1,4\n*Surface,name=a,type=node\n3\n6")
    assert centres(mesh, "a") == [[2, 0.5]]


def test_surfaces_of_nodes_have_names_of_their_own(read):
    with pytest.warns(UserWarning, match="'a.nodes'"):
        mesh = read(STRIP + "*Surface,name=a,type=node\n1\n4\n*Surface,name=a\n7,S2")
    assert (centres(mesh, "a"), centres(mesh, "a.nodes")) == ([[2, 0.5]], [[0, 0.5]])


def test_labels_within_an_instance(read):
    mesh = read(
        f"*Part, name=P\n{STRIP}*Nset, nset=end\n3, 6\n*End Part\n*Assembly, name=A\n"
        "*Instance, name=I, part=P\n, 2.\n*End Instance\n*Node\n2, 9, 9\n"
        "*Nset, nset=a\nI.1, i.4, 2\n*Surface, name=s\nI.7, S1\n*Elset, elset=e\nI.7\n"
        "*End Assembly\n*Nset, nset=b\nA.I.end\n"
    )
    assert [centres(mesh, name) for name in "asb"] == [[[0, 2.5]], [[1.5, 2]], [[2, 2.5]]]
    assert mesh.cell_centres[mesh.cell_groups.find("e")].tolist() == [[1.5, 2.5]]


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        ("*System\n1, 2, 3\n*Node", [3, 92, 33]),
        ("*System\n1, 2, 3, 1, 5, 7\n*Node", [-89, 4, 33]),
        ("*System\n1, 2, 3, 1, 2, 4\n5, 2, 9\n*Node", [91, 32, 5]),
        ("*Node, system=C", [0, 2, 30]),
        ("*Node, sys=S", [0, 3**0.5, 1]),
    ],
)
def test_local_coordinates(read, head, expected):
    rest = "*System\n*Node\n2, 0, 0, 0\n3, 1, 0, 0\n4, 0, 1, 0\n*Element, type=C3D4\n1, 1, 2, 3, 4"
    assert read(f"{head}\n1, 2, 90, 30\n{rest}").points[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (STRIP.replace("CPS4", "CAX4R"), "not axisymmetric"),
        (STRIP.replace("CPS4", "CPEG4"), "generalised"),
        (STRIP.replace("7, 2", "*Element, type=CPE4\n7, 2"), "mixes plane stress"),
        (STRIP + "*Solid Section, elset=body, material=m\n0.2,", r"thickness \(0.2\)"),
        (STRIP + "*Element, type=B21\n9, 1, 2, 6", "B21 .* stiffness"),
        (STRIP + "*Element, type=T2D2, elset=t\n9, 1, 2\n*Solid Section, elset=t\n3.", "T2D2"),
        (STRIP + "*Element, type=SPRINGA\n9, 1, 2", "1 SPRINGA"),
        (STRIP + "*Tie, name=t\na, b", r"1 \*tie"),
        (STRIP + "*Elset, elset=e\n1, 2", "line 11: 1 member"),
        (STRIP + "*Surface, name=s, type=segments\nSTART, 0, 0", "'s' is left out"),
        (STRIP + "*Surface, name=s, crop\nt\n0, 0, 0, 1, 1, 1", "'s' is left out"),
        (STRIP + "*Surface, name=s\n1, SP", "'s' is left out"),
        (BAR.replace("C3D8", "SC8R"), "as solids"),
        (STRIP.replace("5, 4", "5, 4, 0, 0, 0, 0"), "surplus fields of 1 element"),
        (STRIP.replace("6, 5\n", "6,\n5, 0\n"), "surplus fields of 1 element"),
        (STRIP.replace("6, 5\n", "6, 5, 99\n"), "surplus fields of 1 element"),
        (STRIP.replace("6, 2, 1", "6, 2., 1., 0., 7"), "surplus fields of nodes"),
        (STRIP.replace("elset=body", "elset=body, colour=red"), "'colour' of .element is unknown"),
    ],
)
def test_what_is_not_solved_gets_a_note(read, text, message):
    with pytest.warns(UserWarning, match=message):
        assert read(text).n_cells == 2


@pytest.mark.parametrize(
    ("cards", "message"),
    [
        ("*Nset, nset=a, in=b\n1", "line 11.*'in'.*ambiguous"),
        ("*Element, type=CPS4, offset=3\n2, 1, 2", "'offset'"),
        ("*Nset, nset=a, genrate\n1, 4", "'genrate'"),
        ("*Element, type=CPS4\n2, 1, 2, 5\n3, 2, 3, 6, 5", "element 2 lacks nodes"),
        ("*NFIL\na, b, 2", "nfill"),
        ("*Imperfection\n1, 0.1", "imperfection"),
        ("*Node\n9, <w>, 0", "parameter"),
        ("*Node\n9, 1,5, 2,25", "decimals"),
        ("*Node nset=a\n9, 1, 1", "comma"),
        ("*Element, type=CPS3\n7, 1, 2, 4", "element 7 is defined twice"),
        ("*Elset, elset=e, generate\n7, 1", "cannot count"),
        ("*Surface, name=s\n1, S5", "no side S5"),
        ("*Surface, name=s\n1, top", "no side TOP"),
        ("*Nset, nset=a\nJ.1", "'J.1'"),
    ],
)
def test_what_is_not_understood_is_refused(read, cards, message):
    with pytest.raises(hdg.InputError, match=message):
        read(STRIP + cards)


@pytest.mark.parametrize(
    ("side", "expected"), [("E1", [1.5, 0]), ("S3", [1.5, 0]), ("S4", [2, 0.5])]
)
def test_the_edges_of_shells(read, side, expected):
    with pytest.warns(UserWarning, match="solved as plane cells"):
        mesh = read(STRIP.replace("CPS4", "S4R") + f"*Surface, name=a\n7, {side}")
    assert centres(mesh, "a") == [expected]


@pytest.mark.parametrize(
    ("kind", "plane"), [("CPS4R", "stress"), ("CPE4H", "strain"), ("DC2D4", None)]
)
def test_the_plane_of_an_element_type(read, kind, plane):
    assert read(STRIP.replace("CPS4", kind)).plane == plane


def test_the_free_faces_of_a_collapsed_element(read):
    mesh = read((CASES / "collapsed.inp").read_text() + "*Surface, name=a\n2,")
    assert {block.cell.name for block in mesh.blocks} == {"hexahedron", "prism"}
    assert len(mesh.face_groups.find("a")) == 4


def test_cells_keep_the_order_of_the_file(read):
    more = "*Node\n7, 3, 0\n8, 3, 1\n*Element, type=CPS4\n2, 3, 7, 8, 6"
    mesh = read(STRIP.replace("7, 2", "*Element, type=CPS4R\n7, 2") + more)
    assert mesh.cell_centres[:, 0].tolist() == [0.5, 1.5, 2.5]
