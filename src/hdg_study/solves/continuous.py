"""Continuous linear triangles, from scikit-fem: the elements that lock."""

from typing import Any

import numpy as np
import skfem
from skfem.models.elasticity import linear_elasticity

from hdg_elasticity import Material, Mesh
from hdg_elasticity.exact.builtin.formulas import FORMULAS
from hdg_elasticity.exact.manufactured import ExactSolution
from hdg_elasticity.problem.voigt import root_of_d
from hdg_study.planning.cases import Case


def continuous_errors(case: Case, mesh: Mesh) -> dict[str, Any]:
    """For the locking problems, whose displacement is zero on the boundary."""
    material = Material(case.young, case.poisson)
    exact = ExactSolution(FORMULAS[case.problem, 2], material, case.plane)
    lam, mu = material.lame(case.plane)
    triangles = skfem.MeshTri(mesh.points.T.copy(), mesh.blocks[0].corners.T.copy())
    basis = skfem.Basis(triangles, skfem.ElementVector(skfem.ElementTriP1()), intorder=8)
    x = np.asarray(basis.global_coordinates())

    force = np.array(exact.function("force")(*x))
    load = skfem.LinearForm(lambda v, _: (force * v).sum(axis=0)).assemble(basis)
    held = basis.get_dofs().all()
    solution = skfem.solve(
        *skfem.condense(linear_elasticity(lam, mu).assemble(basis), load, D=held)
    )

    u_h = basis.interpolate(solution)
    strain_h = np.array([u_h.grad[0, 0], u_h.grad[1, 1], u_h.grad[0, 1] + u_h.grad[1, 0]])
    u, strain = np.split(exact.u_and_strain(2)(x), [2])
    root = root_of_d(np.array(lam), np.array(mu), 2)
    fields = {
        "norm_u": u,
        "norm_L": np.tensordot(root, strain, 1),
        "error_u": np.asarray(u_h) - u,
        "error_L": np.tensordot(root, strain_h - strain, 1),
        "error_stress": np.tensordot(root @ root, strain_h - strain, 1),
    }
    norms = {key: float(np.sqrt((field**2 * basis.dx).sum())) for key, field in fields.items()}
    return {"cells": mesh.n_cells, "trace_dofs": int(basis.N - len(held)), **norms}
