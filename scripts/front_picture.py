"""The README's picture: the paper's locking study, from its baseline, beside the solved bracket."""

import io

import matplotlib.style
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pictures import ROOT, store

from hdg_elasticity.output.plotting import plot_quantity
from hdg_elasticity.output.skin import Skin
from hdg_study.figures.curves import draw_curve, label_axes, style

LOCKING = "problem == 'incompressible' and family == 'tri-diagonal' and poisson == 0.49999"


def draw_convergence(ax: Axes) -> None:
    rows = pd.read_csv(ROOT / "config/baselines/full.csv").query(
        f"{LOCKING} and method != 'hdg-plus'"
    )
    rows = rows.assign(h=1 / rows.n, error=rows.error_u / rows.norm_u)
    for (method, degree), series in rows.groupby(["method", "degree"]):
        is_hdg = method == "voigt"
        label = f"HDG, degree {degree}" if is_hdg else "continuous, degree 1"
        draw_curve(ax, series, "h", "error", label, **style(degree - 1 if is_hdg else 6))
    label_axes(ax, rows, "h")
    ax.set(title="A nearly incompressible square", ylabel="relative error of the displacement")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))


with matplotlib.style.context("hdg_study.figures.paper"):
    figure = Figure(figsize=(8.4, 2.9))
    left, right = figure.subplots(1, 2, width_ratios=[1, 1.1])
    draw_convergence(left)
    bracket = Skin.load(ROOT / "results/extended/examples/bracket.npz")
    plot_quantity(bracket, "von_mises", right, view=(-50, 25))
    right.set_title("Von Mises stress in a steel bracket, in MPa")
    figure.savefig(drawn := io.BytesIO())
store(drawn, "front.png", 1100)
