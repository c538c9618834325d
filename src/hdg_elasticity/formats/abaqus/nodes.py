"""The nodes, in global coordinates."""

import math

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.abaqus.assembly import Assembly
from hdg_elasticity.formats.abaqus.cards import Card
from hdg_elasticity.formats.common.frames import (
    axes_from,
    from_cylindrical,
    from_spherical,
    rotated,
)
from hdg_elasticity.mesh.geometry.precision import Precision, precision_of


def read_nodes(assembly: Assembly) -> tuple[Ints, Floats, Precision | None]:
    """Their labels and places, and their precision if they were moved."""
    labels, given, placed = [np.zeros(0, dtype=np.int64)], [np.zeros((0, 3))], [np.zeros((0, 3))]
    frames: dict[str, tuple[Floats, Floats]] = {}
    for prefix, card in assembly.having("system", "node"):
        if not assembly.is_mesh(prefix):
            continue
        with card.located():
            if card.keyword == "system":
                frames[prefix] = _frame(card)
                continue
            origin, axes = frames.get(prefix, (np.zeros(3), np.eye(3)))
            labels.append(assembly.labels(prefix, [row[0] for row in card.rows]))
            given.append(_coordinates(card))
            placed.append(origin + _cartesian(card, given[-1]) @ axes)
        if instance := assembly.instances.get(prefix):
            with instance.located():
                placed[-1] = _positioned(placed[-1], instance)
    local, points = np.concatenate(given), np.concatenate(placed)
    precision = None if np.array_equal(local, points) else precision_of(local).moved_from(local)
    return np.concatenate(labels), points, precision


def numbers(row: list[str], count: int) -> list[float]:
    """Blank and missing fields are zero."""
    values = [float(word.lower().replace("d", "e") or 0) for word in row[:count]]
    if not all(map(math.isfinite, values)):
        raise InputError(f"{', '.join(row[:count])} is not finite")
    return values + [0.0] * (count - len(values))


def _coordinates(card: Card) -> Floats:
    """Those that are left out are zero. Three more fields would be a unit normal."""
    long = [row for row in card.rows if len(row) > 4]
    norms = [np.linalg.norm(numbers(row[4:], 3)) for row in long]
    surplus = [row for row, n in zip(long, norms, strict=True) if n and abs(n - 1) > 0.1]
    for row in surplus:
        if not any("." in word for word in row[1:4]):
            raise InputError(f"node {row[0]} has too many fields (decimals take a point)")
    if surplus:
        note(
            "left-out",
            f"{card.where}: surplus fields of nodes are ignored, as of node {surplus[0][0]}",
        )
    return np.array([numbers(row[1:], 3) for row in card.rows]).reshape(-1, 3)


def _cartesian(card: Card, x: Floats) -> Floats:
    system = card.options.get("system", "r").lower()[:1]
    if system not in ("r", "c", "s"):
        raise InputError("system= must be R, C or S")
    return x if system == "r" else from_cylindrical(x) if system == "c" else from_spherical(*x.T)


def _frame(card: Card) -> tuple[Floats, Floats]:
    """From the origin, a point on the x axis, and a point in the x-y plane."""
    if not card.rows:
        return np.zeros(3), np.eye(3)
    origin, on_axis = np.reshape(numbers(card.rows[0], 6), (2, 3))
    if not any(card.rows[0][3:]):
        return origin, np.eye(3)
    if len(card.rows) > 1:
        return origin, axes_from(on_axis - origin, numbers(card.rows[1], 3) - origin)
    along = (on_axis - origin) * [1, 1, 0]  # z stays
    return origin, axes_from(along, np.cross([0.0, 0.0, 1.0], along))


def _positioned(points: Floats, instance: Card) -> Floats:
    """An instance is translated, then rotated about the axis through two points."""
    for row in instance.rows:
        if not any(row[3:]):
            points = points + numbers(row, 3)
        elif angle := numbers(row, 7)[6]:
            start, end = np.reshape(numbers(row, 6), (2, 3))
            points = start + rotated(points - start, end - start, angle)
    return points
