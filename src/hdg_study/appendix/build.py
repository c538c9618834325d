"""Typeset the appendix. Its text arrives in Typst as JSON data, and so is never markup."""

import json
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd
import typst

from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.appendix import claim_tables, evidence_tables, study_tables, summary
from hdg_study.appendix.adaptivity import adaptivity_facts, adaptivity_table
from hdg_study.appendix.provenance import provenance
from hdg_study.appendix.results import Results
from hdg_study.claims.criteria import NOT_TESTED
from hdg_study.figures.catalogue import FIGURES
from hdg_study.planning.cases import CASE_COLUMNS
from hdg_study.tables.latex import Table


def build_appendix(
    results: Results, template: Path, figures: Sequence[Path], pdf: Path, latex_folder: Path
) -> None:
    tables = all_tables(results)
    data = facts(results) | {
        "tables": {table.name: asdict(table) for table in tables if table.rows},
        "captions": {path.stem: FIGURES[path.stem].caption for path in figures},
        "provenance": provenance(results.settings),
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
        claim_tables.verdict_table(results),
        claim_tables.dependence_table(results),
        claim_tables.settings_table(results),
        claim_tables.shortfall_table(results),
        evidence_tables.tensor_table(results),
        evidence_tables.suboptimal_table(results),
        evidence_tables.unknowns_table(),
        evidence_tables.boundary_table(results),
        adaptivity_table(results.adaptivity),
        study_tables.setup_table(results),
        *study_tables.rate_tables(results),
        *study_tables.error_tables(results),
    ]


def facts(results: Results) -> dict[str, Any]:
    """What the running text quotes."""
    tally, gaps = results.robustness_tally(), results.tensor_form.stress_gap
    cases = pd.concat([results.errors[CASE_COLUMNS], results.evidence_errors[CASE_COLUMNS]])
    return {
        "claims": sum(tally.values()) - tally[NOT_TESTED],
        "tally": results.tally(),
        "robustness": tally,
        "findings": summary.findings(results),
        "failing_outright": summary.n_failing_outright(results),
        "likely": summary.likely_setting(results),
        "remedies": summary.remedies(results),
        "criteria": results.ledger["criteria"],
        "choices": summary.choices_in_words(results),
        "tensor_form": {"solves": len(gaps), "gap": f"{gaps.max():.0e}"} if len(gaps) else None,
        "adaptivity": adaptivity_facts(results.adaptivity),
        "gaps": claim_tables.gaps(results),
        "untestable": results.ledger["untestable"],
        "solves": len(results.errors),
        "further_solves": len(cases.drop_duplicates()) - len(results.errors),
    }
