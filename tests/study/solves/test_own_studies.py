import re
from dataclasses import replace

import numpy as np
import pytest
from building import ROOT
from studying import planned, tables_of

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.writer import write_msh
from hdg_study.figures.own.errors import errors as errors_figure
from hdg_study.figures.own.probes import probes as probes_figure
from hdg_study.meshes.geo import mesh_geo
from hdg_study.tables.study_files import unrefined

EXAMPLES = ROOT / "examples/studies"
WAVE = "displacement: ['sin(2*x) * exp(y)', x^2 * y]"
BAR = """
degree: 1
plane: stress
materials: {all: {young: 4, poisson: 0.25}}
boundaries: {xmin: {displacement: [0, null]}, ymin: {symmetry: true}, xmax: {traction: [2, 0]}}
"""


def finest(tables, quantity):
    return tables["rates"].query("finest and quantity == @quantity")


@pytest.mark.parametrize(
    "material",
    [
        "young: 210e9, poisson: 0.3, plane: stress",
        "stiffness: [[9, 2, 1], [2, 3, 0.5], [1, 0.5, 1.2]], angle: 20, plane: stress",
    ],
)
def test_a_formula_converges_on_files_in_any_unit(tmp_path, material):
    for n in (4, 8):
        mesh = hdg.structured_mesh("tri", n)
        write_msh(tmp_path / f"{n}.msh", replace(mesh, points=mesh.points * [0.5, 0.4]))
    tables = tables_of(
        tmp_path,
        f"problems: {{wave: {{{WAVE}, traction_on: [xmax], {material}}}}}\n"
        "meshes: {box: {files: [4.msh, 8.msh]}}\n"
        "studies: {mine: {problem: wave, families: [box], degrees: [2]}}",
    )
    errors = tables["errors"]
    assert list(errors.tau) == pytest.approx(list(3 * errors.young / 0.5))
    assert list(errors.h) == pytest.approx([(0.2 / 64) ** 0.5, (0.2 / 256) ** 0.5])
    assert not errors.warnings.any()
    for quantity in ("error_u", "error_stress"):
        assert finest(tables, quantity).rate.item() == pytest.approx(3, abs=0.1)
    figure = errors_figure([tmp_path / "results/studies/mine/errors.csv"], "mesh", ["trace"])
    assert figure.axes[0].get_legend_handles_labels()[1] == [
        f"$k$ = 2: slope {finest(tables, 'error_u').rate.item():.2f}"
    ]


@pytest.mark.parametrize(
    ("grid", "x", "points"),
    [
        ("degrees: [1, 2, 3]", "degree", [1, 2, 3]),
        ("degrees: [1], relative_tau: [1, 10], young: 5", "tau", [5, 50]),
    ],
)
def test_the_figure_follows_what_varies(tmp_path, grid, x, points):
    text = f"studies: {{s: {{problem: smooth2d, families: [quad], levels: [1], {grid}}}}}"
    errors = tables_of(tmp_path, text)["errors"]
    assert planned(tmp_path, text).studies["s"].vary == x
    figure = errors_figure([tmp_path / "results/studies/s/errors.csv"], x, ["trace"])
    assert figure.axes[1].lines[0].get_xydata().tolist() == [
        list(pair) for pair in zip(points, errors.error_L, strict=True)
    ]


def test_the_l_shape_has_the_reduced_rates(needs_gmsh, tmp_path):
    text = (EXAMPLES / "l_shape.yaml").read_text(encoding="utf-8")
    text = text.replace("geo: ", f"geo: {EXAMPLES}/").replace("[2, 3, 4, 5]", "[4, 5]")
    tables = tables_of(tmp_path, text.replace("degrees: [2, 3]", "degrees: [3]"))
    alpha = 0.5444837
    assert np.sin(1.5 * np.pi * alpha) == pytest.approx(alpha)
    assert list(finest(tables, "error_L").rate) == pytest.approx([alpha] * 2, abs=0.05)
    assert list(finest(tables, "error_u").rate) == pytest.approx([2 * alpha] * 2, abs=0.05)


def test_the_wave_example_plans_only_its_own_jobs(tmp_path):
    plan = planned(tmp_path, (EXAMPLES / "wave.yaml").read_text(encoding="utf-8"))
    assert [len(job.cases) for job in plan.jobs.values()] == [24]


def test_the_limit_of_a_curved_pipe_holds_the_exact_stress(needs_gmsh, tmp_path):
    tables = tables_of(
        tmp_path,
        f"meshes: {{pipe: {{geo: {EXAMPLES}/pipe.geo, numbers: {{order: 2}}}}}}\n"
        f"studies: {{s: {{case: {ROOT}/examples/ring.yaml, families: [pipe], levels: [1, 2, 3],"
        " degrees: [2]}}",
    )
    hoop = tables["limits"].set_index("quantity").loc["s22"]
    assert abs(hoop.extrapolated - (1 + 4 / 1.002**2) / 3) < hoop.uncertainty < 0.03
    assert set(tables["probes"].degree) == {2}


@pytest.mark.parametrize("probe", ["=A1", "NA", "a$_$ & b"])
def test_probes_keep_their_names_and_exact_values(tmp_path, probe):
    (tmp_path / "bar.yaml").write_text(f"{BAR}probes: {{'{probe}': [1, 0.5]}}")
    tables = tables_of(
        tmp_path, "studies: {s: {case: bar.yaml, families: [quad], levels: [1, 2, 3]}}"
    )
    limits, folder = tables["limits"], tmp_path / "results/studies/s"
    expected = {"u1": 0.5, "u2": -0.0625, "s11": 2, "s22": 0, "s12": 0, "von_mises": 2}
    assert dict(zip(limits.quantity, limits.extrapolated, strict=True)) == pytest.approx(expected)
    assert (set(limits.probe), set(limits.status)) == ({probe}, {"settled"})
    assert ",=" not in (folder / "probes.csv").read_text()
    assert "$_$ &" not in (folder / "tables.tex").read_text()
    figure = probes_figure([folder / "probes.csv", folder / "limits.csv"], "mesh")
    figure.draw_without_rendering()
    assert len(figure.axes) == 4


def test_a_clamped_corner_does_not_converge_as_the_degree_rises(tmp_path):
    write_msh(tmp_path / "square.msh", hdg.structured_mesh("quad", 4))
    (tmp_path / "beam.yaml").write_text(
        "mesh: square.msh\ntolerance: 1e-3\nmaterials: {all: {young: 1, poisson: 0.4}}\n"
        "boundaries: {xmin: {displacement: [0, 0]}, ymax: {pressure: 1}}\n"
        "probes: {corner: [0, 1], inside: [0.6, 0.4]}"
    )
    tables = tables_of(tmp_path, "studies: {s: {case: beam.yaml, degrees: [2, 3, 4, 5]}}")
    status = tables["limits"].set_index(["probe", "quantity"]).status
    assert status["corner", "von_mises"] == status["corner", "s12"] == "does not converge"
    assert status["inside", "u2"].startswith("converges")
    assert sorted(set(tables["probes"].trace_dofs)) == [36 * 2 * (k + 1) for k in (2, 3, 4, 5)]


def test_a_case_without_probes_gives_its_energy(tmp_path):
    (tmp_path / "bar.yaml").write_text(BAR)
    text = "studies: {s: {case: bar.yaml, families: [tri], levels: [1], relative_tau: [1, 5]}}"
    probes = tables_of(tmp_path, text)["probes"].query("quantity == 'strain_energy'")
    assert probes[["tau", "value"]].to_numpy() == pytest.approx(np.array([[4, 0.5], [20, 0.5]]))


def test_a_script_that_ignores_n_gives_a_warning_and_no_limit(needs_gmsh, tmp_path):
    text = re.sub(r"\bn\b", "m", (EXAMPLES / "pipe.geo").read_text(encoding="utf-8"))
    (tmp_path / "a.geo").write_text(f"m = 1;\n{text}", encoding="utf-16")
    tables = tables_of(
        tmp_path,
        "meshes: {a: {geo: a.geo}}\n"
        f"studies: {{s: {{case: {ROOT}/examples/ring.yaml, families: [a], levels: [1, 2, 3]}}}}",
    )
    assert set(tables["limits"].status) == {"needs three solves"}
    assert "1 and 2 and 3 of a have 4 cells" in unrefined(tables["probes"].to_dict("records"))[0]


def test_a_file_with_load_cases_is_refused(needs_gmsh, tmp_path):
    (tmp_path / "a.yaml").write_text(
        f"geometry: {EXAMPLES}/pipe.geo\nmaterials: {{all: {{young: 1, poisson: 0}}}}\n"
        "cases: {a: {body_force: [1, 0]}}\n"
    )
    study = "studies: {s: {case: a.yaml, families: [quad], levels: [1, 2]}}"
    with pytest.raises(hdg.InputError, match="one set of loads"):
        tables_of(tmp_path, study)


def test_a_script_may_mesh_by_itself_and_its_errors_are_named(needs_gmsh, tmp_path):
    script, mesh = tmp_path / "a.geo", tmp_path / "a.msh"
    script.write_text(f'Include "{EXAMPLES}/pipe.geo";\nMesh 2;\nRefineMesh;\n')
    mesh_geo(script, mesh, n=1, order=1)
    assert hdg.read_mesh(mesh).n_cells == 16
    script.write_text("Point(1) = {0, 0, 0};\nLine(1) = {1 2};\n")
    with pytest.raises(hdg.InputError, match=r"a\.geo.*line 2"):
        mesh_geo(script, mesh)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("displacement: [x, 2x]", "problems.p: .*write products with"),
        (f"{WAVE}, yung: 2", "problems.p: unknown key 'yung'"),
        (
            f"{WAVE}, stiffness: [[1, 2, 0], [2, 1, 0], [0, 0, 1]]",
            "problems.p: .*positive definite",
        ),
        (f"{WAVE}, stiffness: 3", "problems.p: .*stiffness"),
        ("displacement: [x, y, z]", "quad is not 3D"),
    ],
)
def test_a_bad_problem_is_refused_before_any_job(tmp_path, keys, message):
    study = "studies: {s: {problem: p, families: [quad], levels: [1, 2], degrees: [1]}}"
    with pytest.raises(hdg.InputError, match=message):
        planned(tmp_path, f"problems: {{p: {{{keys}}}}}\n{study}")


def test_a_plane_case_asks_for_the_memory_of_a_plane_mesh(tmp_path):
    plan = planned(
        tmp_path,
        f"meshes: {{pipe: {{geo: {EXAMPLES}/pipe.geo}}}}\n"
        f"studies: {{s: {{case: {ROOT}/examples/ring.yaml, families: [pipe], levels: [6, 7]}}}}",
    )
    assert max(job.megabytes for job in plan.jobs.values()) < 10_000


def locking_figure(folder, grid):
    study = f"problem: incompressible, poisson: [0.49999], levels: [2, 3], {grid}"
    tables_of(folder, f"studies: {{s: {{{study}}}}}")
    return errors_figure([folder / "results/studies/s/errors.csv"], "mesh", ["trace"])


def test_an_error_that_stalls_is_drawn_flat(tmp_path):
    grid = "families: [tri-diagonal], degrees: [1], methods: [continuous-p1]"
    ax = locking_figure(tmp_path, grid).axes[0]
    first, second = ax.transLimits.transform(ax.transScale.transform(ax.lines[0].get_xydata()))[
        :, 1
    ]
    assert 0 < first < 1
    assert second == pytest.approx(first, abs=0.05)


def test_no_legend_covers_a_panel_or_leaves_the_figure(tmp_path):
    figure = locking_figure(tmp_path, "families: [quad, tri], degrees: [1, 2, 3, 4]")
    figure.set_layout_engine("constrained")
    figure.draw_without_rendering()
    assert len(figure.axes) == 6
    for ax in figure.axes:
        legend = ax.get_legend().get_window_extent()
        assert legend.count_overlaps([other.bbox for other in figure.axes]) == 0
        assert all(figure.bbox.contains(*corner) for corner in legend.corners())
