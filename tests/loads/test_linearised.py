"""Membrane and bending stress on a path."""

import numpy as np
import pytest
from building import MATERIAL, annulus, unchecked

import hdg_elasticity as hdg


def test_a_thick_pipe_has_the_linearised_stress_of_lames_solution():
    a, b, nu = 1, 3, MATERIAL.poisson
    mesh = annulus("quad", a, b, n=10, turn=0.25)
    mesh = hdg.with_group(mesh, "cuts", faces="x * y < 1e-9")
    pipe = unchecked(
        hdg.Problem(mesh, MATERIAL, {"cuts": hdg.Symmetry(), "bore": hdg.Pressure(8)}), 3
    )
    # σ = 1 ∓ b²/r², radially and round the hoop, and 2 ν along the axis
    mean, slope = b / a, 6 * b**2 / (b - a) ** 2 * ((b * b - a * a) / (2 * a * b) - np.log(b / a))
    membrane, inside = (np.sqrt(3 * s**2 + (1 - 2 * nu) ** 2) for s in (mean, mean + slope))
    expected = {"membrane": membrane, "membrane_plus_bending": inside}
    ends = np.outer([a, b], [0.6, 0.8])
    assert pipe.linearised(*ends) == pytest.approx(expected, rel=1e-4)
    assert pipe.linearised(*ends[::-1]) == pytest.approx(expected, rel=1e-4)
    with pytest.raises(hdg.InputError, match="through material from end to end"):
        pipe.linearised([1.1, 0], [0, 1.1])
