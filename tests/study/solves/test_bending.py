import pytest

from hdg_study.solves.bending import bending_table


def test_only_the_papers_method_is_too_stiff_in_bending():
    table = bending_table({"slenderness": [500], "degrees": [2], "relative_tau": [3]})
    found = table.set_index(["cell", "method"]).deflection
    assert list(found[:, "hdg-plus"]) == pytest.approx([1, 1], abs=1e-3)  # so the theory is right
    assert found["tetrahedron", "voigt"] < 0.9
    assert set(table.cells) == {2 * 16, 6 * 6**2}
