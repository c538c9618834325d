"""Each value with its error bar, against the unknowns of each round."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from hdg_elasticity.policy.accuracy.findings import Round

_MOST_PROBES = 5


def history_figure(history: Sequence[Round]) -> Figure:
    peaks = [(r.peak.von_mises, r.peak.error) if r.peak else None for r in history]
    panels: dict[str, Sequence[tuple[float, float] | None]] = {
        "governing: von Mises": [(r.governing.von_mises, r.governing.error) for r in history]
    }
    if history[-1].peak and history[-1].governing.at_clearance:
        panels["peak: von Mises"] = peaks
    for name in list(history[-1].probes)[:_MOST_PROBES]:
        probes = [own.probes[name] for own in history]
        panels[f"{name}: von Mises"] = [(p.von_mises, p.von_mises_error or 0.0) for p in probes]
        panels[f"{name}: displacement"] = [
            (float(np.linalg.norm(p.displacement)), p.displacement_error or 0.0) for p in probes
        ]
    columns = min(3, len(panels))
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(3.6 * columns, 2.8 * rows), layout="constrained")
    for index, (title, values) in enumerate(panels.items(), start=1):
        ax = figure.add_subplot(rows, columns, index, xlabel="unknowns")
        ax.set_title(title, fontsize="medium", parse_math=False)
        known = [(own.trace_dofs, *pair) for own, pair in zip(history, values, strict=True) if pair]
        if not known:
            ax.text(0.5, 0.5, "none", ha="center", transform=ax.transAxes)
            continue
        unknowns, value, error = np.array(known).T
        ax.axhspan(value[-1] - error[-1], value[-1] + error[-1], alpha=0.15)
        ax.errorbar(unknowns, value, error, marker="o", markersize=4, capsize=3)
        ax.xaxis.set_major_formatter(EngFormatter(sep=""))
        ax.ticklabel_format(axis="y", useOffset=False)
        ax.margins(x=0.1)
    return figure
