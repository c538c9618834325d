import shutil

import pytest
from building import ROOT

BEAM = ROOT / "tests/data/cases/unmerged-parts"


@pytest.fixture
def solve_beam(command, tmp_path):
    """Two loose layers, a half thick each."""
    shutil.copy(BEAM / "unmerged.msh", tmp_path)

    def solve(more, *flags):
        (tmp_path / "a.yaml").write_text((BEAM / "unmerged.yaml").read_text() + more)
        return command("solve", tmp_path / "a.yaml", "--json", *flags)

    return solve


@pytest.mark.parametrize(("switch", "tip"), [("true", -0.151), ("false", -0.601)])
def test_merging_makes_the_beam_four_times_stiffer(solve_beam, switch, tip):
    outcome = solve_beam(f"merge_nodes: {switch}\n")
    assert outcome.json()["probes"]["tip"]["displacement"][1] == pytest.approx(tip, abs=5e-4)
    assert ("2 separate parts" in outcome.err) == (switch == "false")


def test_a_flag_overrides_the_case_file(solve_beam):
    assert solve_beam("solver: iterative\n", "--solver", "direct").json()["solver"] == "direct"


def test_symmetry_false_holds_nothing(command, tmp_path):
    shutil.copy(BEAM / "merged.msh", tmp_path)
    text = (BEAM / "merged.yaml").read_text().replace("displacement: [0, 0]", "symmetry: false")
    (tmp_path / "a.yaml").write_text(text)
    command("solve", tmp_path / "a.yaml").assert_refused("3 left free")
