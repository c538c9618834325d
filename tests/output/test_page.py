"""What the page says, read without a browser."""

import hashlib
import re
from html import unescape

import numpy as np
import pytest
from building import FAMILIES_3D, ROOT, cantilever

import hdg_elasticity as hdg
from hdg_elasticity.output.labels import with_bar
from hdg_elasticity.output.page.interior import _lattice
from hdg_elasticity.policy.handover.tables import factor_text

pytestmark = pytest.mark.usefixtures("coarse_pictures")


def markup_of(page):
    return page.read_text(encoding="utf-8").partition("\n<script>")[0].partition("<body>")[2]


def words_of(page):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", markup_of(page))).split())


def test_a_plain_solve_says_that_it_has_no_bar_and_names_stay_text(command, block):
    page = block.with_suffix(".html")
    report = command("solve", block, "--report", page, "--json").json()
    words, stress = words_of(page), report["cases"]["<img src=x>"]["max_von_mises"]
    assert words.index(f"Largest von Mises stress {stress:.5g} $k$Pa") < 100
    assert f"Safety factor {factor_text(20 / stress)} with no error bar" in words
    assert "Worst case <img src=x> of 2 Converged not checked" in words
    assert "force (<i>kN)" in words and "(<i>kN·m)" in words
    assert hashlib.sha256(block.with_suffix(".msh").read_bytes()).hexdigest() in words
    assert " ".join(block.read_text().split()) in words
    assert f"hdg-elasticity {hdg.__version__}" in words
    assert not re.search("<(b|img|script)[> ]", markup_of(page))
    assert page.read_text(encoding="utf-8").count("</script>") == 3


def test_a_result_leads_with_its_bar_and_every_note(tmp_path):
    with pytest.warns(UserWarning):
        problem, probes = cantilever(hdg.structured_mesh("quad", 2)), {"root": [0, 0]}
        result = hdg.solve_to_accuracy(problem, 1e-6, max_degree=3, probes=probes, progress=False)
    result.save_report(tmp_path / "a.html", units={"stress": "MPa"})
    words, found = words_of(tmp_path / "a.html"), result.governing
    head = words.partition("The part Case")[0]
    assert f"Governing von Mises stress {with_bar(found.von_mises, found.error)} MPa" in head
    assert "Converged NO" in head
    assert result.notes and all(" ".join(own.text.split()) in head for own in result.notes)
    assert "sum (0, 0) " in words
    assert "infinite: a singular place" in words
    for name, units, cause in (("a.pdf", None, "end in .html"), ("b.html", {"mss": "t"}, "mass")):
        with pytest.raises(hdg.InputError, match=cause):
            result.save_report(tmp_path / name, units=units)


def test_a_mesh_knows_its_geometry_and_units_cannot_contradict_it(needs_gmsh, command, tmp_path):
    part = ROOT / "examples/hanger/sharp.step"
    origin = hdg.Geometry(part, unit="in").mesh(1).origin
    assert (origin.unit, origin.sha256) == ("in", hashlib.sha256(part.read_bytes()).hexdigest())
    text = f"geometry: {part}\naccuracy: null\ndegree: 1\nunits: {{length: m}}\n"
    (tmp_path / "a.yaml").write_text(text + "materials: {all: {young: 1, poisson: 0}}")
    command("solve", tmp_path / "a.yaml").assert_refused("line 4", "in mm", "converts nothing")


def test_bad_names_of_outputs_are_refused(command, block):
    command("solve", block, "--report", "a.pdf").assert_refused("report must end in .html")
    command("solve", block, "--plot", "a.png", "--plot", "b.png").assert_refused("given twice")
    command("solve", block, "--plot", "a.png", "--path-plot", "a.png").assert_refused("same file")
    command("info", block.with_suffix(".msh"), "--report", "a.html").assert_refused("a geometry")


@pytest.mark.parametrize(
    ("factor", "text"), [(0.9996, "0.999"), (1, "1.00"), (1.15, "1.15"), (123.9, "123")]
)
def test_a_safety_factor_is_never_rounded_up(factor, text):
    assert factor_text(factor) == text


@pytest.mark.parametrize("family", FAMILIES_3D)
@pytest.mark.parametrize("divisions", [1, 3])
def test_the_tetrahedra_of_a_section_fill_each_cell(family, divisions):
    cell = hdg.structured_mesh(family, 1).blocks[0].cell
    rule, tetrahedra = _lattice(cell, divisions)
    x = rule.points[0][tetrahedra]
    volume = {4: 1 / 6, 5: 1 / 3, 6: 1 / 2, 8: 1}[len(cell.vertices)]
    assert np.abs(np.linalg.det(x[:, 1:] - x[:, :1])).sum() / 6 == pytest.approx(volume, rel=1e-3)
