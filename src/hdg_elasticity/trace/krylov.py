"""Preconditioned CG and MINRES, as generators of the residual.

SciPy's CG stops on the Euclidean residual, which a stiff material dominates, and its MINRES on
a backward error. These yield √(rᵀ M⁻¹ r), which follows the error in energy whatever the units,
and leave the decision to stop with the caller. Both update `x`, which starts as zero.
"""

from collections.abc import Callable, Iterator
from math import hypot, sqrt

import numpy as np
from scipy.linalg.blas import daxpy

from hdg_elasticity.arrays import Floats

Operator = Callable[[Floats], Floats]


def conjugate_gradients(
    multiply: Operator, precondition: Operator, right_side: Floats, x: Floats
) -> Iterator[float]:
    residual = right_side.copy()
    direction = precondition(residual)
    energy = float(residual @ direction)
    while energy >= 0:
        yield sqrt(energy)
        product = multiply(direction)
        step = energy / float(direction @ product)
        daxpy(direction, x, a=step)
        daxpy(product, residual, a=-step)
        preconditioned = precondition(residual)
        previous, energy = energy, float(residual @ preconditioned)
        direction = daxpy(direction, preconditioned, a=energy / previous)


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
        daxpy(v, v_new, a=-diagonal / norm)
        daxpy(v_old, v_new, a=-norm / norm_old)
        z_new = precondition(v_new)
        norm_new = sqrt(abs(v_new @ z_new))

        rotated = cos * diagonal - cos_old * sin * norm
        pivot = hypot(rotated, norm_new)
        daxpy(w, z, a=-(sin * diagonal + cos_old * cos * norm))
        daxpy(w_old, z, a=-sin_old * norm)
        z /= pivot
        cos_old, cos, sin_old, sin = cos, rotated / pivot, sin, norm_new / pivot
        daxpy(z, x, a=cos * residual)
        residual *= -sin
        v_old, v, w_old, w, z, norm_old, norm = v, v_new, w, z, z_new, norm, norm_new
