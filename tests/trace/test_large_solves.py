"""What only large problems use, on small ones: each threshold is lowered."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from building import assert_agree, cantilever, unchecked

import hdg_elasticity as hdg
from hdg_elasticity.local import footprint
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.runtime import threads
from hdg_elasticity.trace import solver_choice
from hdg_elasticity.trace.direct import dissection
from hdg_elasticity.trace.iterative import cell_stacks, coarse, face_layout, iteration, monitor


@cache
def two_materials(poisson):
    """With its solution by the direct solver."""
    mesh = distorted_mesh("tet", 2).with_cell_group("stiff", lambda x, y, z: x + z / 2 > 0.8)
    problem = cantilever(mesh, {"all": hdg.Material(2, poisson), "stiff": hdg.Material(50, 0.2)})
    problem.boundaries["ymin"] = hdg.Symmetry()
    return problem, hdg.solve(problem, 2, method="hdg-plus", solver="direct")


def iterate(problem):
    return unchecked(problem, method="hdg-plus", solver="iterative")


@pytest.fixture
def precisions(monkeypatch):
    """Those that the iteration takes, in turn, once single precision is open to any size."""
    taken, build = [], iteration.TwoLevels

    def record(scaling, precision, pool):
        taken.append(precision)
        return build(scaling, precision, pool)

    monkeypatch.setattr(iteration, "TwoLevels", record)
    monkeypatch.setattr(iteration, "SINGLE_FROM", 0)
    return taken


@pytest.mark.parametrize("poisson", [0.3, 0.4999])
def test_single_precision_gives_all_digits_in_as_many_iterations(poisson, request):
    problem, direct = two_materials(poisson)
    double = iterate(problem)
    precisions = request.getfixturevalue("precisions")
    single = iterate(problem)
    assert precisions == [np.float32]
    assert single.iterations < 1.15 * double.iterations
    assert_agree(direct, single, 3, tolerance=1e-9)


def test_double_precision_takes_over_where_single_drifts(precisions, monkeypatch):
    problem, direct = two_materials(0.3)
    monkeypatch.setattr(iteration, "_MAX_DRIFT", 0.5)
    assert_agree(direct, iterate(problem), 3, tolerance=1e-9)
    assert precisions == [np.float32, np.float64]


def test_single_precision_suits_any_units(precisions):
    problem, direct = two_materials(0.3)
    moduli = {name: replace(m, young=1e11 * m.young) for name, m in problem.materials.items()}
    stiff = iterate(replace(problem, materials=moduli))
    assert precisions == [np.float32]
    np.testing.assert_allclose(stiff.stress([0.3, 0.4, 0.8]), direct.stress([0.3, 0.4, 0.8]))


def test_many_stacks_on_several_threads(monkeypatch):
    problem, direct = two_materials(0.4999)
    monkeypatch.setattr(cell_stacks, "_ENTRIES_PER_STACK", 200_000)
    monkeypatch.setattr(face_layout, "_ENTRIES_PER_STACK", 20_000)
    monkeypatch.setattr(iteration, "_THREADS_FROM", 0)
    monkeypatch.setattr(threads, "usable_cores", lambda: 3)
    monkeypatch.setattr(threads, "_asked_threads", lambda blas: [])
    assert_agree(direct, iterate(problem), 3, tolerance=1e-9)
    monkeypatch.setattr(dissection.FactorCost, "repays_threads", True)
    assert_agree(direct, hdg.solve(problem, 2, method="hdg-plus", solver="direct"), 3, 1e-9)


def test_iterations_do_not_grow_with_lambda():
    mesh = distorted_mesh("tet", 2)
    usual, rubber, extreme = (
        iterate(cantilever(mesh, hdg.Material(2, poisson))).iterations
        for poisson in (0.3, 0.499, 0.499999)
    )
    assert extreme < 1.15 * rubber < 3 * usual


def test_minres_serves_where_the_coarse_level_is_too_large(monkeypatch):
    problem, direct = two_materials(0.4999)
    monkeypatch.setattr(coarse, "MAX_DIRECT", 0)
    solution = iterate(problem)
    assert solution.solver == "minres"
    assert_agree(direct, solution, 3)


def test_the_stop_of_large_problems_is_earlier_and_knows_its_error(monkeypatch):
    problem = cantilever(distorted_mesh("prism", 3))  # with faces of both shapes
    problem.boundaries["zmin"] = hdg.Displacement([None, 0, None])
    direct = hdg.solve(problem, 2, method="hdg-plus", solver="direct")
    whole = iterate(problem)
    monkeypatch.setattr(solver_choice, "LOOSE_FROM", 0)
    early = iterate(problem)
    assert early.iterations < 0.8 * whole.iterations
    assert_agree(direct, early, 3, tolerance=1e-5)
    assert max(whole.linear_error) < 1e-8 < max(early.linear_error) <= 1e-4
    applied = sum(early.loads.values()) + early.body_force
    np.testing.assert_allclose(sum(early.reactions.values()), -applied, rtol=0, atol=1e-6)


def test_a_large_prescribed_motion_does_not_stop_the_iteration_early(monkeypatch):
    problem, direct = two_materials(0.3)
    moved = replace(
        problem, boundaries=problem.boundaries | {"xmin": hdg.Displacement([0, 0, 1e4])}
    )
    monkeypatch.setattr(solver_choice, "LOOSE_FROM", 0)
    x = [0.3, 0.4, 0.8]
    np.testing.assert_allclose(iterate(moved).stress(x), direct.stress(x), atol=1e-4)


def test_auto_soon_leaves_an_iteration_that_would_lose(monkeypatch):
    problem, counts = cantilever(hdg.structured_mesh("hex", 8)), []
    count = monitor.Monitor.__call__

    def counted(self, norm):
        counts.append(self.count)
        count(self, norm)

    monkeypatch.setattr(monitor.Monitor, "__call__", counted)
    assert hdg.solve(problem, 1).solver == "cg"
    usual = counts[-1]
    with pytest.warns(UserWarning, match="τ"):
        assert hdg.solve(problem, 1, tau=1e-4).solver == "direct"
    assert counts[-1] < 2 * usual


def test_a_plateau_after_a_quick_start_is_given_up():
    steady = 0.955 ** np.arange(300)  # reaches 1e-6 at its end
    for best, expected in ((steady, None), (np.maximum(steady, 2e-3), pytest.approx(190, abs=30))):
        lost = (n for n in range(2, 300) if monitor.is_losing(list(best[:n]), 1e-6, patience=350))
        assert next(lost, None) == expected
    assert not monitor.is_losing([1.0] * 500, 1e-6, patience=np.inf)


def test_local_problems_that_are_solved_twice(monkeypatch):
    problem, direct = two_materials(0.3)
    monkeypatch.setattr(footprint, "MAX_KEPT_BYTES", 0)
    again = hdg.solve(problem, 2, method="hdg-plus", solver="direct")
    assert_agree(direct, again, 3, tolerance=1e-13)
    np.testing.assert_allclose(again.body_force, [0.3, 0, -1], atol=1e-13)


@pytest.mark.parametrize(("asked", "expected"), [("", 6), ("3", 3), ("4,2", 4), ("64", 6)])
def test_threads_where_no_blas_can_be_seen(asked, expected, monkeypatch):
    monkeypatch.setattr(threads.ThreadpoolController, "info", lambda self: [])
    monkeypatch.setattr("os.sched_getaffinity", lambda pid: range(6), raising=False)
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    with threads.workers() as pool:
        assert pool.count == expected
