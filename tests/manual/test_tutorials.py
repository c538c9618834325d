"""Follow the tutorials, and hold what they show and say to what their commands print."""

import re

import pytest
from tutorials import DOCS, follow, pictures_of, source_of

from hdg_study.tables.errors import read_table

NUMBER = r"(-?\d[\d.]*(?:e[+-]\d+)?)"


def is_shown_as(printed, shown):
    """A "…" stands for anything. Numbers may be 2 % off: Gmsh's meshes differ between machines."""
    pieces = re.split(NUMBER, " ".join(shown.split()))
    pattern = NUMBER.join(re.escape(text).replace("…", ".*?") for text in pieces[::2])
    found = re.fullmatch(pattern, " ".join(printed.split()))
    expected = pytest.approx([float(number) for number in pieces[1::2]], rel=0.02, abs=1e-6)
    return bool(found) and [float(number) for number in found.groups()] == expected


def outputs_of(name, folder):
    steps = follow(DOCS / name, folder)
    assert sum(len(shown) for shown, _ in steps) >= 6
    for shown, done in steps:
        said = re.sub(r"(?m)^\[.* s\] (?!round).*\n", "", done.stderr)  # but for the heartbeat
        assert len(said.splitlines()) <= 4, said
        for line in shown:
            assert any(is_shown_as(own, line) for own in done.stdout.splitlines()), (line, done)
    for picture in pictures_of(DOCS / name):
        assert (DOCS / "images" / picture).is_file()
        assert source_of(picture, folder).is_file()
    return [done.stdout for _, done in steps]


def test_a_study_of_your_own(needs_gmsh, tmp_path):
    outputs_of("tutorial-study.md", tmp_path)
    studies = tmp_path / "results/studies"
    assert r"\begin{longtable}" in (studies / "square/tables.tex").read_text(encoding="utf-8")
    errors = read_table(studies / "disc/errors.csv").pivot(index="n", columns="poisson")
    for quantity in ("error_u", "error_L", "error_ustar_trace"):
        assert (errors[quantity][0.49999] < 1.5 * errors[quantity][0.3]).all()
    assert not (tmp_path / "results/errors.csv").exists()


def governing_of(report):
    lines = (
        rf"governing\s+von_mises\s+{NUMBER}\s+error\s+{NUMBER}\s+at\s+\[{NUMBER}, \S+, {NUMBER}\]"
    )
    return [float(number) for number in re.search(lines, report).groups()]


def test_from_step_to_a_stress(needs_gmsh, tmp_path):
    *_, report = outputs_of("tutorial-part.md", tmp_path)
    stress, error, x, z = governing_of(report)
    assert error < 0.05 * stress
    assert (x - 19) ** 2 + (z - 14) ** 2 == pytest.approx(4**2, rel=0.01)  # the fillet
    assert "end of a support" in report and "re-entrant" not in report
    assert f"<dd>{int(stress)}" in (tmp_path / "hanger.html").read_text(encoding="utf-8")
