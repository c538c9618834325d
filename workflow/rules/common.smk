import os
import sys
from dataclasses import asdict
from pathlib import Path

from snakemake.exceptions import WorkflowError

# In a checkout, the jobs run its code, whatever is installed.
SOURCE = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1] / "src"
if (SOURCE / "hdg_study").is_dir():
    sys.path.insert(0, str(SOURCE))
    os.environ.update(
        PYTHONPATH=os.pathsep.join(filter(None, [str(SOURCE), os.getenv("PYTHONPATH")]))
    )

from hdg_elasticity.base.exceptions import InputError
from hdg_study.figures import catalogue
from hdg_study.figures.catalogue import EXTENDED_FIGURES, FIGURES, FURTHER_FIGURES, PAPER_FIGURES
from hdg_study.figures.spec import sharing_inputs
from hdg_study.meshes.families import BUILT_IN
from hdg_study.workspace import braces, folder, root
from hdg_study.workspace.fingerprint import code_fingerprint
from hdg_study.planning.jobs import jobs_of_study, mesh_megabytes, require_room
from hdg_study.planning.plan import make_plan
from hdg_study.planning.sources import files_of, with_included
from hdg_study.planning.studies import EVIDENCE, paper_settings
from hdg_study.planning.targets import read_targets

try:
    ROOT = braces.workflow_root(root.ROOT)
    braces.allow_dry_runs()
    PLAN = make_plan(config, list(map(Path, workflow.overwrite_configfiles)))
    if workflow.is_main_process and not (
        workflow.output_settings.dryrun or folder.only_reads(sys.argv)
    ):
        require_room(PLAN.jobs, is_local=workflow.resource_settings.nodes is None)
        folder.claim_working_directory()
        folder.remove_scratch_files()
        folder.remove_damaged_results(PLAN.jobs)
except InputError as error:
    raise WorkflowError(str(error)) from None

RULES = "workflow/rules" if ROOT == root.ROOT else f"{ROOT}/workflow/rules"
IS_PAPER, SETTINGS, LEDGER = PLAN.is_paper, PLAN.settings, PLAN.ledger
STUDIES, JOBS = PLAN.studies, PLAN.jobs
GEOMETRIES = {name: mesh for name, mesh in SETTINGS.get("meshes", {}).items() if "geo" in mesh}
EXAMPLE_MESHES = {row["case"]: row["mesh"] for row in read_targets(ROOT / "examples/targets.csv")}
SCOPE_OF_FOLDER = {"": "studies", "extended/": "extended", "evidence/": EVIDENCE}


def one_of(names):
    return "|".join(names) or "(?!)"


def job_of(wildcards):
    is_batch = "batch" in wildcards.keys()
    return JOBS[f"batches/{wildcards.batch}" if is_batch else f"fields/{wildcards.problem}"]


def files_of_job(wildcards):
    names = {name for case in job_of(wildcards).cases for name in files_of(case)}
    return list(map(braces.without_braces, sorted(names)))


def files_of_geometry(wildcards):
    return list(map(braces.without_braces, with_included(GEOMETRIES[wildcards.family]["geo"])))


def solver_code(cases):
    is_own = any(case.formula or case.case_file for case in cases)
    return [code_fingerprint(step) for step in ["solve"] + ["case"] * is_own]


def batches_of_study(wildcards):
    names = jobs_of_study(wildcards.study, STUDIES[wildcards.study], JOBS)
    return [f"results/{name}.json" for name in names]


def tables_in_scope(table):
    return lambda wildcards: [
        f"results/studies/{name}/{table}.csv"
        for name, study in STUDIES.items()
        if study.scope == SCOPE_OF_FOLDER[wildcards.folder] and study.is_joined and study.cases
    ]


def figure_files(names):
    return [f"figures/{name}.{suffix}" for name in names for suffix in ("pdf", "png")]


def study_figure(wildcards):
    study = STUDIES[wildcards.study]
    return catalogue.study_figure(wildcards.study, study, SETTINGS["postprocesses"])


def study_files(names):
    tables = [f"results/studies/{name}/tables.tex" for name in names]
    return tables + figure_files(f"study_{name}" for name in names)


def paper_files(*files, scope=None):
    """With the studies of `scope` that no other figure shows. A study file has only its own."""
    if not IS_PAPER:
        return study_files([name for name, study in STUDIES.items() if study.cases])
    return [*files, *study_files(catalogue.undrawn_studies(STUDIES, scope))]


DEFAULT_FILES = [
    "paper/appendix.pdf",
    *expand("results/{table}.csv", table=["errors", "rates", "claims"]),
    *figure_files(PAPER_FIGURES | FURTHER_FIGURES),
]
EXTENDED_FILES = [
    *expand("results/extended/{table}.csv", table=["errors", "rates", "adaptivity"]),
    *figure_files(EXTENDED_FIGURES),
]
