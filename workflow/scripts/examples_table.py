"""Collect the benchmarks into one table."""

from pathlib import Path

import pandas as pd

from hdg_study.solves.logs import logged
from hdg_study.tables.errors import write_table
from hdg_study.workspace.sealed import read_sealed

with logged(snakemake.log[0]):
    rows = [row for name in snakemake.input for row in read_sealed(Path(name))]
    write_table(pd.DataFrame(rows), snakemake.output[0])
