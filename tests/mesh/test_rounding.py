"""Rounding, moving or scaling a mesh changes neither what is accepted nor the result."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from building import FAMILIES, MATERIAL
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm

import hdg_elasticity as hdg
from hdg_elasticity.mesh.geometry.precision import precision_of
from hdg_elasticity.mesh.groups import Groups
from hdg_elasticity.reference.nodes import corner_weights


def printed(form):
    return np.vectorize(lambda value: float(form % value))


ROUNDINGS = {
    "none": lambda x: x,
    "six digits": printed("%.6g"),
    "seven digits": printed("%.7g"),
    "single": lambda x: x.astype(np.float32).astype(float),
    "six digits, read as single": lambda x: printed("%.6g")(x).astype(np.float32).astype(float),
    "single, printed": lambda x: printed("%.11e")(x.astype(np.float32)),
    "six digits, then other units": lambda x: printed("%.6g")(x * 25.4) / 25.4,
}
# Each has a rounding, an angle, a distance from the origin in lengths, and a power of ten.
PLACEMENTS = st.tuples(
    st.sampled_from(list(ROUNDINGS)), st.floats(0, 3), st.floats(0, 30), st.floats(-6, 6)
)


class Placed:
    def __init__(self, dim, rounding, angle, distance, power):
        spin = np.array([[0, 1, 0.6], [-1, 0, 0.3], [-0.6, -0.3, 0]])[:dim, :dim]
        self.turn, self.scale, self.round = expm(angle * spin), 10.0**power, ROUNDINGS[rounding]
        # Where the digits no longer tell, only rounding to six digits of the length is allowed for.
        self.shift = np.array([1, -0.7, 0.4][:dim]) * (
            distance / 30 if "units" in rounding else distance
        )

    def exact(self, x):
        return (np.asarray(x) @ self.turn + self.shift) * self.scale

    def mesh(self, points, cells):
        return hdg.mesh_from_arrays(self.round(self.exact(points)), cells)


@cache
def straight_second_order(family):
    mesh = hdg.structured_mesh(family, 1 if family == "tet" else 2)
    (block,) = mesh.blocks
    x = (corner_weights(block.cell, 2) @ mesh.points[block.corners]).reshape(-1, mesh.dim)
    points, nodes = np.unique(x.round(12) + 0.0, axis=0, return_inverse=True)
    return points, {block.cell.name: nodes.reshape(mesh.n_cells, -1)}


@settings(max_examples=40)
@given(st.sampled_from(FAMILIES), PLACEMENTS, st.sampled_from(["voigt", "hdg-plus"]))
def test_a_pressed_block_on_symmetry_planes(family, placement, method):
    points, cells = straight_second_order(family)
    dim = points.shape[1]
    placed = Placed(dim, *placement)
    mesh = placed.mesh(points, cells)
    assert mesh.order == 1 or "units" in placement[0]
    assert not len(mesh.coincident_faces)

    boundary = mesh.faces.boundary
    centres = (mesh.face_centres(boundary) / placed.scale - placed.shift) @ placed.turn.T
    sides = {f"side{i}": boundary[centres[:, i] < 1e-2] for i in range(dim)}
    groups = Groups("face", sides | {"top": boundary[centres[:, -1] > 0.99]})
    mesh = replace(mesh, face_groups=groups)
    conditions = dict.fromkeys(sides, hdg.Symmetry()) | {"top": hdg.Pressure(1)}
    plane = "stress" if dim == 2 else None
    solution = hdg.solve(hdg.Problem(mesh, MATERIAL, conditions, plane=plane), 2, method=method)
    u = solution.displacement(placed.exact([0.9] * dim)) @ placed.turn.T / placed.scale
    expected = 0.9 / MATERIAL.young * np.array([MATERIAL.poisson] * (dim - 1) + [-1])
    rounding = (
        np.abs(placed.round(placed.exact(points)) - placed.exact(points)).max() / placed.scale
    )
    assert u == pytest.approx(expected, abs=1e-10 + 20 * rounding)

    del conditions["side0"]
    with pytest.raises(hdg.InputError, match=r"not held .*\(1 left free"):
        hdg.solve(hdg.Problem(mesh, MATERIAL, conditions), 2, method=method)


SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]


@given(PLACEMENTS)
def test_contacts_are_judged_alike(placement):
    placed = Placed(2, *placement)
    with pytest.raises(hdg.InputError, match="not conforming"):
        hanging = [*SQUARE, [2, 0], [2, 0.4], [1, 0.4], [2, 1]]
        placed.mesh(hanging, {"quadrilateral": [[0, 1, 2, 3], [1, 4, 5, 6], [6, 5, 7, 2]]})
    with pytest.warns(UserWarning, match="2 separate parts and 1 pair"):
        loose = [*SQUARE, *np.add(SQUARE, [1, 0])]
        placed.mesh(loose, {"quadrilateral": [[0, 1, 2, 3], [4, 5, 6, 7]]})
    coated = [*SQUARE, [1, 1.0004], [0, 1.0004]]
    mesh = placed.mesh(coated, {"quadrilateral": [[0, 1, 2, 3], [3, 2, 4, 5]]})
    assert not len(mesh.coincident_faces)


@pytest.mark.parametrize("rounding", [name for name in ROUNDINGS if "units" not in name])
@pytest.mark.parametrize("size", [3e-5, 1, 700])
def test_the_precision_bounds_the_rounding_closely(rounding, size):
    x = np.random.default_rng(0).uniform(-1, 1, (300, 3)) * size
    rounded = ROUNDINGS[rounding](x)
    error, bound = np.abs(rounded - x).max(axis=1), precision_of(rounded).at(rounded)
    assert (error <= bound).all()
    assert bound.max() <= max(4 * error.max(), 1e-15 * size)


def test_fixed_decimals_are_recognised():
    x = np.random.default_rng(0).uniform(0, 0.05, (300, 2)).round(6)
    assert precision_of(x).at(x) == pytest.approx(5e-7, rel=0.01)


def test_small_curved_cells_near_the_origin_stay_curved():
    """Six digits say little at 1000, but much at 0.01."""
    small = [[0, 0], [0.01, 0], [0, 0.01], [0.005, -0.00005], [0.005, 0.005], [0, 0.005]]
    large = [[999.999, 999.999], [500.004, 499.999], [499.999, 500.004]]
    cells = {"triangle": [range(6), [1, 6, 2, 7, 8, 4]]}
    assert list(hdg.mesh_from_arrays([*small, *large], cells).cell_orders) == [2, 1]


@pytest.mark.parametrize("rounding", ["none", "six digits"])
def test_a_narrow_wedge_is_held(rounding):
    rays = np.array([[np.cos(angle), np.sin(angle)] for angle in (0.5, 0.5 + np.radians(0.1))])
    points = ROUNDINGS[rounding](np.concatenate([rays, 2 * rays[::-1]]))
    mesh = hdg.mesh_from_arrays(points, {"quadrilateral": [[0, 1, 2, 3]]})
    mesh = mesh.with_face_group("cuts", lambda x, y: abs(np.hypot(x, y) - 1.5) < 0.1)
    mesh = mesh.with_face_group("bore", lambda x, y: np.hypot(x, y) < 1.1)
    conditions = {"cuts": hdg.Symmetry(), "bore": hdg.Pressure(1)}
    solution = hdg.solve(hdg.Problem(mesh, hdg.Material(1, 0), conditions), 4)
    assert solution.displacement(points[0]) @ rays[0] == pytest.approx(5 / 3, rel=0.02)


def test_rounding_does_not_hold_a_rotation_through_single_components():
    """u1 on the line y = 100 and u2 on x = 100 leave the turn about their corner free."""
    mesh = hdg.structured_mesh("quad", 3)
    noise = np.random.default_rng(0).uniform(-1e-9, 1e-9, mesh.points.shape)
    points = ROUNDINGS["six digits"](mesh.points + 100.0005 + noise)
    mesh = hdg.mesh_from_arrays(points, {"quadrilateral": mesh.blocks[0].corners})
    mesh = mesh.with_face_group("base", lambda x, y: y < 100.01)
    mesh = mesh.with_face_group("wall", lambda x, y: x < 100.01)
    conditions = {"base": hdg.Displacement([0, None]), "wall": hdg.Displacement([None, 0])}
    with pytest.raises(hdg.InputError, match="1 left free"):
        hdg.solve(hdg.Problem(mesh, MATERIAL, conditions))


@pytest.mark.parametrize("shift", [[0, 0], [-15, 15]])
def test_eight_characters_leave_a_negative_number_one_digit_less(shift):
    """Gmsh cuts off Nastran's small fields like this."""
    points, cells = straight_second_order("tri")
    exact = Placed(2, "none", 0.4, 0, 0).exact(points) + shift
    cut = np.vectorize(lambda value: float(f"{value:f}"[:8]))(exact)
    assert (cut < 0).any()
    assert hdg.mesh_from_arrays(cut, cells).order == 1
