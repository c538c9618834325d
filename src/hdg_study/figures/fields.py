"""Pictures of solutions, from the samples that their solves left."""

import json
from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from hdg_elasticity.results.plotting import plot_quantity
from hdg_elasticity.results.skin import Skin
from hdg_study.figures.curves import COLOURS
from hdg_study.figures.layout import panels
from hdg_study.labels import family_name


def field_pictures(inputs: Sequence[Path]) -> Figure:
    skin, (case,) = Skin.load(inputs[0]), json.loads(inputs[1].read_bytes())
    dim = skin.x.shape[1]
    titles = {f"u{i + 1}": f"$u_{i + 1}$" for i in range(dim)} | {
        "von_mises": "$\\sigma_\\mathrm{VM}$"
    }
    figure, axes = panels(list(titles.values()), *((3, 3.0) if dim == 2 else (2, 2.8)))
    for ax, quantity in zip(axes, titles, strict=True):
        plot_quantity(skin, quantity, ax, bar_location="bottom" if dim == 2 else "right")
    settings = f"$n$ = {case['n']}, $k$ = {case['degree']}, $\\nu$ = {case['poisson']}"
    figure.suptitle(f"{family_name(case['family'])}, {settings}", fontsize="medium")
    return figure


def example_pictures(inputs: Sequence[Path]) -> Figure:
    from hdg_study.tables import read_table  # the other pictures do without pandas

    table = read_table(inputs[0])
    cases = table.drop_duplicates("case")
    figure, axes = panels([*cases.title, "deviation from the target"], 2, 2.2)
    for ax, case in zip(axes, cases.case, strict=False):
        plot_quantity(Skin.load(inputs[0].parent / "examples" / f"{case}.npz"), "von_mises", ax)
    ax, places = axes[-1], range(len(table))
    ax.plot(table.deviation.clip(lower=1e-16), places, "o", color=COLOURS[0], label="measured")
    ax.plot(table.tolerance, places, "|", color=COLOURS[1], markersize=9, label="allowed")
    ax.set_yticks(places, [f"{row.title}: {row.quantity}" for row in table.itertuples()])
    ax.set(xscale="log", xlabel="relative deviation")
    ax.invert_yaxis()
    ax.legend(loc="upper left")
    return figure
