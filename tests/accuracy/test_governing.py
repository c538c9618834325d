"""The stress that governs: what counts towards it, and what is singular."""

import sys

import numpy as np
import pytest
from building import ROOT

import hdg_elasticity as hdg
from hdg_elasticity.case.reader import read_case

sys.path.append(str(ROOT / "benchmarks/error_bars"))
from problems import HERE, SUITE, posed

pytestmark = pytest.mark.usefixtures("needs_gmsh")
STEEL = hdg.Material(210e3, 0.3, expansion=1.2e-5)
CASES = HERE / "governing"


def solved(name, **options):
    return read_case(CASES / f"{name}.yaml", **options).solved_to_accuracy(progress=False)


def codes(result):
    return {note.code for note in result.notes}


def plate(tmp_path, length=100, height=50):
    path = tmp_path / "plate.geo"
    path.write_text(f'SetFactory("OpenCASCADE"); Rectangle(1) = {{0, 0, 0, {length}, {height}}};')
    return hdg.Geometry(path)


@pytest.mark.filterwarnings("ignore:the body is strained")
@pytest.mark.parametrize(
    ("name", "accuracy", "singular", "at_clearance"),
    [
        ("cantilever at 20", 0.01, 2, True),
        ("angle at 3", 0.01, 3, False),
        ("half-pressed-bore", 0.05, 2, False),
        ("pressed-seat", 0.05, 0, False),
        ("hertz", 0.01, 0, False),
        ("spline-notch", 0.01, 0, False),
        ("fillet-off-tangent", 0.01, 1, False),
        ("hot-spot", 0.01, 0, False),
        ("narrow-pressure", 0.01, 0, False),
        ("thin-ligament", 0.01, 0, False),
    ],
)
def test_the_bar_holds_the_right_value(name, accuracy, singular, at_clearance):
    case, result = SUITE[name], SUITE[name].solved(accuracy, progress=False)
    found = result.governing
    assert result.converged and found.error <= accuracy * found.von_mises
    assert abs(found.von_mises - case.value) < found.error + case.doubt
    assert (len(result.singularities), found.at_clearance) == (singular, at_clearance)
    assert at_clearance or result.peak.von_mises == pytest.approx(found.von_mises, rel=1e-4)
    assert not any(probe.singular for probe in result.probes.values())


def test_a_shaft_in_torsion_has_its_stress_on_the_whole_surface():
    found = solved("torsion").governing
    assert abs(found.von_mises - 3**0.5 * 400 / np.pi) < found.error
    assert np.hypot(*found.at[:2]) == pytest.approx(10, rel=1e-3)


def test_the_reports_lead_with_the_stress_beside_the_clamp(command):
    report = command("solve", CASES / "cantilever.yaml", "--json").json()
    found, places = report["governing"], report["singularities"]
    assert abs(found["von_mises"] - 341.612) < found["error"]
    assert found["clearance"] == pytest.approx((4000 - 36 * np.pi) / (440 + 12 * np.pi))
    assert np.abs(found["at"]) == pytest.approx([found["clearance"], 10], abs=1e-3)
    assert report["peak"]["von_mises"] == pytest.approx(208.7, rel=0.01)
    assert [own["von_mises"] for own in places] == pytest.approx([341.612] * 2, rel=0.01)
    printed = command("solve", CASES / "cantilever.yaml").out
    assert printed.startswith("governing") and "does not judge fatigue" in printed


def test_places_are_ranked_and_the_worst_few_printed(command, tmp_path):
    (tmp_path / "comb.geo").write_text(
        """SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 100, 12};
        For i In {1:3}
            Rectangle(1 + i) = {22 * i, 12 - i, 0, 9, 5};
        EndFor
        BooleanDifference{Surface{1}; Delete;}{Surface{2:4}; Delete;}
        """
    )
    (tmp_path / "comb.yaml").write_text(
        "geometry: comb.geo\naccuracy: 0.05\nmaterials: {all: {young: 210e3, poisson: 0.3}}\n"
        'groups: {a: {faces: "x < 1e-6"}, b: {faces: "y < 1e-6"}, c: {faces: "x > 99.99"}}\n'
        "boundaries: {a: {symmetry: true}, b: {symmetry: true}, c: {pressure: -10}}"
    )
    report = command("solve", tmp_path / "comb.yaml", "--json").json()
    stresses = [own["von_mises"] for own in report["singularities"]]
    assert len(stresses) == 6 and stresses == sorted(stresses, reverse=True)
    assert [report["singularities"][end]["at"][1] for end in (0, -1)] == [9, 11]
    # The cuts are no surface.
    assert report["governing"]["clearance"] == pytest.approx((1200 - 54) / (112 + 12))
    printed = command("solve", tmp_path / "comb.yaml").out
    assert printed.count("re-entrant edge") == 3 and "3 with less stress" in printed


@pytest.mark.filterwarnings("ignore:the body turns")
@pytest.mark.parametrize(
    ("name", "places", "exponent"),
    [
        ("half-beam", [[0, 0], [0, 10]], 1),
        ("slender-cantilever", [[0, 0], [0, 1]], 0.758),
        ("butt-joint", [[50, 10]], 0.993),
        ("shear-on-symmetry", [[0, 50], [0, 50.1]], 1),
    ],
)
def test_weak_and_logarithmic_places_are_listed(name, places, exponent):
    result = solved(name)
    assert result.converged
    assert sorted(own.at.round(6).tolist() for own in result.singularities) == places
    assert {own.exponent for own in result.singularities} == {exponent}
    if name == "slender-cantilever":
        assert result.governing.von_mises == pytest.approx(6, rel=0.01)


def test_an_inner_edge_along_a_pulled_bar_is_calm(tmp_path):
    (tmp_path / "bar.geo").write_text(
        """SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 3, 2, 2}; Box(2) = {0, 1, 1, 3, 1, 1};
        BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}"""
    )
    on = {f"{axis} < 1e-6": hdg.Symmetry() for axis in "xyz"} | {"x > 2.99": hdg.Pressure(-5)}
    geometry = hdg.Geometry(tmp_path / "bar.geo")
    result = hdg.solve_to_accuracy(posed(STEEL, on), geometry=geometry, mesh_size=3)
    assert result.converged and result.singularities == []
    assert result.governing.von_mises == pytest.approx(5)


def test_a_probe_where_a_load_ends_is_bounded():
    with pytest.warns(UserWarning, match="is bounded"):
        result = solved("tip-corner")
    corner = result.probes["p1"]
    assert result.converged and codes(result) == {"probe-at-jump"} and not corner.singular
    # With the shear of 5 on one face and none on the other, it lies between 0 and about 12.
    assert corner.von_mises - corner.von_mises_error < 0 < 12 < corner.von_mises_error


@pytest.mark.parametrize("kind", ["temperature", "pressure", "step"])
def test_a_feature_of_a_two_thousandth_of_the_part_is_found(kind, tmp_path):
    on = {"x < 1e-6": hdg.Symmetry(), "y < 1e-6": hdg.Symmetry()}
    spot = "100 * exp(-((x - 61.7)^2 + (y - {})^2) / 0.025^2)".format
    more = {"temperature": f"x / 3 + {spot(13.1)}"} if kind == "temperature" else {}
    if kind != "temperature":
        step = "50 + 50 * sign(0.025 - abs(x - 61.7))"
        on["y > 49.99"] = hdg.Pressure(spot(50) if kind == "pressure" else step)
    pose = posed(STEEL, on, plane="stress", **more)
    result = hdg.solve_to_accuracy(pose, 0.05, geometry=plate(tmp_path), progress=False)
    # On an unbounded body: E α T / 2 at a hot spot's centre, and the pressure itself under a load.
    exact = 210e3 * 1.2e-5 * 100 / 2 if more else 100
    assert result.converged and not result.notes
    assert abs(result.governing.von_mises - exact) < result.governing.error + 0.002 * exact


def test_on_a_mesh_an_unresolved_temperature_ends_unconverged():
    hot = "400 * exp(-((x - 0.41)^2 + (y - 0.3)^2) / 0.01^2)"
    on = {"xmin": hdg.Symmetry(), "ymin": hdg.Symmetry(), "xmax": hdg.Pressure(-100)}
    problem = hdg.Problem(hdg.structured_mesh("quad", 2), STEEL, on, temperature=hot)
    with pytest.warns(UserWarning) as caught:
        result = hdg.solve_to_accuracy(problem, max_degree=4, progress=False)
    assert not result.converged and result.governing.error > 300
    assert any("temperature varies too quickly" in str(own.message) for own in caught)


def test_bars_that_cannot_be_believed_do_not_converge():
    """Every bar is met at once: a uniform pressure. But the facets are no true cylinder."""
    theta = np.radians(np.arange(0, 360, 20))
    points = [[0, 0], *np.column_stack([np.cos(theta), np.sin(theta)])]
    mesh = hdg.mesh_from_arrays(
        points, {"triangle": [[0, i + 1, (i + 1) % 18 + 1] for i in range(18)]}
    )
    mesh = hdg.with_group(mesh, "rim", faces="x^2 + y^2 > 0.5")
    with pytest.warns(UserWarning):
        result = hdg.solve_to_accuracy(
            hdg.Problem(mesh, STEEL, {"rim": hdg.Symmetry()}, temperature=1)
        )
    assert not result.converged
    assert "faceted-symmetry" in codes(result) and "accuracy-not-met" not in codes(result)


@pytest.mark.filterwarnings("ignore:the body")
@pytest.mark.parametrize(
    ("load", "words"),
    [
        ([0, -0.05], None),
        ([0, -0.5], "turns by 0.14 rad"),
        ([6000, 0], None),
        ([13e3, 0], "strained"),
    ],
)
def test_a_result_that_is_no_longer_small_gets_a_note(load, words, tmp_path):
    on = {"x < 1e-6": hdg.Displacement([0, 0]), "x > 99.99": hdg.Force(load)}
    pose = posed(STEEL, on, plane="stress")
    result = hdg.solve_to_accuracy(pose, 0.05, geometry=plate(tmp_path, 100, 1), progress=False)
    assert [words in note.text for note in result.notes] == ([True] if words else [])
    assert codes(result) <= {"large-deformation"}


@pytest.mark.parametrize(("clearance", "words"), [(500, "below 20"), (0, "positive")])
def test_a_clearance_that_leaves_nothing_is_refused(clearance, words, command, tmp_path):
    text = (CASES / "cantilever.yaml").read_text().replace("cantilever", f"{CASES}/cantilever")
    (tmp_path / "case.yaml").write_text(f"{text}clearance: {clearance}")
    command("solve", tmp_path / "case.yaml").assert_refused("clearance", words)


@pytest.mark.parametrize("clearance", [3.4, 3.45, 3.49])
def test_a_narrow_gap_between_two_clearances_counts(clearance, tmp_path):
    """The clamp ends at (9, 0), the inner corner is at (9, 7), and the stress peaks between."""
    (tmp_path / "hook.geo").write_text(
        """SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 9, 7};
        Rectangle(2) = {0, 7, 0, 20, 12}; BooleanUnion{Surface{1}; Delete;}{Surface{2}; Delete;}"""
    )
    pose = posed(STEEL, {"y < 1e-6": hdg.Displacement([0, 0]), "x > 19.99": hdg.Traction([0, 1])})
    geometry = hdg.Geometry(tmp_path / "hook.geo")
    found = hdg.solve_to_accuracy(pose, 0.05, geometry=geometry, clearance=clearance).governing
    assert found.at_clearance and found.at[0] == pytest.approx(9)
    assert abs(found.at[1] - 3.5) == pytest.approx(3.5 - clearance, abs=1e-3)
