"""Results that may be wrong get a note, whose remedy works; sound ones get none."""

import re
import warnings
from dataclasses import replace

import numpy as np
import pytest
from bodies import beam, block, plate
from building import FAMILIES, MATERIAL, ROOT, cantilever

import hdg_elasticity as hdg
from hdg_elasticity.base.exceptions import TooLargeError
from hdg_elasticity.policy import signs
from hdg_elasticity.solving import discretisation

CASES = ROOT / "tests/data/cases"


def noted(problem, *arguments, **options):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        solution = hdg.solve(problem, *arguments, progress=False, **options)
    return solution, " ".join(str(note.message) for note in notes)


def remedy(note):
    method, degree, tau = re.search(
        r"method: (\S+), degree: (\d+)(?:, tau: (\S+),)?", note
    ).groups()
    return {"method": method, "degree": int(degree), "tau": tau and float(tau)}


@pytest.mark.parametrize(
    ("body", "degree"),
    [
        (lambda: plate("tet", 500, 0.3, 1, 2, 1, 0), 2),
        (lambda: beam("tri-diagonal", 100, 0.3, 1, 20, 1, 0), 1),
        (lambda: beam("tri-diagonal", 30, 0.3, 1, 4, 1, 0.01), 1),  # hidden by a stretch
    ],
)
def test_locking_is_noted_and_its_remedy_works(body, degree):
    problem, (deflection, *_) = body()
    solution, note = noted(problem, degree)
    assert deflection.error(solution) > 0.1
    assert "voigt is likely to lock in bending" in note
    mended, note = noted(problem, **remedy(note))
    assert (note, mended.degree_max >= 2) == ("", True)
    assert deflection.error(mended) < 0.02


@pytest.mark.parametrize("across", [1, 2])
def test_weak_bending_on_cells_that_are_not_thin_is_noted(across):
    problem, (deflection, *_) = beam("tri", 10 * across, 0.3, 1, 5 * across, across, 0.01)
    solution, note = noted(problem, 1)
    assert deflection.error(solution) > 0.05
    assert "The deflection along y differs" in note


def on_a_narrow_band():
    """Half a beam, 6 long and 1 deep, whose end is held on a band 1/100 wide."""
    box = block("tri-diagonal", (6, 5), (3, 5))
    x, row = box.points.T
    points = np.column_stack([x, np.interp(row, range(6), [0, 0.25, 0.495, 0.505, 0.75, 1])])
    mesh = replace(box, points=points)
    mesh = mesh.with_face_group("band", lambda x, y: (x == 3) & (abs(y - 0.5) < 0.01))
    conditions = {"band": hdg.Displacement([None, 0]), "xmin": hdg.Symmetry()}
    return hdg.Problem(mesh, MATERIAL, conditions | {"ymax": hdg.Pressure(1)}, plane="stress")


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
def test_a_narrow_support_is_noted_and_its_remedy_works(method):
    def error(solution):
        # Bending and shear by beam theory; the band itself sinks in by about 3 % of that.
        return abs(solution.displacement([0, 0.5])[1] / -(101.25 + 7.02) - 1)

    solution, note = noted(on_a_narrow_band(), 2, method=method)
    assert error(solution) > 0.1
    assert re.search(r"the error estimate is .* at \((2\.5|3), 0\.[45]", note)
    mended, note = noted(on_a_narrow_band(), **remedy(note))
    assert (error(mended) < 0.05, note) == (True, "")


def test_a_doubt_that_cannot_be_checked_is_noted(monkeypatch):
    def require_room(needed, n_cells, degree):
        if degree > 1:
            raise TooLargeError

    monkeypatch.setattr(discretisation, "require_room", require_room)
    _, note = noted(beam("tri-diagonal", 100, 0.3, 1, 20, 1, 0)[0], 1)
    assert "beyond the memory" in note


@pytest.mark.parametrize("family", FAMILIES)
def test_a_sound_body_gets_no_note_and_no_second_solve(family):
    solution, note = noted(cantilever(hdg.structured_mesh(family, 2 if family == "tet" else 4)))
    assert note == ""
    assert "second solve" not in solution.seconds
    assert 0 < solution.relative_error_estimate < 0.005


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("narrow-load-missed", "the pressure on 'top' varies too quickly"),
        ("roller-on-faceted-bore", "symmetry on 'bore' acts on facets"),
    ],
)
def test_case_files_that_were_wrong_in_silence(command, case, words):
    outcome = command("solve", CASES / case / "case.yaml", "--json")
    assert outcome.json().items() >= {"method": "voigt", "degree": 2}.items()
    assert outcome.json()["plane"] == ("stress" if "bore" in case else "strain")
    assert words in outcome.err


@pytest.mark.parametrize("family", ["tri", "tet", "hex"])
@pytest.mark.parametrize("where", ["face", "body"])
def test_a_load_between_the_quadrature_points(family, where):
    mesh = hdg.structured_mesh(family, 1)
    spike = ["1 + 300 * exp(-1e4 * (x - 0.41)^2)", 0, 0][: mesh.dim]
    loads = {"ymax": hdg.Traction(spike)} if where == "face" else {}
    conditions = {"ymin": hdg.Displacement([0] * mesh.dim)} | loads
    _, note = noted(hdg.Problem(mesh, MATERIAL, conditions, None if loads else spike))
    assert "varies too quickly" in note


def uneven_bar(counts, length, poisson, load):
    """A bar whose surface is slightly uneven, as that of a faceted rod is."""
    box = block("tet", counts, (length, 1, 1))
    noise = np.random.default_rng(1).uniform(-0.003, 0.003, box.points.shape) * [0, 1, 1]
    conditions = {"xmin": hdg.Displacement([0, 0, 0]), "xmax": load}
    mesh = replace(box, points=box.points + noise)
    return hdg.Problem(mesh, hdg.Material(1000, poisson), conditions)


@pytest.mark.parametrize(
    ("poisson", "load"), [(0, hdg.Traction([10, 0, 0])), (0.3, hdg.Pressure(9))]
)
def test_the_stray_deflection_of_a_pulled_bar_gets_no_note(poisson, load, monkeypatch):
    problem = uneven_bar((9, 3, 3), 4.5, poisson, load)
    solution, note = noted(problem, 1)
    assert (note, "second solve" in solution.seconds) == ("", False)
    monkeypatch.setattr(signs, "_ESTIMATE", 0)
    solution, note = noted(problem, 1)
    assert (note, "second solve" in solution.seconds) == ("", True)


def test_refining_a_sound_body_brings_no_second_solve():
    for n in (8, 48):
        problem = cantilever(hdg.structured_mesh("tri-diagonal", n))
        assert "second solve" not in hdg.solve(problem, 1, method="hdg-plus").seconds


def test_notes_are_data_and_come_each_time(command):
    problem, _ = beam("tri-diagonal", 100, 0.3, 1, 20, 1, 0)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        solutions = [hdg.solve(problem, 1) for _ in range(3)]
    assert [(str(own.message), own.filename) for own in caught] == [
        (note.text, __file__) for solution in solutions for note in solution.notes
    ]
    assert [(note.code, len(note.at)) for note in solutions[2].notes] == [("locking", 2)]

    path = CASES / "unmerged-parts/unmerged.msh"
    with pytest.warns(UserWarning, match="coincident") as caught:
        _, solution = hdg.verify("patch", hdg.read_mesh(path), 1)
    assert len(caught) == 1
    for arguments in (["info", path], ["verify", "patch", "--mesh", path, "--degree=1"]):
        outcome = command(*arguments, "--json")
        assert outcome.json()["notes"] == [note.as_dict() for note in solution.notes]
        assert outcome.err.count("note: ") == 1
    assert solution.notes[0].code == "coincident-faces"


def test_only_the_last_round_of_a_tolerance_gives_notes():
    with pytest.warns(UserWarning) as caught:
        problem = cantilever(hdg.structured_mesh("tri", 2))
        solution = hdg.solve(problem, 1, tau=1e-4, tolerance=1e-9, max_degree=3, progress=False)
    assert [note.code for note in solution.notes] == ["extreme-tau", "tolerance-not-met"]
    assert len(caught) == 2


def test_no_load_is_noted():
    held = {"xmin": hdg.Displacement([0, 0]), "xmax": hdg.Pressure(0)}
    assert "no load" in noted(hdg.Problem(hdg.structured_mesh("quad", 2), MATERIAL, held))[1]


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3])
def test_a_locked_beam_is_not_converged_until_it_is_right(tolerance):
    problem, (deflection, *_) = beam("tri-diagonal", 100, 0, 1, 20, 1, 0)
    solution, note = noted(problem, 1, tolerance=tolerance)
    assert (solution.converged, note) == (True, "")
    assert deflection.error(solution) < tolerance
    held_back, note = noted(problem, 1, tolerance=tolerance, max_degree=1)
    assert (held_back.converged, held_back.degree_max) == (False, 1)
    assert "is not met" in note


def test_data_that_is_all_round_off_on_a_face_gets_no_note():
    on = dict.fromkeys(("xmin", "xmax", "ymin", "ymax"), hdg.Displacement(["sin(pi*y)", 0]))
    solution, note = noted(
        hdg.Problem(hdg.structured_mesh("quad", 8), MATERIAL, on), tolerance=1e-3
    )
    assert note == "" and solution.converged
