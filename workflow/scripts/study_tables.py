"""Collect the solves of one study into its tables."""

from pathlib import Path

from hdg_study.solves.logs import logged, warn
from hdg_study.tables.errors import collect_rows
from hdg_study.tables.study_files import unrefined, write_study

with logged(snakemake.log[0]):
    study = snakemake.params
    rows = collect_rows(map(Path, snakemake.input), study.cases)
    for message in unrefined(rows):
        warn(message)
    folder = Path(snakemake.output[0]).parent
    write_study(folder, study.name, rows, study.vary, study.postprocesses, study.record)
