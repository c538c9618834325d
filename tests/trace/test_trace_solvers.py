import numpy as np
import pytest
from building import FAMILIES, assert_agree, cantilever, system_of
from hypothesis import given
from hypothesis import strategies as st

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.runtime import memory, progress
from hdg_elasticity.trace.direct.fronts import assembled
from hdg_elasticity.trace.iterative import coarse, monitor


@given(
    st.sampled_from(FAMILIES),
    st.sampled_from([0.1, 3.0, 1000.0]),
    st.sampled_from([-0.9, 0.3, 0.49999]),
)
def test_trace_matrix_is_symmetric_positive_definite(family, tau, poisson):
    mesh = distorted_mesh(family, 1 if family == "tet" else 2)
    system = system_of(cantilever(mesh, hdg.Material(1, poisson)), tau=tau)
    free = assembled(system.elements(), system.numbering.n_free).toarray()
    np.testing.assert_allclose(free, free.T, atol=1e-14 * free.max())
    eigenvalues = np.linalg.eigvalsh(free)
    assert eigenvalues[0] > 1e-12 * eigenvalues[-1]


@pytest.mark.parametrize("poisson", [0.3, 0.4999])
@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", FAMILIES)
def test_iterative_and_direct_agree(family, method, poisson):
    mesh = (distorted_mesh if method == "voigt" else hdg.structured_mesh)(
        family, 2 if family == "tet" else 3
    )
    problem = cantilever(mesh, hdg.Material(2, poisson))
    problem.boundaries["ymin"] = hdg.Symmetry()
    direct, iterative = (
        hdg.solve(problem, 2, method=method, solver=s) for s in ("direct", "iterative")
    )
    assert (direct.solver, iterative.solver) == ("direct", "cg")
    assert_agree(direct, iterative, mesh.dim)


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", ["tri", "hex", "prism", "pyramid"])
def test_iterations_stay_few(family, method):
    mesh = hdg.structured_mesh(family, 32 if family == "tri" else 8)
    assert hdg.solve(cantilever(mesh), 1, method=method, solver="iterative").iterations < 200


@pytest.mark.parametrize(("family", "n"), [("quad", 30), ("hex", 8)])
def test_multigrid_on_the_coarse_level(family, n, monkeypatch):
    problem = cantilever(hdg.structured_mesh(family, n))
    exact_coarse = hdg.solve(problem, 1, solver="iterative")
    monkeypatch.setattr(coarse, "MAX_DIRECT", 0)
    multigrid = hdg.solve(problem, 1, solver="iterative")
    assert multigrid.iterations < 2 * exact_coarse.iterations
    assert_agree(exact_coarse, multigrid, problem.mesh.dim)


def test_no_convergence_falls_back_or_fails_loudly(monkeypatch):
    problem = cantilever(hdg.structured_mesh("hex", 8))
    expected = hdg.solve(problem, 1)
    assert expected.solver == "cg"
    monkeypatch.setattr(monitor, "MAX_ITERATIONS", 3)
    fallen_back = hdg.solve(problem, 1)
    assert fallen_back.solver == "direct"
    assert_agree(expected, fallen_back, 3)
    with pytest.raises(hdg.SolverError, match="did not converge"):
        hdg.solve(problem, 1, solver="iterative")


@pytest.mark.parametrize("solver", ["direct", "iterative"])
def test_no_load_gives_no_displacement(solver):
    problem = hdg.Problem(
        hdg.structured_mesh("tri", 3), hdg.Material(1, 0.3), {"xmin": hdg.Displacement([0, 0])}
    )
    assert not hdg.solve(problem, solver=solver).displacement([1, 1]).any()


def test_a_single_cell_has_no_unknowns():
    report, _ = hdg.verify("patch", hdg.structured_mesh("hex", 1), 2)
    assert report["trace_dofs"] == 0
    assert report["error_L"] < 1e-14


def test_too_large_for_memory(monkeypatch):
    problem = cantilever(hdg.structured_mesh("hex", 8))
    monkeypatch.setattr(memory, "available_bytes", lambda: 10**6)
    with pytest.raises(hdg.InputError, match="512 cells at degree 3 is too large"):
        hdg.solve(problem, 3)


def test_only_long_solves_show_progress(monkeypatch, capsys):
    problem = cantilever(hdg.structured_mesh("tri", 4))
    for quiet_seconds, wanted, is_shown in ((1e9, True, False), (0, False, False), (0, True, True)):
        monkeypatch.setattr(progress, "QUIET_SECONDS", quiet_seconds)
        hdg.solve(problem, solver="iterative", progress=wanted)
        out, err = capsys.readouterr()
        assert (out, "cg iteration" in err) == ("", is_shown)
