"""Solve one benchmark."""

from pathlib import Path

from hdg_study.solves.examples import run_example
from hdg_study.solves.logs import logged
from hdg_study.workspace.sealed import write_sealed

with logged(snakemake.log[0]):
    output = Path(snakemake.output[0])
    write_sealed(
        output,
        run_example(Path(snakemake.input.case), Path(snakemake.input.targets), output.parent),
    )
