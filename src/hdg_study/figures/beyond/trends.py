"""Rates against the number of cells along a side: where an order is heading."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdg_study.figures.curves import COLOURS, SYMBOLS, StudyData, draw_curve, split_panels, style
from hdg_study.figures.layout import panels
from hdg_study.planning.cases import SERIES_COLUMNS

_STAR = "error_ustar_trace"


def refinement(inputs: Sequence[Path]) -> Figure:
    """At k=1: a row for u* and one for L, a column for each mesh, and a curve for each τ."""
    rates = followed_rates(inputs).query("degree == 1")
    groups = [
        (title, quantity, own)
        for quantity in (_STAR, "error_L")
        for title, own in split_panels(rates[rates.quantity == quantity], ["n", "tau"])
    ]
    figure, axes = _panels([title for title, _, _ in groups], rates.family.nunique() or 1, 2.15)
    for ax, (_, quantity, own) in zip(axes, groups, strict=True):
        _draw_rates(ax, own, "tau", sorted(set(rates.tau)))
        _mark_orders(ax, *((3, 2) if quantity == _STAR else (2, 1.5)))
    _finish(figure, axes, [quantity for _, quantity, _ in groups])
    return figure


def suboptimal(inputs: Sequence[Path], study: str) -> Figure:
    rates = _rates(inputs, study).query("quantity == 'error_L'")
    groups = [
        (f"{title}, $k$ = {degree}", degree, own)
        for degree, rows in rates.groupby("degree")
        for title, own in split_panels(rows, ["n", "tau"])
    ]
    figure, axes = _panels([title for title, _, _ in groups], 2, 2.0)
    for ax, (_, degree, own) in zip(axes, groups, strict=True):
        _draw_rates(ax, own, "tau", sorted(set(rates.tau)))
        _mark_orders(ax, degree + 1, degree + 0.5)
    _finish(figure, axes, [degree for _, degree, _ in groups])
    return figure


def boundary(inputs: Sequence[Path], study: str) -> Figure:
    options = [_STAR, "error_ustar_boundary"]
    rates = _rates(inputs, study).query("degree == 1")
    groups = split_panels(rates[rates.quantity.isin(options)], ["n"])
    figure, axes = _panels([title for title, _ in groups], len(groups) or 1, 2.2)
    for ax, (_, own) in zip(axes, groups, strict=True):
        _draw_rates(ax, own, "quantity", options)
        _mark_orders(ax, 3, 2)
    _finish(figure, axes, [_STAR] * len(axes))
    return figure


def _panels(titles: list[str], columns: int, height: float) -> tuple[Figure, list[Axes]]:
    short = [title.replace("diagonal triangles, $\\nu", "locking, $\\nu") for title in titles]
    return panels(short, columns, height)


def followed_rates(inputs: Sequence[Path]) -> pd.DataFrame:
    """Of `refinement` and its further solves at each τ, in the spaces that the study has."""
    rates = _rates(inputs, "refinement refinement-choices")
    rates = rates[rates.space.isin(rates.space[rates.study == "refinement"])]
    return rates.drop_duplicates([*SERIES_COLUMNS, "quantity", "n_fine"])


def _rates(inputs: Sequence[Path], study: str) -> pd.DataFrame:
    rates = StudyData.read(inputs, study).rates
    return rates[rates.study.isin(study.split()) & (rates.method == "voigt")].dropna(subset="rate")


def _draw_rates(ax: Axes, rates: pd.DataFrame, by: str, values: Sequence[object]) -> None:
    """`values` are those of all panels, so that each keeps its colour."""
    for value, series in rates.groupby(by):
        label = f"$\\tau$ = {value:g}" if by == "tau" else value.removeprefix("error_ustar_")
        draw_curve(ax, series, "n_fine", "rate", label, **style(values.index(value)))
    symbol = SYMBOLS[rates.quantity.iloc[0]]
    ax.set(xscale="log", xlabel="$n$ of the finer mesh", ylabel=f"rate of {symbol}")
    ax.set_xticks(sizes := sorted(set(rates.n_fine)), [str(n) for n in sizes])
    ax.minorticks_off()


def _mark_orders(ax: Axes, claimed: float, lower: float) -> None:
    for order, line in ((claimed, "-"), (lower, "--")):
        ax.axhline(order, color="0.3", linewidth=0.7, linestyle=line, zorder=1.9)


def _finish(figure: Figure, axes: Sequence[Axes], scales: Sequence[object]) -> None:
    """Panels of the same scale get the same range, and all share one legend."""
    for scale in set(scales):
        alike = [ax for ax, own in zip(axes, scales, strict=True) if own == scale]
        ends = [end for ax in alike for end in ax.get_ylim()]
        for ax in alike:
            ax.set_ylim(min(ends), max(ends))
        for ax in alike[1:]:
            ax.set_ylabel("")
    drawn = {str(line.get_label()): line for ax in axes for line in ax.get_lines()}
    lines = {label: line for label, line in drawn.items() if not label.startswith("_")}
    if lines:
        ordered = sorted(lines.values(), key=lambda line: COLOURS.index(line.get_color()))
        figure.legend(handles=ordered, loc="outside lower center", ncols=len(lines))
