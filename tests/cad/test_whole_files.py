"""A file is read whole, or the notes say what is missing."""

import re
from itertools import count

import numpy as np
import pytest

import hdg_elasticity as hdg
from hdg_elasticity.cad.child.opening import open_model
from hdg_elasticity.cad.child.reading.step import StepFile
from hdg_elasticity.cad.records import Source


def saved(gmsh, path):
    gmsh.model.occ.synchronize()
    gmsh.write(str(path))
    gmsh.clear()
    return path


def opened(gmsh, path):
    """The volume and name of each solid, and the notes."""
    kind = path.suffix[1:]
    model = open_model(gmsh, Source(path, kind, "mm", {}, []))
    volumes = [gmsh.model.occ.getMass(3, tag) for tag in sorted(model.solid_of)]
    return volumes, list(model.names.values()), model.outline.notes


def skin(occ, solid, lid_by=0.0):
    """Leave only its faces. The last is lifted, or with None removed."""
    lid = (2, int(occ.getSurfaceLoops(solid)[1][0][-1]))
    occ.remove([(3, solid)])
    if lid_by:
        occ.translate(occ.copy([lid]), 0, 0, lid_by)
    if lid_by != 0:
        occ.remove([lid], recursive=True)


def hollow(occ):
    occ.cut([(3, occ.addBox(0, 0, 0, 5, 4, 3))], [(3, occ.addBox(1, 1, 1, 2, 1, 1))])


BODIES = {
    "apart": (lambda o: (o.addBox(0, 0, 0, 5, 4, 3), o.addBox(6, 0, 0, 1, 4, 3)), [60, 12]),
    "touching": (lambda o: (o.addBox(0, 0, 0, 5, 4, 3), o.addBox(5, 0, 0, 1, 4, 3)), [60, 12]),
    "ball": (lambda o: o.addSphere(1, 2, 3, 3), [36 * np.pi]),
    "ring": (lambda o: o.addTorus(1, 2, 3, 3, 1), [6 * np.pi**2]),
    "cone": (lambda o: o.addCone(1, 2, 3, 0, 0, 1, 3, 0), [3 * np.pi]),
    "hollow": (hollow, [58]),
    "lid": (lambda o: skin(o, o.addBox(0, 0, 0, 50, 40, 3), 2e-3), [6000]),
    "thin": (lambda o: o.addBox(0, 0, 0, 500, 400, 0.1), [20_000]),
}


@pytest.mark.parametrize("name", BODIES)
def test_iges_faces_are_sewn_into_the_solids_that_they_enclose(name, gmsh, tmp_path):
    build, wanted = BODIES[name]
    build(gmsh.model.occ)
    volumes, _, notes = opened(gmsh, saved(gmsh, tmp_path / "a.iges"))
    assert volumes == pytest.approx(wanted, rel=1e-3)
    assert [own.code for own in notes] == ["sewn"] + ["loose-solids"] * (name == "apart")
    assert ("Gaps of up to 0.002 " in notes[0].text) == (name == "lid")


def test_a_gap_that_stays_open_is_located_and_measured(gmsh, tmp_path):
    skin(gmsh.model.occ, gmsh.model.occ.addBox(0, 0, 0, 50, 40, 30), 0.7)
    with pytest.raises(hdg.InputError, match=r"gap at \(.*, 30(\.7)?\), which is about 0.7 wide"):
        opened(gmsh, saved(gmsh, tmp_path / "a.iges"))


@pytest.mark.parametrize("suffix", ["step", "brep"])
def test_what_is_no_solid_becomes_one_or_is_named(suffix, gmsh, command, tmp_path):
    occ = gmsh.model.occ
    boxes = [occ.addBox(10 * i, 0, 0, 10, 4, 2 + i) for i in range(3)]
    skin(occ, boxes[1])
    skin(occ, boxes[2], None)
    occ.addCircle(0, 0, 50, 1)
    report = command("info", saved(gmsh, tmp_path / f"a.{suffix}"), "--json").json()
    assert [solid["volume"] for solid in report["solids"]] == pytest.approx([80, 120])
    notes = {own["code"]: own for own in report["notes"]}
    assert list(notes) == ["sewn", "left-out", "curves-left-out"] and report["parts"] == 1
    assert notes["left-out"]["text"].startswith("5 face(s)") and notes["left-out"]["at"][2] == 4


def two_bodies(gmsh, tmp_path):
    gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
    gmsh.model.occ.addBox(1, 0, 0, 2, 1, 1)
    return saved(gmsh, tmp_path / "a.step").read_text()


@pytest.mark.parametrize(
    ("written", "names"),
    [
        (["Liner PA6/GF30", "Shell PBT/GF30"], None),
        (["100234", "SOLID_RIVET"], None),
        (["Träger", "R & D & co; #3"], None),
        ([r"K\X\F6rper \X2\672A\X0\ ", "it''s"], ["Körper 未", "it's"]),
    ],
)
def test_solids_keep_the_names_of_their_products(written, names, gmsh, tmp_path):
    text = two_bodies(gmsh, tmp_path)
    text = re.sub(r"'Open CASCADE[^']* \d+\.([12])'", lambda m: f"'{written[int(m[1]) - 1]}'", text)
    solid = re.search(r"(#\d+) = MANIFOLD", text)[1]
    text = text.replace("DATA;", f"DATA;#9005 = PRESENTATION_LAYER_ASSIGNMENT('256','',({solid}));")
    (tmp_path / "a.step").write_text(text, encoding="latin-1")
    assert opened(gmsh, tmp_path / "a.step")[:2] == (pytest.approx([1, 2]), names or written)


def test_the_bodies_of_one_part_keep_their_own_names(gmsh, tmp_path):
    text, serial = two_bodies(gmsh, tmp_path), count()
    small, large = re.findall(r"(#\d+) = MANIFOLD", text)
    text = re.sub(r"(?<=SOLID_BREP\(')", lambda _: ["steel", "brass"][next(serial)], text)
    text = text.replace(f",{large})", ")").replace(f",{small})", f",{large},{small})")
    (tmp_path / "a.step").write_text(text)
    assert opened(gmsh, tmp_path / "a.step")[:2] == (pytest.approx([2, 1]), ["brass", "steel"])


def test_a_unit_that_nothing_uses_is_not_the_files(gmsh, tmp_path):
    unused = "DATA;#9001=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.));"
    (tmp_path / "a.step").write_text(two_bodies(gmsh, tmp_path).replace("DATA;", unused))
    assert StepFile(tmp_path / "a.step").unit() == "millimetre"


def test_a_missing_file_and_an_unread_body_are_named(gmsh, tmp_path):
    extra = "DATA;#9001=DOCUMENT_FILE('nut.stp','',$,$,'',$);#9002=MANIFOLD_SOLID_BREP('pin',$);"
    (tmp_path / "a.step").write_text(two_bodies(gmsh, tmp_path).replace("DATA;", extra))
    missing, unread = opened(gmsh, tmp_path / "a.step")[2]
    assert "'nut.stp'" in missing.text and "'pin'" in unread.text
