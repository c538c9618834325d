"""Typeset the appendix. Its text arrives in Typst as JSON data, and so is never markup."""

import json
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import typst

from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.appendix import claim_tables, evidence_tables, reach, study_tables
from hdg_study.appendix.adaptivity import adaptivity_table
from hdg_study.appendix.facts import facts
from hdg_study.appendix.results import DETAIL, MAIN, MISPRINT, Results
from hdg_study.figures.catalogue import FIGURES
from hdg_study.tables.latex import Table
from hdg_study.workspace.provenance import provenance

_REREADS = "Claims as we first read them, and under a second reading; at our default settings."
_ERRATA = "The slips that can be measured: first as printed, then as presumably meant."


def build_appendix(
    results: Results, template: Path, figures: Sequence[Path], pdf: Path, latex_folder: Path
) -> None:
    tables = all_tables(results)
    data = facts(results) | {
        "tables": {table.name: asdict(table) for table in tables if table.rows},
        "captions": {path.stem: FIGURES[path.stem].caption for path in figures},
        "provenance": provenance(),
    }
    with tempfile.TemporaryDirectory() as folder:
        for path in (template, *figures):
            shutil.copy(path, folder)
        Path(folder, "data.json").write_text(json.dumps(data), encoding="utf-8")
        with atomic_path(pdf) as scratch:
            typst.compile(str(Path(folder, template.name)), str(scratch), ignore_system_fonts=True)
    for table in tables:
        with atomic_path(latex_folder / f"{table.name}.tex") as scratch:
            scratch.write_text(table.latex(), encoding="utf-8")


def all_tables(results: Results) -> list[Table]:
    return [
        reach.main_table(results),
        claim_tables.verdict_table(results),
        claim_tables.reread_table(results, "rereads", _REREADS, MAIN, DETAIL),
        claim_tables.reread_table(results, "errata", _ERRATA, MISPRINT),
        claim_tables.trend_table(results),
        reach.meshes_table(results),
        reach.readings_table(results),
        claim_tables.dependence_table(results),
        claim_tables.shortfall_table(results),
        evidence_tables.tensor_table(results),
        evidence_tables.unknowns_table(),
        evidence_tables.boundary_table(results),
        adaptivity_table(results.adaptivity),
        study_tables.setup_table(results),
        *study_tables.rate_tables(results),
        *study_tables.error_tables(results),
    ]
