import pandas as pd
from building import ROOT

from hdg_study.config.assembly import STUDY_FILE, assembled_config
from hdg_study.figures.own.sweeps import sweep_figure
from hdg_study.planning.sweeps import points_of
from hdg_study.solves.sweeps import sweep_rows
from hdg_study.tables.errors import write_table

STUDIES = ROOT / "examples/studies"


def test_a_sweep_of_a_fillet(needs_gmsh, tmp_path):
    sweep = assembled_config({STUDY_FILE: str(STUDIES / "fillet.yaml")})["sweeps"]["fillet"]
    rows = [
        row for point in points_of(sweep)[1:] for row in sweep_rows(STUDIES / "step.yaml", point)
    ]
    peaks = pd.DataFrame(rows).query("probe == 'peak'")
    assert peaks.radius.tolist() == [1, 2] and peaks.converged.all()
    assert (peaks.error < 0.01 * peaks.value).all()
    # Between a blunt notch and the sharp corner's r^(λ − 1).
    assert 1.15 < peaks.value.iloc[0] / peaks.value.iloc[1] < 2**0.456

    write_table(pd.DataFrame(rows), tmp_path / "fillet.csv")
    axes = sweep_figure([tmp_path / "fillet.csv"]).axes
    assert [ax.get_xlabel() for ax in axes] == ["radius"] * 4
    assert axes[0].get_title() == "governing: von Mises"
