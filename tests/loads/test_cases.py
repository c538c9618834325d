"""Load cases and their combinations, from files and from Python."""

import csv
from dataclasses import replace

import meshio
import numpy as np
import pytest
from building import MATERIAL, annulus, cantilever

import hdg_elasticity as hdg
from hdg_elasticity.case.reader import read_case
from hdg_elasticity.formats.gmsh.writer import write_msh
from hdg_elasticity.solving import discretisation

HELD = """\
mesh: ring.msh
degree: 3
thickness: 2
groups:
  seat: {faces: "hypot(x, y) > 1.99 and x < -1"}
  top: {faces: "hypot(x, y) > 1.99 and y > 1.9"}
  tip: {faces: "hypot(x, y) > 1.99 and x > 1.8"}
  foot: {faces: "hypot(x, y) > 1.99 and y < -1.9"}
  east: {cells: "x > 0"}
materials:
  all: {young: 900, poisson: 0.3, density: 0.5, expansion: 1e-4, yield: 1000}
  east: {young: 500, poisson: 0.2, density: 0.1, expansion: 3e-4, yield: 20}
probes:
  a: [1.2, 0.7]
  b: {at: [-0.3, -1.5], quantities: [displacement]}
paths:
  wall: {from: [0, 1], to: [0, 2], linearise: true}
boundaries:
  seat: {displacement: [0, 0]}
  tip: {mean_displacement: [null, 0]}
  top: {rigid: true}
  foot: {spring: {normal: 40}}
"""
CASES = """\
cases:
  nested: {combine: {all: 0.5, pull: 2}}
  pull: {boundaries: {bore: {bearing: [3, 1]}, top: {force: [1, 0], moment: 2, at: [0, 3]}}}
  back: {boundaries: {bore: {bearing: [-3, 0]}, foot: {traction: ["x", 1]}}, body_force: [1, y]}
  hot: {temperature: "50 + 9 * x", gravity: [0, -2], rotation: {rpm: 20, through: [1, 0]}}
  sunk:
    boundaries:
      seat: {displacement: ["1e-3 * y", null]}
      tip: {mean_displacement: [null, 0.01]}
      bore: {pressure: "2 + x"}
    temperature: 10
    rotation: {rpm: 10}
  all: {combine: {pull: 1.35, back: -0.5, hot: 1.5, sunk: 2}}
"""
FACTORS = {"pull": 1.35, "back": -0.5, "hot": 1.5, "sunk": 2}


@pytest.fixture
def written(tmp_path):
    write_msh(tmp_path / "ring.msh", annulus("quad", 1, 2, n=24, layers=3))

    def write(text):
        (tmp_path / "case.yaml").write_text(text, encoding="utf-8")
        return tmp_path / "case.yaml"

    return write


def linear_part(report):
    fields = [own[key] for own in report["probes"].values() for key in ("displacement", "stress")]
    totals = [*report["reactions"].values(), *report["reaction_moments"].values()]
    return np.hstack([*fields, *totals, report["rigid_motions"]["top"]["rotation"]])


def test_a_combination_is_the_factored_sum_on_one_factorisation(written, command, monkeypatch):
    made, condense = [], discretisation.Condensation
    monkeypatch.setattr(discretisation, "Condensation", lambda *a: made.append(1) or condense(*a))
    monkeypatch.setattr("hdg_elasticity.policy.driver.doubts", lambda *_: [])
    report = command("solve", written(HELD + CASES), "--json").json()
    assert len(made) == 1
    values = {name: linear_part(own) for name, own in report["cases"].items()}
    assert list(values) == ["nested", "pull", "back", "hot", "sunk", "all"]
    expected = sum(factor * values[name] for name, factor in FACTORS.items())
    assert values["all"] == pytest.approx(expected, rel=1e-7, abs=1e-10)
    assert values["nested"] == pytest.approx(expected / 2 + 2 * values["pull"], rel=1e-7, abs=1e-10)
    pulling = [own["text"][:17] for own in report["notes"] if own["code"] == "bearing-pulls"]
    assert pulling == ["the case 'nested'", "the case 'all': a"]

    alone = HELD.replace("[0, 0]}", '["1e-3 * y", 0]}').replace("[null, 0]", "[null, 0.01]")
    alone += '  bore: {pressure: "2 + x"}\ntemperature: 10\nrotation: {rpm: 10}\n'
    single = command("solve", written(alone), "--json").json()
    assert values["sunk"] == pytest.approx(linear_part(single), rel=1e-7, abs=1e-10)
    assert single["paths"]["wall"] == pytest.approx(report["cases"]["sunk"]["paths"]["wall"])


def test_outputs_take_the_worst_case_or_a_named_one(written, command, tmp_path):
    """The weak material decides, and not the largest stress."""
    cases = """cases:
      east: {boundaries: {top: {force: [0, -1]}}, temperature: "400 * max(x, 0)"}
      west: {boundaries: {seat: {displacement: ["0.2 * y^2", 0]}}}
    """
    text = HELD.replace("yield: 1000", "yield: 1e5").replace("degree: 3", "degree: 2")
    path, vtu, table = written(text + cases), tmp_path / "a.vtu", tmp_path / "a.csv"
    for flags, name in (((), "east"), (("--case", "west"), "west")):
        report = command("solve", path, "--json", "--output", vtu, "--csv", table, *flags).json()
        own = report["cases"][name]
        largest = meshio.read(vtu).point_data["von_mises"].max()
        assert largest == pytest.approx(own["max_von_mises"], rel=0.02)
        rows = csv.DictReader(table.read_text().splitlines())
        along = max(float(row["von_mises"]) for row in rows)
        assert along == pytest.approx(own["paths"]["wall"]["max_von_mises"])
    east, west = report["summary"]
    assert west["max_von_mises"] > 1.1 * east["max_von_mises"]
    assert report["worst_case"] == "east"
    stress = report["cases"]["east"]["materials"]["east"]["max_von_mises"]
    assert report["safety_factor"]["value"] == east["safety_factor"] == pytest.approx(20 / stress)
    command("solve", path, "--case", "wets").assert_refused("did you mean west")
    command("solve", written(HELD), "--case", "west").assert_refused("has cases")


def test_the_setup_of_a_combination_names_its_loads(written, command, tmp_path):
    plot = tmp_path / "setup.svg"
    assert command("setup", written(HELD + CASES), "--plot", plot, "--case", "all").status == 0
    for words in ("case: all", "1.35 × bearing (3, 1)", "mean u2 = 0.02", "2 × (2 + x)", "rigid"):
        assert words in plot.read_text(encoding="utf-8")


def test_cases_are_posed_on_any_mesh(written):
    case = read_case(written(HELD + CASES))
    posed = case.pose_cases(annulus("tri", 1, 2, n=24, layers=1))
    assert {name: own.mesh.n_cells for name, own in posed.items()} == dict.fromkeys(case.cases, 96)
    assert case.probe_quantities == {"b": ("displacement",)}
    assert case.probes["b"].tolist() == [-0.3, -1.5]


HOT = "cases:\n  hot: {temperature: 1}\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("gravity: [0, 1]\n" + HOT, "line 23, gravity: beside `cases`"),
        ("  bore: {bearing: [1, 0]}\n" + HOT, "move the bearing into a case"),
        ("  bore: {displacement: [0.1, null]}\n" + HOT, "hold this at 0"),
        (HOT + "  a: {combine: {}}", "names no case"),
        (HOT + "  a: {combine: {hto: 1}}", "no case 'hto' (did you mean hot?)"),
        (HOT + "  a: {combine: {hot: 1, a: 2}}", "cannot name itself"),
        (HOT + "  a: {combine: {b: 1}}\n  b: {combine: {hot: 1, a: 1}}", "a → b → a"),
        (HOT + "  a: {combine: {hot: 1}, temperature: 2}", "no loads of its own"),
        (HOT + "  a: {}", "has no load"),
        (HOT + "  a: {boundaries: {bore: {slide: true}}}", "move the slide to the top level"),
        (HOT + "  a: {boundaries: {bore: {displacement: [1, 0]}}}", "only what the top level"),
        (HOT + "  a: {boundaries: {tip: {mean_rotation: 1}}}", "only what the top level"),
        (HOT + "  a: {boundaries: {seat: {pressure: 1}}}", "the case 'a': the displacement on"),
        ("cases: {}", "from 1 to 100 cases"),
    ],
)
def test_bad_cases_are_refused(text, words, written, command):
    command("solve", written(HELD.replace("degree: 3", "degree: 1") + text)).assert_refused(words)


def test_python_combines_callables_and_checks_each_case():
    square = hdg.structured_mesh("tri", 2)
    first = cantilever(replace(square, points=square.points * [30, 1]))  # which locks
    moved = {"xmin": hdg.Displacement(lambda x, y: (y / 9, 0))}
    second = replace(first, boundaries=moved, body_force=lambda x, y: (x, -y))
    problems = {"a": first, "b": second, "c": hdg.combine([(2, first), (-3, second)])}
    with pytest.warns(UserWarning, match="the case '.': .*second solve"):
        solutions = hdg.solve_cases(problems, 1)
        for name, problem in problems.items():
            alone = [own.text for own in hdg.solve(problem, 1).notes]
            assert [own.text for own in solutions[name].notes] == alone
    a, b, c = (own.stress([0.3, 0.6]) for own in solutions.values())
    assert c == pytest.approx(2 * a - 3 * b)
    for other, message in (
        (replace(first, materials=replace(MATERIAL, young=3)), "same materials"),
        (replace(first, boundaries={"xmin": hdg.Displacement([0, None])}), "same supports"),
    ):
        with pytest.raises(hdg.InputError, match=message):
            hdg.combine([(1, first), (1, other)])
