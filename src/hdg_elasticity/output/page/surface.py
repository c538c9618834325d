"""The solution on what can be seen, for the page."""

from itertools import product
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.output.outlines import sharp_edges
from hdg_elasticity.output.page.packing import Frame, exactly, in_3d, roughly
from hdg_elasticity.output.skin import Skin, singular_colour
from hdg_elasticity.postprocess.sampling import field_quantities

_EYES = np.array([own for own in product((-1, 0, 1), repeat=3) if any(own)]) + [0.2, 0.1, 0.25]  # noqa: RUF005
_EYES /= np.linalg.norm(_EYES, axis=1, keepdims=True)  # askew, so that a flat face shows depth


def drawn_shape(skin: Skin, frame: Frame) -> dict[str, Any]:
    x = frame.of(skin.x)
    edges = sharp_edges(x, skin.triangles)
    return {"x": exactly(x), "triangles": exactly(skin.triangles), "edges": exactly(edges)}


def drawn_values(skin: Skin, frame: Frame) -> dict[str, Any]:
    marks, ranges, singular = skin.marks, {}, []
    for name in field_quantities(skin.x.shape[1]):
        values = skin.quantity(name)
        ranges[name] = list(map(float, skin.regular_range(name) or (values.min(), values.max())))
    for words in dict.fromkeys(marks.captions.tolist()) if marks else ():
        assert marks
        ends = marks.lines[marks.captions == words].reshape(-1, skin.x.shape[1])
        singular.append(
            {
                "name": words,
                "colour": singular_colour(words),
                "x": exactly(frame.of(ends)),
                "u": roughly(in_3d(skin.displacement[skin.nearest(ends)])),
            }
        )
    return {
        "u": roughly(in_3d(skin.displacement)),
        "stress": roughly(skin.stress),
        "ranges": ranges,
        "magnification": skin.visible_scale,
        "singular": singular,
    }


def sight_lines(skin: Skin, points: Floats, frame: Frame) -> list[dict[str, Any]]:
    """Of each point: where it is, how it moves, and a direction from which it can be seen."""
    corners = frame.of(skin.x)[skin.triangles]
    centres = corners.mean(axis=1)
    radii = np.linalg.norm(corners - centres[:, None], axis=2).max(axis=1)
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])

    def eye_of(x: Floats) -> Floats:
        squares = ((centres - x) ** 2).sum(axis=1)
        is_near = squares <= squares.min() + (4 * radii[squares.argmin()]) ** 2
        eyes = _EYES[np.argsort(-_EYES @ areas[is_near].sum(axis=0))]
        for eye in eyes:
            depth = (centres - x) @ eye
            if not ((squares - depth**2 < radii**2) & (depth > 2 * radii)).any():
                return np.asarray(eye)
        return np.asarray(eyes[0])

    moves = in_3d(skin.displacement[skin.nearest(points)])
    return [
        {"x": x.tolist(), "u": u.tolist(), "eye": eye_of(x).tolist()}
        for x, u in zip(frame.of(points), moves, strict=True)
    ]
