"""The files that `solve` writes. They are checked first, so that no long run is lost to a typo."""

import os
from argparse import Namespace
from pathlib import Path
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import choice, finite_number, positive_number
from hdg_elasticity.case.reader import Case
from hdg_elasticity.output.skin import quantities
from hdg_elasticity.runtime.atomic import atomic_path
from hdg_elasticity.solving.solution import Solution

_PICTURES = (".png", ".pdf", ".svg")


def check_outputs(arguments: Namespace, case: Case) -> None:
    if arguments.output is not None:
        from hdg_elasticity.output.vtu import require_vtu_name

        require_vtu_name(arguments.output)
        _require_writable(Path(arguments.output), case.mesh_path)
    options = _plot_options(arguments)
    if arguments.plot is None:
        if options:
            raise InputError(f"--{next(iter(options))} goes with --plot FILE.png")
        return
    if Path(arguments.plot).suffix.lower() not in _PICTURES:
        raise InputError(f"the plot must end in {', '.join(_PICTURES)}, not '{arguments.plot}'")
    _require_writable(Path(arguments.plot), case.mesh_path)
    choice(options.get("quantity", "von_mises"), "--quantity", quantities(case.problem.mesh.dim))
    if options.get("deformed", True) is not True:
        positive_number(options["deformed"], "the scale of --deformed")
    for angle in options.get("view", ()):
        finite_number(angle, "each angle of --view")


def write_outputs(arguments: Namespace, solution: Solution) -> None:
    if arguments.output is not None:
        solution.save(arguments.output)
    if arguments.plot is not None:
        from matplotlib.figure import Figure

        figure = Figure(layout="compressed")
        solution.plot(ax=figure.add_subplot(), **_plot_options(arguments))
        with atomic_path(arguments.plot) as scratch:
            kind = Path(arguments.plot).suffix[1:].lower()
            figure.savefig(scratch, format=kind, dpi=200, bbox_inches="tight")


def _plot_options(arguments: Namespace) -> dict[str, Any]:
    keys = ("quantity", "deformed", "view")
    return {key: value for key in keys if (value := getattr(arguments, key)) is not None}


def _require_writable(path: Path, mesh_path: Path | None) -> None:
    if mesh_path and path.exists() and path.samefile(mesh_path):
        raise InputError(f"the output {path} would overwrite the mesh")
    folder = next(parent for parent in path.resolve().parents if parent.exists())
    if path.is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {path}: it is a folder, or not in a writable one")
