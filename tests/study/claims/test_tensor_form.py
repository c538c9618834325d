"""Tensor-form HDG, against values from NGSolve and against the solver."""

import ast
from pathlib import Path

import pytest

from hdg_elasticity import structured_mesh
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_study.claims.tensor_form import tensor_hdg
from hdg_study.claims.tensor_form.comparison import compare
from hdg_study.planning.cases import Case


def test_it_gives_the_errors_of_an_independent_implementation():
    case = Case("incompressible", "voigt", "tri-diagonal", 8, 2, 1.0, 3.0, 0.49999, "strain")
    row = compare(case, structured_mesh(case.family, case.n))
    assert row["tensor_error_u"] == pytest.approx(3.016727e-5, rel=1e-6)
    assert row["tensor_error_L"] == pytest.approx(1.541884e-4, rel=1e-6)


@pytest.mark.parametrize(("degree", "plane"), [(1, "strain"), (2, "stress"), (3, "strain")])
def test_it_is_the_solvers_method_on_any_triangles(degree, plane):
    case = Case("smooth2d", "voigt", "distorted-tri", 2, degree, 1.7, 2.5, 0.35, plane)
    row = compare(case, distorted_mesh("tri", 2))
    assert row["stress_gap"] < 1e-11
    for error in ("error_u", "error_L", "error_stress"):
        assert row[f"tensor_{error}"] == pytest.approx(row[error], rel=1e-8)


def test_another_method_would_show(monkeypatch):
    right = tensor_hdg.solve
    monkeypatch.setattr(tensor_hdg, "solve", lambda *given: right(*given[:-1], 1.01 * given[-1]))
    case = Case("smooth2d", "voigt", "tri", 2, 1, 3.0, 1.0, 0.25, "strain")
    assert compare(case, structured_mesh("tri", 2))["stress_gap"] > 1e-5


def test_it_imports_nothing_of_ours():
    tree = ast.parse(Path(tensor_hdg.__file__).read_text(encoding="utf-8"))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]
    assert imports and not any("hdg_" in ast.unparse(node) for node in imports)
