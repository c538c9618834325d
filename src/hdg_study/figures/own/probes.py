"""The probes of a study of a case file."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from hdg_study.figures.curves import draw_curve, style
from hdg_study.figures.own.axes import along, limited_panels, plain, with_places_of_tau, x_axis
from hdg_study.tables.errors import read_table
from hdg_study.tables.extrapolation import DIVERGES
from hdg_study.tables.readable import limit_in_words
from hdg_study.tables.settings import VARIED_COLUMN, settings_in_words

_NEGLIGIBLE = 1e-2  # of its field: such a component gets no panel


def probes(inputs: Sequence[Path], vary: str, axes: Sequence[str] = ()) -> Figure:
    """A panel for each quantity and axis, with the narrowest of its extrapolations as a band."""
    table, limits = map(read_table, inputs)
    table = table.assign(words=settings_in_words(table, [VARIED_COLUMN[vary]]).map(plain))
    table = with_places_of_tau(table) if vary == "tau" else table
    setups, xs = (
        list(table.words.unique()),
        along("tau" if vary == "tau" else "mesh", axes, "trace_dofs"),
    )
    groups = list(table.groupby(["probe", "quantity"], sort=False))
    groups = [group for group in groups if not _is_negligible(group[1])] or groups
    cells = [(key, rows, x) for x in xs for key, rows in groups]
    figure, panels = limited_panels([plain(": ".join(key)) for key, _, _ in cells], 2.1)
    handles = {}
    for ax, ((probe, quantity), rows, x) in zip(panels, cells, strict=False):
        for words, series in rows.groupby("words", sort=False):
            looks = style(setups.index(words), setups.index(words))
            draw_curve(ax, series, x, "value", words, **looks)
            handles[words] = ax.lines[-1]
        _draw_limit(ax, limits[(limits.probe == probe) & (limits.quantity == quantity)])
        ax.yaxis.set_major_formatter(StrMethodFormatter("{x:.10g}"))
        x_axis(ax, rows, x)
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
