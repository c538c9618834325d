"""What all error plots share: their data, their panels, and the style of a curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator
from matplotlib.transforms import ScaledTranslation

from hdg_study.planning.cases import SERIES_COLUMNS
from hdg_study.tables.errors import in_study, joined_errors, read_table, stacked
from hdg_study.tables.labels import POSTPROCESSES, family_name, family_rank
from hdg_study.tables.rates import finest_rates

# Okabe and Ito's colours, each with a marker of its own, so that grey print works too.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>"
_LINES = ("-", "--", ":", "-.")
SYMBOLS = {"error_u": "$u$", "error_L": "$L$"} | {
    f"error_ustar_{option}": "$u^\\star$" for option in POSTPROCESSES
}
AXIS_LABELS = {
    "h": "mesh size $h$",
    "tau": "stabilisation $\\tau$",
    "degree": "degree $k$",
    "trace_dofs": "global unknowns",
    "seconds": "seconds",
}
_SETTINGS = {
    "n": "$n$ = {}",
    "poisson": "$\\nu$ = {}",
    "tau": "$\\tau$ = {:g}",
    "tau_form": "$\\tau$ = {}",
    "young": "$E$ = {:g}",
    "plane": "plane {}",
    "problem": "{}",
    "method": "{}",
    "space": "{}",
}


@dataclass(frozen=True)
class StudyData:
    errors: pd.DataFrame
    rates: pd.DataFrame  # all of them
    study: str

    @classmethod
    def read(cls, inputs: Sequence[Path], study: str) -> "StudyData":
        """`inputs` holds a table of errors and one of rates, for each study."""
        errors = joined_errors([read_table(path) for path in inputs[::2]])
        rates = stacked([read_table(path) for path in inputs[1::2]])
        return cls(in_study(errors, study), rates, study)

    def reports(self, quantity: str) -> bool:
        """The config may leave a post-process out."""
        return self.rates.empty or bool((self.rates.quantity == quantity).any())

    def slope(self, series: pd.DataFrame, quantity: str) -> str:
        rate = self._finest.get((*series[SERIES_COLUMNS].fillna({"tau": 0}).iloc[0], quantity))
        return "" if rate is None else f": {rate:.2f}".replace("-", "−")

    @cached_property
    def _finest(self) -> dict[tuple[Any, ...], float]:
        rates = finest_rates(self.rates, self.study).fillna({"tau": 0})  # NaN equals no key
        keys = rates[[*SERIES_COLUMNS, "quantity"]].itertuples(index=False, name=None)
        return dict(zip(keys, rates.rate, strict=True))


def split_panels(table: pd.DataFrame, within: Sequence[str]) -> list[tuple[str, pd.DataFrame]]:
    """A titled table for each family and each setting that does not vary `within` a panel."""
    keys = [key for key in _SETTINGS if key not in within]
    groups = [rows for _, rows in table.groupby(["family", *keys], dropna=False)]
    result = []
    for rows in sorted(groups, key=lambda rows: family_rank(rows.family.iloc[0])):
        first = rows.iloc[0]
        siblings = table[table.family == first.family]
        shown = [
            key
            for key in keys
            if siblings[key].nunique(dropna=False) > 1
            or key == "n"
            or (key == "poisson" and first[key] > 0.45)
        ]
        shown = [key for key in shown if pd.notna(first[key]) and first[key] != ""]
        words = [family_name(first.family), *(_SETTINGS[key].format(first[key]) for key in shown)]
        result.append((", ".join(words), rows))
    return result


def style(colour: int, line: int = 0) -> dict[str, Any]:
    chosen = COLOURS[colour % len(COLOURS)]
    return {
        "color": chosen,
        "marker": _MARKERS[colour % len(_MARKERS)],
        "linestyle": _LINES[line % len(_LINES)],
        "markerfacecolor": "white" if line % 2 else chosen,
    }


def dots(colour: int) -> dict[str, Any]:
    return style(colour) | {"linestyle": ""}


def draw_curve(ax: Axes, rows: pd.DataFrame, x: str, y: str, label: str, **looks: Any) -> None:
    rows = rows.sort_values("trace_dofs" if x == "seconds" else x)  # times need not rise in order
    ax.plot(rows[x], rows[y], label=label, **looks)


def label_axes(ax: Axes, rows: pd.DataFrame, x: str) -> None:
    ax.set(xscale="linear" if x == "degree" else "log", yscale="log")
    ax.set(xlabel=AXIS_LABELS[x], ylabel="$L_2$ error")
    low, high = ax.get_ylim()
    if high > 100 * low:
        ax.yaxis.set_minor_locator(NullLocator())
    if x == "h":
        sizes = sorted(set(rows.n))
        ax.set_xticks([1 / n for n in sizes], [f"1/{n}" if n > 1 else "1" for n in sizes])
        ax.xaxis.set_minor_locator(NullLocator())
    elif x == "degree":
        ax.set_xticks(sorted(set(rows.degree)))


def legend_below(ax: Axes, columns: int, **looks: Any) -> None:
    """Under the axis label, where it can hide no curve."""
    from_corner = ax.transAxes + ScaledTranslation(0, -0.4, ax.figure.dpi_scale_trans)
    ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=from_corner,
        ncols=columns,
        **looks,
    )
