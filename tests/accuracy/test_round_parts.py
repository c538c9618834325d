"""When the rounds take long cells, and when they must not."""

import sys

import numpy as np
import pytest
from building import ROOT

import hdg_elasticity as hdg
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.policy.accuracy import loop, meshes

sys.path.append(str(ROOT / "benchmarks/error_bars"))
from problems import SUITE

pytestmark = [
    pytest.mark.usefixtures("needs_gmsh"),
    pytest.mark.filterwarnings("ignore:the body (turns|is strained)"),
]
# Its top is two halves, and its side has a band.
DRUM = """SetFactory("OpenCASCADE");
Point(1) = {0, 0, 0}; Point(2) = {4, 0, 0}; Point(3) = {4, 0, 2}; Point(4) = {4, 0, 4};
Point(5) = {0, 0, 4};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1};
Curve Loop(1) = {1:5}; Plane Surface(1) = {1};
Extrude {{0, 0, 1}, {0, 0, 0}, 2 * Pi} { Surface{1}; }
Point(50) = {-4, 0, 4}; Point(51) = {4, 0, 4}; Line(50) = {50, 51};
BooleanFragments {Volume{1}; Delete;}{Curve{50}; Delete;}
"""


def corners_of(mesh):
    return mesh.points[mesh.blocks[0].corners]


def test_a_ring_gets_long_cells_and_its_bar_holds(tmp_path):
    result = SUITE["whole shoulder"].solved(0.05, progress=False)
    assert result.converged and len(result.history) == 2
    assert abs(result.peak.von_mises - 2.085825) < result.peak.error
    x = corners_of(result.mesh)
    angles = np.arctan2(x[..., 1], x[..., 0])[np.hypot(x[..., 0], x[..., 1]) > 1e-9]
    assert np.ptp(np.cos(8 * angles)) < 1e-6
    result.save_mesh(tmp_path / "last.msh")
    assert hdg.read_mesh(tmp_path / "last.msh").n_cells == result.mesh.n_cells


class MeshedError(Exception):
    pass


@pytest.mark.parametrize(
    ("groups", "load", "is_revolved"),
    [
        ({"loaded": {"faces_at": [[0, 4, 3]]}}, 1, True),
        ({"loaded": {"faces_at": [[0, 2, 4]]}}, 1, False),
        ({"loaded": {"faces": "z > 1.999 and x > 0"}}, 0, False),
        ({"loaded": {"faces_at": [[0, 4, 3]]}}, "exp(-20 * ((x - 4)^2 + y^2))", False),
        ({"loaded": {"faces_at": [[0, 4, 3]]}, "unused": {"points": [3]}}, 1, False),
    ],
    ids=["band", "half a face", "cut faces", "narrow load", "a numbered vertex"],
)
@pytest.mark.filterwarnings("ignore:the group 'loaded' takes only a part")
def test_only_what_is_smooth_around_the_axis_does(groups, load, is_revolved, tmp_path, monkeypatch):
    def pose(mesh):
        for name, where in (groups | {"base": {"faces": "z < 1e-6"}}).items():
            mesh = hdg.with_group(mesh, name, **where)
        on = {"base": hdg.Displacement([0, 0, 0]), "loaded": hdg.Pressure(load)}
        return hdg.Problem(mesh, hdg.Material(1e4, 0.3), on, body_force=[0, 0, -0.1])

    def rounds(task, cases, probes, is_of_geometry, *axis):
        if axis:
            assert not axis[0] or diameters(corners_of(cases[""].mesh)).max() < 1.5 * 1.5
            raise MeshedError(axis[0] is not None)
        return usual(task, cases, probes, is_of_geometry)

    usual = loop.Rounds
    monkeypatch.setattr(loop, "Rounds", rounds)
    monkeypatch.setattr(meshes, "LONG_RING", 0)
    (tmp_path / "drum.geo").write_text(DRUM)
    with pytest.raises(MeshedError, match=str(is_revolved)):
        hdg.solve_to_accuracy(
            pose, 0.02, geometry=hdg.Geometry(tmp_path / "drum.geo"), mesh_size=1.5
        )


def test_the_poor_cells_of_a_new_mesh_are_raised_within_its_round():
    result = SUITE["grooved bar"].solved(0.01, progress=False)  # a sector, so with plain cells
    assert result.converged and len(result.history) == 2
    assert 0 < np.mean(result.solution.degrees > 5) < 0.05
    assert abs(result.peak.von_mises - 66.831) < result.peak.error
