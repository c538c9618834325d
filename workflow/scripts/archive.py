"""Pack the article and all behind it into one zip."""

from pathlib import Path

from hdg_study.appendix.archive import write_archive
from hdg_study.solves.logs import logged

with logged(snakemake.log[0]):
    files, ledger = map(Path, snakemake.input.files), Path(snakemake.input.ledger)
    write_archive(Path(snakemake.output[0]), files, snakemake.params.settings, ledger)
