from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from building import FAMILIES, MATERIAL, cantilever, rebuilt, smooth
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import ortho_group

import hdg_elasticity as hdg
from hdg_elasticity.local.batches import make_batches
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.mesh.connect import connect
from hdg_elasticity.problem.model import resolve

families, seeds = st.sampled_from(FAMILIES), st.integers(0, 2**31)


def shuffled(mesh, seed):
    """New numbers for vertices and cells, and each cell turned or mirrored at random."""
    rng, (block,) = np.random.default_rng(seed), mesh.blocks
    numbers = rng.permutation(len(mesh.points))
    turns = rng.choice(block.cell.symmetries[:, : block.cell.n_corners], mesh.n_cells)
    cells = rng.permutation(numbers[np.take_along_axis(block.corners, turns, axis=1)])
    return hdg.mesh_from_arrays(mesh.points[np.argsort(numbers)], {block.cell.name: cells})


def errors_on(mesh):
    return hdg.verify(smooth(mesh), mesh, 2, solver="direct")[0]


@cache
def as_numbered(family):
    mesh = rebuilt(distorted_mesh(family, 2))
    return mesh, errors_on(mesh)


@given(families, seeds)
def test_renumbering(family, seed):
    mesh, first = as_numbered(family)
    second = errors_on(shuffled(mesh, seed))
    for key in (key for key in first if key.startswith("error")):
        assert second[key] == pytest.approx(first[key], rel=1e-9, abs=0)


@given(families, seeds, st.sampled_from(["voigt", "hdg-plus"]))
def test_rigid_motion_and_reflection(family, seed, method):
    mesh = (
        distorted_mesh(family, 2)
        if family in ("tri", "quad", "tet")
        else hdg.structured_mesh(family, 2)
    )
    rng = np.random.default_rng(seed)
    turn, shift = ortho_group.rvs(mesh.dim, random_state=rng), rng.uniform(-9, 9, mesh.dim)
    load, probes = rng.normal(size=mesh.dim), rng.uniform(0.1, 0.9, (5, mesh.dim))

    def solved(mesh, load):
        held = {"xmin": hdg.Displacement([0] * mesh.dim), "ymin": hdg.Symmetry()}
        problem = hdg.Problem(mesh, MATERIAL, held | {"xmax": hdg.Pressure(1)}, body_force=load)
        # The default τ follows the bounding box, which a rotation changes.
        tau = 5.0 / (mesh.length if method == "hdg-plus" else 1)
        return hdg.solve(problem, 2, tau=tau, method=method)

    (block,) = mesh.blocks
    moved = connect(mesh.points @ turn + shift, [(block.cell, block.nodes)])
    moved = replace(moved, face_groups=mesh.face_groups)
    before, after = solved(mesh, load), solved(moved, load @ turn)
    there = probes @ turn + shift
    np.testing.assert_allclose(after.von_mises(there), before.von_mises(probes), rtol=1e-8)
    np.testing.assert_allclose(after.reactions["xmin"], before.reactions["xmin"] @ turn, atol=1e-9)
    # The paper's post-process is weighted by D^½, which is not isotropic: u* turns with the
    # body only up to the discretisation error.
    atol = 1e-9 if method == "hdg-plus" else before.error_estimate
    np.testing.assert_allclose(
        after.displacement(there), before.displacement(probes) @ turn, atol=atol
    )


@cache
def in_units(family, solver, length, stress):
    mesh = distorted_mesh(family, 2)
    conditions = {"xmin": hdg.Displacement([0.1 * length] * mesh.dim), "xmax": hdg.Pressure(stress)}
    scaled = replace(mesh, points=mesh.points * length)
    problem = hdg.Problem(
        scaled, hdg.Material(2 * stress, 0.3), conditions, [stress / length] * mesh.dim
    )
    solution = hdg.solve(problem, 2, solver=solver)
    x = np.random.default_rng(0).uniform(0.1, 0.9, (5, mesh.dim)) * length
    return np.hstack([solution.displacement(x) / length, solution.stress(x) / stress])


@given(families, st.integers(-6, 6), st.integers(-6, 12), st.sampled_from(["direct", "iterative"]))
def test_change_of_units(family, length_power, stress_power, solver):
    scaled = in_units(family, solver, 10.0**length_power, 10.0**stress_power)
    np.testing.assert_allclose(scaled, in_units(family, solver, 1, 1), atol=1e-9)


@pytest.mark.parametrize("family", FAMILIES)
def test_translates_share_matrices_however_they_are_numbered(family):
    def n_classes(mesh):
        model = resolve(hdg.Problem(mesh, MATERIAL, {}))
        return sum(len(batch.cells) for batch in make_batches(model, "voigt", 1, None))

    assert (
        n_classes(shuffled(hdg.structured_mesh(family, 4), 1))
        == hdg.structured_mesh(family, 1).n_cells
    )


def test_nearly_equal_cells_do_not():
    mesh = hdg.structured_mesh("quad", 4)
    jitter = 1e-8 * np.random.default_rng(0).normal(size=mesh.points.shape)
    model = resolve(cantilever(replace(mesh, points=mesh.points + jitter)))
    assert sum(len(batch.cells) for batch in make_batches(model, "voigt", 1, None)) == 16
