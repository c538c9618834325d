"""Follow docs/tutorial.md: save its files, run its commands, and compare what it shows."""

import re
import shlex
import subprocess
import sys

import pytest
from building import ROOT

TEXT = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
MODULES = {"hdg-study": "hdg_study", "hdg-elasticity": "hdg_elasticity"}


def words_and_numbers(line):
    return [float(word) if re.fullmatch(r"-?\d[\d.e+-]*", word) else word for word in line.split()]


def test_the_tutorial(needs_gmsh, tmp_path):
    for name, content in re.findall(r"Save\sthis\sas\s`(\S+)`:\n\n```\w+\n(.*?)```", TEXT, re.S):
        (tmp_path / name).write_text(content, encoding="utf-8")
    printed = []
    for line in re.findall(r"```sh\n(.*?)\n```", TEXT):
        program, *arguments = shlex.split(line)
        command = [sys.executable, "-m", MODULES[program], *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert len(done.stderr.splitlines()) <= 8, done.stderr
        printed += map(words_and_numbers, done.stdout.splitlines())

    shown = "".join(re.findall(r"```text\n(.*?)```", TEXT, re.S)).splitlines()
    assert len(shown) > 6
    for line in shown:  # Gmsh's meshes differ a little between machines
        expected = [
            word if isinstance(word, str) else pytest.approx(word, rel=0.02)
            for word in words_and_numbers(line)
        ]
        assert expected in printed, line
    for picture in re.findall(r"\]\(images/(\S+)\)", TEXT):
        assert (ROOT / "docs/images" / picture).is_file()
        assert list(tmp_path.rglob(picture))
    assert r"\begin{longtable}" in (tmp_path / "results/studies/plate/tables.tex").read_text()
    assert not (tmp_path / "results/errors.csv").exists()
