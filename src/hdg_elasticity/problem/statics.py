"""Forces with their moments.

The *moments* of forces t are the array (1 + d, d) of ∫ t, ∫ x1 t, ∫ x2 t (and ∫ x3 t). A *linear
field* is such an array too: its value at the origin, then its slopes. The sum of their products is
the work.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number
from hdg_elasticity.problem.conditions import Force


def with_one(x: Floats) -> Floats:
    """(..., 1 + d): so that `with_one(x) @ field` is a linear field at x (..., d)."""
    return np.concatenate([np.ones((*x.shape[:-1], 1)), x], axis=-1)


def rigid_fields(centre: Floats) -> Floats:
    """(motions, 1 + d, d): unit translations, then unit rotations about axes through `centre`."""
    fields = _about_origin(len(centre)).copy()
    fields[:, 0] -= centre @ fields[:, 1:]
    return fields


@cache
def _about_origin(dim: int) -> Floats:
    planes = [(0, 1)] if dim == 2 else [(1, 2), (2, 0), (0, 1)]
    fields = np.zeros((dim + len(planes), 1 + dim, dim))
    fields[:dim, 0] = np.eye(dim)
    for rotation, (i, j) in zip(fields[dim:], planes, strict=True):
        rotation[1 + i, j], rotation[1 + j, i] = 1, -1
    return fields


def work(moments: Floats, fields: Floats) -> Floats:
    """(..., n) of moments (..., 1 + d, d) on fields (n, 1 + d, d)."""
    return np.tensordot(moments, fields, ((-2, -1), (1, 2)))


def motion_at(fields: Floats, x: Floats) -> tuple[Floats, Floats]:
    """Of rigid motions (..., 1 + d, d): the displacement at x, and the rotation (..., 1 or 3)."""
    return with_one(x) @ fields, work(fields, _about_origin(len(x))[len(x) :]) / 2


def torque(moments: Floats) -> Floats:
    """About the origin: a vector, or in 2D a number."""
    dim = moments.shape[-1]
    return np.squeeze(work(moments, _about_origin(dim)[dim:]))[()]


@dataclass(frozen=True)
class Total:
    """A `Force`, checked, and in 2D per unit thickness."""

    force: Floats
    moment: Floats  # (1,) or (3,)
    at: Floats | None

    def traction(self, x: Floats, ds: Floats) -> Floats:
        """The linear field, shaped as a rigid motion, that has these totals in a quadrature."""
        centroid = ds @ x / ds.sum()
        arm = np.zeros_like(centroid) if self.at is None else self.at - centroid
        moment = self.moment + torque(np.outer(with_one(arm), self.force))
        turning = with_one(x - centroid) @ _about_origin(len(arm))[len(arm) :]
        inertia = np.einsum("aqi,bqi,q->ab", turning, turning, ds)
        amounts = np.append(self.force / ds.sum(), np.linalg.solve(inertia, moment))
        return np.tensordot(amounts, rigid_fields(centroid), 1)


def checked_total(given: Force, name: str, dim: int, thickness: float) -> Total:
    if given.value is None and (given.moment is None or given.at is not None):
        raise InputError(f"{name} needs a value, or a moment alone")
    force = numbers(given.value, dim, name)
    moment = numbers(given.moment, 1 if dim == 2 else 3, f"the moment of {name}")
    at = None if given.at is None else numbers(given.at, dim, f"`at` of {name}")
    return Total(force / thickness, moment / thickness, at)


def numbers(value: Any, size: int, name: str) -> Floats:
    entries = [0.0] * size if value is None else np.ravel(np.array(value, dtype=object))
    if len(entries) != size:
        raise InputError(f"{name} must be {size} number(s), not {value!r:.80}")
    return np.array([0.0 if x is None else finite_number(x, name) for x in entries])
