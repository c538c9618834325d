"""What holds for all readers: files from meshio, files cut short, and missing packages."""

import subprocess
import sys
import warnings

import meshio
import numpy as np
import pytest
import vtk
from building import ROOT
from written import bent, sizes

import hdg_elasticity as hdg
from hdg_elasticity.formats.via_meshio import reader as via_meshio

CASES = ROOT / "tests/data/cases"
SUPPORTED = [".inp", ".med", ".exo", ".bdf", ".vtk", ".vtu", ".xdmf", ".mesh"]


def write_cubes(path, **options):
    mesh = hdg.structured_mesh("hex", 2)
    meshio.Mesh(mesh.points + 1, {"hexahedron": mesh.blocks[0].nodes}).write(path, **options)
    return path


@pytest.mark.parametrize("suffix", SUPPORTED)
def test_a_file_cut_short_is_refused_noted_or_whole(tmp_path, suffix, capfd):
    path = write_cubes(tmp_path / f"a{suffix}")
    whole, data = hdg.read_mesh(path), path.read_bytes()
    assert whole.n_cells == 8
    capfd.readouterr()
    for length in np.linspace(1, len(data) - 1, 40, dtype=int):
        if suffix == ".inp" and b"\n" in data[length - 1 : length + 1]:
            continue  # the format has no mark of its end
        path.write_bytes(data[:length])
        with warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)
            try:
                mesh = hdg.read_mesh(path)
            except (hdg.InputError, UserWarning):
                continue
        np.testing.assert_array_equal(mesh.cell_centres, whole.cell_centres)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("suffix", [".inp", ".med", ".exo", ".bdf", ".xdmf"])
def test_curved_cells_from_meshio(tmp_path, suffix):
    """It writes VTK's order of nodes even where the format has another."""
    x = bent(np.reshape(vtk.vtkQuadraticHexahedron().GetParametricCoords(), (-1, 3)), 3)
    cells = [("hexahedron20", [range(20)])] + [("quad8", [[0, 1, 2, 3, 8, 9, 10, 11]])] * (
        suffix == ".xdmf"
    )
    meshio.Mesh(x, cells).write(tmp_path / f"a{suffix}")
    meshio.Mesh(x, cells).write(tmp_path / "b.vtu")
    found, expected = (hdg.read_mesh(tmp_path / name) for name in (f"a{suffix}", "b.vtu"))
    np.testing.assert_allclose(*(m.points[m.blocks[0].nodes] for m in (found, expected)), atol=1e-9)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("suffix", [".inp", ".bdf", ".vtk", ".vtu", ".xdmf", ".mesh"])
def test_text_saved_on_windows(tmp_path, suffix, encoding):
    options = {"vt": {"binary": False}, "xd": {"data_format": "XML"}}.get(suffix[1:3], {})
    path = write_cubes(tmp_path / f"a{suffix}", **options)
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
    assert hdg.read_mesh(path).n_cells == 8


@pytest.mark.parametrize("suffix", [".msh", *SUPPORTED])
def test_a_file_of_another_kind_is_not_called_damaged(tmp_path, command, suffix):
    (tmp_path / f"a{suffix}").write_text("Dear reader,\nthis is a letter.\n")
    outcome = command("info", tmp_path / f"a{suffix}")
    outcome.assert_refused()
    assert "damaged" not in outcome.err.replace(str(tmp_path), "")


def forget(monkeypatch, package):
    for module in ("med.reader", "common.hdf5", "exodus.model"):
        monkeypatch.delitem(sys.modules, f"hdg_elasticity.formats.{module}", raising=False)
    monkeypatch.delitem(sys.modules, package, raising=False)


@pytest.mark.parametrize(("name", "package"), [("two.med", "h5py"), ("groups.exo", "netCDF4")])
def test_a_missing_package_names_the_extra(monkeypatch, name, package):
    forget(monkeypatch, package)
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(hdg.InputError, match=rf"pip install {package}.*\[formats\]"):
        hdg.read_mesh(CASES / "other" / name)


@pytest.mark.parametrize(
    ("name", "package", "fault"),
    [
        ("other/two.med", "h5py", "raise ValueError('numpy.dtype size changed')"),
        ("other/groups.exo", "netCDF4", "raise OSError('libhdf5.so: no such file')"),
        ("other/groups.exo", "netCDF4", "import a_library_that_it_needs"),
        ("specs/hyperslab_result.xmf", "h5py", "raise ValueError('numpy.dtype size changed')"),
        ("a.h5m", "h5py", "raise AttributeError('np.float_ was removed')"),
    ],
)
def test_a_broken_library_is_not_blamed_on_the_file(monkeypatch, tmp_path, name, package, fault):
    path = CASES / name
    if not path.exists():  # which meshio reads, in a process of its own
        path = tmp_path / name
        meshio.Mesh(np.eye(3), {"triangle": [[0, 1, 2]]}).write(path)
    (tmp_path / f"{package}.py").write_text(fault)
    forget(monkeypatch, package)
    monkeypatch.syspath_prepend(tmp_path)
    with warnings.catch_warnings(action="ignore"), pytest.raises(hdg.InputError) as refusal:
        hdg.read_mesh(path)
    assert f"need {package}, which fails to import" in str(refusal.value)
    assert "damaged" not in str(refusal.value)


def test_text_formats_load_no_heavy_library():
    script = (
        "import sys, hdg_elasticity as hdg\n"
        "for path in sys.argv[1:]: hdg.read_mesh(path)\n"
        "print(*{'scipy', 'meshio', 'h5py', 'netCDF4'} & set(sys.modules))"
    )
    names = ["thin-coating/coated.msh", "abaqus/collapsed.inp", "other/two_arrays.vtu"]
    command = [sys.executable, "-c", script, *(CASES / name for name in names)]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "\n"


@pytest.mark.parametrize(
    ("name", "array"), [("a.meshb", "medit:ref"), ("a.med", "cell_tags"), ("a.med", "material")]
)
def test_numbered_groups_from_meshio(tmp_path, name, array):
    mesh, references = hdg.structured_mesh("tri", 1), {array: [[3, 3, 3, 8]]}
    cells = {"triangle": mesh.blocks[0].nodes}
    meshio.Mesh(mesh.points, cells, cell_data=references).write(tmp_path / name)
    assert sizes(hdg.read_mesh(tmp_path / name).cell_groups) == {"3": 3, "8": 1}


def test_an_unchecked_format_and_its_sets(tmp_path):
    """FLAC3D's reader counts the members of a set through all blocks."""
    points = ["0 0 0", "1 0 0", "0 1 0", "0 0 1", "1 1 0", "0 0 -1", "1 -1 0"]
    text = "".join(f"G {i} {x}\n" for i, x in enumerate(points, 1))
    text += "Z P5 1 1 2 3 4 5\nZ T4 2 1 2 4 7\nZGROUP 'rock' SLOT 1\n2\n"
    (tmp_path / "a.f3grid").write_text(text, "utf-16")
    with pytest.warns(UserWarning, match="flac3d .* unchecked"):
        mesh = hdg.read_mesh(tmp_path / "a.f3grid")
    (rock,) = mesh.cell_groups.members.values()
    assert mesh.cell_centres[rock].tolist() == [[0.5, -0.25, 0.25]]


def test_sets_that_can_be_counted_in_two_ways_are_left_out():
    assert via_meshio.rows_of_sets({"a": [[1], [0]]}, [2, 5])["a"][1].tolist() == [0]
    assert via_meshio.rows_of_sets({"a": [None, [6]]}, [2, 5])["a"][1].tolist() == [4]
    with pytest.warns(UserWarning, match="sets a are left out"):
        assert via_meshio.rows_of_sets({"a": [None, [3]]}, [2, 5]) == {}


@pytest.mark.filterwarnings("ignore:.*unchecked")
def test_a_reader_that_would_loop_for_ever_is_stopped(tmp_path, monkeypatch):
    (tmp_path / "a.off").write_text("OFF\n")
    with pytest.raises(hdg.InputError, match="ends too early"):
        hdg.read_mesh(tmp_path / "a.off")
    monkeypatch.setattr(via_meshio, "SECONDS", 0)
    with pytest.raises(hdg.InputError, match="did not finish"):
        hdg.read_mesh(tmp_path / "a.off")
