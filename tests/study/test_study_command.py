"""hdg-study as a user runs it."""

import fcntl
import os
import shutil
import signal
import subprocess
import sys
import time
import zipfile

import pytest
from building import ROOT
from studying import hdg_study

from hdg_elasticity import InputError, structured_mesh
from hdg_elasticity.formats.gmsh.writer import write_msh
from hdg_study.command import invocation
from hdg_study.command.invocation import Invocation
from hdg_study.command.main import main
from hdg_study.tables.errors import collect_rows, read_table

STUDIES = """
# τ is absurd in the second
problems: {cubic: {displacement: [x^3, x*y^2]}}
studies:
  no: {problem: cubic, families: [quad], levels: [1, 2], degrees: [1]}
  locking: {problem: smooth2d, families: [quad], levels: [1, 2], degrees: [1], tau: [1e-9]}
"""
FIGURE_9 = "figures/fig09_ustar_trace_2d.png"


def test_a_study_runs_reruns_and_heals(tmp_path):
    folder = tmp_path / "a folder: ü"
    (folder / "results/batches/locking").mkdir(parents=True)
    (folder / "results/batches/locking/1.json").touch()  # as if the paper had been run
    (folder / "my study.yaml").write_text(STUDIES, encoding="utf-16")
    tables = [f"results/studies/{name}/errors.csv" for name in ("no", "own-locking")]
    run = ["run", "my study.yaml", *tables]

    done = hdg_study(folder, *run)
    assert done.stderr.count("warning: τ = 1e-09 is far from") == 1
    assert len(done.stderr.splitlines()) == 2
    assert "4/4 jobs" in done.stderr
    rate = read_table(folder / "results/studies/no/rates.csv").rate[0]
    assert all(text in done.stdout for text in (f"{rate:.2f}", "results/studies/no"))
    assert "Post-processes u*₁: moment, u*₂: curl, u*₃: trace, u*₄: boundary." in done.stdout
    assert not (folder / "results/studies/locking").exists()

    (folder / "my study.yaml").write_text(STUDIES.replace("x^3", "x^4"), encoding="utf-8")
    planned = hdg_study(folder, *run, "-n").stdout
    assert "batches/no/" in planned
    assert "batches/own-locking/" not in planned

    (folder / "my study.yaml").write_text(STUDIES, encoding="utf-8")
    batch, scratch = (
        folder / "results/batches/no/own1.json",
        folder / f"results/.{'0' * 32}.partial",
    )
    whole = batch.read_text()
    batch.write_text(whole[:100])
    scratch.touch()
    done = hdg_study(folder, "run", "my study.yaml", "results/batches/no/own1.json")
    assert "results/batches/no/own1.json is damaged" in done.stderr
    assert batch.read_text() == whole
    assert not scratch.exists()

    with (folder / ".snakemake/study.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "Another run" in hdg_study(folder, *run, "--delete-all-output", status=2).stderr
    assert batch.exists()


def test_a_job_that_meets_bad_input_names_it(tmp_path):
    (tmp_path / "s.yaml").write_text(
        "problems: {p: {displacement: [x, y], traction_on: [top]}}\n"
        "studies: {s: {problem: p, families: [tri], levels: [1, 2], degrees: [1]}}"
    )
    lines = hdg_study(tmp_path, "run", "s.yaml", status=2).stderr.splitlines()
    assert lines[0].startswith("hdg-study: error: p on tri, level 1: unknown face group 'top'")
    assert len(lines) == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "absent.yaml"], "absent.yaml: no such file"),
        (["run", "--cores", "2", "typo.yaml"], "the file before the options"),
        (["paper", "--configfile", "typo.yaml"], "tau3D: there is no such study to drop; did you"),
        (["paper", "--config", "studies={locking: {poisson: [0.5]}}"], "locking.poisson"),
    ],
)
def test_bad_input_stops_with_status_2(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "typo.yaml").write_text("studies: {tau3D: null}  # é", encoding="cp1252")
    assert main(arguments) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize("option", [["--profile", "slurm"], ["--profile=slurm"]])
def test_the_slurm_profile_goes_by_name(option, monkeypatch):
    monkeypatch.setattr(invocation, "find_spec", lambda plugin: None)
    with pytest.raises(InputError, match=r"extra \[slurm\]"):
        Invocation.of(None, option)
    monkeypatch.setattr(invocation, "find_spec", lambda plugin: True)
    assert Invocation.of(None, option).options[1] == str(ROOT / "workflow/profiles/slurm")


def test_the_wheel_holds_the_workflow_and_figure_9_needs_no_3d_solve(tmp_path):
    source, site, work = (tmp_path / name for name in ("source", "site", "work"))
    skipped = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "results", "tests")
    shutil.copytree(ROOT, source, ignore=skipped, symlinks=True)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    zipfile.ZipFile(next(source.glob("dist/*.whl"))).extractall(site)
    shutil.rmtree(source)
    work.mkdir()

    def dry_run(*arguments):
        command = [sys.executable, "-m", "hdg_study", "paper", "-n", *arguments]
        environment = os.environ | {"PYTHONPATH": str(site)}
        done = subprocess.run(command, cwd=work, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    everything = dry_run("all", "extended")
    assert f"{site}/hdg_study/pipeline/paper/appendix.typ" in everything
    assert all(f"figures/fig{number:02}_" in everything for number in range(1, 19))
    assert all(name in everything for name in ("extended_unstructured.png", "study_curved.png"))
    one = dry_run(FIGURE_9, "--config", "studies={convergence2d: {degrees: [1,2,4]}}")
    assert "batches/convergence2d" in one
    assert "3d" not in one.replace(str(tmp_path), "").partition("Job stats")[2]


def test_the_workflow_is_a_module_and_plans_without_numpy(tmp_path):
    (tmp_path / "Snakefile").write_text(
        "import sys\n"
        "for name in 'numpy pandas scipy matplotlib'.split():\n"
        "    sys.modules[name] = None\n"
        "module hdg:\n"
        f"    snakefile: {str(ROOT / 'workflow/Snakefile')!r}\n"
        "    config: {'studies': {'convergence2d': {'levels': [1, 2], 'degrees': [1]}}}\n"
        "use rule * from hdg as hdg_*\n"
    )
    command = [sys.executable, "-m", "snakemake", "-c1", "results/batches/convergence2d/1.json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert len(list(tmp_path.glob("results/solves/*.json"))) == 4


def test_an_edit_to_a_case_file_reruns_its_solves_and_ctrl_c_is_no_failure(tmp_path):
    write_msh(tmp_path / "square.msh", structured_mesh("quad", 1))
    case = "mesh: square.msh\nmaterials: {all: {young: 1, poisson: 0}}\n"
    case += "boundaries: {xmin: {displacement: [0, 0]}, xmax: {traction: [2, 0]}}"
    for name in "ab":
        (tmp_path / f"{name}.yaml").write_text(case)
    studies = [f"{name}: {{case: {name}.yaml, degrees: [1, 2]}}" for name in "ab"]
    (tmp_path / "s.yaml").write_text(f"studies: {{{', '.join(studies)}}}")
    batches = [tmp_path / f"results/batches/{name}/own1.json" for name in "ab"]
    run = ["run", "s.yaml", *(str(path.relative_to(tmp_path)) for path in batches)]

    command = [sys.executable, "-m", "hdg_study", *run]
    process = subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, start_new_session=True
    )
    while not list(tmp_path.glob(".snakemake/scripts/*")):
        assert process.poll() is None
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate()[1].endswith(b"interrupted; the same command carries on\n")
    assert process.returncode == 130

    hdg_study(tmp_path, *run)
    untouched = batches[1].stat().st_mtime_ns
    (tmp_path / "a.yaml").write_text(case.replace("[2, 0]", "[4, 0]"))
    hdg_study(tmp_path, *run)
    energies = [row["values"][0]["value"] for row in collect_rows(batches)]
    assert energies == pytest.approx([8, 8, 2, 2])
    assert batches[1].stat().st_mtime_ns == untouched
