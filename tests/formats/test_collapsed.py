"""Elements that repeat nodes."""

import numpy as np
import pytest
from written import offsets_from_straight, sizes, vtk_grid, write_vtk

import hdg_elasticity as hdg
from hdg_elasticity.formats.common.collapsed import without_collapsed
from hdg_elasticity.mesh.building.build import build_mesh
from hdg_elasticity.mesh.building.raw import RawBlock, RawMesh
from hdg_elasticity.reference.cells import HEX, PRISM, PYRAMID, QUAD, TET, TRIANGLE


@pytest.mark.parametrize("is_complete", [False, True])
@pytest.mark.parametrize(
    ("cell", "corners", "simpler"),
    [
        (QUAD, "0122", TRIANGLE),
        (HEX, "01223455", PRISM),
        (HEX, "01234444", PYRAMID),
        (HEX, "01223333", TET),
        (PRISM, "012333", TET),
        (PRISM, "014324", PYRAMID),
        (PYRAMID, "01223", TET),
    ],
)
def test_a_curved_element_collapses_in_any_orientation(cell, corners, simpler, is_complete):
    rng = np.random.default_rng(0)
    at = [frozenset(some) for some in simpler.node_corners]
    points = simpler.node_weights @ simpler.vertices + rng.uniform(0, 0.02, (len(at), cell.dim))
    count, own = ((c.n_corners + len(c.edges), None)[is_complete] for c in (cell, simpler))
    images = [frozenset(int(corners[i]) for i in some) for some in cell.node_corners]
    nodes = np.array([at.index(image) if image in at else 0 for image in images])
    expected = hdg.mesh_from_arrays(points, {simpler.name: [range(len(at))[:own]]})
    for symmetry in cell.symmetries[::5]:
        raw = RawMesh(points, [RawBlock(cell, nodes[None, symmetry][:, :count])])
        np.testing.assert_allclose(
            offsets_from_straight(build_mesh(without_collapsed(raw))),
            offsets_from_straight(expected),
            atol=1e-12,
        )


def test_groups_follow_their_cells(tmp_path):
    points = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [4, 0.5, 0], [-3, 0.5, 0]]
    cells = [(9, [1, 4, 4, 2]), (9, [0, 1, 2, 3]), (9, [0, 3, 5, 0])]
    path = write_vtk(tmp_path / "a.vtu", vtk_grid(points, cells, material=[5, 6, 7]))
    mesh = hdg.read_mesh(path)
    assert sizes(mesh.cell_groups) == {"5": 1, "6": 1, "7": 1}
    x = [mesh.cell_centres[mesh.cell_groups.find(n)[0], 0] for n in (5, 6, 7)]
    assert x == pytest.approx([2, 0.5, -1])


def test_a_hexahedron_with_seven_corners_is_refused(tmp_path):
    grid = vtk_grid(HEX.vertices, [(12, [0, 1, 2, 3, 4, 5, 6, 6])])
    with pytest.raises(hdg.InputError, match="1 degenerate"):
        hdg.read_mesh(write_vtk(tmp_path / "a.vtu", grid))
