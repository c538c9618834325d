"""Affine cells take their integrals from the reference cell: quadrature must give the same."""

from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES, assert_agree, cantilever

import hdg_elasticity as hdg
from hdg_elasticity.local import integrals


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", FAMILIES)
def test_transformed_integrals_match_quadrature(family, method, monkeypatch):
    mesh = hdg.structured_mesh(family, 1 if family in ("tet", "pyramid") else 2)
    shear = np.array([[1.7, 0.2, 0], [0.3, 1.4, 0.1], [0.1, 0.2, 1.9]])[: mesh.dim, : mesh.dim]
    problem = cantilever(replace(mesh, points=mesh.points @ shear - 0.35))
    problem = replace(problem, body_force=["x^2 * y", "sin(3 * x)", "y * z"][: mesh.dim])
    solutions = []
    for fewest in (10**9, 1):
        monkeypatch.setattr(integrals, "_FEWEST_TO_TRANSFORM", fewest)
        solutions.append(hdg.solve(problem, 2, method=method, postprocess="boundary"))
    assert_agree(*solutions, mesh.dim, tolerance=1e-10)
    assert solutions[1].error_estimate == pytest.approx(solutions[0].error_estimate, rel=1e-8)
