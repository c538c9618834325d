"""The factorisation that shares the fronts of a mesh that repeats itself."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, assert_agree, cantilever, system_of
from hypothesis import given
from hypothesis import strategies as st

import hdg_elasticity as hdg
from hdg_elasticity.local import batches
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.runtime import threads
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.trace.deformation import Deformations
from hdg_elasticity.trace.direct import elimination, repeats
from hdg_elasticity.trace.direct.dissection import Dissection, FactorCost, dissect
from hdg_elasticity.trace.direct.plan import factor_of, plan_direct
from hdg_elasticity.trace.direct.repeated_cholesky import factorise_repeats


def composite(mesh, poisson=0.3):
    """Oblong cells, an inclusion and a roller: nothing is symmetric."""
    mesh = mesh.with_cell_group("stiff", lambda x, y, *z: (x > 0.5) & (y < 0.25))
    mesh = replace(mesh, points=mesh.points * [2, 1, 1.5][: mesh.dim])
    problem = cantilever(mesh, {"all": hdg.Material(2, poisson), "stiff": hdg.Material(50, 0.2)})
    problem.boundaries["ymin"] = hdg.Symmetry()
    return problem


def assert_inverts(system, tree):
    """With no refinement to hide a fault, and however little repeats."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(repeats, "_MIN_COPIES", 0)
        levels = repeats.repeated_fronts(system, tree)
    wholes = [cells.whole() for cells in system.cells]
    factor = factorise_repeats(system, wholes, levels, threads.ALONE, lambda message: None)
    n_free = system.numbering.n_free
    load = np.random.default_rng(0).normal(size=system.numbering.total)
    solved = factor.solve(load)
    residual = load - Deformations(system, threads.ALONE).response(solved).forces
    assert np.abs(residual[:n_free]).max() < 1e-8
    assert not solved[n_free:].any()


@pytest.mark.parametrize("poisson", [0.3, 0.499])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_factor_inverts_the_matrix(family, poisson):
    mesh = hdg.structured_mesh(family, {"tri": 8, "quad": 16, "tet": 2}.get(family, 4))
    assert_inverts(system_of(composite(mesh, poisson)), dissect(mesh, 4))


def test_cells_of_two_types():
    grid = hdg.structured_mesh("quad", 16)
    kept, cut = np.split(grid.blocks[0].corners, [96])
    halves = np.concatenate([cut[:, [0, 1, 2]], cut[:, [0, 2, 3]]])
    mesh = hdg.mesh_from_arrays(grid.points, {"quadrilateral": kept, "triangle": halves})
    mesh = mesh.with_face_group("base", lambda x, y: y == 0)
    problem = hdg.Problem(mesh, hdg.Material(2, 0.3), {"base": hdg.Displacement([0, 0])})
    assert_inverts(system_of(problem, 2), dissect(mesh, 4))


@given(st.sampled_from(["tri", "quad"]), st.integers(1, 6), st.integers(0, 6), st.integers(0, 99))
def test_any_tree_and_any_degrees_will_do(family, n, depth, seed):
    """Random trees have empty leaves, and fronts with nothing to eliminate."""
    mesh, rng = hdg.structured_mesh(family, n), np.random.default_rng(seed)
    system = system_of(cantilever(mesh), rng.integers(1, 2 + seed % 3, mesh.n_cells))
    assert_inverts(system, Dissection(rng.integers(2**depth, size=mesh.n_cells), depth))


def test_a_large_class_may_come_in_several_batches(monkeypatch):
    problem = composite(hdg.structured_mesh("quad", 32))
    whole = system_of(problem)
    monkeypatch.setattr(batches, "_COEFFICIENTS", 1000)
    split = system_of(problem)
    assert len(split.cells) > len(whole.cells)
    assert_inverts(split, dissect(problem.mesh, 16))


def test_a_grid_has_nine_kinds_of_front_on_each_level():
    mesh = hdg.structured_mesh("quad", 64)
    plan = plan_direct(system_of(cantilever(mesh)))
    assert max(map(len, plan.repeats)) == 9
    assert sum(len(front.rows) for front in plan.repeats[0]) == 2**plan.tree.depth > 100


@pytest.mark.parametrize(
    "mesh",
    [distorted_mesh("quad", 32), hdg.structured_mesh("hex", 8)],
    ids=["no two cells alike", "mostly boundary"],
)
def test_every_front_is_factorised_where_repeats_gain_little(mesh):
    assert plan_direct(system_of(cantilever(mesh))).repeats is None


def test_auto_prefers_the_repeats_to_an_iteration(monkeypatch):
    problem = composite(hdg.structured_mesh("tri", 32))
    iterated = hdg.solve(problem, 3, solver="iterative")
    monkeypatch.delattr("hdg_elasticity.trace.direct.plan.factorise")
    monkeypatch.setattr(elimination, "_PANEL", 40)
    monkeypatch.setattr(threads, "usable_cores", lambda: 3)
    monkeypatch.setattr(threads, "_asked_threads", lambda blas: [])
    monkeypatch.setattr(FactorCost, "repays_threads", True)
    solution = hdg.solve(problem, 3)
    assert solution.solver == "direct"
    assert_agree(iterated, solution, 2)


def test_the_plan_knows_its_memory():
    system = system_of(cantilever(hdg.structured_mesh("tri", 32)), 3)
    plan = plan_direct(system)
    tracemalloc.start()
    try:
        factor_of(system, plan, 0.0, Progress(False), threads.ALONE)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < plan.cost.bytes < 2 * peak
