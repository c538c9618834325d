"""What an engineer signs: load cases to an accuracy, safety factors, and the bars of the rest."""

import numpy as np
import pandas as pd
import pytest

import hdg_elasticity as hdg
from hdg_study.figures.own.sweeps import sweep_figure
from hdg_study.solves.sweeps import sweep_rows
from hdg_study.tables.errors import write_table

pytestmark = pytest.mark.usefixtures("needs_gmsh")
RING = """SetFactory("OpenCASCADE"); b = 20;
Disk(1) = {0, 0, 0, b}; Disk(2) = {0, 0, 0, 10}; Rectangle(3) = {0, 0, 0, 50, 50};
BooleanIntersection(4) = {Surface{1}; Delete;}{Surface{3}; Delete;};
BooleanDifference{Surface{4}; Delete;}{Surface{2}; Delete;}
"""
CASE = """geometry: ring.geo
plane: stress
accuracy: 0.002
materials: {all: {young: 210e3, poisson: 0.3, yield: 275}}
groups:
  cuts: {faces: "x < 1e-6 or y < 1e-6"}
  bore: {faces: "x^2 + y^2 < 101"}
  rim: {faces: "x^2 + y^2 > 399"}
boundaries: {cuts: {symmetry: true}}
probes: {inside: [6, 8]}
cases:
  burst: {boundaries: {bore: {pressure: 30}}}
  _crush: {boundaries: {rim: {pressure: 40}}}
  both: {combine: {burst: 1.5, _crush: 0.5}}
"""


def at_the_bore(inner, outer):
    """Lamé's hoop stress and von Mises stress."""
    hoop = (5 * inner - 8 * outer) / 3
    return hoop, np.sqrt(hoop**2 + hoop * inner + inner**2)


@pytest.fixture
def case(tmp_path):
    (tmp_path / "ring.geo").write_text(RING)
    (tmp_path / "ring.yaml").write_text(CASE)
    return tmp_path / "ring.yaml"


def test_each_case_meets_the_accuracy_and_the_worst_leads(case, command):
    report = command("solve", case, "--json").json()
    pressures = {"burst": (30, 0), "_crush": (0, 40), "both": (45, 20)}
    for name, (inner, outer) in pressures.items():
        own, (hoop, exact) = report["cases"][name], at_the_bore(inner, outer)
        found, factor = own["governing"], own["safety_factor"]
        assert abs(found["von_mises"] - exact) < found["error"] < 0.002 * exact
        assert abs(own["probes"]["inside"]["von_mises"] - exact) < 0.002 * exact
        assert factor["lowest"] < 275 / exact == pytest.approx(factor["value"], rel=0.002)
        assert abs(own["max_principal"]["value"] - max(hoop, 0)) < own["max_principal"]["error"]
    assert report["converged"] and report["governing"]["case"] == "_crush"
    assert report["safety_factor"] == report["cases"]["_crush"]["safety_factor"]
    assert report["max_principal"] == report["cases"]["burst"]["max_principal"]
    heading, *rows = command("solve", case).out.splitlines()[:4]
    assert heading.split() == ["case", "von_mises", "error", "at", "safety_factor"]
    assert [row.endswith("worst") for row in rows] == [False, True, False]


def test_a_sweep_has_a_row_for_each_case(case):
    rows = [
        r for b in (20, 21) for r in sweep_rows(case, {"parameters": {"b": b}, "accuracy": 0.05})
    ]
    table = pd.DataFrame(rows)
    crushed = table.query("case == '_crush' and probe == 'governing' and quantity == 'von_mises'")
    assert crushed.value.tolist() == pytest.approx([80 * 4 / 3, 80 * 441 / 341], rel=0.01)
    write_table(table, case.with_suffix(".csv"))
    legend = sweep_figure([case.with_suffix(".csv")]).axes[0].get_legend()
    assert {text.get_text() for text in legend.get_texts()} == {"burst", "_crush", "both"}


def layers(strengths, **conditions):
    """Side by side, and stretched alike: the stiff one has three times the stress."""
    mesh = hdg.with_group(hdg.structured_mesh("tri", 2), "stiff", cells="y > 0.5")
    soft, stiff = (
        hdg.Material(e, 0.25, yield_stress=s) for e, s in zip((1e3, 3e3), strengths, strict=True)
    )
    on = {"xmin": hdg.Symmetry(), "ymin": hdg.Symmetry(), "xmax": hdg.Displacement([1e-3, None])}
    return hdg.Problem(mesh, {"all": soft, "stiff": stiff}, on | conditions, plane="stress")


@pytest.mark.filterwarnings("ignore:the error bars hold")
@pytest.mark.parametrize(("strengths", "factor"), [((2, 30), 2), ((20, 12), 4), ((5, None), 5)])
def test_the_safety_factor_is_that_of_the_material_nearest_to_yield(strengths, factor):
    result = hdg.solve_to_accuracy(layers(strengths), progress=False)
    assert result.converged and result.governing.von_mises == pytest.approx(3)
    assert result.safety_factor.lowest < result.safety_factor.value == pytest.approx(factor)


@pytest.mark.filterwarnings("ignore:the (error bars hold|accuracy)")
def test_a_stiffness_has_an_error_bar():
    def pulled(n):
        on = {"xmin": hdg.Displacement([0, 0]), "xmax": hdg.Displacement([1e-3, 2e-3])}
        return hdg.Problem(hdg.structured_mesh("tri", n), hdg.Material(1, 0.3), on)

    result = hdg.solve_to_accuracy(pulled(2), 0.1, progress=False, max_degree=4)
    fine = hdg.solve(pulled(32), 4, method="hdg-plus", tau=120).reactions["xmax"]
    error = np.linalg.norm(result.solution.reactions["xmax"] - fine)
    assert error < result.reaction_errors["xmax"] < 30 * error


def test_a_probe_may_ask_for_its_displacement_alone(tmp_path, command):
    (tmp_path / "beam.geo").write_text(
        'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 50, 10};'
    )
    text = """geometry: beam.geo
accuracy: 0.02
materials: {all: {young: 210e3, poisson: 0.3}}
groups: {wall: {faces: "x < 1e-6"}, end: {faces: "x > 49.99"}}
boundaries: {wall: {displacement: [0, 0]}, end: {force: [0, -10]}}
probes:
  tip: """
    reports = []
    for probe in ("[49.9, 9.9]", "{at: [49.9, 9.9], quantities: [displacement]}"):
        (tmp_path / "beam.yaml").write_text(text + probe)
        reports.append(command("solve", tmp_path / "beam.yaml", "--json").json())
    whole, some = reports
    assert whole["converged"] and some["converged"] and some["cells"] < whole["cells"]
    assert some["probes"]["tip"]["von_mises_error"] > 5 * whole["probes"]["tip"]["von_mises_error"]
    tip = some["probes"]["tip"]
    assert tip["displacement_error"] < 0.02 * np.linalg.norm(tip["displacement"])
