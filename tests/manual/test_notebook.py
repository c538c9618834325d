"""The student's notebook runs, and shows what its text says."""

import json

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from building import ROOT

NOTEBOOK = json.loads((ROOT / "examples/from_cell_to_spectrum.ipynb").read_text(encoding="utf-8"))
CODE = [cell for cell in NOTEBOOK["cells"] if cell["cell_type"] == "code"]


def test_it_is_stored_without_outputs():
    assert {(len(cell["outputs"]), cell["execution_count"]) for cell in CODE} == {(0, None)}


@pytest.mark.filterwarnings("error::UserWarning")
def test_it_shows_what_it_says(capsys):
    matplotlib.use("agg")
    names = {}
    for cell in CODE:
        exec("".join(cell["source"]), names)
    plt.close("all")
    assert names["response"].shape == (15, 12)
    assert names["stiffness"] == pytest.approx(names["A"].K)
    assert list(names["energies"] > 1e-9) == [False] * 3 + [True] * 9
    assert names["K"] == pytest.approx(names["discrete"].matrix().toarray())
    assert names["solution"].reactions["xmin"] == pytest.approx([-0.02, 0.01])
    assert "True" in capsys.readouterr().out
    assert names["orders"] == pytest.approx({"u": 3, "L": 3, "u*": 4}, abs=0.2)
    coarse, fine, rubber = names["spectra"].values()
    assert fine[-1] / fine[0] == pytest.approx(4 * coarse[-1] / coarse[0], rel=0.25)
    assert np.count_nonzero(rubber > 10 * fine[-1]) == 2 * 8**2
    assert rubber[0] == pytest.approx(fine[0], rel=0.25)
