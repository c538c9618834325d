"""Run the study of thin bodies in bending."""

from hdg_study.solves.bending import bending_table
from hdg_study.solves.logs import logged
from hdg_study.tables.errors import write_table

with logged(snakemake.log[0]):
    write_table(bending_table(snakemake.params.study), snakemake.output[0])
