"""The values of a sweep with their error bars."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from hdg_study.figures.layout import panels

_MOST_PANELS = 12


def sweep_figure(inputs: Sequence[Path]) -> Figure:
    table = pd.read_csv(
        inputs[0], dtype={"probe": str, "case": str}, keep_default_na=False, na_values=[""]
    )
    settings = list(table.columns[: table.columns.get_loc("accuracy") + 1])
    along, *others = [key for key in settings if table[key].nunique() > 1] or ["accuracy"]
    others += ["case"] * ("case" in table.columns[len(settings) :])
    groups = list(table.groupby(["probe", "quantity"], sort=False))[:_MOST_PANELS]
    figure, axes = panels([""] * len(groups), min(3, len(groups)), 2.8)
    for ax, ((probe, quantity), rows) in zip(axes, groups, strict=True):
        labels = []
        for values, own in rows.groupby(others) if others else [((), rows)]:
            own = own.sort_values(along)
            label = ", ".join(
                value if isinstance(value, str) else f"{key} {value:g}"
                for key, value in zip(others, values, strict=True)
            )
            labels.append(label or "value")
            ax.errorbar(own[along], own.value, own.error.fillna(0), marker="o", capsize=3)
        unmet = rows[~rows.converged | rows.error.isna()].dropna(subset="value")
        if len(unmet):
            ax.plot(unmet[along], unmet.value, "rx", markersize=10, label="not converged", zorder=3)
        ax.set_title(
            f"{probe}: {quantity.replace('_', ' ').replace('mises', 'Mises')}", parse_math=False
        )
        ax.set(xlabel=along, xscale="log" if along == "accuracy" else "linear")
        ax.ticklabel_format(axis="y", useOffset=False)
        if others or len(unmet):
            # A user's name is plain text, even if it begins with an underscore.
            lines: list[Any] = [
                *ax.containers,
                *(own for own in ax.lines if own.get_label() == "not converged"),
            ]
            legend = ax.legend(lines, ["-"] * len(lines))
            for text, name in zip(legend.get_texts(), [*labels, "not converged"], strict=False):
                text.set(text=name, parse_math=False)
    return figure
