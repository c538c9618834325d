"""Pictures of solutions, from the samples that their solves left."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from hdg_elasticity.output.plotting import plot_quantity, symbol_of
from hdg_elasticity.output.skin import Skin
from hdg_study.figures.layout import panels
from hdg_study.tables.errors import read_table
from hdg_study.tables.labels import family_name
from hdg_study.workspace.sealed import read_sealed


def field_pictures(inputs: Sequence[Path]) -> Figure:
    skin, (case,) = Skin.load(inputs[0]), read_sealed(inputs[1]).values()
    dim = skin.x.shape[1]
    quantities = [*(f"u{i + 1}" for i in range(dim)), "von_mises"]
    figure, axes = panels(list(map(symbol_of, quantities)), *((3, 3.0) if dim == 2 else (2, 2.8)))
    for ax, quantity in zip(axes, quantities, strict=True):
        plot_quantity(skin, quantity, ax, bar_location="bottom" if dim == 2 else "right")
    settings = f"$n$ = {case['n']}, $k$ = {case['degree']}, $\\nu$ = {case['poisson']}"
    figure.suptitle(f"{family_name(case['family'])}, {settings}", fontsize="medium")
    return figure


def example_pictures(inputs: Sequence[Path]) -> Figure:
    cases = read_table(inputs[0]).drop_duplicates("case")
    figure, axes = panels(list(cases.title), 3, 2.7)
    for ax, case in zip(axes, cases.case, strict=True):
        skin = Skin.load(inputs[0].parent / "examples" / f"{case}.npz")
        plot_quantity(skin, "displacement", ax, bar_location="bottom")
    return figure
