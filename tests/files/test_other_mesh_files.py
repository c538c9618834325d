import meshio
import numpy as np
import pytest
import vtk
from vtk.util.numpy_support import numpy_to_vtk

import hdg_elasticity as hdg
from hdg_elasticity.mesh.mapping import Mapping
from hdg_elasticity.reference.rules import quadrature

DECK = """\
*Heading
** a comment
*Part, name=Plate
*Node
10, 0., 0.
20, 1., 0.
30, 1., 1.
40, 0., 1.
50, 2., 0.5
*Element, type=CPS4R,
 elset=Quads
1, 10, 20,
 30, 40
*ELEMENT, TYPE=CPE3
2, 20, 50, 30
*Nset, nset=Set-1, generate
10, 20, 10
*Elset, elset="Both, joined"
quads, 2,
*End Part
*Assembly, name=Assembly
*Instance, name=Plate-1, part=Plate
 5., 0., 0.
 5., 0., 0., 5., 0., 1., 90.
*End Instance
*Node
10, 99., 99., 99.
*Nset, nset=Set-1, instance=Plate-1
10, 40
*Elset, elset=_Tip_S1, internal, instance=Plate-1
2,
*Surface, type=ELEMENT, name=Tip
_Tip_S1, S1
*End Assembly
"""


def read_text(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return hdg.read_mesh(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_abaqus_sets_surfaces_and_placement(tmp_path, encoding):
    mesh = read_text(tmp_path / "a.inp", DECK.replace("\n", "\r\n"), encoding)
    assert {name: len(cells) for name, cells in mesh.cell_groups.members.items()} == {
        "Quads": 1,
        "Both, joined": 2,
    }
    for name, centre in {"Plate-1.Set-1": [5, 0.5], "Set-1": [4.5, 0], "Tip": [4.75, 1.5]}.items():
        np.testing.assert_allclose(
            mesh.face_centres(mesh.face_groups.find(name)), [centre], atol=1e-12
        )


def test_abaqus_include(tmp_path):
    (tmp_path / "mesh.inc").write_text(DECK)
    assert read_text(tmp_path / "a.inp", "*Include, input=mesh.inc\n").n_cells == 2
    with pytest.raises(hdg.InputError, match="include each other"):
        read_text(tmp_path / "a.inp", "*Include, input=a.inp\n")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "*End Instance",
            "*End Instance\n*Instance, name=B, part=Plate\n*End Instance",
            "several instances",
        ),
        ("CPE3", "COH2D4", "line 14.*COH2D4"),
        ("2, 20, 50, 30", "2, 20, 50", "lacks nodes"),
        ("2, 20, 50, 30", "2, 20, 51, 30", "node 51"),
        ("*End Assembly", "", "truncated"),
        ("30, 1., 1.", "30, 1., one", "line 4"),
    ],
)
def test_bad_abaqus_files(tmp_path, old, new, message):
    with pytest.raises(hdg.InputError, match=message):
        read_text(tmp_path / "a.inp", DECK.replace(old, new))


def write_vtk_cell(path, cell_type, x):
    points, grid = vtk.vtkPoints(), vtk.vtkUnstructuredGrid()
    points.SetData(numpy_to_vtk(x, deep=True))
    grid.SetPoints(points)
    grid.InsertNextCell(cell_type, len(x), range(len(x)))
    writer = (
        vtk.vtkXMLUnstructuredGridWriter()
        if path.suffix == ".vtu"
        else vtk.vtkUnstructuredGridWriter()
    )
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    writer.Write()


@pytest.mark.parametrize("suffix", [".vtu", ".vtk"])
@pytest.mark.parametrize(
    "name",
    [
        "QuadraticTriangle",
        "QuadraticQuad",
        "BiQuadraticQuad",
        "QuadraticTetra",
        "QuadraticHexahedron",
        "TriQuadraticHexahedron",
        "QuadraticWedge",
        "BiQuadraticQuadraticWedge",
        "QuadraticPyramid",
    ],
)
def test_second_order_cells_in_vtk_order(tmp_path, name, suffix):
    cell = getattr(vtk, f"vtk{name}")()
    xi = np.reshape(cell.GetParametricCoords(), (-1, 3))
    if "Pyramid" in name:  # VTK's parameters fill a cube, whose top is the apex
        xi[9:] = (xi[:4] + xi[4]) / 2
    x = xi + 0.1 * xi[:, 1:2] ** 2 * [1, 0, 0]  # a shear, which every one of them represents
    write_vtk_cell(tmp_path / f"a{suffix}", cell.GetCellType(), x)
    mesh = hdg.read_mesh(tmp_path / f"a{suffix}")
    (block,) = mesh.blocks
    rule = quadrature(block.cell, 4)
    det = Mapping(block.cell, mesh.points[block.nodes], rule).det
    assert mesh.is_curved
    np.testing.assert_allclose(np.abs(det), 1)


def test_cells_that_meshio_would_skip_are_refused(tmp_path):
    write_vtk_cell(
        tmp_path / "a.vtu", vtk.VTK_VOXEL, np.indices((2, 2, 2), float).reshape(3, -1).T.copy()
    )
    with pytest.raises(hdg.InputError, match="type 11"):
        hdg.read_mesh(tmp_path / "a.vtu")


@pytest.mark.parametrize("suffix", [".vtu", ".vtk", ".mesh", ".inp"])
def test_files_from_meshio_whole_and_truncated(tmp_path, suffix, capsys):
    mesh, path = hdg.structured_mesh("tet", 2), tmp_path / f"a{suffix}"
    meshio.Mesh(mesh.points, {"tetra": mesh.blocks[0].nodes}).write(path)
    assert hdg.read_mesh(path).n_cells == mesh.n_cells
    capsys.readouterr()
    path.write_bytes(path.read_bytes()[: int(0.8 * path.stat().st_size) + 3])
    with pytest.raises(hdg.InputError, match="truncated"):
        hdg.read_mesh(path)
    assert capsys.readouterr() == ("", "")
