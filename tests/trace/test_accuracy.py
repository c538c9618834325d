"""How far each kind of solve iterates."""

import pytest
from building import cantilever

import hdg_elasticity as hdg
from hdg_elasticity.policy import driver
from hdg_elasticity.trace import solver_choice

MESH = hdg.structured_mesh("quad", 2)
UNLOADED = hdg.Material(1, 0), {"xmin": hdg.Displacement([0, 0])}
LOOSE, TIGHT = (1e-4, solver_choice.LOOSEST), (1e-4, solver_choice.TIGHTEST)


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        (lambda: hdg.solve(cantilever(MESH)), LOOSE),
        (lambda: hdg.solve(cantilever(MESH), 1, tolerance=0.05), (5e-5, solver_choice.LOOSEST)),
        (
            lambda: hdg.solve(hdg.Problem(MESH, *UNLOADED), tolerance=1e-6),
            (1e-9, solver_choice.LOOSEST),
        ),
        (lambda: driver.solve_to_round_off(cantilever(MESH)), TIGHT),
        (lambda: hdg.verify("smooth2d", MESH, 2), TIGHT),
        (lambda: hdg.verify("smooth2d", MESH, 2, tolerance=1e-2), TIGHT),
    ],
    ids=["plain", "loose tolerance", "tight tolerance", "study", "verify", "adaptive verify"],
)
def test_the_error_and_the_residual_that_are_asked_for(run, expected, monkeypatch):
    asked, solve = [], solver_choice.TraceSolver.solve

    def recorded(self, load, accuracy, *others):
        asked.append((accuracy.error, accuracy.residual))
        return solve(self, load, accuracy, *others)

    monkeypatch.setattr(solver_choice, "LOOSE_FROM", 0)
    monkeypatch.setattr(solver_choice.TraceSolver, "solve", recorded)
    run()
    assert asked[0] == pytest.approx(expected, rel=1e-9, abs=0)
