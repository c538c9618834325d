import meshio
import numpy as np
import pytest
import vtk
from building import FAMILIES, cantilever, curved
from matplotlib.figure import Figure
from vtk.util.numpy_support import vtk_to_numpy

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh


def read_with_vtk(path):
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def loaded(mesh):
    held = {"xmin": hdg.Displacement([0] * mesh.dim)}
    return hdg.Problem(mesh, hdg.Material(1, 0.3), held, [1, "x", "y"][: mesh.dim])


def misfits(solution, grid, dim):
    """Of the displacement and the stress, as VTK interpolates them inside each cell."""
    values = {"displacement": [], "stress": []}
    x = np.zeros((grid.GetNumberOfCells(), 3))
    for index in range(len(x)):
        cell = grid.GetCell(index)
        nodes = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
        weights = np.zeros(len(nodes))
        cell.EvaluateLocation(vtk.reference(0), [0.17, 0.29, 0.23], x[index], weights)
        for name, found in values.items():
            found.append(weights @ vtk_to_numpy(grid.GetPointData().GetArray(name))[nodes])
    x, components = x[:, :dim], [0, 1, 3] if dim == 2 else [0, 1, 2, 3, 5, 4]
    return (
        np.abs(np.array(values["displacement"])[:, :dim] - solution.displacement(x)).max(),
        np.abs(np.array(values["stress"])[:, components] - solution.stress(x)).max(),
    )


@pytest.mark.parametrize("degree", [1, 2, 4, "mixed"])
@pytest.mark.parametrize("family", FAMILIES)
def test_vtk_interpolates_our_fields_inside_cells(family, degree, tmp_path):
    mesh = distorted_mesh(family, 1 if family in ("tet", "pyramid") else 2)
    if degree == 2:
        mesh = curved(mesh)
        mesh = mesh.with_face_group("xmin", lambda x, *_: x < 0.09)
    if degree == "mixed":
        degree = 1 + np.arange(mesh.n_cells) // 2 % 3
    solution = hdg.solve(loaded(mesh), degree)
    solution.save(tmp_path / "out.vtu")
    grid = read_with_vtk(tmp_path / "out.vtu")

    assert max(misfits(solution, grid, mesh.dim)) < 1e-9
    assert vtk_to_numpy(grid.GetPointData().GetArray("von_mises")).min() >= 0
    estimates = vtk_to_numpy(grid.GetCellData().GetArray("error_estimate"))
    np.testing.assert_allclose(estimates, solution.cell_error_estimates)
    assert (vtk_to_numpy(grid.GetCellData().GetArray("degree")) == degree).all()


@pytest.mark.parametrize("options", [{"method": "hdg-plus"}, {"space": "complete"}])
@pytest.mark.parametrize("family", ["quad", "hex", "prism", "pyramid"])
def test_polynomials_in_x_are_exact_on_curved_cells(family, options, tmp_path):
    mesh = curved(hdg.structured_mesh(family, 2 if family == "quad" else 1))
    solution = hdg.solve(loaded(mesh.with_face_group("xmin", lambda x, *_: x < 0.09)), 2, **options)
    solution.save(tmp_path / "out.vtu")
    assert max(misfits(solution, read_with_vtk(tmp_path / "out.vtu"), mesh.dim)) < 1e-9


def test_only_curved_cells_get_more_nodes(tmp_path):
    x = np.array([[i / 2 + j / 20, j / 2] for j in range(3) for i in range(5)])
    x[9, 0] += 0.1
    nodes = np.array([0, 2, 12, 10, 1, 7, 11, 5, 6])
    mesh = hdg.mesh_from_arrays(x, {"quadrilateral": [nodes, nodes + 2]})
    mesh = mesh.with_face_group("xmin", lambda x, y: x < 0.2)
    solution = hdg.solve(loaded(mesh), 2, method="hdg-plus")
    solution.save(tmp_path / "out.vtu")
    grid = read_with_vtk(tmp_path / "out.vtu")
    assert [grid.GetCell(i).GetNumberOfPoints() for i in range(2)] == [16, 49]
    assert max(misfits(solution, grid, 2)) < 1e-9


def test_the_file_marks_its_vectors_and_names_its_materials(tmp_path):
    name = 'Stähl <"a" & b>'
    mesh = hdg.structured_mesh("quad", 2).with_cell_group(name, lambda x, y: x > 0.5)
    materials = {"all": hdg.Material(1, 0.3), name: hdg.Material(2, 0.3)}
    hdg.solve(cantilever(mesh, materials)).save(tmp_path / "out.vtu")
    grid = read_with_vtk(tmp_path / "out.vtu")
    assert grid.GetPointData().GetVectors().GetName() == "displacement"
    numbers = vtk_to_numpy(grid.GetCellData().GetArray("material"))
    is_named = numbers == grid.GetFieldData().GetArray(name).GetValue(0)
    assert (is_named == (mesh.cell_centres[:, 0] > 0.5)).all()
    assert meshio.read(tmp_path / "out.vtu").field_data == {"all": 0, name: 1}


@pytest.mark.parametrize("family", ["tet", "hex", "prism", "pyramid"])
def test_volumes_are_positive_in_vtk(family, tmp_path):
    hdg.solve(cantilever(hdg.structured_mesh(family, 2))).save(tmp_path / "out.vtu")
    measure = vtk.vtkCellSizeFilter()
    measure.SetInputData(read_with_vtk(tmp_path / "out.vtu"))
    measure.Update()
    volumes = vtk_to_numpy(measure.GetOutput().GetCellData().GetArray("Volume"))
    np.testing.assert_allclose(volumes, 1 / len(volumes))


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def fail_halfway(path, mesh):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "out.vtu").write_text("old")
    monkeypatch.setattr(meshio.vtu, "write", fail_halfway)
    with pytest.raises(hdg.InputError, match="No space"):
        hdg.solve(cantilever(hdg.structured_mesh("tri", 1))).save(tmp_path / "out.vtu")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.vtu", "old")]


@pytest.mark.parametrize("family", FAMILIES)
def test_plots_show_the_range_of_the_field(family):
    mesh = hdg.structured_mesh(family, 2)
    _, solution = hdg.verify("patch", mesh, 1)
    ax = solution.plot("u1", Figure().add_subplot())
    at_vertices = solution.displacement(mesh.points)[:, 0]
    assert ax.collections[0].get_clim() == pytest.approx((at_vertices.min(), at_vertices.max()))
    with pytest.raises(hdg.InputError, match="von_mises"):
        solution.plot("temperature", ax)
