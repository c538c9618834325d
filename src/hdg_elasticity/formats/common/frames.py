"""The local coordinate systems in which files may give their nodes. Angles are in degrees."""

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError


def from_cylindrical(x: Floats) -> Floats:
    """Rows of radius, azimuth and height."""
    azimuth = np.radians(x[:, 1])
    return np.column_stack([x[:, 0] * np.cos(azimuth), x[:, 0] * np.sin(azimuth), x[:, 2]])


def from_spherical(radius: Floats, azimuth: Floats, elevation: Floats) -> Floats:
    up = np.radians(elevation)
    return from_cylindrical(np.column_stack([radius * np.cos(up), azimuth, radius * np.sin(up)]))


def axes_from(first: Floats, in_plane: Floats) -> Floats:
    """(3, 3): right-handed unit rows, of which the first two span the given directions."""
    third = _unit(np.cross(first, in_plane))
    return np.array([_unit(first), np.cross(third, _unit(first)), third])


def rotated(x: Floats, axis: Floats, angle: float) -> Floats:
    axis, cos, sin = _unit(axis), np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return cos * x + sin * np.cross(axis, x) + (1 - cos) * np.outer(x @ axis, axis)


def _unit(vector: Floats) -> Floats:
    if not (length := np.linalg.norm(vector)) > 0:
        raise InputError(
            "the points that should define an axis or a plane coincide, or are in line"
        )
    return vector / length
