"""Studies that compare: continuous elements, forms of τ, degree 0, and what a solve costs."""

import numpy as np
import pytest
import skfem
from building import ROOT
from skfem.models.elasticity import linear_elasticity
from studying import planned, tables_of

import hdg_elasticity as hdg
from hdg_elasticity.exact.verification import material_of, posed_exactly
from hdg_study.figures.own.errors import errors as errors_figure
from hdg_study.figures.own.probes import probes as probes_figure
from hdg_study.meshes.build import generated_mesh
from hdg_study.solves.continuous.solve import solve_continuous

SMOOTH = "problem: smooth2d, families: [tri]"
WOOD = hdg.Anisotropic([[9, 2, 1], [2, 3, 0.5], [1, 0.5, 1.2]], expansion=0.3)


def continuous(problem, mesh, degree, plane=None):
    return solve_continuous(*posed_exactly(problem, mesh, material_of(problem), plane), degree)


def study(folder, grid):
    """Its tables, and a function that draws it."""
    text = f"studies: {{s: {{{grid}}}}}"
    tables, own = tables_of(folder, text), planned(folder, text).studies["s"]
    errors = [folder / "results/studies/s/errors.csv"]
    return tables, lambda: errors_figure(errors, own.vary, ["trace"], own.axes, own.record)


@pytest.mark.parametrize(
    ("family", "degree"),
    [
        *(("distorted-tri", degree) for degree in (1, 2, 3, 4)),
        *(("delaunay-quad", degree) for degree in (1, 2, 3, 6)),
        *((family, degree) for family in ("distorted-tet", "hex") for degree in (1, 2)),
        ("prism-crossed", 1),
    ],
)
def test_continuous_elements_hold_a_polynomial_of_their_degree_and_no_higher(family, degree):
    mesh = generated_mesh(family, 2)

    def error(k):
        u = [f"(x + 2*y - 1)^{k}", f"(3*x - y)^{k} + y", f"(x - y + 2*z)^{k}"][: mesh.dim]
        if mesh.dim == 2:
            problem = hdg.Manufactured(
                u, WOOD, ["xmax", "ymin"], temperature=f"(x + y)^{degree - 1}"
            )
        else:
            problem = hdg.Manufactured(u, hdg.Material(2, 0.3), ["xmax", "zmin"])
        report = continuous(problem, mesh, degree, "stress" if mesh.dim == 2 else None).norms()
        return max(report["error_u"] / report["norm_u"], report["error_L"] / report["norm_L"])

    assert error(degree) < 1e-10
    assert error(degree + 1) > 1e-7


def test_continuous_elements_have_the_matrix_of_scikit_fem():
    mesh = generated_mesh("distorted-tri", 3)
    theirs = skfem.MeshTri(mesh.points.T.copy(), mesh.blocks[0].corners.T.copy())
    basis = skfem.Basis(theirs, skfem.ElementVector(skfem.ElementTriP3()))
    whole = linear_elasticity(*material_of("incompressible").lame("strain")).assemble(basis)
    matrix = skfem.condense(whole, D=basis.get_dofs(), expand=False)
    spectra = [
        np.linalg.eigvalsh(own.toarray())
        for own in (matrix, continuous("incompressible", mesh, 3).matrix)
    ]
    assert spectra[1] == pytest.approx(spectra[0], rel=1e-7)


def test_continuous_elements_are_solved_once_for_all_tau_and_p1_is_their_first(tmp_path):
    grid = "problem: incompressible, families: [tri-diagonal], levels: [2, 3], degrees: [1]"
    tables, _ = study(tmp_path, f"{grid}, tau: [3, 9], methods: [continuous, continuous-p1]")
    new, old = (tables["errors"].query("method == @m") for m in ("continuous", "continuous-p1"))
    assert (list(new.trace_dofs), len(old)) == ([2 * 3**2, 2 * 7**2], 4)
    assert list(new.error_L) == pytest.approx(list(old.error_L[old.tau == 9]))
    assert new.tau.isna().all()
    assert (new.seconds > 0).all()


def test_forms_of_tau_and_degree_0_give_the_independent_values(tmp_path):
    taus = "[3, 3/h, christoffel, {normal: 3/h, tangential: 3/h}]"
    tables, _ = study(tmp_path, f"{SMOOTH}, levels: [3, 4], degrees: [0, 1], tau: {taus}")
    errors = tables["errors"].set_index(["degree", "n", "tau_form"]).sort_index()
    found = [errors.error_u[1, 8, form] for form in ("3/h", "{normal: 3/h, tangential: 3/h}")]
    found += [errors.error_u[1, 8, "christoffel"], errors.error_u[0, 16, ""]]
    assert found == pytest.approx([2.629173e-05] * 2 + [6.643029e-05, 3.432060e-04], rel=1e-3)
    assert list(errors.tau.dropna().items()) == [((k, n, ""), 3) for k in (0, 1) for n in (8, 16)]
    assert errors.error_ustar_trace[0].isna().all()
    assert len(tables["rates"].query("quantity == 'error_L'")) == 8


def test_methods_and_tau_share_their_axes_and_differ_in_grey(tmp_path):
    grid = "levels: [1, 2, 3], degrees: [1], tau: [1, 3, 10, 3/h], methods: [voigt, continuous]"
    tables, draw = study(tmp_path, f"{SMOOTH}, {grid}, axis: [h, unknowns]")
    figure = draw()
    assert [len(ax.lines) for ax in figure.axes] == [5] * 6
    assert len({(line.get_marker(), line.get_linestyle()) for line in figure.axes[0].lines}) == 5
    names = [text.get_text() for text in figure.legends[0].get_texts()]
    by_h, by_unknowns = (dict(zip(names, figure.axes[i].lines, strict=True)) for i in (1, 4))
    rate = tables["rates"].query("finest and quantity == 'error_L' and tau == 10").rate.item()
    assert by_h["voigt, τ = 10"].get_label() == f"{rate:.2f}"
    x, y = np.log(by_unknowns["continuous"].get_xydata()[-2:]).T
    assert list(np.exp(x)) == pytest.approx([2 * (25 + 3), 2 * (113 + 7)])
    assert by_unknowns["continuous"].get_label() == f"−{-np.diff(y)[0] / np.diff(x)[0]:.2f}"


def test_the_latex_table_has_each_rate_beside_its_error(tmp_path):
    tables, _ = study(tmp_path, f"{SMOOTH}, levels: [1, 2], degrees: [2]")
    u, stress = (tables["rates"].query("quantity == @q").iloc[0] for q in ("error_u", "error_L"))
    cells = [f"{own.error_fine:.2e} & {own.rate:.2f}" for own in (u, stress)]
    text = (tmp_path / "results/studies/s/tables.tex").read_text()
    assert f"2 & 2 & 552 & {cells[0]} & {cells[1]} &" in text
    assert f"2 & 1 & 132 & {u.error_coarse:.2e} &  & " in text


def test_a_study_records_the_condition_and_the_iterations(tmp_path):
    grid = "levels: [1, 2], degrees: [1], methods: [voigt, continuous]"
    tables, draw = study(tmp_path, f"{SMOOTH}, {grid}, record: [condition, iterations]")
    errors, expected = tables["errors"], []
    for row in errors.itertuples():
        mesh = hdg.structured_mesh("tri", row.n)
        _, problem = posed_exactly("smooth2d", mesh, material_of("smooth2d"), None)
        ours = hdg.discretise(problem, 1).matrix()
        matrix = ours if row.method == "voigt" else continuous("smooth2d", mesh, 1).matrix
        expected.append(np.linalg.cond(matrix.toarray()))
    assert list(errors.condition) == pytest.approx(expected, rel=1e-3)
    assert list(errors.iterations > 0) == list(errors.method == "voigt")
    assert [len(ax.lines) for ax in draw().axes[3:]] == [2, 1, 0]
    assert f"{expected[-1]:.2e}" in (tmp_path / "results/studies/s/tables.tex").read_text()


def test_a_case_file_takes_forms_of_tau_and_degree_0(tmp_path):
    (tmp_path / "bar.yaml").write_text(
        "degree: 3\nmaterials: {all: {young: 4, poisson: 0.25}}\ntau: 5/h\n"
        "boundaries: {xmin: {displacement: [0, 0]}, xmax: {traction: [2, 1]}}"
    )
    grid = "case: bar.yaml, families: [quad], levels: [1], record: [condition]"
    own = study(tmp_path, f"{grid}, degrees: [0, 1]")[0]["probes"]
    assert set(zip(own.trace_dofs, own.tau_form, strict=True)) == {(20, "5/h"), (40, "5/h")}
    given = study(tmp_path, f"{grid}, degrees: [1], tau: [5/h, 2, christoffel]")[0]["probes"]
    energies = given.query("quantity == 'strain_energy'").set_index("tau_form").value
    assert energies.nunique() == 3
    assert energies["5/h"] in set(own.value)
    assert (given.condition > 1).all()
    files = [tmp_path / f"results/studies/s/{name}.csv" for name in ("probes", "limits")]
    ticks = probes_figure(files, "tau").axes[0].get_xticklabels()
    assert {tick.get_text() for tick in ticks} == {"2", "5/h", "christoffel"}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("families: [tri], degrees: [5], methods: [continuous]", "degrees 1 to 4, not 5"),
        ("families: [quad], degrees: [0], methods: [continuous]", "not 0"),
        ("families: [quad], degrees: [0], methods: [hdg-plus]", "only voigt has degree 0"),
        ("families: [quad], degrees: [1], tau: [3/x]", "studies.s.tau: .*x"),
        ("families: [quad], degrees: [1], tau: [1-3]", "neither a number nor an expression"),
        ("families: [quad], degrees: [1], tau: [{normal: 3}]", "tangential"),
        ("families: [quad], degrees: [1, 2], vary: degree, axis: h", "has no axis h"),
        ("families: [quad], degrees: [1], record: [spectrum]", "condition"),
    ],
)
def test_what_cannot_be_compared_is_refused_before_any_job(tmp_path, keys, message):
    with pytest.raises(hdg.InputError, match=message):
        planned(tmp_path, f"studies: {{s: {{problem: smooth2d, levels: [1, 2], {keys}}}}}")


def test_the_example_plans_its_two_studies(tmp_path):
    plan = planned(tmp_path, (ROOT / "examples/studies/compare.yaml").read_text(encoding="utf-8"))
    assert [len(own.cases) for own in plan.studies.values()] == [9 * 2 * 6, 9 * 2 * 5]
