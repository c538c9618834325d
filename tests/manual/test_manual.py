"""The manual's programs and case files run, and it lists the whole public API."""

import re

import matplotlib
import pytest
from building import ROOT, annulus

import hdg_elasticity as hdg
from hdg_elasticity.case.reader import read_case


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), flags=re.DOTALL)


@pytest.mark.filterwarnings("error::UserWarning")
def test_the_programs_run():
    matplotlib.use("agg")
    names = {}
    exec("\n".join(blocks("python.md", "python")), names)
    assert names["report"]["error_u"] < 1e-3 * names["report"]["norm_u"]


@pytest.mark.filterwarnings("error::UserWarning")
def test_the_page_on_cases_runs(tmp_path):
    exec(blocks("cases.md", "python")[0], {})
    mesh = hdg.with_group(annulus("quad", 1, 2), "eye", faces=["bore"])
    mesh = hdg.with_group(hdg.with_group(mesh, "wall", faces="x < -1.1"), "seat", faces="x > 1.1")
    (tmp_path / "case.yaml").write_text(blocks("cases.md", "yaml")[0], encoding="utf-8")
    both = hdg.discretise(read_case(tmp_path / "case.yaml", mesh).cases["both"]).solve()
    assert both.loads["eye"] == pytest.approx([270, 0])


def test_every_public_name_is_listed():
    public = [*hdg.__all__, *(name for name in dir(hdg.Solution) if name[0] != "_")]
    assert [name for name in public if not re.search(rf"`{name}\b", page("python.md"))] == []


@pytest.mark.parametrize("name", ["case-files.md", "materials.md"])
def test_the_case_files_solve(name, tmp_path):
    mesh = hdg.structured_mesh("quad", 4)
    for i, group in enumerate(["pad", "steel", "wood", "ply"]):
        mesh = mesh.with_cell_group(group, lambda x, y, i=i: (4 * x).astype(int) == i)
    mesh = mesh.with_face_group("wall", lambda x, y: x == 0)
    for i, group in enumerate(["cut", "edge", "bore", "grip"]):
        mesh = mesh.with_face_group(group, lambda x, y, i=i: (y == 1) & ((4 * x).astype(int) == i))
    text = blocks(name, "yaml")[0]
    if "boundaries" not in text:
        text = "boundaries: {wall: {displacement: [0, 0]}}\n" + text.replace(
            "materials:\n", "materials:\n  all: {young: 1e9, poisson: 0, density: 0}\n"
        )
    (tmp_path / "case.yaml").write_text(text, encoding="utf-8")
    case = read_case(tmp_path / "case.yaml", mesh)
    solution = hdg.solve(case.problem, **case.options)
    forces = [*solution.reactions.values(), *solution.loads.values()]
    assert solution.body_force[1] < 0
    assert -sum(forces) == pytest.approx(solution.body_force, abs=1e-2)
