"""Run a subcommand: the report goes to standard output, and all else to standard error."""

import gc
import io
import json
import os
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NoReturn

from hdg_elasticity.base.exceptions import InputError, SolverError
from hdg_elasticity.base.notes import gathering_notes
from hdg_elasticity.command.arguments import make_parser
from hdg_elasticity.runtime.progress import heartbeat


def main(argv: Sequence[str] | None = None) -> int:
    arguments = make_parser().parse_args(argv)
    from hdg_elasticity.command import actions  # after parsing, so that --help is quick

    try:
        with warnings.catch_warnings(), gathering_notes(lambda own: _say(f"note: {own}")) as notes:
            warnings.showwarning = lambda message, *_, **__: _say(f"note: {message}")
            arguments.notes = notes  # so far, for the page
            with heartbeat():
                report = getattr(actions, arguments.command)(arguments)
    except (InputError, SolverError) as error:
        _say(f"error: {error}")
        return 2 if isinstance(error, InputError) else 1
    except MemoryError:
        _say("error: the problem is too large for the memory at hand")
        return 2
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # group names can be in any script
    report.pop("notes", None)  # those of one solution, and already on standard error
    if arguments.json:
        print(json.dumps(report | {"notes": [own.as_dict() for own in notes]}, indent=2))
    else:
        print("\n".join(_lines(report)))
    return 0


def run() -> NoReturn:
    """The console script."""
    # Importing NumPy and SciPy, and leaving, trigger many futile collections.
    gc.set_threshold(200_000)
    try:
        status = main()
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has left, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141
    gc.freeze()
    sys.exit(status)


def _say(message: str) -> None:
    print(f"hdg-elasticity: {message}", file=sys.stderr)


def _lines(report: Mapping[str, Any], indent: str = "") -> Iterator[str]:
    width = max(map(len, report))
    for key, value in report.items():
        if key == "summary" and not indent:
            yield from _table(value, report["worst_case"])
        elif isinstance(value, Mapping) and any(
            isinstance(v, Mapping | list) for v in value.values()
        ):
            yield f"{indent}{key}"
            yield from _lines(value, indent + "  ")
        elif isinstance(value, list) and value and isinstance(value[0], Mapping):
            yield f"{indent}{key}"
            yield from (f"{indent}  {_shown(row)}" for row in value)
        elif value is not None:
            yield f"{indent}{key:<{width}}  {_shown(value)}"


def _table(rows: Sequence[Mapping[str, Any]], worst: str) -> Iterator[str]:
    """Of the load cases."""
    keys = [key for key in rows[0] if any(row[key] is not None for row in rows)]
    cells = [
        keys,
        *([_shown(row[key], 5) if row[key] is not None else "" for key in keys] for row in rows),
    ]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for index, line in enumerate(cells):
        mark = "<- worst" if index and rows[index - 1]["case"] == worst else ""
        yield "  ".join([*map(str.ljust, line, widths), mark]).rstrip()
    yield ""


def _shown(value: Any, digits: int = 7) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{k} {_shown(v)}" for k, v in value.items() if v is not None) or "none"
    if isinstance(value, list):
        return f"[{', '.join(_shown(own, digits) for own in value)}]"
    return f"{value:.{digits}g}" if isinstance(value, float) else str(value)
