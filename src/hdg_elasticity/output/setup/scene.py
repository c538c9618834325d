"""The body in one view, and marks on it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from hdg_elasticity.base.arrays import Bools, Floats
from hdg_elasticity.output.outlines import is_hidden, normals, outline
from hdg_elasticity.output.plotting import draw_axes_3d
from hdg_elasticity.output.setup.body import Body
from hdg_elasticity.output.setup.symbols import arrow_of, spread
from hdg_elasticity.output.shading import brightness_of, draw_lines, draw_mesh, visible_creases

_FAINT = 0.3  # the opacity of what lies behind the surface


class Scene:
    def __init__(self, ax: Axes, body: Body, frame: Floats) -> None:
        """x @ frame gives right, up and, in 3D, near."""
        self.ax, self.body, self.frame, self.x = ax, body, frame, body.x @ frame
        self.size = float(np.ptp(body.x, axis=0).max())
        self.front = np.arange(len(body.triangles))
        if len(frame) == 3:
            front = np.flatnonzero(normals(self.x, body.triangles)[:, 2] > 1e-9)
            self.front = front[np.argsort(self.x[body.triangles[front], 2].sum(axis=1))]

    def paint(self, colours: Floats, show_mesh: bool) -> None:
        """colours: (triangles, 3)"""
        ax, x, triangles = self.ax, self.x, self.body.triangles
        if len(self.frame) == 3:
            colours = colours * brightness_of(normals(x, triangles))[:, None] ** 0.7
            draw_axes_3d(ax, self.body.x, self.frame)
            draw_lines(ax, visible_creases(x, x, triangles), "k")
        else:
            ax.set(xlabel="$x_1$", ylabel="$x_2$", aspect="equal")
            ax.update_datalim([x.min(axis=0) - 0.04 * self.size, x.max(axis=0) + 0.04 * self.size])
            ax.margins(0.02)
            draw_lines(ax, x[outline(x, triangles)], "k")
        corners = list(x[triangles[self.front], :2])
        style: dict[str, Any] = {"linewidths": 0.2, "rasterized": True}
        ax.add_collection(PolyCollection(corners, color=colours[self.front], **style))
        if show_mesh:
            draw_mesh(ax, x, triangles)

    def is_seen(self, x: Floats) -> Bools:
        if len(self.frame) == 2:
            return np.ones(len(x), dtype=bool)
        return ~is_hidden(x @ self.frame, self.x[self.body.triangles[self.front]])

    def flat(self, x: Floats) -> Floats:
        return (x @ self.frame)[..., :2]

    def lines(self, x: Floats, **style: Any) -> None:
        """x: (lines, points, dim)"""
        is_seen = self.is_seen(x[:, x.shape[1] // 2])
        for chosen, alpha in ((x[~is_seen], _FAINT), (x[is_seen], 1)):
            if len(chosen):
                drawn = LineCollection(list(self.flat(chosen)), alpha=alpha, zorder=3, **style)
                self.ax.add_collection(drawn)

    def marks(self, x: Floats, **style: Any) -> None:
        is_seen = self.is_seen(x)
        for chosen, alpha in ((x[~is_seen], _FAINT), (x[is_seen], 1)):
            self.ax.plot(*self.flat(chosen).T, ls="", mec="w", alpha=alpha, zorder=5, **style)

    def label(self, x: Floats, words: str) -> None:
        """Above a point, or below the middle of a line, whose ends are often probes."""
        middle, offset = x.mean(axis=0), (5, 5 if len(x) == 1 else -12)
        box = {"boxstyle": "round,pad=0.15", "fc": "w", "ec": "none", "alpha": 0.75}
        text = self.ax.annotate(
            words, tuple(self.flat(middle)), offset, textcoords="offset points", bbox=box
        )
        colour = "k" if self.is_seen(middle[None])[0] else "0.5"
        text.set(parse_math=False, fontsize="small", color=colour, zorder=6)

    def arrows(self, x: Floats, vectors: Floats, normal: Floats, colour: Any) -> None:
        """At a few of the points that can be seen. They stay outside: a push ends on the body."""
        largest = np.linalg.norm(vectors, axis=1).max()
        faces_eye = (normal @ self.frame)[:, 2] > -1e-9 if len(self.frame) == 3 else True
        seen = np.flatnonzero(self.is_seen(x) & faces_eye)
        for i in seen[spread(self.flat(x[seen]), self.size)] if largest else ():
            self.arrow(arrow_of(x[i], vectors[i] / largest, normal[i], self.size), colour)

    def arrow(self, ends: Floats, colour: Any) -> None:
        start, end = self.flat(ends)
        if np.linalg.norm(end - start) > 0.008 * self.size:
            style = {
                "arrowstyle": "-|>",
                "color": colour,
                "shrinkA": 0,
                "shrinkB": 0,
                "mutation_scale": 8,
            }
            self.ax.annotate(
                "", tuple(end), tuple(start), arrowprops=style, annotation_clip=False, zorder=4
            )
            self.ax.update_datalim([start, end])
