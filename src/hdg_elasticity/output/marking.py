"""Mark the peak and the singular places on a picture, and choose a view that shows the peak."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from hdg_elasticity.base.arrays import Bools, Floats
from hdg_elasticity.output.outlines import is_hidden, normals
from hdg_elasticity.output.skin import Marks, Skin, singular_colour

_ARROW, _GAP = 32, 5  # points from the peak to the arrow's ends
_ON_TOP: dict[str, Any] = {"zorder": 4, "clip_on": False, "in_layout": False}
_FAINT = 0.45  # the opacity of what lies behind the surface


def best_view(skin: Skin, marks: Marks, views: list[Floats]) -> Floats:
    """Of those in which the peak is seen, the one that faces the most highly stressed area."""
    first, second, third = skin.x[skin.triangles.T]
    areas = np.cross(second - first, third - first)
    stress = np.minimum(skin.quantity("von_mises"), skin.highest_regular)
    heat = (stress[skin.triangles[:, 0]] / (stress.max() or 1)) ** 4
    views = sorted(views, key=lambda view: -heat @ np.maximum(areas @ view[:, 2], 0))
    seeing = (view for view in views if _is_seen(marks.peak @ view, skin.x @ view, skin).all())
    return next(seeing, views[0])


def draw_marks(ax: Axes, skin: Skin, marks: Marks, scale: float, view: Floats) -> None:
    """With a legend below. scale: of the displacement. view: in 2D, the identity."""
    surface = (skin.x + scale * skin.displacement) @ view

    def shown(x: Floats) -> Floats:
        return (x + scale * skin.displacement[skin.nearest(x)]) @ view

    entries: list[tuple[Line2D, str]] = []
    for peak in shown(marks.peak):
        is_seen = _is_seen(peak[None], surface, skin)[0]
        _point_at(ax, peak[:2], surface[:, :2], 1 if is_seen else _FAINT)
        words = f"{marks.peak_caption}{'' if is_seen else ', hidden'}"
        entries.append((Line2D([], [], color="k", ls="", marker=r"$\rightarrow$", ms=11), words))
    for words in dict.fromkeys(marks.captions.tolist()):
        lines, colour = shown(marks.lines[marks.captions == words]), singular_colour(words)
        is_point = (lines[:, 0] == lines[:, 1]).all(axis=1)
        is_seen = _is_seen(lines.mean(axis=1), surface, skin)
        for chosen, alpha, width in ((~is_seen, _FAINT, 0.8), (is_seen, 1, 1.8)):
            style = {"color": colour, "alpha": alpha, **_ON_TOP}
            if len(edges := lines[chosen & ~is_point, :, :2]):
                ax.add_collection(LineCollection(list(edges), linewidths=width, **style))
            ax.plot(*lines[chosen & is_point, 0, :2].T, "D", ms=5, mec="w", mew=0.5, **style)
        shape: dict[str, Any] = (
            {"ls": "", "marker": "D", "ms": 5} if is_point.all() else {"lw": 1.8}
        )
        entries.append((Line2D([], [], color=colour, **shape), words))
    _add_legend(ax, entries, "" if marks.is_converged else "not converged")


def _point_at(ax: Axes, x: Floats, surface: Floats, alpha: float) -> None:
    """An arrow that stops short of x. It comes from the side that has least of the body."""
    size = np.ptp(surface, axis=0).max()
    arms = surface[np.linalg.norm(surface - x, axis=1) < 0.1 * size] - x
    turns = np.radians(np.arange(45, 405, 22.5))
    ways = np.stack([np.cos(turns), np.sin(turns)], axis=1)
    crowds = (arms @ ways.T > 0.7 * np.linalg.norm(arms, axis=1, keepdims=True)).sum(axis=0)
    way = ways[np.argmin(2 * crowds + np.roll(crowds, 1) + np.roll(crowds, -1))]
    shape = {"width": 1.8, "headwidth": 7, "headlength": 8, "shrink": _GAP / _ARROW}
    style = shape | {"fc": "k", "ec": "w", "lw": 0.6, "alpha": alpha}
    arrow = ax.annotate("", tuple(x), _ARROW * way, textcoords="offset points", arrowprops=style)
    arrow.set(annotation_clip=False, **_ON_TOP | {"zorder": 5})


def _is_seen(points: Floats, surface: Floats, skin: Skin) -> Bools:
    """Both are in view coordinates."""
    if points.shape[1] == 2 or not len(points):
        return np.ones(len(points), dtype=bool)
    front = skin.triangles[normals(surface, skin.triangles)[:, 2] > 1e-9]
    return ~is_hidden(points, surface[front])


def _add_legend(ax: Axes, entries: list[tuple[Line2D, str]], title: str) -> None:
    if entries or title:
        drop = -32 if ax.axison else 0  # points, to clear the labels of the axis
        below = offset_copy(ax.transAxes, ax.figure, y=drop, units="points")  # type: ignore[arg-type]
        place: dict[str, Any] = {"bbox_to_anchor": (0.5, 0), "bbox_transform": below}
        handles, labels = [own for own, _ in entries], [words for _, words in entries]
        ax.legend(
            handles,
            labels,
            title=title,
            loc="upper center",
            frameon=False,
            fontsize="small",
            **place,
        )
