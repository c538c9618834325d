import os
import subprocess
import sys

import pytest
from building import ROOT

from hdg_study.meshes.geo import mesh_geo
from hdg_study.planning.targets import read_targets
from hdg_study.solves.examples import run_example

EXAMPLES = ROOT / "examples"
MESHES = {row["case"]: row["mesh"] for row in read_targets(EXAMPLES / "targets.csv")}


@pytest.mark.parametrize("case", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_benchmark_meets_its_target(case, needs_gmsh, tmp_path):
    mesh = MESHES[case.stem]
    mesh_geo(EXAMPLES / f"{mesh}.geo", tmp_path / f"{mesh}.msh")
    rows = run_example(case, EXAMPLES / "targets.csv", tmp_path)
    assert rows
    for row in rows:
        assert row["measured"] == pytest.approx(row["target"], rel=row["tolerance"], abs=0)


def test_first_example_runs_and_is_the_readmes(tmp_path):
    script = EXAMPLES / "first_example.py"
    subprocess.run(
        [sys.executable, script], cwd=tmp_path, check=True, env=os.environ | {"MPLBACKEND": "agg"}
    )
    assert {path.name for path in tmp_path.iterdir()} == {"plate.png", "plate.vtu"}
    assert script.read_text(encoding="utf-8") in (ROOT / "README.md").read_text(encoding="utf-8")
