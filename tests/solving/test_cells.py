"""A cell's public matrices and fields, a user's post-process, and the method in one file."""

import re
import runpy
from functools import cache

import basix
import numpy as np
import pytest
from building import FAMILIES, ROOT, cantilever, curved, smooth

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh


@cache
def manual():
    text, names = (ROOT / "docs/changing.md").read_text(encoding="utf-8"), {}
    blocks = re.findall(r"```python\n(.*?)```", text, flags=re.DOTALL)
    assert max(block.count("\n") for block in blocks) < 40
    exec("\n".join(blocks), names)
    return names


def small(family):
    return distorted_mesh(family, 1 if family == "tet" else 2)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_manuals_option_1_is_ours(family):
    mesh = small(family) if family != "tri" else curved(hdg.structured_mesh(family, 2))
    report, _ = hdg.verify(
        smooth(mesh), mesh, 1 + (mesh.dim == 2), postprocess=manual()["option_1"]
    )
    share = 1e-9 if family == "tet" else 1e-4  # its quadrature is finer than ours
    assert report["error_ustar_own"] == pytest.approx(report["error_ustar_moment"], rel=share)
    assert report["estimate_own"] == pytest.approx(report["estimate_moment"], rel=share)
    assert report["error_ustar_own"] != pytest.approx(report["error_ustar_curl"], rel=1e-3)


@pytest.mark.parametrize("own", [lambda c: c.u.T, lambda c: None, lambda c: c.u * np.nan])
def test_a_post_process_that_gives_no_displacement_is_refused(own):
    with pytest.raises(hdg.InputError, match="the post-process"):
        hdg.verify("smooth2d", small("quad"), 1, postprocess=own)


@pytest.mark.parametrize("options", [{"tau": "christoffel"}, {"method": "hdg-plus"}])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_cells_matrices_assemble_to_ours_and_their_fields_solve_them(family, options):
    mesh = small(family) if family != "pyramid" else hdg.structured_mesh(family, 1)
    degrees = 1 + (np.arange(mesh.n_cells) % 5 == 0)
    discrete = hdg.discretise(cantilever(mesh), degrees, **options)
    solution, matrix = discrete.solve(), np.zeros((discrete.trace_dofs + 1,) * 2)
    for index in range(mesh.n_cells):
        cell = discrete.cell(index)
        matrix[np.ix_(cell.unknowns, cell.unknowns)] += cell.matrices().K
    np.testing.assert_allclose(matrix[:-1, :-1], discrete.matrix().toarray(), atol=1e-11)

    for cell in map(solution.cell, (0, 1, mesh.n_cells - 1)):
        own, trace = cell.matrices(), cell.trace_coefficients
        mixed, u = cell.L_coefficients, cell.u_coefficients
        np.testing.assert_allclose(own.A_LL @ mixed + own.A_Lu @ u, own.A_Lt @ trace, atol=1e-11)
        force = [0.3, *[0] * (mesh.dim - 2), -1]
        load = np.einsum("q,qia,i->a", cell.dx, cell.u_basis.vectors, force)
        found = own.A_Lu.T @ mixed + own.A_uu @ u - own.A_ut @ trace
        np.testing.assert_allclose(found, load, atol=1e-11)
        np.testing.assert_allclose(cell.u_basis.vectors @ u, cell.u, atol=1e-12)
        np.testing.assert_allclose(-cell.L @ cell.root_of_d, solution.stress(cell.x), atol=1e-8)
        # The mean strain is that of the trace.
        parts = zip(cell.sides, cell.trace, strict=True)
        slope = sum(side.ds * values.T @ side.normal for side, values in parts)
        strain = -np.linalg.solve(cell.root_of_d, cell.dx @ cell.L)
        assert strain[[0, mesh.dim]] == pytest.approx([slope[0, 0], slope[0, 1] + slope[1, 0]])


def test_the_basis_is_the_documented_one():
    mesh = hdg.structured_mesh("quad", 1)
    discrete = hdg.discretise(cantilever(mesh), 2)
    kinds = basix.PolynomialType.legendre, basix.CellType.quadrilateral
    cell = discrete.cell(0)
    np.testing.assert_allclose(
        cell.u_basis.values.T, basix.tabulate_polynomials(*kinds, 2, cell.xi), atol=1e-12
    )
    with pytest.raises(hdg.InputError, match="index"):
        discrete.cell(1)


@pytest.mark.parametrize("degree", [1, 3])
def test_the_method_in_one_file_is_the_production_solver(degree):
    paper = runpy.run_path(str(ROOT / "examples/paper_method.py"))
    mesh = distorted_mesh("tri", 2)

    def f(x):
        return np.column_stack([x[:, 0] * x[:, 1], 1 - x[:, 0] ** 2])

    def given(x):
        return np.column_stack([x[:, 1] ** 3, x[:, 0] * x[:, 1] - x[:, 0] ** 4])

    held = hdg.Displacement(lambda *x: given(np.transpose(x)).T)
    boundaries = dict.fromkeys(["xmin", "xmax", "ymax"], held) | {"ymin": hdg.Pressure("x")}
    problem = hdg.Problem(mesh, hdg.Material(2, 0.4), boundaries, lambda *x: f(np.transpose(x)).T)
    ours, triangles = hdg.discretise(problem, degree, tau=5).solve(), mesh.blocks[0].corners
    loads = f, given, lambda x, n: -x[:, :1] * n, lambda x: x[:, 1] == 0
    theirs = paper["solve"](mesh.points, triangles, degree, 2, 0.4, 5, *loads)
    for index, (corners, fields) in enumerate(zip(mesh.points[triangles], theirs, strict=True)):
        cell = ours.cell(index)
        expected = cell.L, cell.u, ours.displacement(cell.x)
        for own, values, k in zip(fields, expected, (degree, degree, degree + 1), strict=True):
            basis = paper["monomials"](cell.x, corners, k)[0]
            np.testing.assert_allclose(basis @ own.reshape(basis.shape[1], -1), values, atol=1e-9)
