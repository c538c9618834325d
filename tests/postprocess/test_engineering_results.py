"""Peaks, mass, principal stresses and paths, in Python and through a case file."""

import csv

import meshio
import numpy as np
import pytest
from matplotlib.figure import Figure

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.writer import write_msh

CASE = """\
mesh: square.msh
plane: stress
thickness: 4
groups:
  top: {cells: "y > 0.5"}
  "$end": {faces_at: [1, 0.3]}
  wall: {faces: x < 1e-6}
  pin: {point: [0, 0]}
materials:
  all: {young: 2, poisson: 0, density: 3, expansion: 0.5}
  top: {stiffness: [[6, 0, 0], [0, 1, 0], [0, 0, 1]], density: 1, expansion: [0.5, 2]}
temperature: 2
boundaries:
  wall: {slide: true}
  pin: {displacement: [null, 0]}
  "$end": {displacement: [2, null]}
probes:
  a: [0.5, 0.75]
paths:
  "=up": {from: [0.5, -0.25], to: [0.5, 0.875], points: 4}
"""


@pytest.fixture
def case(tmp_path):
    write_msh(tmp_path / "square.msh", hdg.structured_mesh("tri", 2))
    (tmp_path / "case.yaml").write_text(CASE, encoding="utf-8")
    return tmp_path / "case.yaml"


def test_a_case_reports_and_writes_them(command, case):
    files = {flag: case.with_suffix(end) for flag, end in (("--csv", ".csv"), ("--output", ".vtu"))}
    flags = [word for pair in files.items() for word in pair]
    outcome = command("solve", case, *flags, "--path-plot", case.with_suffix(".svg"), "--json")
    report = outcome.json()
    assert not outcome.err
    assert report["mass"] == pytest.approx(8)
    assert [peak["max_von_mises"] for peak in report["materials"].values()] == pytest.approx([2, 6])
    assert report["max_displacement"] == pytest.approx(np.hypot(2, 2.5))
    assert report["max_displacement_at"] == pytest.approx([1, 1])
    assert report["reaction_moments"]["wall"] == pytest.approx(4 * (1 * 0.25 + 3 * 0.75))
    assert report["probes"]["a"]["principal_stresses"] == pytest.approx([6, 0, 0], abs=1e-9)
    assert meshio.read(files["--output"]).point_data["principal_stresses"].max() == pytest.approx(6)
    with files["--csv"].open() as file:
        outside, *rows = csv.DictReader(file)
    assert (outside["path"], outside["y"], outside["s11"]) == ("'=up", "-0.25", "")
    assert [float(row["u2"]) for row in rows] == pytest.approx([0.125, 0.5, 2])
    assert [float(row["distance"]) for row in rows] == [0.375, 0.75, 1.125]


@pytest.mark.parametrize(
    ("old", "new", "flags", "words"),
    [
        ("to: [0.5, 0.875]", "to: [0.5, -3]", [], ["line 20", "no point of the path"]),
        ("points: 4", "points: 1.5", [], ["whole number"]),
        ("x < 1e-6", "x < -1e-6", [], ["line 7", "The nearest"]),
        ("{displacement: [2, null]}", "{moment: [0, 0, 1]}", [], ["one number"]),
        ("{displacement: [2, null]}", "{moment: 1, at: [0, 0]}", [], ["no force"]),
        ("{slide: true}", "{slide: true, force: [0, 1]}", [], ["exactly one"]),
        ("", "", ["--csv", "a.txt"], [".csv"]),
        ("", "", ["--range", "0", "1"], ["--range goes with --plot"]),
        ("", "", ["--plot", "a.png", "--range", "1", "-1e3"], ["a low value and a higher"]),
    ],
)
def test_bad_input_is_refused(command, case, old, new, flags, words):
    case.write_text(CASE.replace(old, new), encoding="utf-8")
    command("solve", case, *flags).assert_refused(*words)


def test_principal_stresses_include_the_one_across_the_plane():
    mesh = hdg.with_group(hdg.structured_mesh("quad", 1), "skin", faces="x < 2")
    held = {"skin": hdg.Displacement(["3 * x + 4 * y", "4 * x - y"])}
    solution = hdg.solve(hdg.Problem(mesh, hdg.Material(2.5, 0.25), held), 1)
    expected = [4 + np.hypot(4, 8), 2, 4 - np.hypot(4, 8)]
    assert solution.principal_stresses([0.3, 0.3]) == pytest.approx(expected)
    assert [solution.along([0, 0], [1, 1], 3)[f"s{i}"][1] for i in "123"] == pytest.approx(expected)
    assert solution.mass is None
    ax = solution.plot("s3", Figure().add_subplot(), limits=(-9, 1), show_mesh=True)
    assert ax.collections[0].get_clim() == (-9, 1)
    assert np.ptp(ax.collections[1].get_segments(), axis=(0, 1)).tolist() == [1, 1]


def test_the_largest_displacement_may_lie_inside_a_cell():
    mesh = hdg.with_group(hdg.structured_mesh("quad", 1), "skin", faces="x < 2")
    held = {"skin": hdg.Displacement([0, "1 - (x - 0.4)^2"])}
    solution = hdg.solve(hdg.Problem(mesh, hdg.Material(1, 0), held, [0, 1]))
    assert solution.max_displacement == pytest.approx(1)
    assert solution.max_displacement_at[0] == pytest.approx(0.4, abs=1e-3)


def test_the_set_up_is_drawn_without_a_solve(command, case):
    case.write_text(CASE.replace("  pin: {displacement: [null, 0]}\n", ""), encoding="utf-8")
    command("solve", case).assert_refused("rigid motion")
    assert command("setup", case, "--plot", case.with_suffix(".svg"), "--show-mesh").status == 0
    assert "$end: u1 = 2" in case.with_suffix(".svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("view", [None, (-50, 40)])
def test_arrows_point_along_the_loads_that_can_be_seen(view):
    mesh = hdg.with_group(hdg.structured_mesh("prism", 2), "rim", edges="z < 0.01 and x > 0.99")
    conditions = {
        "zmax": hdg.Pressure(2),
        "zmin": hdg.Force([0, 0, 1]),
        "rim": hdg.Displacement([0] * 3),
    }
    problem = hdg.Problem(mesh, hdg.Material(1, 0), conditions)
    figure = hdg.plot_setup(problem, {"p": [1, 1, 1]}, view=view)
    for ax, sign in zip(figure.axes, (-1, 1), strict=True):
        rises = [
            text.xy[1] - text.xyann[1] for text in ax.texts if getattr(text, "arrow_patch", None)
        ]
        assert len(rises) > 5
        assert (np.sign(rises) == sign).all()
