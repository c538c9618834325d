"""A field on a lit surface. Triangles are painted from back to front."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, TriMesh
from matplotlib.tri import Triangulation

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.output.outlines import borders, creases, is_hidden, normals

_LIGHT = np.array([-0.3, 0.6, 0.742])  # from above, and from the left of the eye
_AMBIENT = 0.55
_UNSHADED = 0.75  # of the colour scale


class LitMesh(TriMesh):
    """Darkens the mapped colours, so that `set_clim` and `set_cmap` still work.

    The shade fades out towards the top of the scale: a hot spot has its true colour on any face.
    """

    def __init__(self, triangulation: Triangulation, brightness: Floats, **options: Any) -> None:
        self.brightness = brightness
        super().__init__(triangulation, **options)

    def to_rgba(self, x: Any, *arguments: Any, **options: Any) -> Any:
        colours = super().to_rgba(x, *arguments, **options)
        if np.shape(x) == self.brightness.shape:
            heat = np.clip(np.asarray(self.norm(x)) / _UNSHADED, 0, 1)
            colours[:, :3] *= (1 - (1 - self.brightness) * (1 - heat**2))[:, None]
        return colours


def draw_surface(
    ax: Axes, x: Floats, moved: Floats, triangles: Ints, values: Floats, is_lit_below: bool
) -> TriMesh:
    """The `moved` body, with the sharp edges of the body x; both are in view coordinates."""
    normal = normals(moved, triangles)
    at_points = np.zeros_like(moved)
    np.add.at(at_points, triangles, normal[:, None] * [1, -1 if is_lit_below else 1, 1])

    front = triangles[normal[:, 2] > 1e-9]
    front = front[np.argsort(moved[front, 2].sum(axis=1))]
    flat = Triangulation(moved[:, 0], moved[:, 1], front)
    image = LitMesh(flat, brightness_of(at_points), array=values, rasterized=True)
    ax.add_collection(image, autolim=False)
    ax.update_datalim(moved[:, :2])
    draw_lines(ax, visible_creases(x, moved, triangles), "k")
    return image


def brightness_of(normal: Floats) -> Floats:
    """(n,) from normals (n, 3) of any length, in view coordinates."""
    lit = normal @ _LIGHT / np.maximum(np.linalg.norm(normal, axis=1), 1e-300)
    return np.clip(_AMBIENT + (1 - _AMBIENT) * lit / 0.85, _AMBIENT, 1)


def visible_creases(x: Floats, moved: Floats, triangles: Ints) -> Floats:
    """(lines, 2, 2), on the screen. The panels of a figure often show one body, so it is kept."""
    arrays = x.astype(float), moved.astype(float), triangles.astype(np.int64)
    return _visible_creases(*(array.tobytes() for array in arrays))


@lru_cache(maxsize=1)
def _visible_creases(*buffers: bytes) -> Floats:
    x, moved = (np.frombuffer(buffer).reshape(-1, 3) for buffer in buffers[:2])
    triangles = np.frombuffer(buffers[2], np.int64).reshape(-1, 3)
    lines = moved[creases(x, moved, triangles)]
    front = triangles[normals(moved, triangles)[:, 2] > 1e-9]
    return lines[~is_hidden(lines.mean(axis=1), moved[front]), :, :2]


def draw_mesh(ax: Axes, x: Floats, triangles: Ints) -> None:
    """The edges of the cells; in 3D, x is in view coordinates."""
    edges, owners = borders(triangles)
    lines = x[edges]
    if x.shape[1] == 3:
        is_front = normals(x, triangles)[:, 2] > 1e-9
        lines = lines[is_front[owners]]
        lines = lines[~is_hidden(lines.mean(axis=1), x[triangles[is_front]])]
    draw_lines(ax, lines[..., :2], "0.15", zorder=1.5, width=0.25)


def draw_lines(ax: Axes, lines: Floats, colour: str, zorder: float = 2, width: float = 0.6) -> None:
    style: dict[str, Any] = {"linewidths": width, "capstyle": "round", "rasterized": True}
    ax.add_collection(LineCollection(list(lines), colors=colour, zorder=zorder, **style))
