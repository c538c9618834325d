import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hdg_elasticity as hdg
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.lowering import lowered
from hdg_elasticity.mesh.search.locate import carried_over, locate
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.reference.nodes import corner_weights, n_nodes, node_symmetries
from hdg_elasticity.reference.rules import Rule

ANY_ORDER = ["tri", "quad", "tet", "hex"]


def bent(family, n, order, is_complete=True, is_bent=lambda x: True):
    """A structured mesh under a smooth map, with each cell numbered at random."""
    mesh = hdg.structured_mesh(family, n)
    (block,) = mesh.blocks
    cell, turns = block.cell, np.random.default_rng(0).choice(48, mesh.n_cells)
    symmetries = node_symmetries(cell, 1)
    corners = np.take_along_axis(block.corners, symmetries[turns % len(symmetries)], axis=1)
    x = corner_weights(cell, order)[: n_nodes(cell, order, is_complete)] @ mesh.points[corners]
    keys, nodes = np.unique(
        np.rint(x * 2 * n * order**3).reshape(-1, mesh.dim), axis=0, return_inverse=True
    )
    points = keys / (2 * n * order**3)
    points += 0.08 * np.sin(2.5 * np.roll(points, 1, axis=1) + 1) * is_bent(points)
    return hdg.mesh_from_arrays(points, {cell.name: nodes.reshape(mesh.n_cells, -1)})


def gap_between_neighbours(mesh):
    interior = np.flatnonzero(mesh.faces.cells[:, 1] >= 0)
    sides = [
        {
            f: x
            for piece in face_points(mesh, interior, 9, side)
            for f, x in zip(piece.faces, piece.x, strict=True)
        }
        for side in (0, 1)
    ]
    return max(np.abs(sides[0][face] - sides[1][face]).max() for face in interior)


@pytest.mark.parametrize("is_complete", [True, False])
@pytest.mark.parametrize("family", ANY_ORDER)
def test_completing_and_lowering_keep_neighbours_together(family, is_complete):
    order = 4 if family == "tri" else 5  # 15 nodes are taken for a complete triangle
    mesh = bent(family, 1 if family == "tet" else 2, order, is_complete)
    for lower in range(1, order + 1):
        assert lowered(mesh, lower).order == lower
        assert gap_between_neighbours(lowered(mesh, lower)) < 1e-13


@given(st.sampled_from([*ANY_ORDER, "prism", "pyramid"]), st.integers(2, 5), st.integers(0, 99))
def test_points_are_found_where_the_map_put_them(family, order, seed):
    mesh = bent(family, 1, order if family in ANY_ORDER else 2)
    (block,), rng = mesh.blocks, np.random.default_rng(seed)
    xi = rng.dirichlet([0.3] * block.cell.n_corners, mesh.n_cells) @ block.cell.vertices
    x = Mapping(block.cell, mesh.points[block.nodes], Rule(xi[:, None])).x[:, 0]
    hits = locate(mesh, x, 1e-6)
    own = hits.where(np.flatnonzero(hits.points == hits.cells))
    assert sorted(own.points) == list(range(mesh.n_cells))
    assert own.xi == pytest.approx(xi[own.points], abs=1e-8)


def test_only_the_curved_cells_have_the_order():
    mesh = bent("tri", 4, 3, is_bent=lambda x: np.maximum(x[:, :1] - 0.5, 0))
    assert list(mesh.cell_orders) == list(np.where(mesh.cell_centres[:, 0] < 0.5, 1, 3))


def test_cells_of_lower_order_are_raised_to_match():
    x = [[0, 0], [3, 0], [0, 3], [1, -0.2], [2, -0.3], [2, 1], [1, 2], [0, 2], [0, 1], [1, 1]]
    cells = {"triangle": [range(10)], "quadrilateral": [[1, 10, 11, 2]]}
    mesh = hdg.mesh_from_arrays([*x, [4, 2], [2, 5]], cells)
    assert list(mesh.cell_orders) == [3, 1]
    report, _ = hdg.verify("patch", mesh, 3)
    assert report["error_L"] < 1e-12 * report["norm_L"]


def test_neighbours_must_curve_a_face_alike():
    """Here they agree at its middle."""
    x = [[0, 0], [3, 0], [0, 3], [1, 0], [2, 0], [2.1, 1.1], [0.9, 1.9], [0, 2], [0, 1], [1, 1]]
    cells = {"triangle": [range(10)], "quadrilateral": [[1, 10, 11, 2]]}
    with pytest.raises(hdg.InputError, match=r"1 face.*\(1.5, 1.5\).*differently"):
        hdg.mesh_from_arrays([*x, [4, 2], [2, 5]], cells)


def test_a_cell_that_lowering_would_tangle_is_refused():
    """Its corners alone make a dart."""
    s, t = np.array([[0, 1, 1, 0, 0.5, 1, 0.5, 0, 0.5], [0, 0, 1, 1, 0, 0.5, 1, 0.5, 0.5]])
    x = np.stack([s + 0.8 * t * s, 0.1 * t - 0.5 * (s + 0.8 * t * s) ** 2], axis=1)
    mesh = hdg.mesh_from_arrays(x, {"quadrilateral": [range(9)]})
    with pytest.raises(hdg.InputError, match=r"tangles 1 cell.*use degree 2"):
        hdg.verify("patch", mesh, 1)


@pytest.mark.parametrize("thickness", [1e-2, 1e-5])
@pytest.mark.parametrize("family", ANY_ORDER)
def test_points_are_found_in_thin_curved_cells(family, thickness):
    flat = hdg.structured_mesh(family, 1)
    (block,), rng = flat.blocks, np.random.default_rng(0)

    def rolled(x):
        return np.concatenate([x[..., :-1], thickness * x[..., -1:] + 0.3 * x[..., :1] ** 2], -1)

    x = rolled(corner_weights(block.cell, 3) @ flat.points[block.corners])
    nodes = np.arange(x[..., 0].size).reshape(x.shape[:2])
    mesh = hdg.mesh_from_arrays(x.reshape(-1, flat.dim), {block.cell.name: nodes}, merge_nodes=True)
    inside = rng.uniform(0, 1, (100, flat.dim))
    assert not len(locate(mesh, rolled(inside), 1e-6).missing(100))
    inside[:, -1] += 1.01
    assert len(locate(mesh, rolled(inside), 1e-6).missing(100)) == 100


@pytest.mark.parametrize(("thickness", "is_reached"), [(1, True), (1e-3, False)])
def test_a_point_in_a_lost_bulge_keeps_its_cell(thickness, is_reached):
    s, t = np.array([[0, 1, 1, 0, 0.5, 1, 0.5, 0, 0.5], [0, 0, 1, 1, 0, 0.5, 1, 0.5, 0.5]])
    points = np.stack([s, thickness * t + 0.4 * s * (1 - s)], axis=1)
    mesh = hdg.mesh_from_arrays(points, {"quadrilateral": [range(9)]})
    x, straight = np.array([[0.5, 0.1 + 0.95 * thickness]]), mesh.straightened()
    xi = carried_over(locate(mesh, x, 0), straight, x).xi
    (block,) = straight.blocks
    reached = Mapping(block.cell, straight.points[block.nodes], Rule(xi[:, None])).x[0]
    assert reached == pytest.approx(x if is_reached else x - [0, 0.1])


def test_a_coarse_curved_interface_is_noted_in_a_straight_body():
    mesh = bent("quad", 2, 2, is_bent=lambda x: 16 * (x * (1 - x)).prod(axis=1, keepdims=True))
    with warnings.catch_warnings(action="error"):
        hdg.verify("patch", mesh, 5)
    with pytest.warns(UserWarning, match="estimate cannot see"):
        hdg.verify("patch", mesh.with_cell_group("left", lambda x, y: x < 0.5), 5)
