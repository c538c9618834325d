"""Preconditioned CG and MINRES, from a zero start.

SciPy's CG stops on the Euclidean residual, which a stiff material dominates, and its MINRES on
a backward error. These stop once √(rᵀ M⁻¹ r) is at most `goal`, and tell `callback` that norm
after each iteration. If round-off breaks them down, they return with a norm above the goal.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import hypot, sqrt

import numpy as np

from hdg_elasticity.base.arrays import Floats

Operator = Callable[[Floats], Floats]
Callback = Callable[[float], None]


@dataclass(frozen=True)
class Run:
    x: Floats
    norm: float  # of the residual, as the recurrence has it
    direction: Floats | None = None  # CG's last, over the squared norm that it began with
    late: "Run | None" = None  # the part of x that CG's last digit added, and the norm before it
    softest: float = 0.0  # the least eigenvalue of M⁻¹ A that CG has met; 0 if it is not known


def conjugate_gradients(
    multiply: Operator,
    precondition: Operator,
    right_side: Floats,
    goal: float,
    callback: Callback,
    direction: Floats | None = None,
) -> Run:
    """With the `direction` and the residual that a run left, this continues that run."""
    x, residual = np.zeros(len(right_side)), right_side.copy()
    preconditioned = precondition(residual)
    energy = float(residual @ preconditioned)
    steps, energies, early = [], [energy], Run(x.copy(), sqrt(abs(energy)))
    while energy > goal**2:
        search = preconditioned if direction is None else preconditioned + energy * direction
        product = multiply(search)
        curvature = float(search @ product)
        if not curvature > 0:
            break
        x += energy / curvature * search
        residual -= energy / curvature * product
        direction = search / energy
        preconditioned = precondition(residual)
        energy = float(residual @ preconditioned)
        callback(sqrt(abs(energy)))
        steps.append(energies[-1] / curvature)
        energies.append(energy)
        if early.norm > 30 * goal and (10 * goal) ** 2 < energy < (30 * goal) ** 2:
            early = Run(x.copy(), sqrt(energy))
    late = Run(x - early.x, early.norm)
    return Run(x, sqrt(abs(energy)), direction, late, _least_ritz_value(steps, energies[:-1]))


def _least_ritz_value(steps: list[float], energies: list[float]) -> float:
    """CG's coefficients are those of a Lanczos process."""
    from scipy.linalg import eigvalsh_tridiagonal

    stiffnesses, ratios = 1 / np.array(steps), np.divide(energies[1:], energies[:-1])
    if len(steps) < 2 or not np.isfinite(stiffnesses.sum() + ratios.sum()):
        return 0.0
    diagonal = stiffnesses + np.append(0, ratios * stiffnesses[:-1])
    beside = np.sqrt(ratios) * stiffnesses[:-1]
    return float(eigvalsh_tridiagonal(diagonal, beside, select="i", select_range=(0, 0))[0])


def minres(
    multiply: Operator, precondition: Operator, right_side: Floats, goal: float, callback: Callback
) -> Run:
    """Lanczos vectors v (and z = M⁻¹v), with Givens rotations (cos, sin) and directions w."""
    x, v_old, w_old, w = np.zeros((4, len(right_side)))
    v, z = right_side, precondition(right_side)
    norm_old, norm = 1.0, sqrt(abs(v @ z))
    residual, cos_old, cos, sin_old, sin = norm, 1.0, 1.0, 0.0, 0.0
    while abs(residual) > goal:
        z /= norm
        v_new = multiply(z)
        diagonal = float(v_new @ z)
        v_new -= diagonal / norm * v + norm / norm_old * v_old
        z_new = precondition(v_new)
        norm_new = sqrt(abs(v_new @ z_new))

        rotated = cos * diagonal - cos_old * sin * norm
        pivot = hypot(rotated, norm_new)
        w_new = (z - (sin * diagonal + cos_old * cos * norm) * w - sin_old * norm * w_old) / pivot
        cos_old, cos, sin_old, sin = cos, rotated / pivot, sin, norm_new / pivot
        x += cos * residual * w_new
        residual *= -sin
        v_old, v, w_old, w, z, norm_old, norm = v, v_new, w, w_new, z_new, norm, norm_new
        callback(abs(residual))
    return Run(x, abs(residual))
