"""The errors of any study. Methods and τ share their axes, so that they can be compared."""

from collections.abc import Sequence
from math import log
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from hdg_study.figures.curves import SYMBOLS, draw_curve, legend_below, style
from hdg_study.figures.own.axes import (
    along,
    limited_panels,
    log_y_axis,
    plain,
    with_places_of_tau,
    x_axis,
)
from hdg_study.planning.cases import CONDITION, ITERATIONS
from hdg_study.tables.errors import read_table
from hdg_study.tables.rates import round_off_level
from hdg_study.tables.settings import VARIED_COLUMN, settings_in_words

_COMPARED = ("method", "tau")
_MOST_CURVES = 9  # in a panel; with more, each degree gets a row of panels
_LEGEND_LINE = 0.15  # inches
_NARROW = {"fontsize": 7.5, "handlelength": 2, "handletextpad": 0.3, "columnspacing": 0.6}
_LEAST_GAP = {"seconds": 2}  # a factor: closer times tell only their noise
_WITHOUT_SLOPES = ("tau", "degree")
_COSTS = {CONDITION: "condition number", ITERATIONS: "iterations"}


def errors(
    inputs: Sequence[Path],
    vary: str,
    postprocesses: Sequence[str],
    axes: Sequence[str] = (),
    record: Sequence[str] = (),
) -> Figure:
    """A row for each set-up and axis, with a column for u, L and u*; and a row for the costs."""
    curve = "level" if vary == "degree" else "degree"
    table = _with_series(read_table(inputs[0]), VARIED_COLUMN[vary], curve)
    table = with_places_of_tau(table) if vary == "tau" else table
    star = f"error_ustar_{'trace' if 'trace' in postprocesses else postprocesses[0]}"
    xs, costs = along(vary, axes, "h"), [cost for cost in _COSTS if cost in record]
    lines = [(x, ["error_u", "error_L", star]) for x in xs] + [(xs[0], costs)] * bool(costs)
    cells = [
        (setup, rows, x, y)
        for setup, rows in table.groupby("setup", sort=False)
        for x, ys in lines
        for y in [*ys, "", ""][:3]
    ]
    is_compared = table.variant.nunique() > 1
    most = table.groupby("setup").label.nunique().max()
    height = 2.5 + _LEGEND_LINE * (-(-most // 3) if is_compared else most)
    titles = [_title(rows, y) for _, rows, _, y in cells]
    figure, panels = limited_panels(titles, height)

    first: dict[tuple[str, frozenset[int]], Axes] = {}
    for ax, (setup, rows, x, y) in zip(panels, cells, strict=False):
        if y == "error_L":  # the middle of its row
            ax.set_title(f"{setup}\n{ax.get_title()}")
        if not y or rows[y].isna().all():
            ax.set_visible(False)
            continue
        for label, series in rows.groupby("label", sort=False):
            shown = "error_u" if y == star and series[y].isna().all() else y
            if series[shown].notna().any():
                slope = _slope(series, x, shown)
                text = label + f": slope {slope}" * bool(slope)
                if is_compared:  # the figure's legend has the names
                    text = slope or "none" * (x not in _WITHOUT_SLOPES)
                _draw(ax, series, x, shown, text)
        ax.sharey(first.setdefault((y, frozenset(rows.degree)), ax))
        ax.set(ylabel="$L_2$ error" if y == "error_u" else "")
        x_axis(ax, rows, x)
        if ax.get_legend_handles_labels()[0]:
            legend_below(ax, 3 if is_compared else 1, **(_NARROW if is_compared else {}))
    for (y, _), ax in first.items():
        if table[y].max() > 0:
            log_y_axis(ax)
    if is_compared:
        _name_the_series(figure, table, has_slopes=xs[0] not in _WITHOUT_SLOPES)
    return figure


def _with_series(table: pd.DataFrame, varied: str, curve: str) -> pd.DataFrame:
    """With the `setup` of each row's panels, and the `label` and `looks` of its curve."""
    variant = settings_in_words(table, [varied], only=_COMPARED).map(plain)
    count = len(set(zip(variant, table[curve], strict=True)))
    is_split = variant.nunique() > 1 and count > _MOST_CURVES
    setup = settings_in_words(table, [varied, *_COMPARED, *[curve] * (not is_split)]).map(plain)
    variants, values = list(variant.unique()), sorted(set(table[curve]))
    form = "level {}" if curve == "level" else "$k$ = {}"
    labels, looks = [], []
    for words, value in zip(variant, table[curve], strict=True):
        if len(variants) == 1:
            labels.append(form.format(value))
            looks.append(style(value - 1, values.index(value)))
        elif is_split or len(values) == 1:
            labels.append(words)
            looks.append(style(variants.index(words), variants.index(words)))
        else:
            labels.append(f"{words}, {form.format(value)}")
            looks.append(style(variants.index(words), values.index(value)))
    table = table.assign(setup=setup, variant=variant, label=labels, looks=looks)
    return table.assign(place=variant.map(variants.index)).sort_values(
        ["place", curve], kind="stable"
    )


def _draw(ax: Axes, series: pd.DataFrame, x: str, y: str, label: str) -> None:
    looks: dict[str, Any] = series.looks.iloc[0]
    if x == "tau" and series.method.str.startswith("continuous").all():  # it has no τ
        ax.axhline(series[y].iloc[0], label=label, **looks)
    else:
        draw_curve(ax, series, x, y, label, **looks)


def _title(rows: pd.DataFrame, y: str) -> str:
    is_mixed = y.startswith("error_ustar") and rows[y].isna().any()
    return (SYMBOLS | _COSTS).get(y, "") + ", or else $u$" * bool(is_mixed)


def _slope(series: pd.DataFrame, x: str, y: str) -> str:
    """Through the last two solves above round-off. By the cells, as rates are, in place of h."""
    if x in _WITHOUT_SLOPES:
        return ""
    points = [
        (row.cells ** (-1 / (2 if row.plane else 3)) if x == "h" else getattr(row, x), value)
        for row in series.sort_values(["level", "degree"]).itertuples()
        if (value := getattr(row, y)) > (round_off_level(row, y) if y in SYMBOLS else 0)
    ]
    x1, y1 = points[-1] if points else (0, 0)
    gap = _LEAST_GAP.get(x, 1)
    before = [(x0, y0) for x0, y0 in points if x0 and x1 and max(x0 / x1, x1 / x0) > gap]
    if not before:
        return ""
    x0, y0 = before[-1]
    return f"{round(log(y1 / y0) / log(x1 / x0), 2) + 0.0:.2f}".replace("-", "−")


def _name_the_series(figure: Figure, table: pd.DataFrame, has_slopes: bool) -> None:
    named = table.drop_duplicates("label")
    handles = [Line2D([], [], label=row.label, **row.looks) for row in named.itertuples()]
    figure.legend(
        handles=handles,
        loc="outside lower center",
        ncols=3 if named.label.str.len().max() <= 32 else 2,
        handlelength=3.5,
        title="Under each panel: the slope at the fine end of each curve." if has_slopes else None,
        title_fontsize="small",
    )
