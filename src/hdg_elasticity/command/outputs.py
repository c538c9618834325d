"""The files that the commands write. They are checked first, so that no run is lost to a typo."""

import os
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import choice, finite_number, positive_number
from hdg_elasticity.case.reader import Case
from hdg_elasticity.output.labels import Units
from hdg_elasticity.output.page.writing import PAGES
from hdg_elasticity.output.path_table import write_paths
from hdg_elasticity.output.skin import quantities, sample_skin
from hdg_elasticity.postprocess.paths import values_along
from hdg_elasticity.postprocess.sampling import field_quantities
from hdg_elasticity.runtime.atomic import atomic_path
from hdg_elasticity.runtime.progress import doing
from hdg_elasticity.solving.solution import Solution

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hdg_elasticity.policy.accuracy.result import Result

PICTURES = (".png", ".pdf", ".svg")
_SLENDER = 0.2  # height over width, below which a colour bar as high as the body is unreadable
_PLOT_FLAGS = {"quantity": "quantity", "deformed": "deformed", "view": "view"}
_PLOT_FLAGS |= {"limits": "range", "show_mesh": "show-mesh"}


def _require_case(name: str | None, case: Case) -> None:
    if name is not None and not case.cases:
        raise InputError("--case goes with a file that has cases")
    if name is not None:
        choice(name, "--case", case.cases)


def _require_distinct(arguments: Namespace) -> None:
    flags: dict[Path, str] = {}
    for flag in ("plot", "path-plot", "history"):
        name = getattr(arguments, flag.replace("-", "_"))
        if name and (other := flags.setdefault(Path(name).resolve(), flag)) != flag:
            raise InputError(f"--{other} and --{flag} name the same file")


def check_outputs(arguments: Namespace, case: Case) -> None:
    _require_case(arguments.load_case, case)
    if arguments.output is not None:
        from hdg_elasticity.output.vtu import require_vtu_name

        require_vtu_name(arguments.output)
        _require_writable(Path(arguments.output), case.mesh_path)
    _require_distinct(arguments)
    if arguments.report is not None:
        require_named(arguments.report, "the report", PAGES, case.mesh_path)
    if arguments.save_mesh is not None:
        require_named(arguments.save_mesh, "the mesh", (".msh",), case.mesh_path)
    if arguments.history is not None:
        if case.body.goal is None:
            raise InputError("--history goes with an accuracy")
        require_named(arguments.history, "the plot", PICTURES, case.mesh_path)
    options, dim = _plot_options(arguments), case.problem.mesh.dim
    for flag, name in (("--csv", arguments.csv), ("--path-plot", arguments.path_plot)):
        if name is not None and not case.paths:
            raise InputError(
                f"{flag} needs paths in the case, such as paths: {{a: {{from: …, to: …}}}}"
            )
    if arguments.csv is not None:
        require_named(arguments.csv, "the table", (".csv",), case.mesh_path)
    if arguments.path_plot is not None:
        require_named(arguments.path_plot, "the plot", PICTURES, case.mesh_path)
        choice(options.pop("quantity", "von_mises"), "--quantity of a path", field_quantities(dim))
    if arguments.plot is None:
        if options:
            raise InputError(f"--{_PLOT_FLAGS[next(iter(options))]} goes with --plot FILE.png")
        return
    require_named(arguments.plot, "the plot", PICTURES, case.mesh_path)
    choice(options.get("quantity", "von_mises"), "--quantity", quantities(dim))
    if options.get("deformed", True) is not True:
        positive_number(options["deformed"], "the scale of --deformed")
    for angle in options.get("view", ()):
        finite_number(angle, "each angle of --view")
    if "limits" in options:
        from hdg_elasticity.output.plotting import checked_limits

        checked_limits(options["limits"])


def write_outputs(
    arguments: Namespace, solution: Solution, case: Case, result: "Result | None"
) -> None:
    if arguments.save_mesh is not None:
        from hdg_elasticity.formats.gmsh.writer import write_msh

        write_msh(arguments.save_mesh, solution.fields.given_mesh)
    if arguments.history is not None and result:
        save_picture(_with_units(result.plot_history(), case.units), arguments.history)
    if arguments.output is not None:
        solution.save(arguments.output)
    if arguments.plot is not None:
        from hdg_elasticity.output.plotting import plot_quantity
        from hdg_elasticity.policy.handover.pictured import skin_of

        figure, options = _new_figure(), _plot_options(arguments)
        skin = skin_of(result, case.units) if result else sample_skin(solution.fields)
        quantity = options.pop("quantity", "von_mises")
        ax = plot_quantity(skin, quantity, figure.gca(), units=case.units, **options)
        if ax.get_data_ratio() < _SLENDER:
            figure.set_layout_engine("constrained")
            figure.set_figheight(2.4)
        save_picture(_titled(figure, arguments.load_case), arguments.plot)
    if arguments.csv is None and arguments.path_plot is None:
        return
    paths = {name: values_along(solution.fields, line) for name, line in case.paths.items()}
    if arguments.csv is not None:
        write_paths(arguments.csv, paths)
    if arguments.path_plot is not None:
        from hdg_elasticity.output.plotting import plot_paths

        figure = _new_figure()
        plot_paths(paths, arguments.quantity or "von_mises", figure.add_subplot(), case.units)
        save_picture(_titled(figure, arguments.load_case), arguments.path_plot)


def write_report(
    arguments: Namespace,
    case: Case,
    solutions: dict[str, Solution],
    results: "dict[str, Result]",
    worst: str,
) -> None:
    """Both go by load case, where a file without cases has one named ""."""
    from hdg_elasticity.base.origin import origin_of
    from hdg_elasticity.policy.handover.page import Asked, save_page
    from hdg_elasticity.policy.handover.tables import Solved

    doing("writing the report")
    cases = {name: Solved(own, results.get(name), case.units) for name, own in solutions.items()}
    origin = case.body.mesh.origin or (origin_of(case.mesh_path) if case.mesh_path else None)
    file = Path(arguments.case).name, case.text
    asked = Asked(case.units, origin, case.probes, case.paths, file)
    save_page(arguments.report, cases, worst, asked, arguments.notes, arguments.load_case)


def write_setup(arguments: Namespace, case: Case) -> None:
    from hdg_elasticity.output.setup.public import plot_setup

    require_named(arguments.plot, "the plot", PICTURES, case.mesh_path)
    _require_case(arguments.load_case, case)
    name = arguments.load_case or next(iter(case.cases), None)
    problem = case.problem if name is None else case.cases[name]
    # A path may have the name of a probe.
    probes = case.probes | {f"{name} ": line.x[[0, -1]] for name, line in case.paths.items()}
    figure = plot_setup(problem, probes, view=arguments.view, show_mesh=bool(arguments.show_mesh))
    figure.axes[0].set_title(str(case.units), loc="left", fontsize="small", parse_math=False)
    save_picture(_titled(figure, name), arguments.plot)


def _with_units(history: "Figure", units: Units) -> "Figure":
    for ax in history.axes:
        is_length = ax.get_title().endswith("displacement")
        ax.set_ylabel(units.length if is_length else units.stress, parse_math=False)
    return history


def _titled(figure: "Figure", case: str | None) -> "Figure":
    if case is not None:
        figure.suptitle(f"case: {case}", parse_math=False)
    return figure


def _new_figure() -> "Figure":
    from matplotlib.figure import Figure

    return Figure(layout="compressed")


def save_picture(figure: "Figure", name: str) -> None:
    with atomic_path(name) as scratch:
        figure.savefig(scratch, format=Path(name).suffix[1:].lower(), dpi=200, bbox_inches="tight")


def _plot_options(arguments: Namespace) -> dict[str, Any]:
    return {key: value for key in _PLOT_FLAGS if (value := getattr(arguments, key)) is not None}


def require_named(name: str, what: str, suffixes: tuple[str, ...], source: Path | None) -> None:
    if Path(name).suffix.lower() not in suffixes:
        raise InputError(f"{what} must end in {', '.join(suffixes)}, not '{name}'")
    _require_writable(Path(name), source)


def _require_writable(path: Path, mesh_path: Path | None) -> None:
    if mesh_path and path.exists() and path.samefile(mesh_path):
        raise InputError(f"the output {path} would overwrite the mesh")
    folder = next(parent for parent in path.resolve().parents if parent.exists())
    if path.is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {path}: it is a folder, or not in a writable one")
