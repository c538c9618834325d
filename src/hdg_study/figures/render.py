"""Draw a figure, and save it."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import matplotlib.style

from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.figures.spec import FigureSpec


def render(spec: FigureSpec, outputs: Sequence[Path]) -> None:
    inputs = [Path("results", name) for name in spec.inputs]
    module, function = spec.draw.rsplit(".", 1)
    draw = getattr(import_module(f"hdg_study.figures.{module}"), function)
    with matplotlib.style.context(["default", Path(__file__).with_name("paper.mplstyle")]):
        figure = draw(inputs, **spec.options)
        # One layout serves all files. While there is an engine, `savefig` draws twice.
        figure.set_dpi(matplotlib.rcParams["savefig.dpi"])
        if figure.axes and (engine := figure.get_layout_engine()):
            engine.execute(figure)
        matplotlib.rcParams["figure.constrained_layout.use"] = False
        figure.set_layout_engine(None)
        for output in outputs:
            with atomic_path(output) as scratch:
                undated = {"CreationDate": None} if output.suffix == ".pdf" else {}
                figure.savefig(scratch, metadata=undated)
