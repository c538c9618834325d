"""The discrete problem as an object: its matrix, further loads, and starts."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, assert_agree, cantilever, curved, unchecked
from scipy.sparse.linalg import spsolve

import hdg_elasticity as hdg
from hdg_elasticity.local import footprint
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.runtime.progress import OutOfTimeError, Progress
from hdg_elasticity.solving import stages
from hdg_elasticity.trace.direct import refined
from hdg_elasticity.trace.iterative import iteration


def two_loads(mesh, poisson=0.3):
    """Of every kind, on two materials, with supports that hold whole faces and parts of them."""
    d = mesh.dim
    mesh = mesh.with_cell_group("stiff", lambda *x: x[0] + x[1] / 2 > 0.8)
    materials = {
        "all": hdg.Material(2, poisson, density=3, expansion=0.1),
        "stiff": hdg.Material(9, 0.2, density=1, expansion=0.3),
    }
    first = cantilever(mesh, materials)
    first.boundaries["ymin"] = hdg.Displacement([None, "x / 10", None][:d])
    boundaries = {
        "xmin": hdg.Displacement(["y^2 / 5", 0, 0.1][:d]),
        "ymin": hdg.Displacement([None, "-x^2 / 3", None][:d]),
        "ymax": hdg.Force([0.3, -1, 0.2][:d]),
    }
    gravity = [0.1, -0.2, 0.3][:d]
    return first, hdg.Problem(mesh, materials, boundaries, gravity=gravity, temperature="x * y")


def assert_same(expected, found, tolerance=1e-9):
    assert_agree(expected, found, len(found.body_force), tolerance)
    for name, force in expected.reactions.items():
        np.testing.assert_allclose(found.reactions[name], force, atol=100 * tolerance)
    np.testing.assert_allclose(found.body_force, expected.body_force, atol=1e-12)
    assert found.loads.keys() == expected.loads.keys()
    assert found.error_estimate == pytest.approx(expected.error_estimate, rel=1e-6)


@pytest.mark.parametrize("family", FAMILIES)
def test_scipy_solves_the_matrix_for_any_loads(family):
    first, second = two_loads(distorted_mesh(family, 1 if family == "tet" else 2), 0.499)
    degrees = 1 + np.arange(first.mesh.n_cells) % 2
    options = {"method": "hdg-plus" if family in ("tri", "hex", "prism") else "voigt"}
    discrete = hdg.discretise(first, degrees, **options)
    matrix = discrete.matrix()
    assert matrix.shape == (discrete.trace_dofs,) * 2
    assert (matrix != matrix.T).nnz == 0
    x = spsolve(matrix, discrete.right_side())
    assert_same(discrete.solve(), discrete.solution(x))
    np.testing.assert_allclose(discrete.solve_for(discrete.right_side()), x, atol=1e-9)
    x = spsolve(matrix, discrete.right_side(second))
    assert_same(unchecked(second, degrees, **options), discrete.solution(x, second))


@pytest.mark.parametrize("solver", ["direct", "iterative"])
def test_a_further_load_repeats_no_set_up(solver, monkeypatch):
    first, second = two_loads(distorted_mesh("tet", 2))
    expected = hdg.solve(second, solver="direct")
    discrete = hdg.discretise(first, solver=solver)
    own = discrete.solve()
    for module, names in (
        (stages, ["local_solves", "condensed_matrices", "post_process"]),
        (refined, ["factor_of"]),
        (iteration, ["TwoLevels", "scale_faces", "_gain"]),
    ):
        for name in names:
            monkeypatch.setattr(module, name, None)
    further = discrete.solve(second)
    assert_same(expected, further)
    assert further.seconds is not own.seconds
    assert_same(own, discrete.solve())


def test_further_loads_where_the_local_solves_do_not_fit(monkeypatch):
    first, second = two_loads(distorted_mesh("tri", 3))
    expected = unchecked(second)
    monkeypatch.setattr(footprint, "MAX_KEPT_BYTES", 0)
    monkeypatch.setattr(footprint, "available_bytes", lambda: 0)
    assert_same(expected, hdg.discretise(first).solve(second))


def test_pins_that_are_idle_under_only_one_load():
    mesh = hdg.with_group(distorted_mesh("quad", 3), "a", point=[0, 0])
    mesh = hdg.with_group(mesh, "b", point=[1, 0])
    pins = {"a": hdg.Displacement([0, 0]), "b": hdg.Displacement([None, 0.01])}
    pulled = {"xmin": hdg.Pressure("y"), "xmax": hdg.Pressure("y")}
    idle = hdg.Problem(mesh, hdg.Material(2, 0.3), pins | pulled)
    loaded = replace(idle, boundaries=pins | {"ymax": hdg.Pressure("x")})
    with pytest.warns(UserWarning, match="load passes through"):
        for first, second in ((idle, loaded), (loaded, idle)):
            found = hdg.discretise(first).solve(second)
            assert_same(unchecked(second), found)
            assert [note.code for note in found.notes] == ["loaded-pins"] * (second is loaded)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"mesh": distorted_mesh("quad", 2)}, "mesh differs"),
        ({"materials": hdg.Material(2, 0.31)}, "materials differ"),
        ({"plane": "stress"}, "plane differs"),
        ({"boundaries": {"xmax": hdg.Displacement([0, 0])}}, "supports hold other"),
    ],
)
def test_a_problem_with_another_matrix_is_refused(change, words):
    problem = cantilever(hdg.structured_mesh("quad", 2))
    with pytest.raises(hdg.InputError, match=words):
        hdg.discretise(problem).solve(replace(problem, **change))


def test_a_further_load_may_act_on_a_new_group():
    problem = cantilever(
        curved(hdg.structured_mesh("quad", 2)).with_face_group("xmin", lambda x, y: y == 0)
    )
    problem = replace(problem, boundaries={"xmin": problem.boundaries["xmin"]})
    mesh = problem.mesh.with_face_group("top", lambda x, y: y > 0.8)
    other = replace(problem, mesh=mesh, boundaries=problem.boundaries | {"top": hdg.Pressure(1)})
    with pytest.warns(UserWarning, match="corners"):
        found, expected = hdg.discretise(problem, 1).solve(other), unchecked(other, 1)
    assert found.strain_energy == pytest.approx(expected.strain_energy, rel=1e-10)


@pytest.mark.parametrize("x", [np.zeros(3), None, np.full(60, np.nan), np.zeros(60, complex)])
def test_a_wrong_vector_is_refused(x):
    discrete = hdg.discretise(cantilever(hdg.structured_mesh("quad", 2)))
    assert discrete.trace_dofs == 60
    with pytest.raises(hdg.InputError, match=r"^x "):
        discrete.solution(x)


@pytest.mark.parametrize(("family", "method"), [("quad", "voigt"), ("prism", "hdg-plus")])
def test_a_start_from_lower_degrees_saves_iterations(family, method):
    problem, other = two_loads(distorted_mesh(family, 6 if family == "quad" else 2))
    degrees = np.full(problem.mesh.n_cells, 3)
    earlier = unchecked(problem, degrees, method=method)
    degrees[-1] = 4
    discrete = hdg.discretise(problem, degrees, method=method, solver="iterative")
    exact = discrete.solve(error=0)
    stop = {"error": 1e-2, "residual": 1e-3}
    cold, warm = discrete.solve(**stop), discrete.solve(start=earlier, **stop)
    assert warm.iterations < 0.7 * cold.iterations < 0.5 * exact.iterations
    assert (warm.notes, max(warm.linear_error) <= 1e-2) == ([], True)
    assert_agree(exact, warm, problem.mesh.dim, 1e-2)
    assert discrete.solve(start=exact, **stop).iterations == 0
    assert_same(unchecked(other, degrees, method=method), discrete.solve(other, start=earlier))
    with pytest.raises(hdg.InputError, match="same mesh"):
        discrete.solve(start=unchecked(cantilever(hdg.structured_mesh("tri", 2))))


def test_a_deadline_ends_a_solve_and_leaves_the_object_usable():
    problem = cantilever(distorted_mesh("tri", 3))
    clock = Progress(visible=False)
    discrete = hdg.discretise(problem, solver="iterative", progress=clock)
    clock.deadline = 0
    with pytest.raises(OutOfTimeError):
        discrete.solve()
    clock.deadline = np.inf
    assert_same(unchecked(problem), discrete.solve(error=0))


@pytest.mark.parametrize("family", ["quad", "tet"])
def test_a_mesh_that_was_pickled_gives_the_same_solution(family):
    mesh = distorted_mesh(family, 2)
    copy = pickle.loads(pickle.dumps(mesh))
    assert copy.blocks[0].cell is mesh.blocks[0].cell
    assert_same(unchecked(cantilever(mesh)), unchecked(cantilever(copy)))
