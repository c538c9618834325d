"""Files that users have stored open whole, and give what they gave."""

import shutil
from dataclasses import replace

import pytest
from building import ROOT
from recorded import results_of
from studying import tables_of

from hdg_study.appendix.claim_tables import verdict_table
from hdg_study.appendix.facts import facts
from hdg_study.config.files import overlay, read_config
from hdg_study.figures.catalogue import FIGURES, drawn_studies
from hdg_study.planning.cases import CASE_COLUMNS
from hdg_study.planning.plan import make_plan
from hdg_study.solves.runs import run_batch
from hdg_study.tables import regression
from hdg_study.tables.errors import errors_table, read_table
from hdg_study.tables.regression import what_moved

DATA, VERSIONS = ROOT / "tests/data", ("version1", "version2", "version3")
OLD, SECOND, THIRD = (DATA / version for version in VERSIONS)


def paper_cases(*files):
    config = {}
    for file in files:
        config = overlay(config, read_config(file))
    plan = make_plan(config, files)
    own = [
        case for study in plan.studies.values() if study.scope == "studies" for case in study.cases
    ]
    return {*own, *(job.cases[0] for name, job in plan.jobs.items() if name.startswith("fields/"))}


def keys_of(cases):
    return {tuple(getattr(case, column) for column in CASE_COLUMNS) for case in cases}


@pytest.mark.parametrize("version", VERSIONS)
def test_todays_config_has_every_solve_of_a_released_one(version, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    shutil.copytree(DATA / version, tmp_path / "config")
    assert paper_cases(tmp_path / "config/config.yaml") <= paper_cases()


@pytest.mark.parametrize("version", VERSIONS)
def test_a_released_small_config_asks_for_the_solves_of_its_baseline(version):
    baseline = read_table(DATA / version / "baseline.csv")
    cases = paper_cases(DATA / version / "small.yaml")
    released = keys_of(c for c in cases if c.family != "prism-crossed" or version == "version3")
    assert released == set(baseline[CASE_COLUMNS].itertuples(index=False, name=None))


def test_the_first_small_config_gives_its_baseline(tmp_path):
    """test_workflow.py compares the other solves."""
    quick = sorted(case for case in paper_cases(OLD / "small.yaml") if case.plane and case.n <= 8)
    errors = errors_table(list(run_batch(quick, tmp_path).values()))
    assert what_moved(
        errors, read_table(OLD / "baseline.csv").query("plane != '' and n <= 8")
    ).empty


@pytest.mark.parametrize("version", VERSIONS)
def test_a_released_baseline_passes_todays_gate(version, capsys):
    today, released = ROOT / "config/baselines/small.csv", DATA / version / "baseline.csv"
    assert regression.main([str(today), str(released)]) == 0
    assert ("prism-crossed" in capsys.readouterr().out) == (version != "version3")


@pytest.fixture
def left_in_place(tmp_path, monkeypatch):
    """The plan of a checkout that has these versions of config/config.yaml and claims.yaml."""

    def planned(config, ledger):
        (tmp_path / "config").mkdir()
        (tmp_path / "examples").symlink_to(ROOT / "examples")
        for name, version in (("config.yaml", config), ("claims.yaml", ledger)):
            shutil.copy(
                (DATA / version if version else ROOT / "config") / name, tmp_path / "config"
            )
        monkeypatch.setattr("hdg_study.planning.plan.ROOT", tmp_path)
        monkeypatch.setattr(
            "hdg_study.config.assembly.DEFAULT_CONFIG", tmp_path / "config/config.yaml"
        )
        return make_plan({}, [])

    return planned


@pytest.mark.parametrize(
    ("config", "ledger", "taus", "kind"),
    [
        ("version1", "version1", 1, "detail"),
        ("version1", None, 1, "main"),
        ("version2", "version2", 4, "main"),
        (None, "version2", 4, "main"),
        ("version2", "version3", 4, "main"),
    ],
)
def test_a_config_and_ledger_left_in_place_give_their_verdicts(
    left_in_place, config, ledger, taus, kind
):
    plan = left_in_place(config, ledger)
    assert set(drawn_studies(FIGURES)) <= set(plan.studies)
    assert {"tensor_form", "bending", "adaptivity", "adaptivity_3d"} <= set(plan.settings)

    # Today's baselines have diagonal prisms at the default τ only, so the claim is judged there.
    further = {
        case.tau for case in plan.studies["convergence3d-choices"].cases if case.family == "prism"
    }
    assert len(further) == taus
    plan = replace(
        plan,
        settings=plan.settings | {"tensor_form": None, "bending": None},
        ledger=plan.ledger
        | {"claims": [c for c in plan.ledger["claims"] if c["id"] == "trace-3d"]},
        studies={
            key: study for key, study in plan.studies.items() if study.name == "convergence3d"
        },
    )
    results = results_of(plan)
    missed = results.claims.query("verdict != 'reproduced'")[["family", "standing", "kind"]]
    assert missed.to_numpy().tolist() == [["prism", "mostly", kind]]
    assert any("diagonal prisms" in gap for gap in facts(results)["gaps"])
    assert "k+1.46" in verdict_table(results).latex()


def test_a_released_case_file_can_be_studied(needs_gmsh, tmp_path):
    text = (
        f"meshes: {{bar: {{geo: {OLD}/two_layers.geo}}}}\n"
        f"studies: {{s: {{case: {OLD}/case.yaml, families: [bar], levels: [1], degrees: [1, 2]}}}}"
    )
    probes = tables_of(tmp_path, text)["probes"].query("probe == 'tip' and quantity == 'u1'")
    assert list(probes.value) == pytest.approx([(1 + 1e-6) / 1.2] * 2, rel=1e-6)


def test_a_study_file_of_version_2_gives_its_baseline(tmp_path):
    errors = tables_of(tmp_path, (SECOND / "study.yaml").read_text(encoding="utf-8"))["errors"]
    assert len(errors) == 4
    assert what_moved(errors, read_table(SECOND / "study_baseline.csv")).empty


def test_a_case_file_of_version_2(tmp_path):
    shutil.copy(SECOND / "case.yaml", tmp_path)
    text = "studies: {s: {case: case.yaml, families: [quad], levels: [1, 2]}}"
    probes = tables_of(tmp_path, text)["probes"]
    assert list(probes.query("quantity == 's22'").value) == pytest.approx([-10, -10])
    assert list(probes.query("quantity == 'u2'").value) == pytest.approx([-1.875, -1.875])


def test_a_case_file_of_version_3(needs_gmsh, tmp_path):
    text = f"studies: {{s: {{case: {THIRD}/case.yaml, degrees: [3, 4]}}}}"
    probes = tables_of(tmp_path, text)["probes"].query("probe == 'arm' and quantity == 'u2'")
    assert list(probes.value) == pytest.approx([0.00263375 * 40**2 / 2] * 2, rel=1e-3)
