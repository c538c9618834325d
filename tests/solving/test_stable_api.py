"""What programs written against a release rely on. The numbers are those of version 0.1.0."""

import re
from inspect import Parameter, signature
from operator import attrgetter
from types import SimpleNamespace

import meshio
import numpy as np
import pytest
from matplotlib.figure import Figure

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.writer import write_msh
from hdg_elasticity.policy.accuracy.result import Result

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
SIGNATURES = """\
Anisotropic(stiffness, *, angle=None, axes=None, density=None, expansion=None)
Discretisation.cell(self, index)
Discretisation.matrix(self, other=None)
Discretisation.right_side(self, other=None)
Discretisation.solution(self, x, other=None)
Discretisation.solve(self, other=None, *, start=None, error=1e-4, residual=None)
Discretisation.solve_for(self, right_side, *, error=1e-4, residual=None)
discretise(problem, degree=2, *, tau=None, method="voigt", space="nodal", postprocess="trace",
    solver="auto", progress=True)
Displacement(value)
Force(value=None, moment=None, at=None)
Geometry(path, *, unit="mm", parameters=None, vertices=(), time_limit=600.0)
Geometry.mesh(self, order=3, size=None)
Manufactured(displacement, material=hdg.Material(1, 0.25), traction_on=(), cache=None,
    temperature=None)
Material(young, poisson, density=None, expansion=None)
Mesh.with_cell_group(self, name, where)
Mesh.with_face_group(self, name, where)
mesh_from_arrays(points, cells, *, merge_nodes=False)
Note(code, text, at=None)
Orthotropic(*, young_1, young_2, shear_12, poisson_pull1_shrink2=None, poisson_pull2_shrink1=None,
    young_3=None, shear_13=None, shear_23=None, poisson_pull1_shrink3=None,
    poisson_pull3_shrink1=None, poisson_pull2_shrink3=None, poisson_pull3_shrink2=None,
    angle=None, axes=None, density=None, expansion=None)
plot_setup(problem, probes=None, *, view=None, show_mesh=False)
Pressure(value)
Problem(mesh, materials, boundaries, body_force=None, plane=None, gravity=None, *, thickness=None,
    temperature=None, free=False)
read_mesh(path, *, merge_nodes=False)
Result.plot_history(self)
Result.save_mesh(self, path)
Result.save_report(self, path, *, units=None)
Slide()
Solution.along(self, start, end, points=101)
Solution.cell(self, index)
Solution.displacement(self, points)
Solution.plot(self, quantity="von_mises", ax=None, *, deformed=False, view=None, limits=None,
    show_mesh=False)
Solution.principal_stresses(self, points)
Solution.save(self, path)
Solution.stress(self, points)
Solution.von_mises(self, points)
solve(problem, degree=2, *, tau=None, method="voigt", postprocess="trace", solver="auto",
    progress=True, tolerance=None, max_degree=None, space="nodal")
solve_to_accuracy(problem, accuracy=0.01, *, geometry=None, probes=None, mesh_size=None,
    degree=None, max_degree=None, tau=None, method="hdg-plus", space="nodal", postprocess="trace",
    solver="auto", time_limit=600.0, max_rounds=12, progress=True)
structured_mesh(family, n)
Symmetry()
Traction(value)
verify(problem, mesh, degree, *, tau=None, young=None, poisson=None, plane=None, method="voigt",
    solver="auto", postprocess="trace", tolerance=None, max_degree=None, progress=True,
    space="nodal")
with_group(mesh, name, *, faces=None, faces_at=None, cells=None, edges=None, points=None,
    point=None)
"""


@pytest.mark.parametrize("pinned", re.split(r"\n(?=\w)", SIGNATURES), ids=lambda s: s.split("(")[0])
def test_arguments_keep_their_places_and_defaults(pinned):
    """New ones need a default, and a place after these."""
    name, arguments = pinned.strip()[:-1].split("(", 1)
    old = signature(eval(f"(lambda {arguments}: None)")).parameters
    function = attrgetter(name)(SimpleNamespace(Result=Result) if "Result" in name else hdg)
    new = signature(function).parameters
    by_place = [key for key, own in old.items() if own.kind is not Parameter.KEYWORD_ONLY]
    assert (
        list(signature(function).bind(*by_place, **_required(old)).arguments)[: len(by_place)]
        == by_place
    )
    assert all(new[key].kind is not Parameter.POSITIONAL_ONLY for key in old)
    defaults = {key: own.default for key, own in old.items() if own.default is not own.empty}
    assert {key: new[key].default for key in defaults} == defaults


def _required(parameters):
    keywords = (own for own in parameters.values() if own.kind is Parameter.KEYWORD_ONLY)
    return {own.name: None for own in keywords if own.default is own.empty}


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
