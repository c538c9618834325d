"""Solve the cases of one job."""

from pathlib import Path

from hdg_study.planning.cases import Case
from hdg_study.solves.logs import logged
from hdg_study.solves.runs import run_batch
from hdg_study.workspace.sealed import write_sealed

with logged(snakemake.log[0]):
    cases = [Case(**case) for case in snakemake.params.cases]
    skin = snakemake.output.get("skin")
    rows = run_batch(cases, Path("results/solves"), skin and Path(skin))
    write_sealed(Path(snakemake.output.rows), rows)
