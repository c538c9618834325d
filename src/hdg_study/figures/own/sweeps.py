"""The values of a sweep with their error bars."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from hdg_study.figures.layout import panels

_MOST_PANELS = 12


def sweep_figure(inputs: Sequence[Path]) -> Figure:
    table = pd.read_csv(inputs[0], dtype={"probe": str}, keep_default_na=False, na_values=[""])
    settings = list(table.columns[: table.columns.get_loc("accuracy") + 1])
    along, *others = [key for key in settings if table[key].nunique() > 1] or ["accuracy"]
    groups = list(table.groupby(["probe", "quantity"], sort=False))[:_MOST_PANELS]
    figure, axes = panels([""] * len(groups), min(3, len(groups)), 2.8)
    for ax, ((probe, quantity), rows) in zip(axes, groups, strict=True):
        for values, own in rows.groupby(others) if others else [((), rows)]:
            own = own.sort_values(along)
            label = ", ".join(f"{key} {value:g}" for key, value in zip(others, values, strict=True))
            ax.errorbar(
                own[along], own.value, own.error.fillna(0), marker="o", capsize=3, label=label
            )
        unmet = rows[~rows.converged | rows.error.isna()].dropna(subset="value")
        if len(unmet):
            ax.plot(unmet[along], unmet.value, "rx", markersize=10, label="not converged", zorder=3)
        ax.set_title(f"{probe}: {quantity.replace('von_mises', 'von Mises')}", parse_math=False)
        ax.set(xlabel=along, xscale="log" if along == "accuracy" else "linear")
        ax.ticklabel_format(axis="y", useOffset=False)
        if others or len(unmet):
            ax.legend()
    return figure
