from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, MATERIAL, cantilever, curved, smooth

import hdg_elasticity as hdg
from hdg_elasticity.base.exceptions import TooLargeError
from hdg_elasticity.solving import discretisation


def l_shape(family="tri", n=4):
    square = hdg.structured_mesh(family, n)
    kept = square.blocks[0].corners[square.cell_centres.min(axis=1) < 0.5]
    mesh = hdg.mesh_from_arrays(square.points, {square.blocks[0].cell.name: kept})
    mesh = mesh.with_face_group("top", lambda x, y: y == 1)
    mesh = mesh.with_face_group("end", lambda x, y: x == 1)
    conditions = {"top": hdg.Symmetry(), "end": [hdg.Displacement([None, 0]), hdg.Traction([1, 0])]}
    mesh = mesh.with_face_group("back", lambda x, y: x == 0)
    return hdg.Problem(mesh, MATERIAL, conditions | {"back": hdg.Symmetry()})


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_true_error_meets_the_tolerance(family, method):
    mesh = hdg.structured_mesh(family, {"tri": 4, "quad": 4, "hex": 2, "prism": 2}.get(family, 1))
    tolerance = 1e-5 if mesh.dim == 2 else 2e-2
    report, _ = hdg.verify(smooth(mesh), mesh, 1, method=method, tolerance=tolerance)
    assert report["converged"]
    assert report["degree_max"] > 2
    assert report["solves"] <= 5
    reported = report["worst_error_ustar" if method == "voigt" else "worst_error_u"]
    assert reported < tolerance


def test_a_bump_needs_fewer_unknowns_than_a_uniform_degree(capsys):
    mesh = hdg.structured_mesh("tri", 8)
    report, solution = hdg.verify("bump2d", mesh, 2, tolerance=1e-6)
    interior_faces = len(mesh.faces) - len(mesh.faces.boundary)
    assert 1.7 * report["trace_dofs"] < interior_faces * 2 * (report["degree_max"] + 1)
    assert report["worst_error_ustar"] < report["worst_estimate"] < 1e-6
    assert report["worst_error_u"] == pytest.approx(report["worst_estimate"], rel=0.1)
    highest = mesh.cell_centres[solution.degrees == solution.degree_max]
    assert np.abs(highest - [0.3, 0.6]).max() < 0.2
    assert capsys.readouterr().err.count("round ") == report["solves"] <= 4


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", ["tri", "quad"])
def test_a_singular_corner_ends_at_the_highest_degree(family, method):
    with pytest.warns(UserWarning, match=r"max_degree is 6.*refine the mesh near \(0.5, 0.5\)"):
        solution = hdg.solve(
            l_shape(family), method=method, tolerance=1e-5, max_degree=6, progress=False
        )
    assert (solution.converged, solution.degree_max) == (False, 6)


def test_the_memory_limit_leaves_the_best_solution(monkeypatch):
    def require_room(needed, n_cells, degree):
        if degree > 4:
            raise TooLargeError

    monkeypatch.setattr(discretisation, "require_room", require_room)
    with pytest.warns(UserWarning, match="memory"):
        solution = hdg.solve(l_shape(), tolerance=1e-8, progress=False)
    assert (solution.converged, solution.degree_max) == (False, 4)


def test_curved_cells_start_at_the_order_of_the_geometry():
    mesh = curved(hdg.structured_mesh("tri", 2))
    report, _ = hdg.verify("patch", mesh, 1, tolerance=1e-9)
    assert (report["converged"], report["solves"], report["degree_min"]) == (True, 1, 2)


def test_no_load_has_converged():
    mesh = hdg.structured_mesh("quad", 2)
    problem = hdg.Problem(mesh, MATERIAL, {"xmin": hdg.Displacement([0, 0])})
    assert hdg.solve(problem, tolerance=1e-6).converged


@pytest.mark.parametrize(
    ("options", "message"),
    [({"tolerance": 0}, "positive"), ({"tolerance": 0.1, "max_degree": 2}, "from 3 to 20")],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(cantilever(hdg.structured_mesh("quad", 1)), 3, **options)


@pytest.fixture(scope="module")
def graded_l_shape():
    """Its cells shrink towards the inner corner."""
    problem = l_shape(n=16)
    arms = problem.mesh.points - 0.5
    points = 0.5 + arms * (2 * np.abs(arms).max(axis=1, keepdims=True)) ** 4
    return hdg.solve(replace(problem, mesh=replace(problem.mesh, points=points)), 6, tau=1e3)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3])
@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.filterwarnings("ignore:the tolerance")
def test_converged_allows_for_the_error_that_a_corner_spreads(graded_l_shape, method, tolerance):
    problem = l_shape()
    solution = hdg.solve(problem, method=method, tolerance=tolerance, progress=False)
    found, right = (s.displacement(problem.mesh.cell_centres) for s in (solution, graded_l_shape))
    error = np.linalg.norm(found - right, axis=1).max() / np.sqrt((right**2).sum(axis=1).mean())
    assert error < tolerance or not solution.converged
    assert solution.converged or tolerance < 1e-2
