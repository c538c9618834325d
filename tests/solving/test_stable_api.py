"""What programs written against version 0.1.0 rely on. The numbers are that version's."""

from inspect import Parameter, signature

import meshio
import numpy as np
import pytest
from matplotlib.figure import Figure

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.writer import write_msh

CASE = """\
mesh: square.msh
degree: 3
plane: stress
method: voigt
tau: 5
postprocess: curl
solver: direct
materials:
  all: {young: 2, poisson: 0.3}
boundaries:
  xmin: {displacement: [0, "y / 10"]}
  ymin: {symmetry: true}
  xmax: {traction: [1, "-y"]}
  ymax: {pressure: 0.5}
body_force: [0.2, -1]
probes:
  tip: [0.9, 0.7]
"""
TIP = {
    "displacement": [0.66624389574434, -0.93476336625461],
    "stress": [0.93381484502123, -1.77654970206936, -0.58464121206945],
    "von_mises": 2.59085382334961,
}
ESTIMATE, REACTION = 2.08432499339e-3, [-1.2, 0.60475455766053]
SOLVE_DEFAULTS = {"tau": None, "method": "voigt", "solver": "auto"}


@pytest.mark.parametrize(
    ("function", "positional", "defaults"),
    [
        (hdg.read_mesh, "path", {}),
        (hdg.structured_mesh, "family n", {}),
        (hdg.mesh_from_arrays, "points cells", {}),
        (hdg.Mesh.with_face_group, "self name where", {}),
        (hdg.Mesh.with_cell_group, "self name where", {}),
        (hdg.Material, "young poisson", {}),
        (hdg.Displacement, "value", {}),
        (hdg.Traction, "value", {}),
        (hdg.Pressure, "value", {}),
        (hdg.Symmetry, "", {}),
        (hdg.Problem, "mesh materials boundaries body_force plane", {"body_force": None}),
        (hdg.solve, "problem degree", SOLVE_DEFAULTS),
        (hdg.solve, "problem degree", {"degree": 2, "postprocess": "trace", "progress": True}),
        (hdg.verify, "problem mesh degree", SOLVE_DEFAULTS),
        (hdg.verify, "problem mesh degree", dict.fromkeys(["young", "poisson", "plane"])),
        (hdg.Solution.displacement, "self points", {}),
        (hdg.Solution.stress, "self points", {}),
        (hdg.Solution.von_mises, "self points", {}),
        (hdg.Solution.save, "self path", {}),
        (hdg.Solution.plot, "self quantity ax", {"quantity": "von_mises", "ax": None}),
    ],
)
def test_arguments_keep_their_places_and_defaults(function, positional, defaults):
    parameters, names = signature(function).parameters, positional.split()
    assert list(signature(function).bind(*names).arguments) == names
    assert all(parameters[name].kind is Parameter.POSITIONAL_OR_KEYWORD for name in names)
    assert {name: parameters[name].default for name in defaults} == defaults


@pytest.fixture
def folder(tmp_path):
    write_msh(tmp_path / "square.msh", hdg.structured_mesh("tri", 2))
    (tmp_path / "case.yaml").write_text(CASE, encoding="utf-8")
    return tmp_path


def test_a_program_gives_the_same_numbers(folder):
    mesh = hdg.read_mesh(folder / "square.msh")
    assert (mesh.dim, mesh.n_cells, len(mesh.points), len(mesh.cell_centres)) == (2, 16, 13, 16)
    boundaries = {
        "xmin": hdg.Displacement([0, "y / 10"]),
        "ymin": hdg.Symmetry(),
        "xmax": hdg.Traction(lambda x, y: (1, -y)),
        "ymax": hdg.Pressure(0.5),
    }
    problem = hdg.Problem(mesh, hdg.Material(2, 0.3), boundaries, [0.2, -1], "stress")
    solution = hdg.solve(problem, 3, tau=5, postprocess="curl", solver="direct")
    for name, expected in TIP.items():
        np.testing.assert_allclose(getattr(solution, name)([0.9, 0.7]), expected, rtol=1e-10)
    np.testing.assert_allclose(solution.reactions["xmin"], REACTION)
    np.testing.assert_allclose(
        [solution.loads["xmax"], solution.body_force], [[1, -0.5], [0.2, -1]]
    )
    assert solution.error_estimate == pytest.approx(ESTIMATE)
    assert np.linalg.norm(solution.cell_error_estimates) == pytest.approx(ESTIMATE)
    assert (solution.trace_dofs, solution.solver, solution.iterations) == (208, "direct", 0)
    assert set(solution.seconds) >= {"geometry", "local problems", "trace solve", "post-process"}
    ax = Figure().add_subplot()
    assert solution.plot("s12", ax) is ax
    assert issubclass(hdg.InputError, ValueError)
    assert issubclass(hdg.SolverError, Exception)


def test_a_case_file_gives_the_same_numbers(command, folder):
    report = command("solve", folder / "case.yaml", "--output", folder / "a.vtu", "--json").json()
    for name, expected in TIP.items():
        assert report["probes"]["tip"][name] == pytest.approx(expected, rel=1e-10)
    assert report["reactions"]["xmin"] == pytest.approx(REACTION)
    assert report["loads"]["xmax"] + report["body_force"] == pytest.approx([1, -0.5, 0.2, -1])
    assert report["error_estimate"] == pytest.approx(ESTIMATE)
    assert set(report) >= {"cells", "trace_dofs", "solver", "iterations", "seconds"}
    grid = meshio.read(folder / "a.vtu")
    assert set(grid.point_data) >= {"displacement", "stress", "von_mises"}
    assert set(grid.cell_data) >= {"error_estimate", "material"}


def test_info_and_verify_keep_their_keys(command, folder):
    of_info = (
        "dimension cells cell_types curved faces boundary_faces lower_corner upper_corner "
        "cell_groups face_groups"
    )
    info = command("info", folder / "square.msh", "--json").json()
    assert set(info) >= set(of_info.split())
    assert info["face_groups"]["xmin"].items() >= {"number": 2, "faces": 2, "interior": 0}.items()
    of_verify = (
        "problem method degree tau young poisson plane cells trace_dofs norm_u norm_L error_u "
        "error_L error_stress error_ustar_moment error_ustar_curl error_ustar_trace "
        "estimate_moment estimate_curl estimate_trace solver iterations seconds"
    )
    report = command("verify", "smooth2d", "--family=tri", "--n=2", "--degree=1", "--json").json()
    assert set(report) >= set(of_verify.split())
    assert report["error_ustar_trace"] == pytest.approx(1.96825803453e-4, rel=1e-9)
