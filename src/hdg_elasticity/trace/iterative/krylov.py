"""Preconditioned CG and MINRES, as generators of the residual.

SciPy's CG stops on the Euclidean residual, which a stiff material dominates, and its MINRES on
a backward error. These yield √(rᵀ M⁻¹ r), which follows the error in energy whatever the units,
and leave the decision to stop with the caller. Both add their correction to `x`.
"""

from collections.abc import Callable, Generator, Iterator
from math import hypot, inf, nan, sqrt

import numpy as np

from hdg_elasticity.base.arrays import Floats

Operator = Callable[[Floats], Floats]


def conjugate_gradients(
    multiply: Operator, precondition: Operator, residual: Floats, x: Floats
) -> Generator[float, bool | None, None]:
    """Also updates `residual`. After correcting that, send True, and its norm comes back."""
    direction, previous = np.zeros_like(residual), inf
    while True:
        is_changed: bool | None = True
        while is_changed:
            preconditioned = precondition(residual)
            energy = float(residual @ preconditioned)
            is_changed = yield sqrt(energy) if energy >= 0 else nan
        _add(direction, energy / previous, preconditioned)
        direction, previous = preconditioned, energy
        product = multiply(direction)
        curvature = float(direction @ product)
        if not curvature > 0:  # round-off has spoilt the matrix
            return
        _add(direction, energy / curvature, x)
        _add(product, -energy / curvature, residual)


def minres(
    multiply: Operator, precondition: Operator, right_side: Floats, x: Floats
) -> Iterator[float]:
    """Lanczos vectors v (and z = M⁻¹v), with Givens rotations (cos, sin) and directions w."""
    v_old, v, z = np.zeros_like(x), right_side.copy(), precondition(right_side)
    w_old, w = np.zeros_like(x), np.zeros_like(x)
    norm_old, norm = 1.0, sqrt(abs(v @ z))
    residual, cos_old, cos, sin_old, sin = norm, 1.0, 1.0, 0.0, 0.0
    while True:
        yield abs(residual)
        z /= norm
        v_new = multiply(z)
        diagonal = float(v_new @ z)
        _add(v, -diagonal / norm, v_new)
        _add(v_old, -norm / norm_old, v_new)
        z_new = precondition(v_new)
        norm_new = sqrt(abs(v_new @ z_new))

        rotated = cos * diagonal - cos_old * sin * norm
        pivot = hypot(rotated, norm_new)
        _add(w, -(sin * diagonal + cos_old * cos * norm), z)
        _add(w_old, -sin_old * norm, z)
        z /= pivot
        cos_old, cos, sin_old, sin = cos, rotated / pivot, sin, norm_new / pivot
        _add(z, cos * residual, x)
        residual *= -sin
        v_old, v, w_old, w, z, norm_old, norm = v, v_new, w, z, z_new, norm, norm_new


def _add(vector: Floats, factor: float, target: Floats) -> None:
    """target += factor · vector, in pieces whose temporary stays in cache."""
    for start in range(0, len(target), 65_536):
        piece = slice(start, start + 65_536)
        target[piece] += factor * vector[piece]
