import numpy as np
import pytest
from building import FAMILIES, ROOT, cantilever, curved, rebuilt

import hdg_elasticity as hdg
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.search.nearest import nearest_on_faces, onto_body
from hdg_elasticity.reference.rules import Rule


def test_a_probe_on_the_true_circle_reads_the_nearest_facet(command):
    case = ROOT / "tests/data/cases/probe-on-true-boundary-refused/case.yaml"
    outcome = command("solve", case, "--json")
    radial = np.linalg.norm(outcome.json()["probes"]["outside"]["displacement"])
    assert radial == pytest.approx(1.213e-3, rel=0.02)
    assert outcome.err.count("outside the mesh") == 1


@pytest.mark.parametrize("family", FAMILIES)
def test_points_off_a_face_an_edge_and_a_corner(family):
    mesh = hdg.structured_mesh(family, 2)
    x = np.array([[0.37, 1.02, 0.61], [-0.01, 1.01, 0.2], [1.01, 1.02, 1.01], [0.3, 0.4, 0.9]])
    x, solution = x[:, : mesh.dim], hdg.solve(cantilever(mesh), 3)
    with pytest.warns(UserWarning, match="outside the mesh.*likewise for 2"):
        moved = solution.displacement(x)
    np.testing.assert_allclose(moved, solution.displacement(x.clip(0, 1)), rtol=1e-3)
    with pytest.raises(hdg.InputError, match=r"outside the body, 0\.25 from"):
        solution.stress([1.25, 0.4, 0.3][: mesh.dim])


def test_the_nearest_point_of_a_curved_face():
    mesh = curved(hdg.structured_mesh("quad", 8))
    on_edge = np.array([1 + 0.08 * np.sin(2.5 * 0.43), 0.43 + 0.43 * 0.08 * np.sin(2.5)])
    tangent = np.array([0.2 * np.cos(2.5 * 0.43), 1 + 0.08 * np.sin(2.5)])
    off = on_edge + 0.01 * np.array([tangent[1], -tangent[0]])
    with pytest.warns(UserWarning, match="outside the mesh"):
        np.testing.assert_allclose(onto_body(mesh, off[None])[0], on_edge, atol=1e-4)


@pytest.mark.parametrize("is_curved", [False, True])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_point_on_a_long_skew_face_is_its_own_nearest(family, is_curved):
    unit, rng = hdg.structured_mesh(family, 2), np.random.default_rng(0)
    unit = curved(unit) if is_curved else rebuilt(unit)
    stretch = np.array([[40, 0, 0], [25, 1, 0], [-9, 0.4, 0.7]])[: unit.dim, : unit.dim]
    mesh = rebuilt(unit, unit.points @ stretch)
    (block,), faces = mesh.blocks, rng.choice(mesh.faces.boundary, 40)
    corners = [block.cell.vertices[list(block.cell.faces[f])] for f in mesh.faces.local[faces, 0]]
    xi = np.array([rng.dirichlet(np.full(len(own), 0.5)) @ own for own in corners])
    nodes = mesh.points[block.nodes[mesh.faces.cells[faces, 0]]]
    x = Mapping(block.cell, nodes, Rule(xi[:, None])).x[:, 0]
    np.testing.assert_allclose(nearest_on_faces(mesh, faces, x), x, atol=1e-6)
