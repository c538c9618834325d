"""hdg-study refuses what cannot fit, takes any folder, and ends when it should."""

import asyncio
import shutil
import signal
import subprocess
import sys
import time
from contextlib import chdir
from types import SimpleNamespace

import psutil
import pytest
from building import ROOT
from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor
from studying import hdg_study, planned

from hdg_elasticity import InputError, structured_mesh
from hdg_elasticity.formats.gmsh.writer import write_msh
from hdg_study.command.main import main
from hdg_study.command.progress import _messages
from hdg_study.command.stopping import prompt_stops
from hdg_study.meshes.build import write_mesh
from hdg_study.meshes.forecast import require_room_for
from hdg_study.planning.jobs import require_room


def study(family, level, degree=1):
    problem = "smooth2d" if "quad" in family else "smooth3d"
    grid = f"problem: {problem}, families: [{family}], levels: [1, {level}], degrees: [{degree}]"
    return f"studies: {{s: {{{grid}}}}}"


@pytest.mark.parametrize(
    "text",
    [study("gmsh-tet", 12), study("hex", 12), study("delaunay-quad", 12), study("gmsh-tet", 4, 20)],
)
def test_what_cannot_fit_is_refused_before_any_job(tmp_path, monkeypatch, capsys, text):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HDG_MEMORY_GB", "16")
    (tmp_path / "s.yaml").write_text(text)
    assert main(["run", "s.yaml", "--dry-run"]) == 2
    assert "too large for the memory" in capsys.readouterr().err


def test_a_cluster_may_have_more_memory_but_not_any_amount(tmp_path):
    with chdir(tmp_path):
        require_room(planned(tmp_path, study("gmsh-tet", 8)).jobs, is_local=False)
        with pytest.raises(InputError, match=r"level 12.* TB"):
            require_room(planned(tmp_path, study("gmsh-tet", 12)).jobs, is_local=False)


def test_the_job_of_a_mesh_refuses_too(tmp_path, monkeypatch):
    monkeypatch.setattr("hdg_study.meshes.build.mesh_geo", lambda *_, **__: None)
    with pytest.raises(InputError, match="n=4096 is too large"):
        write_mesh("gmsh-tet", 4096, tmp_path / "a.msh")


def test_a_script_is_judged_by_how_its_meshes_grow(needs_gmsh, tmp_path, monkeypatch):
    monkeypatch.setenv("HDG_MEMORY_GB", "16")
    script = tmp_path / "a.geo"
    square = 'SetFactory("OpenCASCADE"); Rectangle(1) = {{0, 0, 0, 1, 1}}; MeshSize {{:}} = {};\n'
    script.write_text(square.format("1 / n"))
    require_room_for(script, n=1024)
    with pytest.raises(InputError, match=r"n = 4096, with some [345]e\+07 cells"):
        require_room_for(script, n=4096)
    script.write_text(square.format("1 / Sqrt(n)"))
    require_room_for(script, n=4096)


def test_braces_in_the_users_paths_and_in_ours(tmp_path, monkeypatch):
    folder, project = tmp_path / "run{1}", tmp_path / "code{x}"
    folder.mkdir()
    for name in ("src", "workflow", "config", "examples"):
        shutil.copytree(ROOT / name, project / name)
    shutil.copy(ROOT / "Snakefile", project)
    monkeypatch.setenv("PYTHONPATH", str(project / "src"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    write_msh(folder / "a{batch}.msh", structured_mesh("quad", 1))
    case = "mesh: a{batch}.msh\nmaterials: {all: {young: 1, poisson: 0}}\n"
    case += "boundaries: {xmin: {displacement: [0, 0]}, xmax: {traction: [2, 0]}}"
    (folder / "case.yaml").write_text(case)
    (folder / "s.yaml").write_text("studies: {s: {case: case.yaml, degrees: [1, 2]}}")
    run = ["run", "s.yaml", "results/batches/s/own1.json"]

    hdg_study(folder, *run)
    (folder / "case.yaml").write_text(case.replace("[2, 0]", "[4, 0]"))
    assert "Updated input files" in hdg_study(folder, *run, "-n").stdout


def test_sigterm_ends_the_command_and_its_jobs(tmp_path):
    (tmp_path / "s.yaml").write_text(study("hex", 4, 3))
    command = [sys.executable, "-m", "hdg_study", "run", "s.yaml", "--cores", "1"]
    process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE)
    while not list(tmp_path.glob("results/logs/solve/s/*.log")):
        assert process.poll() is None
        time.sleep(0.01)
    jobs = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(signal.SIGTERM)
    assert process.communicate()[1].endswith(b"interrupted; the same command carries on\n")
    assert process.returncode == 143
    assert jobs
    assert not list(tmp_path.glob("results/batches/s/*"))


def test_the_thread_that_polls_a_cluster_wakes_when_the_run_ends():
    executor = SimpleNamespace(wait=True, next_seconds_between_status_checks=180)

    async def sleep_and_end():
        asyncio.get_running_loop().call_soon(setattr, executor, "wait", False)
        await asyncio.wait_for(RemoteExecutor.sleep(executor), timeout=30)

    with prompt_stops():
        asyncio.run(sleep_and_end())
    assert not executor.wait


def test_what_goes_wrong_on_slurm_is_shown_at_once(tmp_path):
    log = tmp_path / "slurm_logs" / "5.log"
    log.parent.mkdir()
    log.write_text("Building DAG of jobs\nerror: a.geo: it defines no surface\n")
    refusal = "SLURM sbatch failed. The error message was 'Invalid account'"
    assert _messages(f"    message: {refusal}.") == [f"failure: {refusal}"]
    assert _messages(f"    log: results/a.log, {log} (check log file(s) for error details)") == [
        "error: a.geo: it defines no surface"
    ]
