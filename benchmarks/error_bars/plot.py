"""Every error bar of the suite against the true error."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from hdg_elasticity.runtime.atomic import atomic_path

_MARKERS = {"governing": "D", "peak": "^", "stress": "o", "displacement": "s"}
_RANGE = np.array([1e-9, 1e-1])


def draw(rows: list[dict[str, Any]], verdict: str, path: Path) -> None:
    figure = Figure(figsize=(6.4, 5.6), layout="constrained")
    ax = figure.add_subplot(xscale="log", yscale="log", xlim=_RANGE, ylim=(1e-8, 1e-1))
    ax.set(xlabel="true error, relative", ylabel="error bar, relative")
    ax.set_title(verdict.replace("; the median", ";\nthe median"), fontsize="medium")
    ax.fill_between(_RANGE, 1e-12, _RANGE, color="mistyrose", label="the bar misses")
    ax.plot(_RANGE, 10 * _RANGE, "k--", linewidth=0.8, label="ten times the error")
    for colour, accuracy in enumerate(sorted({float(row["accuracy"]) for row in rows})[::-1]):
        ax.plot([], [], color=f"C{colour}", linewidth=5, label=f"accuracy {100 * accuracy:g} %")
        for quantity, marker in _MARKERS.items():
            own = [r for r in rows if (float(r["accuracy"]), r["quantity"]) == (accuracy, quantity)]
            errors, bars = ([float(row[key]) for row in own] for key in ("error", "bar"))
            style = {"color": f"C{colour}", "fillstyle": "none", "markersize": 8 - 2 * colour}
            ax.plot(np.maximum(errors, _RANGE[0]), bars, marker, **style)
    for quantity, marker in _MARKERS.items():
        ax.plot([], [], marker, color="k", fillstyle="none", label=quantity)
    ax.legend(loc="lower right", fontsize="small")
    with atomic_path(path) as scratch:
        figure.savefig(scratch, format="png", dpi=130)
