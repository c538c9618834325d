"""The solves of the rounds: what they take over from each other, and where they stop."""

import gc
import sys
import tracemalloc

import numpy as np
import pytest
from building import ROOT, cantilever, curved

import hdg_elasticity as hdg
from hdg_elasticity.local import footprint
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.policy.accuracy.solves import Solves
from hdg_elasticity.postprocess.deferred import post_processed
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving import stages
from hdg_elasticity.solving.scheme import Scheme
from hdg_elasticity.trace.iterative import iteration

sys.path.append(str(ROOT / "tests/trace"))
from slender_bodies import box, errors, samples, shaken, stretched_plate

QUIET = Progress(False)
BENDING = {"xmin": hdg.Displacement([0, 0, 0]), "xmax": hdg.Traction([0, 1, 2])}


def solves_of(cases, solver="direct", method="hdg-plus"):
    return Solves(cases, Scheme(method, tau="120 * E / l", is_for_rounds=True), solver)


def bent(family, n):
    mesh = curved(distorted_mesh(family, n))
    for axis, name in enumerate("xy"):
        mesh = mesh.with_face_group(f"{name}min", lambda *x, i=axis: x[i] < 0.085)
        mesh = mesh.with_face_group(f"{name}max", lambda *x, i=axis: x[i] > 0.915)
    return mesh


def two_cases(mesh):
    """Two materials, one nearly incompressible, with loads in the cells and a face half held."""
    d, mesh = mesh.dim, mesh.with_cell_group("stiff", lambda *x: x[0] + x[1] / 2 > 0.8)
    materials = {
        "all": hdg.Material(2, 0.499, density=3, expansion=0.1),
        "stiff": hdg.Material(9, 0.2, density=1, expansion=0.3),
    }
    held = {"xmin": hdg.Displacement([0] * d), "ymin": hdg.Displacement([None, "x / 9", None][:d])}
    return {
        "heated": hdg.Problem(mesh, materials, held, gravity=[1, -2, 3][:d], temperature="x * y"),
        "pulled": hdg.Problem(mesh, materials, held | {"xmax": hdg.Traction([1, 2, 0][:d])}),
    }


@pytest.mark.parametrize(
    ("family", "n", "method", "is_kept"),
    [
        ("tri", 6, "voigt", True),
        ("tri", 6, "hdg-plus", False),
        ("tet", 2, "hdg-plus", True),
        ("prism", 3, "hdg-plus", True),
    ],
)
def test_only_the_cells_that_change_are_condensed_again(family, n, method, is_kept, monkeypatch):
    cases = two_cases(distorted_mesh(family, n))
    mesh, condensed, condense = cases["heated"].mesh, [], stages.condensed_matrices
    before = 1 + (np.random.default_rng(0).random(mesh.n_cells) < 0.3)
    after = (
        before + (mesh.cell_centres[:, 0] > 0.85) - (before == 2) * (np.arange(mesh.n_cells) < 9)
    )
    if not is_kept:
        monkeypatch.setattr(footprint, "MAX_KEPT_BYTES", 0)
        monkeypatch.setattr(footprint, "available_bytes", lambda: 0)
    expected = solves_of(cases, method=method).at(after, 1e-4, QUIET)
    solves = solves_of(cases, method=method)
    solves.at(before, 1e-4, QUIET)

    def counted(batch, local):
        condensed.extend(batch.cells.ravel())
        return condense(batch, local)

    monkeypatch.setattr(stages, "condensed_matrices", counted)
    found = solves.at(after, 1e-4, QUIET)
    assert {*np.flatnonzero(before != after)} <= {*condensed}
    assert len(condensed) < 0.7 * mesh.n_cells
    for name in cases:
        assert errors(found[name], *in_order_of(found[name], expected[name])).max() < 1e-9
        for group, force in expected[name].reactions.items():
            np.testing.assert_allclose(found[name].reactions[group], force, atol=1e-8)


def in_order_of(solution, other):
    """The other's displacement and stress at the samples of a solution with other batches."""
    (wanted, *_), (x, *values) = samples(solution), samples(other)
    ranks = np.argsort(np.lexsort(wanted.round(9)))
    return [own[:, np.lexsort(x.round(9))][:, ranks] for own in values]


def test_a_solve_is_repeated_only_for_more_digits_and_the_trial_load_never(monkeypatch):
    problem = cantilever(distorted_mesh("tet", 2))
    solves, degrees = solves_of({"": problem}, "iterative"), np.full(problem.mesh.n_cells, 2)
    loose = solves.at(degrees, 1e-2, QUIET)[""]
    monkeypatch.setattr(iteration, "_gain", None)
    higher = solves.at(degrees + 1, 1e-2, QUIET)[""]
    assert solves.at(degrees, 1e-2, QUIET)[""] is loose
    assert max(solves.at(degrees, 1e-9, QUIET)[""].linear_error) < 1e-9 < max(loose.linear_error)
    assert solves.at(degrees + 1, 1e-2, QUIET)[""] is higher


@pytest.mark.parametrize(
    "problem",
    [
        lambda: hdg.Problem(bent("tet", 2), hdg.Material(2, 0.3), BENDING),
        lambda: cantilever(distorted_mesh("tet", 2), hdg.Material(2, 0.4999)),
        # The bending of a thin wall holds little of the energy, and converges last.
        lambda: stretched_plate(shaken(box("tet", (12, 2, 1), (60, 10, 1))), sag=1, poisson=0.3),
        lambda: stretched_plate(shaken(box("tri", (100, 2), (300, 1))), sag=1, poisson=0.3),
    ],
    ids=["curved", "rubber", "thin wall", "thin strip"],
)
def test_the_estimate_of_an_iteration_holds_its_error(problem):
    cases = {"": problem()}
    iterated, exact = (solves_of(cases, solver) for solver in ("iterative", "direct"))
    few = np.arange(cases[""].mesh.n_cells) % 10 == 0
    for degrees, allowed in ((2 + 0 * few, 1e-3), (2 + few, 1e-3), (3 + few, 1e-4)):
        found, right = (own.at(degrees, allowed, QUIET)[""] for own in (iterated, exact))
        assert found.iterations > 0
        true = errors(found, *in_order_of(found, right))
        assert (true < found.linear_error).all() and max(found.linear_error) <= allowed


def test_the_deferred_post_process_is_the_usual_one():
    cases = two_cases(bent("tri", 3))
    degrees = 2 + np.arange(cases["heated"].mesh.n_cells) % 2
    solutions = solves_of(cases).at(degrees, 1e-4, QUIET).values()
    assert all(np.isnan(own.error_estimate) for own in solutions)
    deferred = post_processed([own.fields for own in solutions])
    for problem, fields in zip(cases.values(), deferred, strict=True):
        usual = hdg.discretise(problem, degrees, method="hdg-plus", tau="120 * E / l").solve()
        expected = usual.fields.measures.squared_estimate
        np.testing.assert_allclose(fields.measures.squared_estimate, expected, rtol=1e-6)


def test_mixed_degrees_free_their_matrices_without_the_garbage_collector():
    problem = cantilever(distorted_mesh("tet", 2))
    degrees = 1 + (np.arange(problem.mesh.n_cells) % 7 == 0)

    def twice():
        solves = solves_of({"": problem}, "iterative")
        for own in (degrees, degrees + (np.arange(len(degrees)) < 5)):
            solves.at(own, 1e-4, QUIET)

    twice()  # fills the caches
    gc.disable()
    tracemalloc.start()
    try:
        twice()
        left, most = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
        gc.enable()
    assert left < 0.02 * most
