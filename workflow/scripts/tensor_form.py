"""Compare tensor-form HDG with the solver."""

from hdg_study.claims.tensor_form.comparison import comparison_table
from hdg_study.planning.cases import Case
from hdg_study.solves.logs import logged
from hdg_study.tables.errors import write_table

with logged(snakemake.log[0]):
    cases = {Case(**case): is_default for case, is_default in snakemake.params.cases}
    write_table(comparison_table(cases), snakemake.output[0])
