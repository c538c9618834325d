"""Solve the same cases in tensor form and in Voigt notation, and measure how they differ."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from hdg_elasticity import Material, Mesh, structured_mesh, verify
from hdg_elasticity.exact.builtin.catalogue import PROBLEMS
from hdg_elasticity.exact.builtin.formulas import FORMULAS
from hdg_study.claims.tensor_form import tensor_hdg
from hdg_study.claims.tensor_form.tensor_hdg import Array, PlaneProblem
from hdg_study.planning.cases import CASE_COLUMNS, Case

_TENSOR_OF_VOIGT = [[0, 2], [2, 1]]
_KEPT = ("cells", "trace_dofs", "norm_u", "norm_L", "error_u", "error_L", "error_stress")


def comparison_table(cases: Mapping[Case, bool]) -> pd.DataFrame:
    """One row a case, which `cases` maps to whether its τ is the default."""
    rows = [compare(case, structured_mesh(case.family, case.n)) for case in cases]
    theirs = [f"tensor_{key}" for key in _KEPT[-3:]]
    columns = [*CASE_COLUMNS, *_KEPT, *theirs, "stress_gap", "warnings"]
    return pd.DataFrame(rows, columns=columns).assign(is_default=list(cases.values()))


def compare(case: Case, mesh: Mesh) -> dict[str, Any]:
    """`stress_gap` is the largest difference of the two stresses over the largest stress."""
    problem, k = _plane_problem(case), case.degree
    triangles = mesh.blocks[0].corners.tolist()
    solved = tensor_hdg.solve(problem, mesh.points, triangles, k, case.tau)

    squares, points, stresses = np.zeros(3), [], []
    for triangle, coefficients in zip(triangles, solved, strict=True):
        corners = mesh.points[triangle]
        x, dx = tensor_hdg.cell_quadrature(corners, 2 * k + 6)
        stress, u = tensor_hdg.evaluate(coefficients, corners, k, x)
        miss = stress - problem.stress(x)
        squares += [
            dx @ ((u - problem.displacement(x)) ** 2).sum(axis=1),
            np.einsum("q,qij,qij", dx, miss, problem.compliance(miss)),  # |L|² = σ : Aσ
            dx @ (np.triu(miss) ** 2).sum(axis=(1, 2)),
        ]
        points.append(x[:3])
        stresses.append(stress[:3])

    options = {key: getattr(case, key) for key in ("tau", "young", "poisson", "plane")}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        report, solution = verify(case.problem, mesh, k, solver="direct", **options)
    ours = solution.stress(np.array(points))[..., _TENSOR_OF_VOIGT]
    return {
        **{key: getattr(case, key) for key in CASE_COLUMNS},
        **{key: report[key] for key in _KEPT},
        **{f"tensor_{key}": np.sqrt(s) for key, s in zip(_KEPT[-3:], squares, strict=True)},
        "stress_gap": np.abs(ours - stresses).max() / np.abs(ours).max(),
        "warnings": " | ".join(str(w.message) for w in caught if w.category is UserWarning),
    }


def _plane_problem(case: Case) -> PlaneProblem:
    lam, mu = Material(case.young, case.poisson).lame(case.plane)

    def exact(quantity: str) -> Callable[[Array], Array]:
        formula = FORMULAS[case.problem, 2][quantity]
        return lambda x: np.array(formula(x[:, 0], x[:, 1], lam, mu)).T

    return PlaneProblem(
        lam,
        mu,
        force=exact("force"),
        displacement=exact("u"),
        stress=lambda x: exact("stress")(x)[:, _TENSOR_OF_VOIGT],
        is_loaded=lambda x: PROBLEMS[case.problem].loaded_base and not x[:, 1].any(),
    )
