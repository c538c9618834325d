"""Collect the points of a sweep into its table, and draw it."""

from pathlib import Path

import pandas as pd

from hdg_study.figures.render import render
from hdg_study.figures.spec import FigureSpec
from hdg_study.solves.logs import logged
from hdg_study.tables.errors import write_table
from hdg_study.workspace.sealed import read_sealed

with logged(snakemake.log[0]):
    rows = [row for name in snakemake.input for row in read_sealed(Path(name))]
    write_table(pd.DataFrame(rows), snakemake.output.table)
    table = f"sweeps/{snakemake.wildcards.sweep}.csv"
    spec = FigureSpec("", "", "own.sweeps.sweep_figure", (table,))
    render(spec, list(map(Path, snakemake.output.figures)))
