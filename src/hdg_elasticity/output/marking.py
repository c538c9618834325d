"""Mark the peak and the singular places on a picture, and choose a view that shows the peak."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy
from scipy.spatial import KDTree

from hdg_elasticity.base.arrays import Bools, Floats
from hdg_elasticity.output.outlines import is_hidden, normals
from hdg_elasticity.output.skin import Marks, Skin

_COLOURS = ("#e8202a", "#ff8c1a", "#ff6fd0", "#a8642a")  # none is on the colour scale
_RING: dict[str, Any] = {"ls": "", "marker": "o", "mfc": "none", "ms": 11}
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
    tree, surface = KDTree(skin.x), (skin.x + scale * skin.displacement) @ view

    def shown(x: Floats) -> Floats:
        return (x + scale * skin.displacement[tree.query(x)[1]]) @ view

    entries: list[tuple[Line2D, str]] = []
    for peak in shown(marks.peak):
        is_seen = _is_seen(peak[None], surface, skin)[0]
        for colour, width in (("w", 3), ("k", 1.2)):
            style: dict[str, Any] = (
                _RING | _ON_TOP | {"alpha": 1 if is_seen else _FAINT, "zorder": 5}
            )
            ax.plot(*peak[:2], mec=colour, mew=width, **style)
        words = f"{marks.peak_caption}{'' if is_seen else ', hidden'}"
        entries.append((Line2D([], [], mec="k", **_RING), words))
    for index, words in enumerate(dict.fromkeys(marks.captions.tolist())):
        lines, colour = shown(marks.lines[marks.captions == words]), _COLOURS[index % len(_COLOURS)]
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
