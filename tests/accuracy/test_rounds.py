import re
import sys

import numpy as np
import pytest
from building import ROOT

import hdg_elasticity as hdg
from hdg_elasticity.case.reader import read_case
from hdg_elasticity.output.skin import sample_skin
from hdg_elasticity.policy.accuracy import rounds
from hdg_elasticity.solving.discretisation import Discretisation
from hdg_elasticity.solving.posed import pose
from hdg_elasticity.solving.scheme import Scheme

sys.path.append(str(ROOT / "benchmarks/error_bars"))
from problems import SUITE, posed

pytestmark = [
    pytest.mark.usefixtures("needs_gmsh"),
    pytest.mark.filterwarnings("ignore:the body (turns|is strained)"),  # E is 1 in most
]
# The stress in the sharp corner has no limit. The small hole has the peak, not the large one.
ANGLE = """SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 8, 2}; Rectangle(2) = {0, 0, 0, 2, 4};
Disk(3) = {6, 1, 0, 0.5}; Disk(4) = {3.5, 0.3, 0, 0.04};
BooleanUnion(5) = {Surface{1}; Delete;}{Surface{2}; Delete;};
BooleanDifference(6) = {Surface{5}; Delete;}{Surface{3, 4}; Delete;};
"""
CASE = """geometry: angle.geo
materials: {all: {young: 1000, poisson: 0.3}}
groups: {wall: {faces: "y > 4 - 1e-9"}, end: {faces_at: [[8, 1]]}}
boundaries: {wall: {displacement: [0, 0]}, end: {force: [0, -1]}}
probes: {corner: [2, 2], tip: [8, 1]}
"""


@pytest.fixture
def case(tmp_path):
    (tmp_path / "angle.geo").write_text(ANGLE)

    def written(more="", text=CASE):
        (tmp_path / "angle.yaml").write_text(text + more)
        return tmp_path / "angle.yaml"

    return written


def solved(name, accuracy, **options):
    return SUITE[name].solved(accuracy, **options)


@pytest.mark.parametrize(
    ("name", "accuracy"), [("Inglis", 5e-4), ("L-shape", 0.01), ("cross hole", 0.05)]
)
def test_the_bars_hold_the_exact_answers(name, accuracy):
    result = solved(name, accuracy)
    assert result.converged
    for known in SUITE[name].known:
        own = result.probes[str(known.at)] if known.at else result.peak
        if np.ndim(known.value):
            assert np.linalg.norm(own.displacement - known.value) < own.displacement_error
        else:
            bar = own.von_mises_error if known.at else own.error
            assert abs(own.von_mises - known.value) < bar <= accuracy * own.von_mises
    if name == "L-shape":
        assert result.peak is None
        assert [own.at.tolist() for own in result.singularities] == [[0, 0]]
        skin = sample_skin(result.solution.fields)
        assert skin.regular_range("von_mises")[1] < skin.quantity("von_mises").max() / 3


def test_the_command_finds_the_peak_beside_a_singular_corner(case, command, tmp_path):
    outputs = ["--save-mesh", tmp_path / "last.msh", "--history", tmp_path / "rounds.png"]
    outcome = command("solve", case(), "--json", *outputs)
    report = outcome.json()
    assert report["converged"] and "round 1:" in outcome.err
    assert report["peak"]["at"] == pytest.approx([3.5, 0.26], abs=0.005)
    # Three times the beam's stress at the hole, in plane strain, as far as a short beam has it.
    assert report["peak"]["von_mises"] == pytest.approx(3 * 4.5 * 1.5 * 0.72 * 0.889, rel=0.05)
    kinds = {own["kind"]: own for own in report["singularities"]}
    assert kinds.keys() == {"re-entrant edge", "end of a support"}
    assert kinds["re-entrant edge"]["at"] == pytest.approx([2, 2])
    corner = report["probes"]["corner"]
    assert corner["singular"] and corner["von_mises_error"] is None
    assert (tmp_path / "rounds.png").stat().st_size

    again = CASE.replace("geometry: angle.geo", "mesh: last.msh")
    settings = "degree: 5\nmethod: hdg-plus\ntau: 120 * 1000 / 8"
    saved = command("solve", case(settings, again), "--json").json()
    assert saved["strain_energy"] == pytest.approx(report["strain_energy"], rel=1e-8)


def test_a_deflection_near_the_clamp_has_the_error_of_the_part_that_moves(tmp_path):
    (tmp_path / "post.geo").write_text(
        """SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 10.5, 79};
        Rectangle(2) = {3.5, 19, 0, 20, 400, 1.5};
        BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}"""
    )
    on = {"y < 1e-6": hdg.Displacement([0, 0]), "y > 78.99": hdg.Traction([1, 0])}
    bent = posed(hdg.Material(210e3, 0.3), on)
    probe = {"at": [10.5, 1], "quantities": ["displacement"]}
    options = {"geometry": hdg.Geometry(tmp_path / "post.geo"), "probes": {"p": probe}}
    rough, fine = (hdg.solve_to_accuracy(bent, own, **options).probes["p"] for own in (0.05, 1e-5))
    assert np.linalg.norm(rough.displacement - fine.displacement) < rough.displacement_error


def test_the_same_input_gives_the_same_result():
    first, second = (solved("Kirsch", 0.002) for _ in range(2))
    assert len(first.history) > 1
    assert (first.peak.von_mises, first.peak.error) == (second.peak.von_mises, second.peak.error)


@pytest.mark.parametrize("limit", [{"max_rounds": 1}, {"time_limit": 1e-3}])
def test_a_limit_gives_the_last_result(limit):
    with pytest.warns(UserWarning, match=f"not met, as {next(iter(limit))}"):
        result = solved("Kirsch", 1e-4, **limit)
    assert not result.converged and len(result.history) == 1
    assert abs(result.peak.von_mises - 3 * np.sqrt(0.79)) < result.peak.error


@pytest.mark.parametrize(
    ("error", "words"), [(KeyboardInterrupt, "interrupted"), (MemoryError, "memory")]
)
def test_so_does_an_interruption(error, words, monkeypatch):
    calls, compared = iter(range(9)), rounds.Rounds.compared

    def failing(*arguments):
        if next(calls) == 1:
            raise error
        return compared(*arguments)

    monkeypatch.setattr(rounds.Rounds, "compared", failing)
    with pytest.warns(UserWarning, match=words):
        result = solved("Kirsch", 1e-4)
    assert not result.converged and result.solution.degree_max == 5


def test_on_a_mesh_only_the_degree_rises():
    mesh = hdg.Geometry(SUITE["Kirsch"].script, parameters={"radius": 4}).mesh(order=4)
    with pytest.warns(UserWarning, match="unseen"):
        result = hdg.solve_to_accuracy(SUITE["Kirsch"].pose(mesh), 1e-3)
    assert result.converged and {own.cells for own in result.history} == {mesh.n_cells}
    assert abs(result.peak.von_mises - 3 * np.sqrt(0.79)) < result.peak.error


@pytest.mark.parametrize("family", ["quad", "prism"])
def test_a_uniform_stress_and_none_at_all_converge_at_once(family):
    mesh = hdg.structured_mesh(family, 1)
    on = {f"{axis}min": hdg.Symmetry() for axis in "xyz"[: mesh.dim]}
    hot, plane = hdg.Material(1, 0.3, expansion=1), "stress" if mesh.dim == 2 else None
    for more, stress in (({"xmax": hdg.Pressure(2)}, 2), ({}, 0)):
        problem = hdg.Problem(mesh, hot, on | more, plane=plane, temperature=1)
        with pytest.warns(UserWarning, match="unseen"):
            result = hdg.solve_to_accuracy(problem, probes={"a": [0.3] * mesh.dim})
        assert result.converged and result.solution.degree_max == 4
        assert (result.peak.von_mises if result.peak else 0) == pytest.approx(stress)


def test_the_bar_of_a_peak_that_covers_a_face_holds():
    on = {"bore": hdg.Pressure(1), "cuts": hdg.Symmetry(), "ends": hdg.Symmetry()}
    pose, pipe = posed(hdg.Material(1000, 0.4999), on), hdg.Geometry(ROOT / "examples/lame.geo")
    peak = hdg.solve_to_accuracy(pose, 0.002, geometry=pipe, probes={"bore": [3, 0, 1]}).peak
    assert abs(peak.von_mises - 3**0.5 * 81 / 72) < peak.error


def test_a_group_that_cuts_a_face_gets_a_note(capsys):
    on = {
        "x < 1e-6": hdg.Symmetry(),
        "y < 1e-6": hdg.Symmetry(),
        "x > 2.5 and y > 0.1": hdg.Pressure(1),
    }
    geometry = hdg.Geometry(SUITE["Kirsch"].script, parameters={"radius": 4})
    with pytest.warns(UserWarning, match="only a part of face"):
        hdg.solve_to_accuracy(posed(hdg.Material(1, 0.3), on), 0.2, geometry=geometry)
    assert "only a part of face" in capsys.readouterr().err.partition("round 1")[0]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("accuracy: 1", "0.01 for 1 %"),
        ("accuracy: 0.01\ntolerance: 1e-3", "not both"),
        ("mesh: a.msh", "not both"),
        ("unit: ft", "unit must be one of"),
        ("merge_nodes: true", "goes with a mesh"),
    ],
)
def test_bad_keys_are_refused(more, words, case, command):
    command("solve", case(more)).assert_refused(words)


def test_the_manuals_program(monkeypatch):
    monkeypatch.chdir(ROOT)
    names, page = {}, (ROOT / "docs/parts.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", page, flags=re.DOTALL)[1], names)
    assert names["result"].peak.von_mises == pytest.approx(92.7e6, rel=1e-3)


def test_in_a_solid_the_degree_rises_only_near_the_peak():
    result = solved("cross hole", 0.02)
    degrees, centres = result.solution.degrees, result.mesh.cell_centres
    distances = np.linalg.norm(centres - result.peak.at, axis=1)
    assert result.converged and degrees[distances.argmin()] > 3 == degrees[distances.argmax()]


def test_the_bar_holds_where_the_pressure_of_a_pin_ends(tmp_path):
    """Continuous elements on graded meshes give 310.13 at that kink, and 318.443 at the peak."""
    text = (ROOT / "examples/lug.yaml").read_text().replace("[1.35716, 9.90748]", "[0, 10]")
    (tmp_path / "lug.yaml").write_text(text.replace("lug.geo", str(ROOT / "examples/lug.geo")))
    result = read_case(tmp_path / "lug.yaml", accuracy=0.01).solved_to_accuracy(progress=False)
    flank, governing = result.probes["flank"], result.governing
    assert result.converged and abs(flank.von_mises - 310.13) < flank.von_mises_error
    assert abs(governing.von_mises - 318.443) < governing.error


def test_a_curved_cell_of_low_degree_turns_without_strain(tmp_path):
    """Its space holds a rotation only nearly, and a slender part turns far more than it strains."""
    script = tmp_path / "ring.geo"
    script.write_text(
        'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 2}; Disk(2) = {0.3, 0, 0, 1};'
        "BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};"
    )
    mesh = hdg.with_group(hdg.Geometry(script).mesh(order=5), "rim", faces="x^2 + y^2 > 3.5")
    problem = hdg.Problem(mesh, hdg.Material(1, 0.3), {"rim": hdg.Displacement(["-y", "x"])})
    cells = np.ones(mesh.n_cells, dtype=np.int64)
    discrete = Discretisation(pose(problem, 5 * cells), 2 * cells, Scheme("hdg-plus"), "direct")
    assert discrete.solve().strain_energy < 1e-20
