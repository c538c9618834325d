"""Frictionless faces of any shape."""

from dataclasses import replace

import numpy as np
import pytest
from building import MATERIAL
from scipy.stats import special_ortho_group

import hdg_elasticity as hdg
from hdg_elasticity.policy.driver import solve_to_round_off


def ring(family, order=1, taper=0.0):
    """Radii 1 and 2, with nine uneven facets round it, and one or two cells through it."""
    cube = hdg.structured_mesh(family, 9 if family in ("tri", "quad") else 3)
    (block,), n = cube.blocks, 9 if cube.dim == 2 else 3
    weights = block.cell.node_weights[: None if order == 2 else block.cell.n_corners]
    x = weights @ cube.points[block.corners[(n * cube.cell_centres[:, 1:] < 1).all(axis=1)]]
    if cube.dim == 3:
        x = np.concatenate([(x + np.array([i, 0, 0])) * [1 / 3, 1, 3] for i in range(3)])
    angle = 2 * np.pi * x[..., 0] + 0.1 * np.sin(2 * np.pi * x[..., 0])
    radius = 1 + n * x[..., 1] + taper * x[..., -1]
    x[..., 0], x[..., 1] = radius * np.cos(angle), radius * np.sin(angle)
    points, nodes = np.unique(x.reshape(-1, cube.dim).round(13) + 0.0, axis=0, return_inverse=True)
    mesh = hdg.mesh_from_arrays(points, {block.cell.name: nodes.reshape(len(x), -1)})
    mesh = hdg.with_group(mesh, "bore", faces=f"hypot(x, y) < 1.001 + {taper} * z")
    return hdg.with_group(mesh, "rim", faces=f"hypot(x, y) > 1.999 + {taper} * z")


@pytest.mark.parametrize(
    ("family", "order", "taper", "method", "solver"),
    [
        ("tri", 1, 0, "voigt", "iterative"),
        ("quad", 2, 0, "hdg-plus", "direct"),
        ("tet", 1, 0, "hdg-plus", "iterative"),
        ("hex", 2, 0, "voigt", "direct"),
        ("prism", 1, 0.3, "voigt", "direct"),
    ],
)
def test_a_bore_carries_no_moment_about_its_axis(family, order, taper, method, solver):
    mesh = ring(family, order, taper)
    d = mesh.dim
    mesh = hdg.with_group(mesh, "stop", point=[2, 0, 0][:d])
    force, at = [3, 1, 0][:d], [0, 4, 0.5][:d]
    conditions = {"bore": hdg.Slide(), "rim": hdg.Force(force, at=at)}
    with pytest.raises(hdg.InputError, match="not held against rigid motion"):
        hdg.solve(hdg.Problem(mesh, MATERIAL, conditions))
    with pytest.raises(hdg.InputError, match="loads that balance"):
        hdg.solve(hdg.Problem(mesh, MATERIAL, conditions, free=True))

    conditions["stop"] = hdg.Displacement([None, 0, 0][:d])
    degrees = 2 + np.arange(mesh.n_cells) % 2
    problem = hdg.Problem(mesh, MATERIAL, conditions)
    with pytest.warns(UserWarning, match="'stop'"):
        solution = solve_to_round_off(problem, degrees, method=method, solver=solver)
    assert np.ravel(solution.reaction_moments["bore"])[-1] == pytest.approx(0, abs=1e-8)
    assert solution.reactions["stop"][1] == pytest.approx(6)
    assert solution.reactions["bore"][:2] == pytest.approx([-3, -7])


def test_a_ring_that_shrinks_on_its_pin():
    """With ν = 0, u = r / 5 + 4 / (5 r) − r vanishes on the pin, and frees the rim of stress."""
    cooled = hdg.Problem(
        ring("quad", 2),
        hdg.Material(1, 0, expansion=1),
        {"bore": hdg.Slide()},
        temperature=-1,
        free=True,
    )
    assert hdg.solve(cooled, 4).displacement([2, 0]) == pytest.approx([-1.2, 0], abs=3e-3)


def test_a_turned_and_rounded_bore_still_spins():
    mesh = ring("tet")
    turned = mesh.points.round(5) @ special_ortho_group.rvs(3, random_state=1)
    with pytest.raises(hdg.InputError, match="2 left free"):
        hdg.solve(hdg.Problem(replace(mesh, points=turned), MATERIAL, {"bore": hdg.Slide()}))


def test_an_oval_bore_holds():
    mesh = ring("tri")
    oval = replace(mesh, points=mesh.points * [1.3, 1])
    problem = hdg.Problem(oval, MATERIAL, {"bore": hdg.Slide(), "rim": hdg.Force(moment=2)})
    assert solve_to_round_off(problem).reaction_moments["bore"] == pytest.approx(-2)


@pytest.mark.parametrize("family", ["tri", "tet"])
def test_on_planes_it_is_symmetry_even_at_a_blunt_edge(family):
    mesh = hdg.structured_mesh(family, 2)
    blunt = replace(mesh, points=mesh.points - 2 * np.outer(mesh.points[:, 1], np.eye(mesh.dim)[0]))
    first, second = (
        solve_to_round_off(
            hdg.Problem(
                blunt,
                MATERIAL,
                {"xmin": kind(), "ymin": kind(), "ymax": hdg.Pressure("x")},
                free=True,
            )
        )
        for kind in (hdg.Symmetry, hdg.Slide)
    )
    assert first.strain_energy == pytest.approx(second.strain_energy, rel=1e-9)
