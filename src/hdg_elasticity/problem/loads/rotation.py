"""A steady rotation, as the centrifugal acceleration that adds to gravity."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.problem.statics import numbers, with_one


@dataclass(frozen=True)
class Rotation:
    """Revolutions per minute about the `axis` that passes `through` a point, by default the origin.

    In 2D the axis is by default normal to the plane. `factor` multiplies the load, not the speed.
    """

    rpm: float
    axis: ArrayLike | None = None
    through: ArrayLike | None = None
    _: KW_ONLY
    factor: float = 1.0


def with_rotation(
    gravity: Field | None, given: Rotation | Sequence[Rotation] | None, dim: int
) -> Field | None:
    """The acceleration that, times the density, is a body force."""
    if not (rotations := rotations_of(given)):
        return gravity
    linear = np.sum([centrifugal(rotation, dim) for rotation in rotations], axis=0)

    def at(*coordinates: Floats) -> Floats:
        x = np.array(coordinates)
        return (with_one(x.T) @ linear).T + (0 if gravity is None else gravity(x))

    return Field("rotation" if gravity is None else "gravity with rotation", dim, at)


def rotations_of(given: Rotation | Sequence[Rotation] | None) -> Sequence[Rotation]:
    rotations = given if isinstance(given, Sequence) else [] if given is None else [given]
    if not all(isinstance(rotation, Rotation) for rotation in rotations):
        raise InputError(f"rotation must be a Rotation, or a list of them, not {given!r:.80}")
    return rotations


def centrifugal(rotation: Rotation, dim: int) -> Floats:
    """ω² times the arm from the axis, as a linear field (see `statics`)."""
    speed = finite_number(rotation.rpm, "rpm") * np.pi / 30
    if rotation.axis is None and dim == 3:
        raise InputError("a rotation in 3D needs an axis, such as [0, 0, 1]")
    axis = _in_space([0, 0, 1] if rotation.axis is None else rotation.axis, dim, "the axis")
    if not axis.any():
        raise InputError("the axis of a rotation must not be zero")
    through = _in_space(rotation.through, dim, "`through`")
    if dim == 2 and axis[:2].any() and (axis[2] or through[2]):
        raise InputError("in 2D the axis of a rotation must be normal to the plane, or lie in it")
    axis /= np.abs(axis).max()
    across = np.eye(3) - np.outer(axis, axis) / (axis @ axis)
    scale = finite_number(rotation.factor, "the factor of a rotation") * speed * speed
    return scale * np.vstack([-through @ across, across])[: 1 + dim, :dim]


def _in_space(vector: ArrayLike | None, dim: int, name: str) -> Floats:
    size = 3 if np.size(np.array(vector, dtype=object)) == 3 else dim
    return np.pad(numbers(vector, size, f"{name} of a rotation"), (0, 3 - size))
