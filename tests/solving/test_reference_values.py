import csv
import subprocess
import sys

import pytest
from building import ROOT

import hdg_elasticity as hdg
from hdg_elasticity.exact.builtin.displacements import formulas_source

ROWS = [
    row
    for name in ("reference_errors.csv", "reference_boundary.csv", "reference_readings.csv")
    for row in csv.DictReader((ROOT / "tests/data" / name).read_text().splitlines())
]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(list(row.values())[:10]))
def test_matches_the_independent_implementation(row):
    numbers = {key: float(row[key]) for key in ("tau", "young", "poisson")}
    mesh = hdg.structured_mesh(row["family"], int(row["n"]))
    report, _ = hdg.verify(
        row["problem"],
        mesh,
        int(row["degree"]),
        plane=row["plane"] or None,
        method=row["method"],
        space=row.get("space", "nodal"),
        **numbers,
    )
    if "trace_dofs" in row:
        assert report["trace_dofs"] == int(row["trace_dofs"])
    for key in (key for key in row if key.startswith("error")):
        assert report[key] == (
            pytest.approx(float(row[key]), rel=1e-3, abs=0) if row[key] else None
        ), key


def test_formulas_are_what_sympy_derives():
    formatted = subprocess.run(
        [sys.executable, "-m", "ruff", "format", "--stdin-filename", "formulas.py"],
        input=formulas_source(),
        capture_output=True,
        encoding="utf-8",
        check=True,
        cwd=ROOT,
    )
    stored = (ROOT / "src/hdg_elasticity/exact/builtin/formulas.py").read_text(encoding="utf-8")
    assert stored == formatted.stdout, "run `make formulas`"
