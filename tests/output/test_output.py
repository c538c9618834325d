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


@pytest.mark.parametrize("degree", [1, 2, 4, "mixed"])
@pytest.mark.parametrize("family", FAMILIES)
def test_vtk_interpolates_our_fields_inside_cells(family, degree, tmp_path):
    mesh = distorted_mesh(family, 1 if family in ("tet", "pyramid") else 2)
    if degree == 2:
        mesh = curved(mesh)
        mesh = mesh.with_face_group("xmin", lambda x, *_: x < 0.09)
    if degree == "mixed":
        degree = 1 + np.arange(mesh.n_cells) // 2 % 3
    held = {"xmin": hdg.Displacement([0] * mesh.dim)}
    solution = hdg.solve(
        hdg.Problem(mesh, hdg.Material(1, 0.3), held, [1, "x", "y"][: mesh.dim]), degree
    )
    solution.save(tmp_path / "out.vtu")
    grid = read_with_vtk(tmp_path / "out.vtu")

    fields = {
        name: vtk_to_numpy(grid.GetPointData().GetArray(name))
        for name in ("displacement", "stress", "von_mises")
    }
    x, values = np.zeros((mesh.n_cells, 3)), {"displacement": [], "stress": []}
    for index in range(mesh.n_cells):
        cell = grid.GetCell(index)
        nodes = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
        weights = np.zeros(len(nodes))
        cell.EvaluateLocation(vtk.reference(0), [0.17, 0.29, 0.23], x[index], weights)
        for name, found in values.items():
            found.append(weights @ fields[name][nodes])
    x, components = x[:, : mesh.dim], [0, 1, 3] if mesh.dim == 2 else [0, 1, 2, 3, 5, 4]
    np.testing.assert_allclose(
        np.array(values["displacement"])[:, : mesh.dim], solution.displacement(x), atol=1e-9
    )
    np.testing.assert_allclose(
        np.array(values["stress"])[:, components], solution.stress(x), atol=1e-9
    )
    assert fields["von_mises"].min() >= 0
    estimates = vtk_to_numpy(grid.GetCellData().GetArray("error_estimate"))
    np.testing.assert_allclose(estimates, solution.cell_error_estimates)
    assert (vtk_to_numpy(grid.GetCellData().GetArray("degree")) == degree).all()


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
