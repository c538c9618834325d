"""Plots that set the methods side by side."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdg_study.figures.curves import (
    COLOURS,
    SYMBOLS,
    StudyData,
    dots,
    draw_curve,
    label_axes,
    legend_below,
    split_panels,
    style,
)
from hdg_study.figures.layout import panels
from hdg_study.meshes.families import dimension
from hdg_study.tables.errors import read_table
from hdg_study.tables.labels import METHOD_NAMES, POSTPROCESSES, family_name, family_rank


def methods(inputs: Sequence[Path], dim: int) -> Figure:
    data = StudyData.read(inputs, "methods")
    errors = data.errors.loc[[dimension(family) == dim for family in data.errors.family]]
    groups = [
        (title, rows, x)
        for title, rows in split_panels(errors, ["n", "method"])
        for x in ("h", "trace_dofs")
    ]
    figure, axes = panels([title for title, _, _ in groups], 2, 2.9 if dim == 2 else 2.1)
    for ax, (_, rows, x) in zip(axes, groups, strict=True):
        _draw_methods(ax, data, rows, x)
        if x == "trace_dofs":  # beside each row, to keep four rows on a page
            ax.legend(loc="center left", bbox_to_anchor=(1.02, 0.5))
    return figure


def by_family(inputs: Sequence[Path], study: str, x: str = "h") -> Figure:
    data = StudyData.read(inputs, study)
    errors = data.errors.dropna(subset="tau") if x == "tau" else data.errors  # numbers only
    groups = split_panels(errors, ["method", {"h": "n"}.get(x, x)])
    figure, axes = panels([title for title, _ in groups], 2, 3.4)
    for ax, (_, rows) in zip(axes, groups, strict=True):
        _draw_methods(ax, data, rows, x)
        legend_below(ax, 2)
    return figure


def _draw_methods(ax: Axes, data: StudyData, rows: pd.DataFrame, x: str) -> None:
    """Colour tells the method; the line tells the quantity, and the marker the degree."""
    for colour, method in enumerate(METHOD_NAMES):
        own = rows[rows.method == method]
        has_star = method == "voigt" and data.reports("error_ustar_trace")
        curves = [(None, own)] if x == "degree" and len(own) else own.groupby("degree")
        for degree, series in curves:
            for line, quantity in enumerate(
                ("error_ustar_trace" if has_star else "error_u", "error_L")
            ):
                label = f"{METHOD_NAMES[method]}, {SYMBOLS[quantity]}"
                label += f", $k$={degree}" if degree and method != "continuous-p1" else ""
                label += data.slope(series, quantity) if x in ("h", "trace_dofs") else ""
                looks = style(colour, line) | {"marker": style((degree or 1) - 1)["marker"]}
                draw_curve(ax, series, x, quantity, label, **looks)
    label_axes(ax, rows, x)


def bending(inputs: Sequence[Path]) -> Figure:
    """Colour tells the method, and the line τ."""
    table = read_table(inputs[0])
    groups, taus = list(table.groupby(["dim", "degree"])), sorted(set(table.relative_tau))
    titles = [f"{'triangles' if dim == 2 else 'tetrahedra'}, $k$ = {k}" for (dim, k), _ in groups]
    figure, axes = panels(titles, 4, 2.3)
    for ax, (_, rows) in zip(axes, groups, strict=True):
        for (method, tau), series in rows.groupby(["method", "relative_tau"], sort=False):
            label = f"{METHOD_NAMES[method]}, $\\tau$ = {tau:g} $E/\\ell$"
            looks = style(list(METHOD_NAMES).index(method), taus.index(tau))
            draw_curve(ax, series, "slenderness", "deflection", label, **looks)
        ax.set(xscale="log", xlabel="width / thickness", ylim=(0, 1.1 * table.deflection.max()))
        ax.set_xticks(widths := sorted(set(rows.slenderness)), [f"{w:g}" for w in widths])
        ax.minorticks_off()
    if axes:
        axes[0].set_ylabel("deflection / theory")
        figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def estimator(inputs: Sequence[Path]) -> Figure:
    table = read_table(inputs[0])
    table = table.sort_values("n").groupby(["method", "degree", "family", "postprocess"]).tail(1)
    families = sorted(set(table.family), key=lambda family: (family_rank(family), family))
    groups = list(table.sort_values(["degree", "method"]).groupby(["method", "degree"], sort=False))
    figure, axes = panels([f"{METHOD_NAMES[m]}, $k$ = {k}" for (m, k), _ in groups], 2, 3.0)
    for ax, (_, rows) in zip(axes, groups, strict=True):
        for colour, option in enumerate(POSTPROCESSES):
            own = rows[rows.postprocess == option]
            places = own.family.map(families.index) + 0.18 * (colour - 1.5)
            ax.plot(own.effectivity, places, label=option, **dots(colour))
        ax.axvline(1, color="0.4", linewidth=0.7, zorder=1)
        ax.set_yticks(range(len(families)), [family_name(family) for family in families])
        ax.set(xlabel="estimate / true error", xlim=(0, None), ylim=(len(families) - 0.5, -0.5))
        legend_below(ax, 2)
    return figure


def example_deviations(inputs: Sequence[Path]) -> Figure:
    table = read_table(inputs[0])
    figure, (ax,) = panels(["benchmarks"], 1, 0.8 + 0.17 * len(table))
    places = range(len(table))
    ax.plot(table.deviation.clip(lower=1e-16), places, label="measured", **dots(0))
    ax.plot(table.tolerance, places, "|", color=COLOURS[1], markersize=12, label="allowed")
    ax.set_yticks(places, [f"{row.title}: {row.quantity}" for row in table.itertuples()])
    ax.set(title="", xscale="log", xlabel="relative deviation from the target")
    ax.invert_yaxis()
    legend_below(ax, 2)
    return figure
