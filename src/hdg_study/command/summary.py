"""What a run says last: its rates or limits, its warnings, and where the files are."""

import io
import sys
from collections.abc import Collection, Iterator
from pathlib import Path

from hdg_study.figures.catalogue import PAPER_FIGURES, drawn_studies, undrawn_studies
from hdg_study.planning.cases import SECONDS
from hdg_study.planning.plan import Plan
from hdg_study.solves.logs import WARNING
from hdg_study.tables.errors import read_table
from hdg_study.tables.labels import QUANTITY_NAMES
from hdg_study.tables.latex import Table
from hdg_study.tables.study_files import readable_tables, unrefined

_MAX_ROWS, _MAX_FIGURES = 60, 4
_PAPER_FILES = (
    "paper/appendix.pdf",
    "paper/archive.zip",
    "paper/tables",
    "results/*.csv",
    "results/extended/*.csv",
)


def print_summary(plan: Plan, top: Path, since: float | None, shown: Collection[str]) -> None:
    """With `since`, of what was written after that time; else of the default target."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")

    def made(*patterns: str) -> list[Path]:
        paths = [path for pattern in patterns for path in sorted(top.glob(pattern))]
        return [path for path in paths if since is None or path.stat().st_mtime >= since]

    own = undrawn_studies(plan.studies, "studies") if plan.is_paper else list(plan.studies)
    printed = list(plan.studies) if since else [*drawn_studies(PAPER_FIGURES), *own]
    files, warnings, headings = [], [], []
    for name, study in plan.studies.items():
        folder = top / "results/studies" / name
        if not study.cases or not made(f"results/studies/{name}/tables.tex"):
            continue
        if since or not plan.is_paper or study.scope == "studies":
            warnings += _warnings(folder, study.has_probes)
        if name in printed and (name in own or study.vary == "mesh"):
            tables = readable_tables(
                folder, study.vary, plan.settings["postprocesses"], study.record
            )
            has_costs = bool(set(study.record) - {SECONDS})  # the figure shows the seconds
            for table in [tables[0], *tables[-1:] * has_costs]:
                print("", *_lines(table), sep="\n")
                headings += table.header
        if name in own:
            files += [folder, *made(f"figures/study_{name}.p??")]
    for name in plan.settings.get("sweeps", {}):
        files += made(f"results/sweeps/{name}.csv", f"figures/sweep_{name}.p??")
    print(key_to(headings))

    for line in dict.fromkeys(WARNING + warning for warning in warnings):
        if line not in shown:  # from an earlier run, or from another machine
            print(f"hdg-study: {line}", file=sys.stderr)
    if plan.is_paper:
        figures = made("figures/*.pdf")
        figures = figures if len(figures) <= _MAX_FIGURES else [top / "figures"]
        files = list(dict.fromkeys([*figures, *made(*_PAPER_FILES), *files]))
    print("Files:", *(files or [top / "results"]), sep="\n  ")


def key_to(headings: Collection[str]) -> str:
    """Names the post-processes among these headings."""
    names = [
        f"{symbol}: {column.removeprefix('error_ustar_')}"
        for column, symbol in QUANTITY_NAMES.items()
        if column.startswith("error_ustar_") and symbol in headings
    ]
    return f"Post-process{'es' * (len(names) > 1)} {', '.join(names)}." if names else ""


def _warnings(folder: Path, has_probes: bool) -> list[str]:
    table = read_table(folder / ("probes.csv" if has_probes else "errors.csv"))
    of_solves = [part for text in table.warnings.unique() for part in text.split(" | ") if part]
    return of_solves + unrefined(table.to_dict("records"))


def _lines(table: Table) -> Iterator[str]:
    rows = [table.header, *table.rows[:_MAX_ROWS]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield table.caption
    for row in rows:
        cells = zip(row, widths, table.align, strict=True)
        line = "  ".join(text.rjust(n) if side == "r" else text.ljust(n) for text, n, side in cells)
        yield f"  {line}".rstrip()
    if len(table.rows) > _MAX_ROWS:
        yield f"  and {len(table.rows) - _MAX_ROWS} more rows"
