"""A ring about the end of a load stands for the ripples within it, and for nothing else."""

import sys

import numpy as np
import pytest
from building import ROOT, curved, rebuilt

import hdg_elasticity as hdg
from hdg_elasticity.policy.accuracy.estimate.sites import sites_of
from hdg_elasticity.policy.accuracy.singular.places import Jumps
from hdg_elasticity.policy.accuracy.values.jumps import beside_jumps
from hdg_elasticity.policy.accuracy.values.maxima import StressMap

sys.path.append(str(ROOT / "benchmarks/error_bars"))
from problems import posed

STEEL = hdg.Material(210e3, 0.3)


def highest(bump, is_singular=False, wave=0.0):
    """That a stress of 10 may reach, if it has ripples and a bump beside a rim."""
    flat = curved(hdg.structured_mesh("quad", 40))
    h, x = 1 / 40, flat.points
    mesh = rebuilt(flat, x + np.outer(wave * np.cos(20 * x[:, 0]), [0, 1]))
    sites = sites_of(mesh, np.zeros(mesh.n_cells, dtype=int), 4)
    rim, beside = (np.linalg.norm(x - [at, 0], axis=1).argmin() for at in (0.5, 0.5 + h))
    errors = 4 * np.exp(-((np.linalg.norm(sites.x - mesh.points[rim], axis=1) / h / 1.5) ** 2))
    values = 10 + bump * (np.linalg.norm(sites.x - mesh.points[beside], axis=1) < 1e-9)
    field = StressMap(sites, np.outer(values, np.eye(6)[0]), first, values, errors, errors < 0)
    jumps = Jumps(np.array([[rim, rim]]), np.array([8.0]), np.array([100.0]))
    found = beside_jumps(field, jumps, is_singular & (np.arange(len(x)) == beside), 1.0)
    return (found.values + found.errors).max()


def first(stress):
    return stress[..., 0]


def test_a_ring_stands_for_ripples():
    assert highest(bump=2) < 10.1


@pytest.mark.parametrize(
    "near", [{"bump": 9}, {"bump": 2, "is_singular": True}, {"bump": 2, "wave": 0.02}], ids=str
)
def test_but_not_for_a_sure_stress_or_a_corner_or_a_fillet(near):
    assert highest(**near) >= 10 + near["bump"]


def test_a_stress_that_climbs_away_from_the_rim_is_not_extrapolated_back():
    mesh, h = hdg.structured_mesh("quad", 40), 1 / 40
    sites = sites_of(mesh, np.zeros(mesh.n_cells, dtype=int), 4)
    rim = np.linalg.norm(mesh.points - [0.5, 0], axis=1).argmin()
    along, depth = np.abs(sites.x - [0.5, 0]).T / h
    values = np.where(along < 1.45, 7.5, 10) - depth
    field = StressMap(sites, np.outer(values, np.eye(6)[0]), first, values, 0 * values, values > 99)
    jumps = Jumps(np.array([[rim, rim]]), np.array([4.0]), np.array([100.0]))
    found = beside_jumps(field, jumps, np.zeros(len(mesh.points), dtype=bool), 1.0)
    assert (found.values + found.errors).max() == pytest.approx(10)


@pytest.mark.usefixtures("needs_gmsh")
def test_a_slight_pressure_that_ends_near_an_inner_corner_does_not_hide_it(tmp_path):
    (tmp_path / "step.geo").write_text(
        """SetFactory("OpenCASCADE");
        Rectangle(1) = {0, 0, 0, 14.5, 10}; Rectangle(2) = {14.5, 0, 0, 0.5, 5};
        Rectangle(3) = {15, 0, 0, 19, 5}; Coherence;"""
    )
    on = {"x < 1e-6 or y < 1e-6": hdg.Symmetry(), "x > 33.99": hdg.Pressure(-100)}
    options = {"geometry": hdg.Geometry(tmp_path / "step.geo"), "clearance": 1, "progress": False}
    alone, pressed = (
        hdg.solve_to_accuracy(posed(STEEL, on | more, plane="stress"), **options).governing
        for more in ({}, {"x > 14.99 and y > 4.99": hdg.Pressure(1)})
    )
    assert pressed.at_clearance and pressed.von_mises == pytest.approx(alone.von_mises, abs=2)
