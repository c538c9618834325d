"""Typeset the appendix and write its tables for LaTeX; or write the manual's page of results."""

from pathlib import Path

from hdg_study.appendix.build import build_appendix
from hdg_study.appendix.page import write_page
from hdg_study.appendix.results import Results
from hdg_study.solves.logs import logged
from hdg_study.tables.errors import read_table

with logged(snakemake.log[0]):
    files = {name: path for name, path in snakemake.input.items() if str(path).endswith(".csv")}
    tables = {name: read_table(path) for name, path in files.items()}
    results = Results(snakemake.params.settings, snakemake.params.ledger, **tables)
    figures, output = list(map(Path, snakemake.input.figures)), snakemake.output
    if output.get("page"):
        write_page(results, figures, Path(output.page))
    else:
        template = Path(snakemake.input.template)
        build_appendix(results, template, figures, Path(output.pdf), Path(output.tables))
