"""The tips of cones, as at the end of a drilled hole. Their curvature asks for cells of no size."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats

_MAY_HAVE_TIPS = ("Cone", "Surface", "Surface of Revolution", "BSpline surface", "Unknown")
_CLOSE, _SHARP = 1e-4, 300.0  # so close to a tip, a cone is 1 / _CLOSE times as curved


@dataclass(frozen=True)
class Tip:
    x: Floats
    reach: float  # to the middle of its face
    radius: float  # of curvature, there


def tips_of(gmsh: Any) -> list[Tip]:
    model, tips = gmsh.model, []
    for _, face in model.getEntities(2):
        if model.getType(2, face) not in _MAY_HAVE_TIPS:
            continue
        middle = np.mean(model.getParametrizationBounds(2, face), axis=0)
        for _, vertex in set(model.getBoundary([(2, face)], False, recursive=True)):
            own = model.reparametrizeOnSurface(0, vertex, [], face)
            usual, close = np.abs(
                model.getCurvature(2, face, np.r_[middle, own + _CLOSE * (middle - own)])
            )
            if close > _SHARP * usual > 0:
                x = model.getValue(0, vertex, [])
                reach = float(np.linalg.norm(model.getValue(2, face, middle) - x))
                tips.append(Tip(x, reach, 1 / usual))
    return tips
