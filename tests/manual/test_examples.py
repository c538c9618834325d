import os
import subprocess
import sys

import pytest
from building import ROOT

from hdg_study.solves.examples import run_example

EXAMPLES = ROOT / "examples"
# The brackets take too long. `make extended` holds them to their targets.
CASES = sorted(set(EXAMPLES.glob("*.yaml")) - {EXAMPLES / "bracket.yaml", EXAMPLES / "bolted.yaml"})


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_benchmark_meets_its_target(case, needs_gmsh, tmp_path):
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
