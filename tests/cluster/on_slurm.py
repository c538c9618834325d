"""The pipeline on a real Slurm of two nodes: `make test-slurm`, which takes some minutes."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from building import ROOT

from hdg_study.tables import regression
from hdg_study.tables.errors import read_table

CASE = """
mesh: bar.msh
plane: stress
materials: {all: {young: 1000, poisson: 0}}
boundaries: {left: {displacement: [0, 0]}, right: {traction: [5, 0]}}
probes: {end: [10, 0.5]}
"""
BAR = """
SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 10, 1}; MeshSize {:} = 2 / n;
Physical Curve("left") = {4}; Physical Curve("right") = {2}; Physical Surface("body") = {1};
"""
STUDY = """
meshes: {bar: {geo: bar.geo}}
studies: {pulled: {case: case.yaml, families: [bar], levels: [1, 2], degrees: [1, 2]}}
"""
RUN = ["run", "study.yaml"]


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "my run{1}"
    folder.mkdir()
    for name, text in {"case.yaml": CASE, "bar.geo": BAR, "study.yaml": STUDY}.items():
        (folder / name).write_text(text)
    return folder


def start(folder, *arguments, **variables):
    command = [sys.executable, "-m", "hdg_study", *map(str, arguments), "--profile", "slurm"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    if "PATH" not in variables:  # the test of a failure keeps the usual, long pauses
        command += ["--slurm-init-seconds-before-status-checks", "3"]
    return subprocess.Popen(command, cwd=folder, env=os.environ | variables, **pipes)


def ended(process, status, seconds=900):
    try:
        output = process.communicate(timeout=seconds)[0]
    finally:
        process.kill()
    assert process.returncode == status, output
    return output


def jobs(states, field="%i"):
    command = ["squeue", "--noheader", f"--states={states}", f"--format={field}"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


def running_job(process):
    while not (running := jobs("running")):
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.2)
    return running[0]


def test_the_small_config_survives_a_cancelled_job(tmp_path):
    run = ["paper", "results/errors.csv", "--configfile", ROOT / "config/small.yaml"]
    process = start(tmp_path, *run)
    subprocess.run(["scancel", running_job(process)], check=True)
    assert "CANCELLED" in ended(process, 1)
    finished = {path: path.stat().st_mtime_ns for path in tmp_path.glob("results/solves/*.json")}
    assert finished

    ended(start(tmp_path, *run), 0)
    assert {path: path.stat().st_mtime_ns for path in finished} == finished
    assert set(jobs("completed", "%N")) == {"node1", "node2"}
    tables = tmp_path / "results/errors.csv", ROOT / "config/baselines/small.csv"
    assert regression.main(list(map(str, tables))) == 0


def test_a_study_of_a_case_file_carries_on_after_sigterm(folder):
    process = start(folder, *RUN)
    running_job(process)
    process.send_signal(signal.SIGTERM)
    assert "interrupted" in ended(process, 143, seconds=20)
    assert not jobs("pending,running")

    ended(start(folder, *RUN), 0)
    table = read_table(folder / "results/studies/pulled/probes.csv")
    assert table[table.quantity == "u1"].value.tolist() == pytest.approx([0.05] * 4)


def test_bad_input_on_a_node_is_named(folder):
    (folder / "bar.geo").write_text("Point(1) = {0, 0, 0};\n")
    assert "it defines no surface or volume" in ended(start(folder, *RUN), 2)


def test_an_sbatch_that_fails_ends_the_run(folder):
    script = f'#!/bin/sh\nexec {shutil.which("sbatch")} --constraint=none-such "$@"\n'
    (folder.parent / "sbatch").write_text(script)
    (folder.parent / "sbatch").chmod(0o755)
    process = start(folder, *RUN, PATH=f"{folder.parent}{os.pathsep}{os.environ['PATH']}")
    assert "Invalid feature specification" in ended(process, 1, seconds=30)
