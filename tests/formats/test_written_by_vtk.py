"""Files that VTK writes: legacy, VTU, XDMF and Exodus."""

import itertools

import numpy as np
import pytest
import vtk
from vtk.util.numpy_support import numpy_to_vtk
from written import bent, sizes, vtk_grid, write_vtk

import hdg_elasticity as hdg
from hdg_elasticity.reference.nodes import corner_weights

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
LINEAR = ["Triangle", "Quad", "Tetra", "Hexahedron", "Wedge", "Pyramid"]
QUADRATIC = [f"Quadratic{name}" for name in LINEAR]
QUADRATIC += ["BiQuadraticQuad", "TriQuadraticHexahedron", "BiQuadraticQuadraticWedge"]
LAGRANGE = {
    "Triangle": lambda n: (n + 1) * (n + 2) // 2,
    "Quadrilateral": lambda n: (n + 1) ** 2,
    "Tetra": lambda n: (n + 1) * (n + 2) * (n + 3) // 6,
    "Hexahedron": lambda n: (n + 1) ** 3,
    "Wedge": lambda n: (n + 1) ** 2 * (n + 2) // 2,
}


def assert_read_as_written(path, cell, n_corners, **settings):
    xi = np.reshape(cell.GetParametricCoords(), (-1, 3))
    if len(xi) in (5, 13):  # a pyramid's parameters fill a cube, whose top is the apex
        xi[4] = [0.5, 0.5, 1]
        xi[9:] = ((xi[:4] + xi[4]) / 2)[: len(xi[9:])]
    x, dim = bent(xi, cell.GetCellDimension()), cell.GetCellDimension()
    mesh = hdg.read_mesh(
        write_vtk(path, vtk_grid(x, [(cell.GetCellType(), range(len(x)))]), **settings)
    )
    (block,) = mesh.blocks
    assert block.cell.n_corners == n_corners
    # Each of VTK's nodes must be where its parameters lie in the cell that was read.
    distances = np.linalg.norm(mesh.points[block.nodes[0], None] - x[:, :dim], axis=2)
    assert distances.min(axis=0).max() < 1e-5
    parameters = corner_weights(block.cell, block.order) @ xi[distances.argmin(axis=1)[:n_corners]]
    np.testing.assert_allclose(parameters[distances.argmin(axis=0)], xi, atol=1e-12)


def corners_of(name):
    counts = {"Triangle": 3, "Quad": 4, "Quadrilateral": 4, "Tetra": 4, "Pyramid": 5, "Wedge": 6}
    return next((n for end, n in counts.items() if name.endswith(end)), 8)


@pytest.mark.parametrize(
    ("suffix", "names"),
    [
        (".vtk", [*LINEAR, *QUADRATIC, "Voxel"]),
        (".vtu", [*LINEAR, *QUADRATIC, "Voxel"]),
        (".exo", LINEAR + QUADRATIC),
        (".xmf", LINEAR),  # it gives the others no type
    ],
)
def test_every_cell_type(tmp_path, suffix, names):
    for name in names:
        cell = getattr(vtk, f"vtk{name}")()
        assert_read_as_written(tmp_path / f"{name}{suffix}", cell, corners_of(name))


@pytest.mark.parametrize("suffix", [".vtk", ".vtu"])
@pytest.mark.parametrize("name", LAGRANGE)
def test_lagrange_cells(tmp_path, name, suffix):
    for order in range(1, 3 if name == "Wedge" else 6):
        cell, count = getattr(vtk, f"vtkLagrange{name}")(), LAGRANGE[name](order)
        cell.GetPointIds().SetNumberOfIds(count)
        cell.GetPoints().SetNumberOfPoints(count)
        if name not in ("Triangle", "Tetra"):
            cell.SetUniformOrderFromNumPoints(count)
        cell.Initialize()
        assert_read_as_written(tmp_path / f"{order}{suffix}", cell, corners_of(name))


def house(**arrays):
    """A cube under a pyramid, with a point and a face between them in the list."""
    points = [*itertools.product([0, 1], repeat=3), (0.5, 0.5, 2)]
    cells = [(12, [0, 4, 6, 2, 1, 5, 7, 3]), (1, [8]), (5, [1, 5, 8]), (14, [1, 5, 7, 3, 8])]
    return vtk_grid(points, cells, **(arrays or {"material": np.int32([7, 1, 5, 2])}))


def assert_is_house(mesh):
    assert sizes(mesh.cell_groups) == {"2": 1, "7": 1}
    assert mesh.cell_centres[mesh.cell_groups.find(7)].tolist() == [[0.5, 0.5, 0.5]]
    assert mesh.face_centres(mesh.face_groups.find(5))[0] == pytest.approx([1 / 2, 1 / 6, 4 / 3])


def test_every_encoding_of_vtu(tmp_path):
    names = ("DataMode", "EncodeAppendedData", "CompressorType", "HeaderType", "ByteOrder")
    for values in itertools.product((0, 1, 2), (0, 1), (0, 1, 3), (32, 64), (0, 1)):
        settings = dict(zip(names, values, strict=True))
        assert_is_house(
            hdg.read_mesh(write_vtk(tmp_path / "a.vtu", house(), BlockSize=64, **settings))
        )


@pytest.mark.parametrize("version", [42, 51])
@pytest.mark.parametrize("file_type", [1, 2])
@pytest.mark.parametrize("dtype", [np.uint8, np.int16, np.int32, np.int64, np.float32])
def test_every_encoding_of_legacy_files(tmp_path, version, file_type, dtype):
    grid = house(flux=np.ones((4, 3)), material=np.array([7, 1, 5, 2], dtype))
    grid.GetCellData().SetActiveVectors("flux")
    grid.GetCellData().GetArray("flux").GetRange(-1)  # which adds metadata
    if version == 42:
        grid.GetCellData().SetActiveScalars("material")
    words = vtk.vtkStringArray()
    words.SetName("a title")
    for word in ("two words", "", "x" * 70):
        words.InsertNextValue(word)
    grid.GetFieldData().AddArray(words)
    path = write_vtk(tmp_path / "a.vtk", grid, FileVersion=version, FileType=file_type)
    assert_is_house(hdg.read_mesh(path))


@pytest.mark.parametrize("limit", [1, 1000], ids=["HDF5", "XML"])
def test_mixed_xdmf(tmp_path, limit):
    assert_is_house(hdg.read_mesh(write_vtk(tmp_path / "a.xmf", house(), LightDataLimit=limit)))


def test_the_array_of_the_groups(tmp_path):
    right, wrong = np.int32([7, 1, 5, 2]), np.arange(4)
    path = write_vtk(tmp_path / "a.vtu", house(vtkOriginalCellIds=wrong, rho=1.0 * wrong, k=right))
    assert_is_house(hdg.read_mesh(path))
    with pytest.warns(UserWarning, match="'region', and not from: colour"):
        assert_is_house(hdg.read_mesh(write_vtk(path, house(colour=wrong, region=right))))


def test_a_vtu_file_in_pieces(tmp_path):
    head, rest = write_vtk(tmp_path / "a.vtu", house(), DataMode=0).read_text().split("<Piece")
    moved = house()
    moved.GetPoints().SetData(numpy_to_vtk(np.array(moved.GetPoints().GetData()) + 5, deep=True))
    other = write_vtk(tmp_path / "a.vtu", moved, DataMode=0).read_text().split("<Piece")[1]
    (tmp_path / "a.vtu").write_text(f"{head}<Piece{rest.split('</Piece>')[0]}</Piece><Piece{other}")
    with pytest.warns(UserWarning, match="2 separate parts"):
        assert sizes(hdg.read_mesh(tmp_path / "a.vtu").cell_groups) == {"2": 2, "7": 2}


@pytest.mark.parametrize("shape", [(3, 4, 1), (3, 4, 2)])
@pytest.mark.parametrize("kind", ["image", "rectilinear", "structured", "polygons"])
def test_other_legacy_data_sets(tmp_path, kind, shape):
    data = vtk.vtkImageData(dimensions=shape, spacing=(1, 2, 3), origin=(4, 5, 6))
    if kind == "rectilinear":
        data = vtk.vtkRectilinearGrid(dimensions=shape)
        for axis, n in zip("XYZ", shape, strict=True):
            getattr(data, f"Set{axis}Coordinates")(numpy_to_vtk(np.arange(n) ** 2.0, deep=True))
    elif kind != "image":
        step = vtk.vtkImageDataToPointSet() if kind == "structured" else vtk.vtkGeometryFilter()
        step.SetInputData(data)
        step.Update()
        data = step.GetOutput()
    numbers = numpy_to_vtk(np.arange(data.GetNumberOfCells(), dtype=np.int32), deep=True)
    numbers.SetName("material")
    data.GetCellData().AddArray(numbers)
    path = write_vtk(tmp_path / "a.vtk", data)
    if kind == "polygons" and shape[2] > 1:
        with pytest.raises(hdg.InputError, match="surface in 3D"):
            hdg.read_mesh(path)
        return
    mesh = hdg.read_mesh(path)
    for i in range(data.GetNumberOfCells()):
        centre = np.reshape(data.GetCell(i).GetBounds(), (3, 2)).mean(axis=1)[: mesh.dim]
        assert mesh.cell_centres[mesh.cell_groups.find(i)[0]] == pytest.approx(centre)


def test_other_cells_are_refused(tmp_path):
    grid = vtk_grid(np.random.default_rng(0).random((10, 3)), [(15, range(10))])
    with pytest.raises(hdg.InputError, match=r"1 cell\(s\) of VTK type 15"):
        hdg.read_mesh(write_vtk(tmp_path / "a.vtu", grid))


@pytest.mark.parametrize("suffix", [".vtk", ".vtu", ".xmf"])
def test_hidden_cells_and_ghosts_are_left_out(tmp_path, suffix):
    x = [[i, j, 0] for i in range(5) for j in range(2)]
    cells = [(vtk.VTK_QUAD, np.array([0, 2, 3, 1]) + 2 * i) for i in range(4)]
    marks = np.array([1, 0, 16, 32], dtype=np.uint8)  # 16 only says that a cell is outermost
    grid = vtk_grid(x, cells, material=np.int32([1, 2, 3, 4]), vtkGhostType=marks)
    with pytest.warns(UserWarning, match="2 cell.* hidden"):
        mesh = hdg.read_mesh(write_vtk(tmp_path / f"a{suffix}", grid))
    assert sizes(mesh.cell_groups) == {"2": 1, "3": 1}
    assert mesh.cell_centres[:, 0].tolist() == [1.5, 2.5]


@pytest.mark.parametrize("suffix", [".vtk", ".vtu"])
def test_a_hidden_point_hides_its_cells(tmp_path, suffix):
    grid = vtk_grid([[0, 0, 0], [3, 0, 0], [0, 3, 0], [3, 3, 0]], [(5, [1, 3, 2]), (5, [0, 1, 2])])
    marks = numpy_to_vtk(np.uint8([0, 1, 0, 2]), deep=True)
    marks.SetName("vtkGhostType")
    grid.GetPointData().AddArray(marks)
    with pytest.warns(UserWarning, match="1 cell.* hidden"):
        mesh = hdg.read_mesh(write_vtk(tmp_path / f"a{suffix}", grid))
    assert mesh.cell_centres.tolist() == [pytest.approx([1, 1])]


def test_unequal_degrees_with_the_nodes_of_equal_ones_are_refused(tmp_path):
    x = [
        [0, 0, 0],
        [7, 0, 0],
        [7, 1, 0],
        [0, 1, 0],
        *([i, j, 0] for j in (0, 1) for i in range(1, 7)),
    ]
    grid = vtk_grid(
        x, [(vtk.VTK_LAGRANGE_QUADRILATERAL, range(16))], HigherOrderDegrees=[[7, 1, 0]]
    )
    grid.GetCellData().SetActiveAttribute("HigherOrderDegrees", 10)
    with pytest.raises(hdg.InputError, match="one degree in all directions"):
        hdg.read_mesh(write_vtk(tmp_path / "a.vtu", grid))
