"""What a study asks for is what is solved, and what its tables name."""

import numpy as np
import pytest
from studying import tables_of

import hdg_elasticity as hdg
from hdg_study.meshes.build import generated_mesh
from hdg_study.meshes.families import n_of_level
from hdg_study.planning.cases import expand
from hdg_study.solves import store
from hdg_study.solves.runs import run_batch
from hdg_study.tables.errors import errors_table
from hdg_study.tables.estimator import effectivity_table
from hdg_study.tables.latex import escape
from hdg_study.tables.probes import limits_table, probes_table
from hdg_study.tables.rates import rates_table

GRID = {"problem": "smooth2d", "families": ["quad"], "levels": [1], "degrees": [1]}
SIDES = [letter + end for letter in "xyz" for end in ("min", "max")]


def test_the_papers_third_meshes():
    families = ["tri", "hex", "prism", "tet", "pyramid", "distorted-pyramid"]
    assert [n_of_level(family, 3) for family in families] == [8, 8, 8, 4, 4, 4]


def test_a_distorted_family_moves_the_inner_vertices():
    shifts = generated_mesh("distorted-quad", 4).points - generated_mesh("quad", 4).points
    assert np.count_nonzero(shifts) == 2 * 9


def test_each_plane_has_its_own_solve(tmp_path):
    for plane in ("strain", "stress"):
        (row,) = run_batch(expand(GRID | {"plane": plane}), tmp_path).values()
        report, _ = hdg.verify("smooth2d", hdg.structured_mesh("quad", 2), 1, plane=plane)
        assert row["error_L"] == pytest.approx(report["error_L"])


def test_a_result_of_other_code_is_not_reused(tmp_path, monkeypatch):
    (case,) = expand(GRID)
    store.StoredCase(tmp_path, case).write({"error_u": 1})
    assert store.StoredCase(tmp_path, case).read() == {"error_u": 1}
    monkeypatch.setattr(store, "code_fingerprint", lambda step: "edited")
    assert store.StoredCase(tmp_path, case).read() is None


def test_a_case_in_3d_takes_the_studys_tau_and_names_its_stresses(tmp_path):
    held = "{displacement: [x + 4*y, 2*y + 6*z, 5*x + 3*z]}"
    (tmp_path / "a.yaml").write_text(
        "materials: {all: {young: 2, poisson: 0}}\ntau: 5\nprobes: {p: [0.2, 0.3, 0.4]}\n"
        f"boundaries: {{{', '.join(f'{side}: {held}' for side in SIDES)}}}"
    )
    study = "{case: a.yaml, families: [hex], levels: [1, 2], degrees: [1], tau: [7]}"
    probes = tables_of(tmp_path, f"studies: {{s: {study}}}")["limits"].set_index("quantity")
    expected = {"s11": 2, "s22": 4, "s33": 6, "s12": 4, "s13": 5, "s23": 6}
    assert dict(probes.value[list(expected)]) == pytest.approx(expected)
    assert set(probes.tau) == {7}


def cubes(results):
    """Rows of solves on 2³, 4³ and 8³ cells."""
    grid = GRID | {"problem": "smooth3d", "families": ["hex"], "levels": [1, 2, 3]}
    common = {"norm_u": 1, "norm_L": 1, "trace_dofs": 1, "studies": "distorted", "warnings": ""}
    return [vars(c) | common | {"cells": c.n**3, "h": 1 / c.n} | results(c.n) for c in expand(grid)]


def test_orders_in_3d_are_by_the_cube_root_of_the_cells():
    errors = errors_table(cubes(lambda n: {"error_u": n**-2.0}))
    assert list(rates_table(errors, ["error_u"]).rate) == pytest.approx([2, 2])
    tip = {"probe": "tip", "quantity": "u1", "scale": 1}
    probes = probes_table(cubes(lambda n: {"values": [tip | {"value": 1 + n**-2.0}]}))
    assert list(limits_table(probes, "mesh").order) == pytest.approx([2])


def test_an_effectivity_is_the_estimate_over_the_error():
    table = effectivity_table(errors_table(cubes(lambda n: {"error_u": 4, "estimate_curl": 3})))
    assert set(table.effectivity[table.postprocess == "curl"]) == {0.75}


def test_latex_takes_every_special_character_as_text():
    assert escape("&%$#_{}") == r"\&\%\$\#\_\{\}"
    assert escape("\\~^") == r"\textbackslash{}\textasciitilde{}\textasciicircum{}"


def test_each_space_has_its_own_solve_and_rate(tmp_path):
    study = GRID | {"levels": [3, 4], "space": ["nodal", "Complete"]}
    tables = tables_of(tmp_path, f"studies: {{s: {study}}}")
    finest = tables["errors"].query("n == 16").set_index("space").error_u
    independent = {"complete": 2.350473e-05, "nodal": 2.237894e-05}
    assert dict(finest) == pytest.approx(independent, rel=1e-3)
    assert sorted(tables["rates"].query("quantity == 'error_u'").space) == ["complete", "nodal"]
    assert "quadrilaterals, complete" in (tmp_path / "results/studies/s/tables.tex").read_text()


@pytest.mark.parametrize(("key", "space"), [("", "complete"), (", space: nodal", "nodal")])
def test_a_case_keeps_its_space_unless_the_study_has_one(tmp_path, key, space):
    (tmp_path / "a.yaml").write_text(
        "materials: {all: {young: 2, poisson: 0}}\nspace: complete\ndegree: 1\n"
        "boundaries: {xmin: {displacement: [0, 0, 0]}, xmax: {traction: [0, 1, 0]}}"
    )
    study = f"{{case: a.yaml, families: [hex], levels: [1, 2]{key}}}"
    first = tables_of(tmp_path, f"studies: {{s: {study}}}")["probes"].iloc[0]
    assert (first.space, first.trace_dofs) == (space, 32 * 3 * {"nodal": 4, "complete": 3}[space])
