"""The paper's error plots, and the one that explains its misprint."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from hdg_elasticity.problem.materials.isotropic import Material
from hdg_study.figures.curves import (
    SYMBOLS,
    StudyData,
    draw_curve,
    label_axes,
    legend_below,
    split_panels,
    style,
)
from hdg_study.figures.layout import panels


def convergence(
    inputs: Sequence[Path], study: str, quantities: Sequence[str], omit: Sequence[str] = ()
) -> Figure:
    data = StudyData.read(inputs, study)
    errors = data.errors[~data.errors.family.isin(omit)].dropna(subset=list(quantities))
    groups = split_panels(errors, within=["n"]) if all(map(data.reports, quantities)) else []
    figure, axes = panels([title for title, _ in groups], 2, 2.7 if len(quantities) == 1 else 3.1)
    for ax, (_, rows) in zip(axes, groups, strict=True):
        for degree, series in rows.groupby("degree"):
            for line, quantity in enumerate(quantities):
                label = f"{SYMBOLS[quantity]}, " * (len(quantities) > 1)
                label += f"$k$={degree}{data.slope(series, quantity)}"
                draw_curve(ax, series, "h", quantity, label, **style(degree - 1, line))
        ax.sharey(axes[0])
        label_axes(ax, rows, "h")
        if len(quantities) == 1:
            ax.set_ylabel(f"$L_2$ error of {SYMBOLS[quantities[0]]}")
        legend_below(ax, 3)
    return figure


def tau_sensitivity(inputs: Sequence[Path], study: str) -> Figure:
    data = StudyData.read(inputs, study)
    groups = split_panels(data.errors.dropna(subset="tau"), within=["tau"])  # numbers only
    figure, axes = panels([title for title, _ in groups], 2, 3.2)
    quantities = list(filter(data.reports, ("error_u", "error_L", "error_ustar_trace")))
    for ax, (_, rows) in zip(axes, groups, strict=True):
        for colour, quantity in enumerate(quantities):
            for degree, series in rows.groupby("degree"):
                label = f"{SYMBOLS[quantity]}, $k$={degree}"
                draw_curve(ax, series, "tau", quantity, label, **style(colour, degree - 1))
        label_axes(ax, rows, "tau")
        legend_below(ax, 3)
    return figure


def printed_solution(inputs: Sequence[Path]) -> Figure:
    errors = StudyData.read(inputs, "printed locking").errors
    printed = errors[errors.problem == "incompressible-printed"]
    finest = printed[printed.n == printed.n.max()].head(1)
    errors = errors.merge(finest[["method", "family", "n", "tau", "young", "plane"]])
    lame = [Material(1.0, row.poisson).lame(row.plane) for row in errors.itertuples()]
    errors = errors.assign(stiffness=[lam / mu for lam, mu in lame])
    quantities = ["error_u", "error_L"] if len(errors) else []
    figure, axes = panels([f"{SYMBOLS[q]}, $n$ = {errors.n.max()}" for q in quantities], 2, 3.3)
    for ax, quantity in zip(axes, quantities, strict=True):
        for (problem, degree), series in errors.groupby(["problem", "degree"]):
            is_printed = problem == "incompressible-printed"
            label = f"{'as printed' if is_printed else 'divergence-free'}, $k$={degree}"
            draw_curve(ax, series, "stiffness", quantity, label, **style(degree - 1, is_printed))
        ax.set(xscale="log", yscale="log", xlabel="$\\lambda/\\mu$", ylabel="$L_2$ error")
        legend_below(ax, 2)
    return figure
