"""The solvers deliver the discrete solution of slender bodies, or say that they could not."""

from dataclasses import replace

import numpy as np
import pytest
from building import curved, system_of
from slender_bodies import YOUNG, bent_bar, box, errors, samples, shaken, solved, stretched_plate

import hdg_elasticity as hdg
from hdg_elasticity.problem.boundaries import OWN
from hdg_elasticity.trace import solver_choice
from hdg_elasticity.trace.iterative import coarse, iteration, monitor
from hdg_elasticity.trace.rigid_motions import free_rigid_motions

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def stop_of_large_problems(monkeypatch):
    monkeypatch.setattr(solver_choice, "LOOSE_FROM", 0)


@pytest.mark.parametrize(
    ("family", "counts", "sizes", "poisson", "method", "way"),
    [
        ("quad", (20, 1), (1000, 1), 0.0, "voigt", "double"),
        ("quad", (50, 1), (500, 1), 0.3, "hdg-plus", "single"),
        ("tri", (40, 1), (200, 1), 0.3, "hdg-plus", "multigrid"),
        ("hex", (4, 1, 1), (100, 25, 1), 0.0, "voigt", "single"),
        ("quad", (40, 1), (200, 1), 0.49999, "hdg-plus", "double"),
        ("quad", (40, 1), (200, 1), 0.499, "voigt", "multigrid"),
    ],
)
def test_weak_bending_beside_stretching(family, counts, sizes, poisson, method, way, monkeypatch):
    monkeypatch.setattr(iteration, "SINGLE_FROM", 0 if way == "single" else np.inf)
    monkeypatch.setattr(coarse, "MAX_DIRECT", 0 if way == "multigrid" else np.inf)
    problem = stretched_plate(box(family, counts, sizes), sag=0.01, poisson=poisson)
    direct, iterated = (solved(problem, method=method, solver=s) for s in ("direct", "iterative"))
    assert iterated.solver == ("minres" if way == "multigrid" and poisson > 0.48 else "cg")
    found = errors(iterated, *samples(direct)[1:])
    assert found.max() < 1e-5
    assert (found < np.add(iterated.linear_error, direct.linear_error)).all()


def test_auto_gets_the_sag_of_a_stretched_plate(monkeypatch):
    monkeypatch.setattr(solver_choice, "_ALWAYS_DIRECT_SECONDS", 0)
    monkeypatch.setattr(solver_choice, "_iteration_seconds", lambda system: 1e-5)
    solution = solved(stretched_plate(box("hex", (8, 2, 1), (2000, 2000, 1)), sag=1))
    sag = -solution.displacement([2000, 1000, 0.5])[2]
    assert sag == pytest.approx(1e8 / YOUNG * 2000, rel=1e-2)


def test_the_pressure_of_rubber_has_settled_too():
    problem = stretched_plate(box("hex", (4, 2, 2), (2, 1, 1)), sag=1, poisson=0.49999)
    direct, iterated = (solved(problem, 1, solver=s) for s in ("direct", "iterative"))
    assert errors(iterated, *samples(direct)[1:]).max() < 1e-4


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize(
    ("family", "counts", "sizes", "poisson", "contrast"),
    [
        ("quad", (100, 1), (2000, 1), 0.4999, 1),
        ("quad", (300, 2), (300, 1), 0.0, 1e6),
        ("tri", (100, 1), (2000, 1), 0.3, 1e3),
        ("hex", (10, 1, 1), (500, 50, 1), 0.3, 1e6),
    ],
)
def test_the_direct_solver_regains_its_digits(family, counts, sizes, poisson, contrast, method):
    problem, *exact = bent_bar(shaken(box(family, counts, sizes)), poisson, contrast)
    solution = solved(problem, method=method, solver="direct")
    found = errors(solution, *exact)
    assert found[0] < 1e-5
    assert found[1] < 1e-4
    assert (found < 10 * np.array(solution.linear_error) + 1e-9).all()


def test_a_strip_between_planes_of_symmetry_may_still_turn():
    problem, *exact = bent_bar(box("hex", (50, 1, 1), (2000, 3, 1)), 0.0, contrast=1e4)
    problem.boundaries["side"] = hdg.Symmetry()
    assert errors(solved(problem, solver="direct"), *exact).max() < 1e-5


@pytest.mark.parametrize(
    ("counts", "length", "poisson", "contrast", "cause"),
    [
        ((2, 3), 2000, 0.3, 1, "displacement by about .* cells 3247 times longer than thick"),
        ((100, 1), 1000, 0.49999, 1e9, r"stress by .* contrast in stiffness of 7e\+08.* 0.49999"),
    ],
)
def test_round_off_gets_a_note_with_its_cause(counts, length, poisson, contrast, cause):
    problem, *exact = bent_bar(shaken(box("quad", counts, (length, 1))), poisson, contrast)
    with pytest.warns(UserWarning, match=cause):
        solution = solved(problem, 3)
    assert 1e-5 < errors(solution, *exact).max() < 10 * max(solution.linear_error)


@pytest.mark.parametrize("solver", ["direct", "iterative"])
def test_a_solution_with_no_sure_digit_is_refused(solver, monkeypatch):
    monkeypatch.setattr(monitor, "MAX_ITERATIONS", 500)
    problem = bent_bar(box("tri", (2, 2), (2000, 1)), 0.49999)[0]
    with pytest.raises(hdg.SolverError, match=r"longer than thick|did not converge"):
        solved(problem, solver=solver)


@pytest.mark.parametrize("solver", ["direct", "iterative"])
@pytest.mark.parametrize(("poisson", "count"), [(0.3, 20), (0.49999, 20), (0.49999, 7)])
def test_a_body_that_is_only_moved_gets_no_note(poisson, count, solver):
    moved = {"root": hdg.Displacement(lambda x, y: [1 - y / 100, 2 + x / 100])}
    problem = hdg.Problem(box("tri", (count, 2), (20, 1)), hdg.Material(1, poisson), moved)
    solution = solved(problem, solver=solver)
    np.testing.assert_allclose(solution.displacement([20, 1]), [0.99, 2.2], rtol=1e-6)


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", ["quad", "tet", "hex", "prism"])
def test_curved_cells_have_all_rigid_motions_but_the_held_ones(family, method):
    mesh = curved(hdg.structured_mesh(family, 1 if family == "tet" else 2))
    mesh = mesh.with_face_group("base", lambda *x: x[-1] == 0)
    problem = hdg.Problem(mesh, hdg.Material(1, 0.3), {"base": hdg.Symmetry()})
    system = system_of(replace(problem, free=True), 2, method=method)
    for cells in system.cells:
        counts = np.square(free_rigid_motions(cells)).sum(axis=(1, 2))
        free, held = (3, 1) if mesh.dim == 2 else (6, 3)
        is_plain = (cells.batch.held < OWN).all(axis=1)  # no anchor holds it
        expected = np.where(cells.batch.held.any(axis=1), held, free)
        np.testing.assert_allclose(counts[is_plain], expected[is_plain])
