"""Write docs/gallery.md and its pictures from the pipeline's results. `make manual` runs both."""

import io
from collections.abc import Callable
from typing import Any

import matplotlib.style
import pandas as pd
import yaml
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pictures import ROOT, store

from hdg_elasticity.output.plotting import plot_quantity
from hdg_elasticity.output.skin import Skin
from hdg_study.figures.curves import draw_curve, label_axes, style

ENTRIES = yaml.safe_load((ROOT / "scripts/gallery.yaml").read_text(encoding="utf-8"))
RESULTS = ROOT / "results"
SYMBOLS = {"displacement": "u{0}", "stress": "σ{0}{0}", "principal_stresses": "σ{0}"}
SYMBOLS |= {"von_mises": "σ<sub>VM</sub>", "reactions": "R{0}"}
SUBSCRIPTS = str.maketrans("123", "₁₂₃")
PAGE = """# Gallery

<!-- Written by `make manual`: do not edit. -->

Each title links to its input. The quantities are displacements u, stresses σ, von Mises stresses
σ<sub>VM</sub> and reactions R, in the input's units and at its probes and supports. An arrow marks
the governing stress, and lines or diamonds mark [singular places](parts.md#singular-places).

## Cases

Run one with `hdg-elasticity solve FILE`. Each description ends with the source of its reference.

||example|quantity|ours|reference|
|---|---|---|--:|--:|
{cases}

## Studies

Run one with `hdg-study run FILE`. The order is that of the stress at degree k, between the two
finest meshes. [Two comparisons](../examples/studies/compare.yaml) have
[their own page](comparing.md#what-we-find).

||example|quantity|ours|theory|
|---|---|---|--:|--:|
{studies}
"""


def picture(name: str, draw: Callable[[Axes], object]) -> str:
    with matplotlib.style.context("hdg_study.figures.paper"):
        figure = Figure(figsize=(2.6, 1.8))
        draw(figure.subplots())
        figure.savefig(drawn := io.BytesIO())
    store(drawn, f"gallery/{name}.png", 280)
    return f"![{name}](images/gallery/{name}.png)"


def row(image: str, title: str, path: str, sentence: str, lines: list[tuple[str, ...]]) -> str:
    columns = ["<br>".join(column) for column in zip(*lines, strict=True)]
    cells = [image, f"[{title}](../examples/{path}.yaml)<br>{sentence}", *columns]
    return "|" + "|".join(cells) + "|"


def number(value: float) -> str:
    return f"{value:.6g}".replace("e+0", "e").replace("-", "−")


def case_row(name: str, entry: dict[str, Any], table: pd.DataFrame) -> str:
    skin = Skin.load(RESULTS / f"extended/examples/{name}.npz")

    def draw(ax: Axes) -> None:
        plot_quantity(skin, entry.get("colours", "von_mises"), ax, **entry.get("plot", {}))
        ax.set(title="", **entry.get("axes", {}))
        if legend := ax.get_legend():  # too small to read
            legend.remove()

    lines = []
    for own in table[table.case == name].fillna({"component": 0}).itertuples():
        symbol = SYMBOLS[own.quantity].format(int(own.component)).translate(SUBSCRIPTS)
        lines.append((f"{symbol}({own.probe})", number(own.measured), number(own.target)))
    return row(picture(name, draw), entry["title"], name, entry["says"], lines)


def study_row(name: str, entry: dict[str, Any]) -> str:
    def read(table: str) -> pd.DataFrame:
        return pd.read_csv(RESULTS / f"studies/{name}/{table}.csv").query(entry["rows"])

    def draw(ax: Axes) -> None:
        errors = read("errors").assign(h=lambda rows: 1 / rows.n)
        for degree, series in errors.groupby("degree"):
            draw_curve(ax, series, "h", "error_L", f"$k$ = {degree}", **style(degree - 1))
        label_axes(ax, errors, "h")
        ax.set_ylabel("error of the stress $L$")
        ax.legend()

    rates = read("rates").query("finest and quantity == 'error_L'")
    lines = [
        (f"order(k={own.degree})", f"{own.rate:.2f}", str(entry.get("order", own.degree + 1)))
        for own in rates.itertuples()
    ]
    return row(picture(name, draw), entry["title"], f"studies/{name}", entry["says"], lines)


def sweep_row(name: str, entry: dict[str, Any]) -> str:
    peaks = pd.read_csv(RESULTS / f"sweeps/{name}.csv").query("probe == 'peak'")

    def draw(ax: Axes) -> None:
        ax.errorbar(peaks.radius, peaks.value, peaks.error, **style(0))
        ax.set(xlabel="radius $r$", ylabel="peak stress")

    lines = [(f"peak(r={own.radius:g})", f"{own.value:.2f}", "") for own in peaks.itertuples()]
    return row(picture(name, draw), entry["title"], f"studies/{name}", entry["says"], lines)


measured = pd.read_csv(RESULTS / "extended/examples.csv")
cases = [case_row(*item, measured) for item in ENTRIES["cases"].items()]
studies = [study_row(*item) for item in ENTRIES["studies"].items()]
studies += [sweep_row(*item) for item in ENTRIES["sweeps"].items()]
page = PAGE.format(cases="\n".join(cases), studies="\n".join(studies))
(ROOT / "docs/gallery.md").write_text(page, encoding="utf-8")
for name in ("study_stabilisations.png", "study_cost.png"):  # for docs/comparing.md
    store(ROOT / "figures" / name, name, 860)
