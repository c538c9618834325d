import numpy as np
import pytest
from building import MATERIAL, cantilever, curved, random_polynomial, relative_errors, smooth

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.reference.nodes import corner_weights

WITH_QUADS = ["hex", "prism", "pyramid"]


def shell(family, order, thickness):
    """An eighth of a turn around a circle, or both ways around a sphere."""
    flat = hdg.structured_mesh(family, 2 if family == "quad" else 1)
    (block,) = flat.blocks
    x = (corner_weights(block.cell, order) @ flat.points[block.corners]).reshape(-1, flat.dim)
    along, across, radius = x[:, 0] * np.pi / 4, x[:, -1] * np.pi / 4, 1 + thickness * x[:, 1]
    on_unit = np.stack([np.cos(along), np.sin(along)], axis=1)
    if flat.dim == 3:
        on_unit = np.column_stack([on_unit * np.cos(across)[:, None], np.sin(across)])
    cells = {block.cell.name: np.arange(len(x)).reshape(flat.n_cells, -1)}
    return hdg.mesh_from_arrays(radius[:, None] * on_unit, cells, merge_nodes=True)


def patch_error(mesh, degree):
    errors = relative_errors(mesh, random_polynomial(mesh.dim, 1), degree, method="hdg-plus")
    return max(errors["error_u"], errors["error_L"])


@pytest.mark.parametrize("family", WITH_QUADS)
def test_warped_faces_pass_the_patch_test_at_any_mix_of_degrees(family):
    mesh = distorted_mesh(family, 2)
    assert patch_error(mesh, 1) < 1e-12
    assert patch_error(mesh, np.random.default_rng(0).integers(1, 3, mesh.n_cells)) < 1e-12


@pytest.mark.parametrize(
    ("family", "order"), [*((f, 2) for f in ["quad", "tet", *WITH_QUADS]), ("quad", 5), ("hex", 3)]
)
def test_curved_cells_pass_the_patch_test(family, order):
    assert patch_error(shell(family, order, 0.7), order) < 1e-12


@pytest.mark.parametrize(
    ("make_mesh", "n", "degree"),
    [
        (lambda n: curved(hdg.structured_mesh("quad", n)), 16, 2),
        (lambda n: curved(hdg.structured_mesh("tri", n)), 8, 2),
        (lambda n: distorted_mesh("hex", n), 8, 1),
    ],
)
def test_both_orders_are_kept(make_mesh, n, degree):
    coarse, fine = (
        hdg.verify(smooth(m), m, degree, method="hdg-plus")[0] for m in map(make_mesh, (n // 2, n))
    )
    assert np.log2(coarse["error_u"] / fine["error_u"]) > degree + 1.75
    assert np.log2(coarse["error_L"] / fine["error_L"]) > degree + 0.85


def test_only_bent_faces_cost_more_unknowns():
    flat, warped = (
        hdg.solve(cantilever(make("hex", 2)), 1, method="hdg-plus")
        for make in (hdg.structured_mesh, distorted_mesh)
    )
    assert (flat.trace_dofs, warped.trace_dofs) == (32 * 3 * 3, 32 * 3 * 4)
    assert warped.reactions["xmin"] == pytest.approx(flat.reactions["xmin"])


def test_a_thin_curved_cell_at_a_high_degree_fails_with_the_remedy():
    mesh = shell("quad", 2, 1e-3).with_face_group("end", lambda x, y: y < 1e-9)
    problem = hdg.Problem(mesh, MATERIAL, {"end": hdg.Displacement([0, 0])})
    with pytest.raises(hdg.SolverError, match=r"thin curved cells .* voigt"):
        hdg.solve(problem, 14, method="hdg-plus")
