"""All that the Snakefile and the command need to know of a run."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hdg_study.config.assembly import STUDY_FILE, assembled_config, checked_claims
from hdg_study.planning.cases import Config, field_cases
from hdg_study.planning.evidence import evidence_studies, with_solved_prisms
from hdg_study.planning.jobs import Job, plan_jobs
from hdg_study.planning.sources import files_of
from hdg_study.planning.studies import EVIDENCE, Study, paper_settings, plan_studies
from hdg_study.workspace.root import ROOT, SCHEMAS


@dataclass(frozen=True)
class Plan:
    is_paper: bool  # or else the studies of one file, and nothing more
    settings: dict[str, Any]
    ledger: dict[str, Any]  # the claims
    studies: dict[str, Study]  # by folder
    jobs: dict[str, Job]


def make_plan(config: Config, files: Sequence[Path]) -> Plan:
    """In the working folder. `config` and `files` are as for `assembled_config`."""
    settings = assembled_config(config, files)
    if STUDY_FILE in config:
        studies = {_free(name): study for name, study in plan_studies(settings).items()}
        plan = Plan(False, settings, {}, studies, plan_jobs(studies, {}, prefix="own"))
    else:
        ledger = checked_claims(ROOT / "config/claims.yaml", SCHEMAS / "claims.schema.yaml")
        ledger = with_solved_prisms(ledger, settings)
        evidence = evidence_studies(paper_settings(settings), ledger)
        studies = plan_studies(settings | {EVIDENCE: evidence})
        plan = Plan(True, settings, ledger, studies, plan_jobs(studies, field_cases(settings)))
    for study in studies.values():
        for case in study.cases:
            files_of(case)  # fails now if a case file names no mesh
    return plan


def _free(folder: str) -> str:
    """Step aside where a run of the paper has a study of the same name."""
    return f"own-{folder}" if Path(f"results/batches/{folder}/1.json").exists() else folder
