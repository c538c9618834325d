"""Mend the sizes that Gmsh takes from the curvature, where that is singular or easily missed."""

from collections.abc import Callable
from dataclasses import dataclass
from math import dist
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.cad.records import GROWTH, Key, Sizes

_EVENLY_CURVED = ("Plane", "Cylinder", "Sphere", "Torus", "Discrete surface")
_CLOSE, _SHARP = 1e-4, 300.0  # so close to a tip, a cone is 1 / _CLOSE times as curved
_TURNS_ACROSS = 4  # a face needs no smaller cells than if it turned so often across its width
_SHORTEST = 2e-7  # of the diagonal: Gmsh's mesher of curves resolves no less


@dataclass(frozen=True)
class Tip:
    """Of a cone, as at the end of a drilled hole."""

    face: int
    x: Floats
    reach: float  # to the middle of its face
    radius: float  # of curvature, there


@dataclass(frozen=True)
class Limits:
    """The curvature of a face can be infinite, and would then ask for cells of no size."""

    tips: list[Tip]
    widths: dict[Key, float]  # of each uneven face, and of the narrowest at each curve and point


def limits_of(gmsh: Any) -> Limits:
    model, tips = gmsh.model, list[Tip]()
    widths: dict[Key, float] = {}
    faces = model.getEntities(2) if model.getDimension() == 3 else []
    uneven = [face for face in faces if model.getType(*face) not in _EVENLY_CURVED]
    for face in uneven:
        tips += _tips(model, face[1])
    for face in set(uneven) & set(model.occ.getEntities(2)):
        curves = [(1, abs(tag)) for _, tag in model.getBoundary([face], False)]
        width = 2 * model.occ.getMass(*face) / sum(model.occ.getMass(*own) for own in curves)
        for key in [face, *curves, *model.getBoundary([face], False, recursive=True)]:
            widths[key] = min(abs(width), widths.get(key, np.inf))
    return Limits(tips, widths)


def _tips(model: Any, face: int) -> list[Tip]:
    middle, tips = np.mean(model.getParametrizationBounds(2, face), axis=0), []
    for _, vertex in set(model.getBoundary([(2, face)], False, recursive=True)):
        own = model.reparametrizeOnSurface(0, vertex, [], face)
        places = np.r_[middle, own + _CLOSE * (middle - own)]
        usual, close = np.abs(model.getCurvature(2, face, places))
        if close > _SHARP * usual > 0:
            x = model.getValue(0, vertex, [])
            tips.append(Tip(face, x, dist(model.getValue(2, face, middle), x), 1 / usual))
    return tips


def size_function(sizes: Sizes, limits: Limits, is_flat: bool) -> Callable[..., float]:
    """For Gmsh to call with an entity, a point on it, and the size that the curvature asks for."""
    xs, ys, zs = sizes.points.T.copy()
    share = sizes.bend / (2 * np.pi * _TURNS_ACROSS)

    def size_at(dim: int, tag: int, x: float, y: float, z: float, size: float) -> float:
        size = max(size, share * limits.widths.get((dim, tag), 0.0), sizes.smallest)
        for tip in limits.tips:
            if dist(tip.x, (x, y, z)) < tip.reach:
                size = max(size, tip.radius * sizes.bend / 2)
        squares = (xs - x) ** 2 + (ys - y) ** 2 + (0 if is_flat else (zs - z) ** 2)
        cones = sizes.values + GROWTH * np.sqrt(squares)
        return float(cones.min(initial=min(size, sizes.largest)))

    return size_at


def sharp_bends(gmsh: Any, bend: float, diagonal: float) -> tuple[Floats, Floats]:
    """Points and sizes on curves that turn within a short way, as a flat ellipse does at its ends.

    Gmsh samples the curvature, and can step over them. The tangent's turn cannot be missed.
    """
    model, found = gmsh.model, [np.zeros((0, 4))]
    for _, curve in model.getEntities(1):
        if model.getType(1, curve) in ("Line", "Circle", "Discrete curve"):
            continue
        (low,), (high,) = model.getParametrizationBounds(1, curve)
        stations = np.linspace(low, high, 101)
        spans = np.column_stack([stations[:-1], stations[1:]])
        for depth in range(30):
            x = model.getValue(1, curve, spans.ravel()).reshape(-1, 2, 3)
            slopes = model.getDerivative(1, curve, spans.ravel()).reshape(-1, 2, 3)
            sines = np.linalg.norm(np.cross(slopes[:, 0], slopes[:, 1]), axis=1)
            turns = np.arctan2(sines, slopes.prod(axis=1).sum(axis=1))
            lengths = np.linalg.norm(x[:, 1] - x[:, 0], axis=1)
            is_sharp = turns > bend
            if depth:
                size = np.maximum(lengths * bend / np.maximum(turns, 1e-9), _SHORTEST * diagonal)
                found.append(
                    np.column_stack([x.mean(axis=1), size])[~is_sharp & (turns > bend / 4)]
                )
            if not is_sharp.any():  # what stays sharp to the end is a corner
                break
            ends = spans[is_sharp]
            middles = ends.mean(axis=1)
            spans = np.column_stack([ends[:, 0], middles, middles, ends[:, 1]]).reshape(-1, 2)
    return np.vstack(found)[:, :2], np.vstack(found)[:, 3]
