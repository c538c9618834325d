"""Write and read the folder of one study in results/studies/."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.tables.errors import errors_table, read_table, reported_errors, write_table
from hdg_study.tables.latex import Table
from hdg_study.tables.probes import limits_table, probes_table
from hdg_study.tables.rates import rates_table
from hdg_study.tables.readable import cost_table, error_study_tables, probe_study_tables
from hdg_study.workspace.provenance import provenance


def write_study(
    folder: Path,
    name: str,
    rows: list[dict[str, Any]],
    vary: str,
    postprocesses: Sequence[str],
    record: Sequence[str] = (),
) -> None:
    if rows and "values" in rows[0]:
        probes = probes_table(rows)
        tables = {"probes": probes, "limits": limits_table(probes, vary)}
    else:
        errors = errors_table(rows).assign(studies=name)
        tables = {"errors": errors, "rates": rates_table(errors, reported_errors(postprocesses))}
    for stem in ("errors", "rates", "probes", "limits"):
        if stem in tables:
            write_table(tables[stem], folder / f"{stem}.csv")
        else:  # left from when the study was of the other kind
            (folder / f"{stem}.csv").unlink(missing_ok=True)
    with atomic_path(folder / "provenance.json") as scratch:
        scratch.write_text(json.dumps(provenance(), indent=1) + "\n", encoding="utf-8")
    readable = readable_tables(folder, vary, postprocesses, record)
    with atomic_path(folder / "tables.tex") as scratch:
        scratch.write_text("\n".join(table.latex() for table in readable), encoding="utf-8")


def readable_tables(
    folder: Path, vary: str, postprocesses: Sequence[str], record: Sequence[str] = ()
) -> list[Table]:
    """The main result comes first, and what is recorded last."""
    if (folder / "probes.csv").exists():
        solves, limits = (read_table(folder / name) for name in ("probes.csv", "limits.csv"))
        tables = probe_study_tables(folder.name, solves, limits, vary)
    else:
        solves = read_table(folder / "errors.csv")
        tables = error_study_tables(folder.name, solves, reported_errors(postprocesses))
    return [*tables, cost_table(folder.name, solves, record)] if record else tables


def unrefined(rows: Sequence[dict[str, Any]]) -> list[str]:
    """A warning for each family with two levels of as many cells."""
    levels: dict[tuple[str, int], set[int]] = {}
    for row in rows:
        levels.setdefault((row["family"], row["cells"]), set()).add(row["level"])
    return [
        f"levels {' and '.join(map(str, sorted(same)))} of {family} have {cells:,} cells each, so "
        "they give no rate; a .geo must size its mesh by n, and not set n itself"
        for (family, cells), same in levels.items()
        if len(same) > 1
    ]
