"""The command line. Values are checked where they are used, so the library says the same."""

import re
from argparse import Action, ArgumentParser, Namespace
from typing import Any

from hdg_elasticity import __version__
from hdg_elasticity.exact.builtin.catalogue import PROBLEMS


class _OneFile(Action):
    """Of two names, argparse would keep the last and say nothing."""

    def __call__(
        self, parser: ArgumentParser, given: Namespace, name: Any, flag: str | None = None
    ) -> None:
        if getattr(given, self.dest) is not None:
            parser.error(f"{flag} is given twice, but writes only one file")
        setattr(given, self.dest, name)


def make_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="hdg-elasticity",
        description="Linear elasticity by a super-convergent hybridisable discontinuous "
        "Galerkin method.",
        epilog="Exit status: 0 on success, 2 for bad input, 1 if the linear solver fails.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    solve = commands.add_parser("solve", help="solve the problem in a case file")
    solve.add_argument("case", metavar="CASE.yaml")
    solve.add_argument(
        "--report",
        action=_OneFile,
        metavar="FILE.html",
        help="write a page with all results, to view and to print",
    )
    solve.add_argument(
        "--output", action=_OneFile, metavar="FILE.vtu", help="write the fields, for ParaView"
    )
    solve.add_argument(
        "--plot", action=_OneFile, metavar="FILE.png", help="save a picture; also .pdf or .svg"
    )
    solve.add_argument(
        "--quantity", help="to plot: von_mises (default), displacement, u1, s12, s1, degree, ..."
    )
    solve.add_argument(
        "--deformed",
        nargs="?",
        const=True,
        type=float,
        metavar="SCALE",
        help="plot the deformed shape",
    )
    solve.add_argument(
        "--range",
        dest="limits",
        nargs=2,
        type=float,
        metavar=("LOW", "HIGH"),
        help="of the colours",
    )
    solve.add_argument(
        "--csv", action=_OneFile, metavar="FILE.csv", help="write the values along the case's paths"
    )
    solve.add_argument(
        "--path-plot", action=_OneFile, metavar="FILE.png", help="plot the quantity along them"
    )

    setup = commands.add_parser("setup", help="draw the supports, loads and probes of a case file")
    setup.add_argument("case", metavar="CASE.yaml")
    setup.add_argument(
        "--plot", action=_OneFile, metavar="FILE.png", required=True, help="also .pdf or .svg"
    )
    for command, remark in (
        (solve, "default: 32 24, or facing the governing stress"),
        (setup, "and from the opposite side"),
    ):
        command.add_argument(
            "--view",
            nargs=2,
            type=float,
            metavar=("AZIMUTH", "ELEVATION"),
            help=f"of a 3D plot, in degrees ({remark})",
        )
        command.add_argument(
            "--case",
            dest="load_case",
            metavar="NAME",
            help="which of the file's cases to draw or write "
            f"(default: the {'worst' if command is solve else 'first'})",
        )
        command.add_argument("--show-mesh", action="store_const", const=True, help="draw the cells")

    solve.add_argument(
        "--accuracy", type=float, help="refine until the results have this relative error"
    )
    solve.add_argument(
        "--save-mesh", action=_OneFile, metavar="FILE.msh", help="write the last mesh"
    )
    solve.add_argument(
        "--history", action=_OneFile, metavar="FILE.png", help="plot the values of each round"
    )

    info = commands.add_parser("info", help="list the groups of a mesh, or the faces of a geometry")
    info.add_argument("mesh", metavar="FILE", help="a mesh, or a STEP, IGES, BREP or .geo file")
    info.add_argument("--unit", help="for the lengths of STEP and IGES: mm (default), m or in")
    info.add_argument(
        "--report", action=_OneFile, metavar="FILE.html", help="write a page on which to pick faces"
    )
    info.add_argument(
        "--plot", action=_OneFile, metavar="FILE.png", help="draw the faces of a geometry, numbered"
    )
    info.add_argument("--view", nargs=2, type=float, metavar=("AZIMUTH", "ELEVATION"))

    verify = commands.add_parser("verify", help="measure the errors against a known solution")
    verify.add_argument("problem", metavar="PROBLEM", help=", ".join(PROBLEMS))
    source = verify.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "--family", help="quad, tri, tri-diagonal, hex, tet, prism, prism-crossed or pyramid"
    )
    source.add_argument("--mesh", metavar="FILE", help="a mesh file")
    verify.add_argument("--n", type=int, help="cells along a side, with --family")
    verify.add_argument("--distort", action="store_true", help="move interior vertices at random")
    verify.add_argument("--degree", type=int, required=True, metavar="K", help="from 0 to 20")
    verify.add_argument("--young", type=float, metavar="E", help="default: the paper's")
    verify.add_argument("--poisson", type=float, metavar="NU", help="default: the paper's")
    verify.add_argument("--plane", help="strain (default) or stress; 2D only")

    for command in (solve, verify):
        command.add_argument("--method", help="voigt (the paper's; default) or hdg-plus")
        command.add_argument(
            "--tau",
            help='the stabilisation: a number, an expression such as "3/h", christoffel, or '
            '"{normal: 3/h, tangential: 3}" (default: 3 E / size of the body)',
        )
        command.add_argument("--space", help="of voigt: nodal (default) or complete polynomials")
        command.add_argument("--solver", help="auto (default), direct or iterative")
        command.add_argument("--postprocess", help="u*: moment, curl, trace (default) or boundary")
        command.add_argument(
            "--tolerance",
            type=float,
            help="raise the degree cell by cell to meet this relative error",
        )
        command.add_argument(
            "--max-degree", type=int, metavar="K", help="with --tolerance (default: 10)"
        )
    verify.set_defaults(method="voigt", space="nodal", solver="auto")
    for command in (info, verify):
        command.add_argument(
            "--merge-nodes", action="store_true", help="join the coincident nodes of a mesh file"
        )
    for command in (solve, setup, info, verify):
        # Python before 3.14 takes -1e-3 for an option.
        command._negative_number_matcher = re.compile(r"-(\.?\d|inf|nan)")
        command.add_argument("--json", action="store_true", help="print one JSON object")
    return parser
