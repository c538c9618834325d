"""The figure that any study gets: its errors against h, k or τ, or its probes."""

from collections.abc import Sequence
from pathlib import Path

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

from hdg_study.figures.curves import AXIS_LABELS, SYMBOLS, draw_curve, legend_below, style
from hdg_study.figures.layout import panels
from hdg_study.tables.errors import read_table
from hdg_study.tables.extrapolation import DIVERGES
from hdg_study.tables.rates import rates_table
from hdg_study.tables.readable import limit_in_words
from hdg_study.tables.settings import VARIED_COLUMN, settings_in_words

MAX_PANELS = 36
_NEGLIGIBLE = 1e-2  # of its field: such a component gets no panel
_LEGEND_LINE = 0.15  # inches


def errors(inputs: Sequence[Path], vary: str, postprocesses: Sequence[str]) -> Figure:
    """A row for each set-up, a column for u, L and u*, and a curve for each degree or level."""
    table = read_table(inputs[0])
    x = "h" if vary == "mesh" else vary
    curve, form = ("level", "level {}") if vary == "degree" else ("degree", "$k$ = {}")
    star = "trace" if "trace" in postprocesses else postprocesses[0]
    quantities = ["error_u", "error_L", f"error_ustar_{star}"]
    setups = list(table.groupby(settings_in_words(table, [VARIED_COLUMN[vary], curve]), sort=False))
    cells = [(_plain(title), rows, quantity) for title, rows in setups for quantity in quantities]
    titles = [f"{SYMBOLS[q]}: {_wrapped(title)}" for title, _, q in cells]
    figure, axes = _panels(titles, 2.5 + _LEGEND_LINE * table[curve].nunique())
    for ax, (_, rows, quantity) in zip(axes, cells, strict=False):
        if rows[quantity].isna().all():
            ax.set_visible(False)
            continue
        for value, series in rows.groupby(curve):
            label = form.format(value) + (_slope(series, quantity) if vary == "mesh" else "")
            draw_curve(ax, series, x, quantity, label, **style(value - 1))
        ax.set(ylabel="$L_2$ error" if quantity == "error_u" else "")
        if rows[quantity].max() > 0:
            _log_y_axis(ax)
        _x_axis(ax, rows, x)
        legend_below(ax, 1)
    return figure


def probes(inputs: Sequence[Path], vary: str) -> Figure:
    """A panel for each quantity, with the narrowest of its extrapolations as a band."""
    table, limits = map(read_table, inputs)
    table = table.assign(words=settings_in_words(table, [VARIED_COLUMN[vary]]).map(_plain))
    setups, x = list(table.words.unique()), "tau" if vary == "tau" else "trace_dofs"
    groups = list(table.groupby(["probe", "quantity"], sort=False))
    groups = [group for group in groups if not _is_negligible(group[1])] or groups
    figure, axes = _panels([_plain(": ".join(key)) for key, _ in groups], 2.1)
    handles = {}
    for ax, ((probe, quantity), rows) in zip(axes, groups, strict=False):
        for words, series in rows.groupby("words", sort=False):
            draw_curve(ax, series, x, "value", words, **style(setups.index(words)))
            handles[words] = ax.lines[-1]
        _draw_limit(ax, limits[(limits.probe == probe) & (limits.quantity == quantity)])
        ax.yaxis.set_major_formatter(StrMethodFormatter("{x:.10g}"))
        _x_axis(ax, rows, x)
    figure.legend(handles.values(), handles, loc="outside lower center", ncols=3)
    return figure


def _draw_limit(ax: Axes, limits: pd.DataFrame) -> None:
    note, colour = "", "black"
    if (limits.status == DIVERGES).any():
        count = (limits.status == DIVERGES).sum()
        note = DIVERGES + ("" if count == len(limits) else f" in {count} of {len(limits)}")
        colour = "firebrick"
    elif limits.uncertainty.notna().any():
        best = limits.loc[limits.uncertainty.idxmin()]
        middle, width = best.extrapolated, best.uncertainty
        ax.axhspan(middle - width, middle + width, color="0.85", zorder=0)
        ax.axhline(middle, color="0.4", linewidth=0.7, zorder=1)
        note = limit_in_words(best)
    elif len(limits):
        note = limits.status.iloc[-1]
    ax.set_title(f"{ax.get_title()}\n{note}".strip(), color=colour, y=1)


def _is_negligible(rows: pd.DataFrame) -> bool:
    finest = rows.loc[rows.trace_dofs.idxmax()]
    return bool(abs(finest.value) <= _NEGLIGIBLE * finest.scale)


def _slope(series: pd.DataFrame, quantity: str) -> str:
    rates = rates_table(series, [quantity])
    finest = rates.rate[rates.finest.astype(bool)].dropna()
    return f": slope {finest.iloc[0]:.2f}".replace("-", "−") if len(finest) else ""


def _panels(titles: list[str], height: float) -> tuple[Figure, list[Axes]]:
    figure, axes = panels(titles[:MAX_PANELS], min(3, len(titles)) or 1, height)
    if len(titles) > MAX_PANELS:
        figure.suptitle(f"The first {MAX_PANELS} of {len(titles)} panels; the tables hold all.")
    return figure, axes


def _log_y_axis(ax: Axes) -> None:
    """Over a power of ten at least: magnified, an error that stalls would seem to converge."""
    ax.set_yscale("log")
    low, high = ax.get_ylim()
    if high < 10 * low:
        margin = (10 * low / high) ** 0.5
        ax.set_ylim(low / margin, high * margin)


def _x_axis(ax: Axes, rows: pd.DataFrame, x: str) -> None:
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


def _wrapped(title: str) -> str:
    return title.replace(", ", ",\n", 1)


def _plain(text: str) -> str:
    """Matplotlib would read what stands between two dollar signs as mathematics."""
    return text.replace("$", r"\$")
