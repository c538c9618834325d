"""The gallery has every example with its reference, and the README lists every page."""

import re

import pytest
from building import ROOT

from hdg_study.planning.targets import read_targets

GALLERY = (ROOT / "docs/gallery.md").read_text(encoding="utf-8")
TARGETS = read_targets(ROOT / "examples/targets.csv")


@pytest.mark.parametrize("case", sorted(ROOT.glob("examples/*.yaml")), ids=lambda path: path.stem)
def test_a_case_stands_beside_its_targets(case):
    rows = [line for line in GALLERY.splitlines() if f"(../examples/{case.name})" in line]
    assert len(rows) == 1, "add it to scripts/gallery.yaml, and run: make manual"
    ours, references = (
        [float(text.replace("−", "-")) for text in cell.split("<br>")]
        for cell in rows[0].split("|")[-3:-1]
    )
    targets = [row for row in TARGETS if row["case"] == case.stem]
    for own, reference, row in zip(ours, references, targets, strict=True):
        rounding = 5e-6  # of six digits
        assert reference == pytest.approx(float(row["target"]), rel=rounding)
        assert own == pytest.approx(float(row["target"]), rel=float(row["tolerance"]) + rounding)


def test_every_study_is_there():
    for path in ROOT.glob("examples/studies/*.yaml"):
        if re.search(r"^(studies|sweeps):", path.read_text(encoding="utf-8"), re.M):
            assert f"(../examples/studies/{path.name})" in GALLERY


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\|.*?\]\(docs/(\S+)\)", readme, re.M)
    assert sorted(listed) == sorted(path.name for path in ROOT.glob("docs/*.md"))
