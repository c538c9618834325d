import subprocess
import sys
import unicodedata

import pytest

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.writer import write_msh

CASE = """\
mesh: ma pièce.msh
degree: 2
plane: stress
materials:
  all: {young: 200e9, poisson: 0.25}
boundaries:
  xmin: {symmetry: true}
  4: {symmetry: true}
  côté droit: {traction: ["2e6 * x", 0]}
probes:
  no: [1, 1]
"""


@pytest.fixture
def case(tmp_path):
    folder = tmp_path / "dossier à part"
    mesh = hdg.structured_mesh("tri", 2).with_face_group("côté droit", lambda x, y: x == 1)
    write_msh(folder / "ma pièce.msh", mesh)
    (folder / "case.yaml").write_text(CASE, encoding="utf-8")
    return folder / "case.yaml"


def test_verify_reports_the_stable_keys(command):
    report = command(
        "verify", "smooth2d", "--family", "quad", "--n", 4, "--degree", 1, "--json"
    ).json()
    assert (report["cells"], report["trace_dofs"], report["tau"]) == (16, 112, 3)
    assert report["error_ustar_trace"] == pytest.approx(6.161863e-05, rel=1e-3)
    assert {"norm_u", "norm_L", "error_L", "error_stress", "error_ustar_curl"} < set(report)


def test_verify_on_a_file_and_info(command, case):
    mesh = case.with_name("ma pièce.msh")
    assert (
        command("verify", "patch", "--mesh", mesh, "--degree", 1, "--json").json()["error_L"]
        < 1e-14
    )
    assert command("info", mesh, "--json").json()["cell_types"] == {"triangle": 16}
    assert "côté droit" in command("info", mesh).out


@pytest.mark.parametrize(
    ("option", "value", "word"),
    [
        ("--degree", "-1", "degree"),
        ("--tau", "0", "tau"),
        ("--tau", "-1", "tau"),
        ("--tau", "nan", "tau"),
        ("--young", "-2", "young"),
        ("--young", "inf", "young"),
        ("--poisson", "0.5", "poisson"),
        ("--poisson", "-1", "poisson"),
        ("--poisson", "nan", "poisson"),
        ("--n", "0", "n must"),
        ("--family", "hex", "2D"),
        ("--family", "hexagon", "family"),
        ("--method", "fem", "method"),
        ("--plane", "flat", "plane"),
    ],
)
def test_verify_names_a_bad_value(command, option, value, word):
    arguments = ("verify", "smooth2d", "--family", "tri", "--n", 2, "--degree", 1, "--json")
    command(*arguments, option, value).assert_refused(word, value)


def test_verify_refuses_a_huge_problem_before_meshing_it(command):
    command("verify", "smooth3d", "--family", "tet", "--n", 5000, "--degree", 3).assert_refused(
        "memory"
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_solve_however_the_case_was_saved(command, case, encoding, newline):
    case.write_bytes(CASE.replace("\n", newline).encode(encoding))
    report = command("solve", case, "--json").json()
    probe = report["probes"]["no"]
    assert probe["displacement"] == pytest.approx([1e-5, -2.5e-6])
    assert probe["stress"] == pytest.approx([2e6, 0, 0], abs=1e-3)
    assert probe["von_mises"] == pytest.approx(2e6)
    assert report["reactions"]["xmin"] == pytest.approx([-2e6, 0], abs=1e-3)
    assert report["error_estimate"] < 1e-15


def test_accents_match_in_either_form(command, case):
    case.write_text(
        CASE.replace("côté", unicodedata.normalize("NFD", "côté")) + "method: hdg-plus\n",
        encoding="utf-8",
    )
    assert "2000000" in command("solve", case).out


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("degree: 2", "degre: 2", ["line 2", "unknown key 'degre'", "degree"]),
        ("degree: 2", "degree: 2\ndegree: 3", ["line 3", "duplicate key"]),
        ("degree: 2", "degree: 1.5", ["degree", "1.5"]),
        ("plane: stress", "plane:", ["line 3", "expected a single value"]),
        ("degree: 2", "degree: [", ["not valid YAML"]),
        ("xmin:", "wall:", ["line 7", "'wall'", "xmin (2)", "côté droit"]),
        ("all:", "steel:", ["'steel'", "body"]),
        ("0.25", "0.5", ["line 5", "poisson", "0.5"]),
        ("0.25", "0,25", ["comma"]),
        (", poisson: 0.25", "", ["'poisson' is missing"]),
        ("200e9", "200 GPa", ["materials.all.young", "200 GPa"]),
        ("200e9", "2e11 * x", ["expected a number"]),
        ("  4: {symmetry: true}\n", "", ["rigid motion"]),
        ("{symmetry: true}", "{symmetry: true, pressure: 1}", ["exactly one"]),
        ("2e6 * x", "1 / (x - 1)", ["côté droit", "not finite"]),
        ("2e6 * x", "print(x)", ["line 9", "not allowed"]),
        ('"2e6 * x"', ".inf", ["finite"]),
        ('"2e6 * x"', "0, 0", ["2 components"]),
        ("[1, 1]", "[1.1, 1]", ["probes.no", "(1.1, 1)", "outside"]),
        ("ma pièce", "missing", ["missing.msh", "no such file"]),
    ],
)
def test_a_bad_case_is_explained_and_harms_no_output(command, case, old, new, words):
    output = case.with_suffix(".vtu")
    output.write_text("earlier")
    case.write_text(CASE.replace(old, new), encoding="utf-8")
    command("solve", case, "--output", output, "--json").assert_refused("case.yaml", *words)
    assert output.read_text() == "earlier"


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_result_that_overflows_harms_no_output(command, case):
    output = case.with_suffix(".vtu")
    output.write_text("earlier")
    case.write_text(CASE.replace("2e6 * x", "1e200 * y"), encoding="utf-8")
    outcome = command("solve", case, "--output", output, "--json")
    assert (outcome.status, outcome.out) == (1, "")
    assert "overflows" in outcome.err
    assert output.read_text() == "earlier"


def test_output_names(command, case):
    command("solve", case, "--output", case).assert_refused(".vtu")
    command("solve", case, "--output", case / "out.vtu").assert_refused("cannot write")
    assert command("solve", case, "--output", case.parent / "new/out.vtu").status == 0
    assert b"von_mises" in (case.parent / "new/out.vtu").read_bytes()


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import hdg_elasticity.command.main", "numpy"),
        ("from hdg_elasticity import *", "hdg_study pandas snakemake typst gmsh sympy matplotlib"),
    ],
)
def test_imports_stay_light(code, unwanted):
    check = f"{code}; import sys; print(sorted(set({unwanted.split()}) & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "[]"


def test_a_plain_solve_loads_no_heavy_library(case):
    run = [sys.executable, "-X", "importtime", "-m", "hdg_elasticity", "solve", case, "--json"]
    log = subprocess.run(run, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert loaded & {"numpy", "scipy", "matplotlib", "sympy", "meshio"} == {"numpy"}
