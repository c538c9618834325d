"""Curved cells of order up to 5, as Gmsh makes them."""

import warnings

import meshio
import numpy as np
import pytest
from building import MATERIAL, ROOT
from matplotlib.figure import Figure

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.element_types import CODES, element
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, TET, TRIANGLE
from hdg_elasticity.reference.nodes import reference_nodes
from hdg_elasticity.reference.rules import Rule, quadrature

CELLS = {cell.name: cell for cell in (TRIANGLE, QUAD, TET, HEX)}


def gmsh_nodes(gmsh, code):
    _, dim, order, count, x, _ = gmsh.model.mesh.getElementProperties(code)
    return order, x.reshape(count, dim)


@pytest.mark.parametrize("cell", CODES, ids=lambda cell: cell.name)
def test_node_orders_are_gmshs(gmsh, cell):
    for code in sorted({*CODES[cell][0], *CODES[cell][1]}):
        order, x = gmsh_nodes(gmsh, code)
        assert (element(code).order, element(code).n_nodes) == (order, len(x))
        if cell is PYRAMID:  # Gmsh's apex is above the centre, and ours above a corner
            x[:, :2] = (x[:, :2] + 1 - x[:, 2:]) / 2
        else:
            centred = {LINE: [0], QUAD: [0, 1], HEX: [0, 1, 2], PRISM: [2]}.get(cell, [])
            x[:, centred] = (x[:, centred] + 1) / 2
        assert reference_nodes(cell, order)[: len(x)] == pytest.approx(x, abs=1e-12)


@pytest.mark.parametrize("code", [16, 39, 41, 17, 99, 100, 101])
def test_incomplete_squares_and_cubes_keep_gmshs_shape(gmsh, code):
    cell, x, rng = element(code).cell, gmsh_nodes(gmsh, code)[1], np.random.default_rng(code)
    x[cell.n_corners :] += rng.uniform(-0.01, 0.01, x[cell.n_corners :].shape)
    mesh = hdg.mesh_from_arrays(x, {cell.name: [range(len(x))]})
    (block,), rule = mesh.blocks, Rule(rng.uniform(0, 1, (1, 20, cell.dim)))
    ours = Mapping(cell, mesh.points[block.nodes], rule).x[0]
    as_given = np.zeros((20, 3))  # the mesh has renumbered the corners
    as_given[:, : cell.dim] = Mapping(cell, x[block.corners], rule).x[0]
    theirs = gmsh.model.mesh.getBasisFunctions(code, as_given.ravel(), "Lagrange")[1]
    assert ours == pytest.approx(theirs.reshape(20, -1) @ x, abs=1e-11)


def quarter_pipe(gmsh, folder, cell, order, incomplete=0, version=4.1):
    """Radii 1 and 2, height 1, in two sectors."""
    recombine = "Recombine;" if cell in (QUAD, HEX) else ""
    script = f"""
        Point(1) = {{1, 0, 0}}; Point(2) = {{2, 0, 0}}; Line(1) = {{1, 2}};
        Transfinite Curve {{1}} = 2;
        s[] = Extrude {{{{0, 0, 1}}, {{0, 0, 0}}, Pi / 2}} {{Curve{{1}}; Layers{{2}}; {recombine}}};
    """
    if cell.dim == 3:
        script += f"Extrude {{0, 0, 1}} {{Surface{{s[1]}}; Layers{{1}}; {recombine}}}\n"
    (folder / "a.geo").write_text(script)
    gmsh.open(str(folder / "a.geo"))
    options = {"ElementOrder": order, "SecondOrderIncomplete": incomplete}
    for name, value in (options | {"MshFileVersion": version}).items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.model.mesh.generate(cell.dim)
    gmsh.write(str(folder / "a.msh"))
    return hdg.read_mesh(folder / "a.msh")


def patch_error(mesh, degree, **options):
    report, _ = hdg.verify("patch", mesh, degree, **options)
    return report["error_L"] / report["norm_L"]


@pytest.mark.parametrize("incomplete", [0, 1])
@pytest.mark.parametrize(("order", "error"), [(3, 3e-4), (4, 3e-6), (5, 1e-6)])
@pytest.mark.parametrize("name", CELLS)
def test_the_volume_is_gmshs_and_the_pipes(gmsh, tmp_path, name, order, error, incomplete):
    mesh = quarter_pipe(gmsh, tmp_path, CELLS[name], order, incomplete, (2.2, 4.1)[order % 2])
    (block,) = mesh.blocks
    assert (block.cell.name, mesh.order) == (name, order)
    volume = Mapping(block.cell, mesh.points[block.nodes], quadrature(block.cell, 15)).dx.sum()
    if not incomplete:
        (code,) = gmsh.model.mesh.getElementTypes(mesh.dim)
        points, weights = gmsh.model.mesh.getIntegrationPoints(code, "CompositeGauss15")
        jacobians = gmsh.model.mesh.getJacobians(code, points)[1].reshape(mesh.n_cells, -1)
        assert volume == pytest.approx((np.abs(jacobians) @ weights).sum(), rel=1e-10)
    # Gmsh spreads a triangle's inner nodes unevenly over a cylinder, and edges alone tell less.
    assert volume == pytest.approx(3 * np.pi / 4, rel=1e-2 if name == "tetrahedron" else error)


@pytest.mark.parametrize(
    ("name", "order", "incomplete"),
    [
        *[(name, 5, whole) for name in ("triangle", "quadrilateral") for whole in (0, 1)],
        ("tetrahedron", 4, 1),
        ("tetrahedron", 5, 0),
        ("hexahedron", 4, 0),
    ],
)
def test_the_patch_test_holds_at_and_below_the_order(gmsh, tmp_path, name, order, incomplete):
    mesh = quarter_pipe(gmsh, tmp_path, CELLS[name], order, incomplete)
    assert patch_error(mesh, order) < 1e-10
    with pytest.warns(UserWarning, match=f"lowered from order {order} to 3"):
        assert patch_error(mesh, 3) < 1e-10


@pytest.mark.parametrize("incomplete", [False, True])
@pytest.mark.parametrize("name", ["Prism", "Pyramid"])
def test_other_cells_of_order_3_are_refused_with_the_remedy(gmsh, name, incomplete):
    with pytest.raises(hdg.InputError, match=r"prism or pyramid .* Mesh\.ElementOrder = 2"):
        element(gmsh.model.mesh.getElementType(name, 3, incomplete))


def solve_ring(gmsh, folder, order, degree, refinements=0):
    gmsh.parser.setNumber("order", [order])
    gmsh.merge(str(ROOT / "examples/ring.geo"))
    gmsh.model.mesh.generate(2)
    for _ in range(refinements):
        gmsh.model.mesh.refine()
    gmsh.model.mesh.setOrder(order)
    gmsh.write(str(folder / "ring.msh"))
    conditions = {"bore": hdg.Pressure(1), "cuts": hdg.Symmetry()}
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        problem = hdg.Problem(hdg.read_mesh(folder / "ring.msh"), MATERIAL, conditions)
        return hdg.solve(problem, degree), " ".join(str(note.message) for note in notes)


def hoop_error(solution, r=1.002):
    angles = np.linspace(0, np.pi / 2, 181)
    cos, sin = np.cos(angles), np.sin(angles)
    s11, s22, s12 = solution.stress(r * np.stack([cos, sin], axis=1))[:, :3].T
    hoop = s11 * sin**2 + s22 * cos**2 - 2 * s12 * sin * cos
    return np.abs(hoop / ((1 + 4 / r**2) / 3) - 1).max()


def test_the_ring_at_order_5_and_degree_7(gmsh, tmp_path):
    solution, notes = solve_ring(gmsh, tmp_path, 5, 7)
    assert hoop_error(solution) < 5e-4
    assert not notes

    solution.save(tmp_path / "ring.vtu")
    drawn = solution.plot("von_mises", Figure().add_subplot()).collections[0].get_paths()
    saved = meshio.read(tmp_path / "ring.vtu").points
    for x in (saved, np.concatenate([path.vertices for path in drawn[::7]])):
        radii = np.linalg.norm(x, axis=1)
        assert (radii.min(), radii.max()) == pytest.approx((1, 2), abs=1e-6)


def test_probes_reach_the_true_boundary_of_a_lowered_geometry(gmsh, tmp_path):
    solution, notes = solve_ring(gmsh, tmp_path, 5, 3)
    assert "lowered" in notes
    assert hoop_error(solution, r=1) < 2e-2


@pytest.mark.parametrize(("degree", "refinements", "is_noted"), [(3, 0, 0), (6, 0, 1), (6, 2, 0)])
def test_a_high_degree_on_a_coarse_geometry_is_noted(gmsh, tmp_path, degree, refinements, is_noted):
    _, notes = solve_ring(gmsh, tmp_path, 2, degree, refinements)
    assert ("estimate cannot see" in notes and "turns by 30°" in notes) if is_noted else not notes
