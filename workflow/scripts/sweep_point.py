"""Solve one point of a sweep."""

from pathlib import Path

from hdg_study.solves.logs import logged
from hdg_study.solves.sweeps import sweep_rows
from hdg_study.workspace.sealed import write_sealed

with logged(snakemake.log[0]):
    rows = sweep_rows(Path(snakemake.params.case), snakemake.params.point)
    write_sealed(Path(snakemake.output[0]), rows)
