"""The panels and axes of a study's figure."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import (
    LogLocator,
    MaxNLocator,
    NullFormatter,
    NullLocator,
    StrMethodFormatter,
)

from hdg_study.figures.curves import AXIS_LABELS
from hdg_study.figures.layout import panels
from hdg_study.tables.settings import taus_in_words

MAX_PANELS = 36


def along(vary: str, axes: Sequence[str], default: str) -> list[str]:
    """The columns to plot against. `default` is that of a study of meshes."""
    columns = ["trace_dofs" if axis == "unknowns" else axis for axis in axes]
    return columns or [default if vary == "mesh" else vary]


def with_places_of_tau(table: pd.DataFrame) -> pd.DataFrame:
    """Forms of τ have no size, so a study that has any gets one place for each τ, and a `tick`."""
    if not (table.tau_form != "").any():
        return table
    words = taus_in_words(table).str.removeprefix("τ = ").map(plain)
    ticks = list(filter(None, words[table.tau.sort_values(kind="stable").index].unique()))
    return table.assign(tau=words.map({tick: i for i, tick in enumerate(ticks)}), tick=words)


def limited_panels(titles: list[str], height: float) -> tuple[Figure, list[Axes]]:
    figure, axes = panels(titles[:MAX_PANELS], min(3, len(titles)) or 1, height)
    if len(titles) > MAX_PANELS:
        figure.suptitle(f"The first {MAX_PANELS} of {len(titles)} panels; the tables hold all.")
    return figure, axes


def log_y_axis(ax: Axes) -> None:
    """Over a power of ten at least: magnified, an error that stalls would seem to converge."""
    ax.set_yscale("log")
    low, high = ax.get_ylim()
    if high < 10 * low:
        margin = (10 * low / high) ** 0.5
        ax.set_ylim(low / margin, high * margin)


def x_axis(ax: Axes, rows: pd.DataFrame, x: str) -> None:
    if x == "tau" and "tick" in rows:
        ticks = rows[["tau", "tick"]].dropna().drop_duplicates()
        ax.set_xticks(ticks.tau, ticks.tick, rotation=35, ha="right", rotation_mode="anchor")
        return
    ax.set(xlabel=AXIS_LABELS[x], xscale="linear" if x == "degree" else "log")
    if x == "degree":
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    elif rows[x].max() < 40 * rows[x].min():  # too few powers of ten to label
        is_narrow = rows[x].max() < 6 * rows[x].min()
        ax.xaxis.set_major_locator(MaxNLocator(3) if is_narrow else LogLocator(subs=(1, 3)))
        ax.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.xaxis.set_minor_formatter(NullFormatter())
    if rows[x].max() > 1e3 * rows[x].min():
        ax.xaxis.set_minor_locator(NullLocator())


def plain(text: str) -> str:
    """Matplotlib would read what stands between two dollar signs as mathematics."""
    return text.replace("$", r"\$")
