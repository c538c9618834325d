"""Check the config, run the workflow, and say what came out."""

import argparse
import gc
import signal
import sys
from collections.abc import Sequence
from contextlib import chdir
from importlib.util import find_spec
from pathlib import Path
from time import time
from typing import Any, NoReturn

from hdg_elasticity import __version__
from hdg_elasticity.base.exceptions import InputError

_NEEDED = ("snakemake", "pandas", "jsonschema", "rich")
_OPTIONS = """Any other option goes to Snakemake. The commonest:
  --cores N           how many to use (default: all)
  -n                  show what would run, and run nothing
  --profile slurm     submit the jobs to Slurm
  --configfile FILE   lay FILE over the config
  --directory DIR     work there, and not in the current folder
  --job-logs          show Snakemake's own output, in place of the progress bar"""


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    own = 2 if arguments[:1] == ["run"] else 1  # all that follows is for Snakemake
    asks_for_help = [flag for flag in arguments[own:] if flag in ("-h", "--help")]
    if own == 2 and arguments[2:] and arguments[1].startswith("-") and not asks_for_help:
        return _refused("give the file before the options: hdg-study run FILE.yaml [options]")
    given = _parser().parse_args(arguments[:own] + asks_for_help)
    if missing := [name for name in _NEEDED if not find_spec(name)]:
        return _refused(f"{missing[0]} is missing: install hdg-elasticity with its extra [study]")
    try:
        return _run(given.file, arguments[own:])
    except InputError as error:
        return _refused(str(error))
    except KeyboardInterrupt as stop:
        print("hdg-study: interrupted; the same command carries on", file=sys.stderr)
        return 128 + int(stop.args[0] if stop.args else signal.SIGINT)


def run() -> NoReturn:
    """The console script."""
    gc.set_threshold(200_000)  # the imports, and leaving, trigger many futile collections
    status = main()
    gc.freeze()
    sys.exit(status)


def _run(study_file: Path | None, options: list[str]) -> int:
    # After parsing, so that --help is quick.
    from hdg_study.command.invocation import Invocation
    from hdg_study.command.preflight import checked_plan
    from hdg_study.command.progress import quiet_progress
    from hdg_study.command.stopping import prompt_stops
    from hdg_study.command.summary import print_summary
    from hdg_study.planning.jobs import require_room
    from hdg_study.workspace.folder import claim_working_directory

    start = time()
    invocation = Invocation.of(study_file, options)
    with chdir(invocation.folder):
        plan = checked_plan(invocation.config, invocation.files)
        if invocation.runs_jobs or invocation.parsed.dryrun:
            require_room(plan.jobs, invocation.is_local)
        if not invocation.only_reads:
            claim_working_directory()
    if not invocation.runs_jobs:
        return invocation.run()
    with quiet_progress(enabled=not invocation.shows_logs) as seen, prompt_stops():
        status = invocation.run()
    if status:
        return seen.explain_failure(status)
    print_summary(plan, invocation.folder, start if invocation.has_targets else None, seen.shown)
    return 0


def _parser() -> argparse.ArgumentParser:
    looks: dict[str, Any] = {
        "epilog": _OPTIONS,
        "formatter_class": argparse.RawDescriptionHelpFormatter,
    }
    parser = argparse.ArgumentParser(
        "hdg-study", description="Convergence studies with hdg-elasticity.", **looks
    )
    parser.add_argument("--version", action="version", version=__version__)
    parser.set_defaults(file=None)
    commands = parser.add_subparsers(required=True, metavar="{paper,run}")
    commands.add_parser("paper", help="replicate the paper: figures, tables and article", **looks)
    run = commands.add_parser("run", help="run the studies of a file, and nothing else", **looks)
    run.add_argument("file", type=Path, metavar="FILE.yaml", help="comes before any option")
    return parser


def _refused(message: str) -> int:
    print(f"hdg-study: error: {message}", file=sys.stderr)
    return 2
