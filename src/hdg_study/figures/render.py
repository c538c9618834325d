"""Draw a figure of the catalogue, and save it."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import matplotlib.style

from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.figures.catalogue import FIGURES


def render(name: str, inputs: Sequence[Path], outputs: Sequence[Path]) -> None:
    spec = FIGURES[name]
    module, function = spec.draw.split(".")
    draw = getattr(import_module(f"hdg_study.figures.{module}"), function)
    with matplotlib.style.context(["default", Path(__file__).with_name("paper.mplstyle")]):
        figure = draw(inputs, **spec.options)
        for output in outputs:
            with atomic_path(output) as scratch:
                undated = {"CreationDate": None} if output.suffix == ".pdf" else {}
                figure.savefig(scratch, metadata=undated)
            figure.set_layout_engine("none")  # one layout serves both files
