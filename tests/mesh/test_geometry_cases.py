"""Mesh files whose geometry could give a wrong answer in silence, or a false refusal."""

import os
import subprocess
import sys

import numpy as np
import pytest
from building import ROOT

import hdg_elasticity as hdg

CASES = ROOT / "tests/data/cases"


@pytest.mark.parametrize(("action", "suffix"), [("info", "msh"), ("solve", "yaml")])
def test_unjoined_parts_get_a_note(command, action, suffix):
    outcome = command(action, CASES / f"unmerged-parts/unmerged.{suffix}")
    assert outcome.status == 0
    for words in ("2 separate parts", "40 pair(s) of coincident", "Coherence", "merge_nodes"):
        assert words in outcome.err
    assert not command(action, CASES / f"unmerged-parts/merged.{suffix}").err


@pytest.mark.parametrize("digits", ["six", "full"])
def test_rounding_hides_no_free_motion(command, digits):
    command("solve", CASES / f"rounded-unheld/{digits}.yaml").assert_refused("slide along z")


def test_a_rounded_symmetry_plane_is_flat(command):
    report = command("solve", CASES / "rounded-symmetry/six.yaml", "--json").json()
    assert report["probes"]["p"]["displacement"] == pytest.approx([0, 0, -0.005], abs=1e-7)


@pytest.mark.parametrize("name", ["bar6", "hex7"])
def test_rounded_cells_are_straight_and_flat(name):
    mesh = hdg.read_mesh(CASES / f"rounded-flat/{name}.vtu")
    report, _ = hdg.verify("patch", mesh, 2, method="hdg-plus")
    assert not mesh.is_curved
    assert report["error_L"] < 1e-6 * report["norm_L"]
    assert report["trace_dofs"] == 18 * np.sum(mesh.faces.cells[:, 1] >= 0)  # those of flat faces


def test_a_thin_coating_conforms(command):
    outcome = command("info", CASES / "thin-coating/coated.msh", "--json")
    assert (outcome.json()["cells"], outcome.err) == (15, "")


def test_tangled_curved_cells_are_counted(command):
    outcome = command("info", CASES / "invalid-order2/plate.msh")
    outcome.assert_refused("14 of 1342 cells", "at (", "Mesh.HighOrderOptimize")


def test_a_reader_that_leaves_early_sees_no_traceback():
    reading, writing = os.pipe()
    os.close(reading)
    info = [sys.executable, "-m", "hdg_elasticity", "info", CASES / "thin-coating/coated.msh"]
    done = subprocess.run(info, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
