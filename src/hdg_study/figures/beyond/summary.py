"""A panel for each of the article's two questions."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdg_study.figures.beyond.trends import followed_rates
from hdg_study.figures.curves import SYMBOLS, StudyData, dots, draw_curve, legend_below, style
from hdg_study.figures.layout import panels
from hdg_study.planning.cases import SERIES_COLUMNS
from hdg_study.tables.labels import family_name, family_rank
from hdg_study.tables.rates import finest_rates

_STAR = "error_ustar_trace"
_PAPERS = "convergence2d convergence3d locking"
_CLAIMED: dict[str, Any] = {"color": "0.5", "linewidth": 0.8, "zorder": 1.9}


def summary(inputs: Sequence[Path]) -> Figure:
    figure, (left, right) = panels(
        ["question 1: at our default", "question 2: finer meshes in 2D"], 2, 2.6
    )
    _draw_orders(left, finest_rates(StudyData.read(inputs, _PAPERS).rates, _PAPERS))
    rates = followed_rates(inputs).query("degree == 1 and quantity == @_STAR")
    own = rates.loc[rates.study == "refinement", SERIES_COLUMNS].drop_duplicates()
    _draw_decay(right, rates.merge(own))
    return figure


def _draw_orders(ax: Axes, rates: pd.DataFrame) -> None:
    rates = _named(rates[rates.poisson == rates.groupby("study").poisson.transform("max")])
    meshes = list(rates.mesh.unique())
    for colour, quantity in enumerate(("error_u", "error_L", _STAR)):
        own = rates[rates.quantity == quantity]
        places = own.mesh.map(meshes.index) + 0.22 * (own.degree - rates.degree.mean())
        ax.plot(places, own.rate - own.degree, label=SYMBOLS[quantity], **dots(colour))
    for order in (1, 2):
        ax.axhline(order, **_CLAIMED)
    ax.set_yticks([1, 1.5, 2], ["$k$+1", "$k$+1.5", "$k$+2"])
    ax.set_xticks(range(len(meshes)), meshes, rotation=35, ha="right", rotation_mode="anchor")
    ax.set(ylabel="order")
    ax.grid(axis="x", visible=False)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1)


def _draw_decay(ax: Axes, rates: pd.DataFrame) -> None:
    for colour, (mesh, series) in enumerate(_named(rates).groupby("mesh", sort=False), start=3):
        draw_curve(ax, series, "n_fine", "rate", mesh, **style(colour))
    ax.axhline(3, **_CLAIMED)
    ax.set(xscale="log", xlabel="$n$", ylabel=f"order of {SYMBOLS[_STAR]}")
    ax.set_xticks(sizes := sorted(set(rates.n_fine)), [str(n) for n in sizes])
    ax.minorticks_off()
    if len(rates):
        legend_below(ax, 2)


def _named(rates: pd.DataFrame) -> pd.DataFrame:
    """With a name for each mesh, in the paper's order."""
    is_locking = rates.problem == "incompressible"
    names = rates.family.map(family_name).mask(is_locking, "locking mesh")
    ranked = rates.assign(mesh=names, last=is_locking, place=rates.family.map(family_rank))
    return ranked.sort_values(["last", "place"])
