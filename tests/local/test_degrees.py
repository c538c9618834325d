import numpy as np
import pytest
from building import (
    FAMILIES,
    MATERIAL,
    cantilever,
    in_perspective,
    random_polynomial,
    relative_errors,
)

import hdg_elasticity as hdg
from hdg_elasticity.local import batches
from hdg_elasticity.mesh.building.families import distorted_mesh

METHODS = ["voigt", "hdg-plus"]


def small(family):
    return hdg.structured_mesh(family, 1 if family in ("tet", "pyramid") else 2)


def random_degrees(mesh, lowest, seed=0):
    return lowest + np.random.default_rng(seed).permutation(mesh.n_cells) % 3


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", FAMILIES)
def test_polynomials_are_reproduced_under_random_degrees(family, method):
    mesh = small(family)
    formulas = random_polynomial(mesh.dim, 2)
    errors = relative_errors(mesh, formulas, random_degrees(mesh, 2), method=method)
    assert max(errors.values()) < 1e-10


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", FAMILIES)
def test_padding_changes_nothing(family, method, monkeypatch):
    mesh = small(family)
    problem, degrees = cantilever(mesh), random_degrees(mesh, 1)
    with_padding = hdg.solve(problem, degrees, method=method)
    monkeypatch.setattr(batches, "padded", lambda degrees, of_faces, is_plus: of_faces)
    without = hdg.solve(problem, degrees, method=method)
    x = mesh.cell_centres
    np.testing.assert_allclose(with_padding.displacement(x), without.displacement(x), atol=1e-10)


@pytest.mark.parametrize(
    ("method", "poisson"), [("voigt", 0.3), ("hdg-plus", 0.3), ("hdg-plus", 0.499)]
)
@pytest.mark.parametrize("family", FAMILIES)
def test_both_solvers_take_mixed_degrees(family, method, poisson):
    mesh = in_perspective(small(family))
    problem, degrees = cantilever(mesh, hdg.Material(2, poisson)), random_degrees(mesh, 1)
    problem.boundaries["ymin"] = hdg.Displacement([None, "x / 9", None][: mesh.dim])
    direct, iterative = (
        hdg.solve(problem, degrees, method=method, solver=s) for s in ("direct", "iterative")
    )
    x = mesh.cell_centres
    np.testing.assert_allclose(iterative.displacement(x), direct.displacement(x), atol=1e-9)
    assert iterative.iterations < 500
    total = sum([*direct.reactions.values(), *direct.loads.values(), direct.body_force])
    np.testing.assert_allclose(total, 0, atol=1e-10)


def test_a_face_has_the_higher_degree_of_its_cells():
    mesh = distorted_mesh("quad", 2).with_face_group("skin", lambda *x: True)
    problem = hdg.Problem(mesh, MATERIAL, {"skin": hdg.Displacement([0, 0])})
    assert hdg.solve(problem, [1, 1, 4, 1]).trace_dofs == 2 * (5 + 5 + 2 + 2)
    with pytest.raises(hdg.InputError, match="each of 4 cells"):
        hdg.solve(problem, [1, 2])
    with pytest.raises(hdg.InputError, match="each degree"):
        hdg.solve(problem, [1, 2, -1, 1])
