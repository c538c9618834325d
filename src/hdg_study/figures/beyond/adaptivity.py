"""The degrees that each post-process chooses, and what they cost."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from matplotlib import colormaps
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import NullLocator

from hdg_elasticity import structured_mesh
from hdg_study.figures.curves import style
from hdg_study.figures.layout import WIDTH, panels
from hdg_study.tables.errors import read_table

_UNIFORM = {"color": "black", "marker": "."}
_CURVES = (
    ("trace_dofs", "worst_error_u", "global unknowns", "true error of $u$"),
    ("trace_dofs", "worst_estimate", "global unknowns", "estimate"),
    ("seconds", "worst_error_u", "processor seconds", "true error of $u$"),
)


def adaptivity(inputs: Sequence[Path]) -> Figure:
    runs, degrees = map(read_table, inputs)
    if runs.empty:
        return panels([], 1, 1)[0]
    figure = Figure(figsize=(WIDTH, 4.4))
    grid = figure.add_gridspec(2, 1, height_ratios=[1.7, 2.7])
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    _draw_maps(above, degrees)

    # The true error at a uniform degree is the same for all post-processes.
    uniform = runs[runs.tolerance.isna()]
    reference = "trace" if "trace" in set(runs.postprocess) else runs.postprocess.iloc[0]
    axes = below.subplots(1, len(_CURVES), sharey=True)
    for ax, (x, y, x_label, title) in zip(axes, _CURVES, strict=True):
        own = uniform[uniform.postprocess == reference]
        ax.plot(own[x], own[y], label=f"uniform degree ({reference})", **_UNIFORM)
        adaptive = runs.dropna(subset="tolerance").groupby("postprocess", sort=False)
        for colour, (postprocess, rows) in enumerate(adaptive):
            looks = style(colour) | {"markerfacecolor": "none", "markersize": 8 - 1.5 * colour}
            ax.plot(rows[x], rows[y], label=postprocess, **looks)
        ax.set(title=title, xlabel=x_label, yscale="log", xlim=(0, None))
        ax.yaxis.set_minor_locator(NullLocator())
    axes[0].set_ylabel("on the worst cell, relative")
    below.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def _draw_maps(figure: SubFigure, degrees: pd.DataFrame) -> None:
    mesh = structured_mesh(degrees.family.iloc[0], int(degrees.n.iloc[0]))
    outlines = list(mesh.points[mesh.blocks[0].corners])
    low, high = degrees.degree.min(), degrees.degree.max()
    colours = colormaps["viridis"].resampled(high - low + 1)
    groups = degrees.groupby("postprocess", sort=False)
    axes = figure.subplots(1, groups.ngroups, squeeze=False)[0]
    for ax, (postprocess, rows) in zip(axes, groups, strict=True):
        cells = PolyCollection(outlines, cmap=colours, edgecolor="white", linewidth=0.2)
        cells.set(array=rows.sort_values("cell").degree, clim=(low - 0.5, high + 0.5))
        ax.add_collection(cells)
        ax.set(title=postprocess, aspect="equal", xlim=(0, 1), ylim=(0, 1))
        ax.set_axis_off()
    figure.colorbar(cells, ax=axes, label="degree $k$", ticks=range(low, high + 1), aspect=12)
