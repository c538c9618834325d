"""Draw the faces of a part with their numbers: a solid from two opposite sides."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.output.outlines import is_hidden
from hdg_elasticity.output.plotting import draw_axes_3d, view_from

_LABEL = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.4}
_MOST_TRIED = 60  # places for the label of a face


def numbered_faces(facets: Mapping[int, Floats], view: Sequence[float] | None) -> Figure:
    """facets: by number, the corners (n, dim, dim) of the triangles or lines of each face."""
    figure = Figure(figsize=(10, 5), layout="compressed")
    if next(iter(facets.values())).shape[1] == 2:
        ax = figure.add_subplot(xlabel="$x_1$", ylabel="$x_2$", aspect="equal")
        for index, (number, lines) in enumerate(facets.items()):
            ax.add_collection(LineCollection(list(lines), colors=f"C{index}", linewidths=2))
            _label(ax, number, lines[len(lines) // 2].mean(axis=0))
        ax.autoscale_view()
        return figure
    azimuth, elevation = view or (32, 24)
    for ax, angles in zip(
        figure.subplots(1, 2), ((azimuth, elevation), (azimuth + 180, -elevation)), strict=True
    ):
        _draw_solid(ax, facets, view_from(*angles))
    return figure


def _draw_solid(ax: Axes, facets: Mapping[int, Floats], frame: Floats) -> None:
    x = np.concatenate(list(facets.values())) @ frame
    face = np.repeat(np.arange(len(facets)), [len(own) for own in facets.values()])
    normals = np.cross(x[:, 1] - x[:, 0], x[:, 2] - x[:, 0])
    facing = normals[:, 2] / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    x = np.where(facing[:, None, None] < 0, x[:, ::-1], x)
    colours = (0.35 + 0.65 * colormaps["tab20"](7 * face % 20)[:, :3]) * (
        0.6 + 0.4 * np.abs(facing[:, None])
    )
    order = np.argsort(x[..., 2].sum(axis=1))
    style = {"facecolors": colours[order], "edgecolors": colours[order], "linewidths": 0.3}
    ax.add_collection(PolyCollection(list(x[order, :, :2]), rasterized=True, **style))
    draw_axes_3d(ax, x.reshape(-1, 3) @ frame.T, frame)
    ax.autoscale_view()

    covers = x[np.abs(facing) > 1e-6]
    for index, number in enumerate(facets):
        own = x[(face == index) & (np.abs(facing) > 0.1)]
        own = own[:: 1 + len(own) // _MOST_TRIED]
        centres = own.mean(axis=1)
        # `is_hidden` allows for a triangle's radius, which would let labels leak round edges.
        centres[:, 2] -= 0.99 * np.linalg.norm(own - centres[:, None], axis=2).max(axis=1)
        if len(centres) and len(seen := centres[~is_hidden(centres, covers)]):
            _label(ax, number, seen[np.linalg.norm(seen - seen.mean(axis=0), axis=1).argmin()])


def _label(ax: Axes, number: int, at: Floats) -> None:
    ax.text(at[0], at[1], str(number), ha="center", va="center", fontsize="x-small", bbox=_LABEL)
