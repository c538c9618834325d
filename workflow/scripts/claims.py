"""Judge the claims."""

from hdg_study.claims.pool import Pool, tensor_errors
from hdg_study.claims.tables import choices_table, claims_table, settings_table, variants_table
from hdg_study.claims.verdicts import judge_claims
from hdg_study.solves.logs import logged
from hdg_study.tables.errors import read_table, reported_errors, write_table

with logged(snakemake.log[0]):
    errors, evidence, tensor_form = map(read_table, snakemake.input)
    ledger, choices = snakemake.params.ledger, snakemake.params.choices
    quantities = reported_errors(snakemake.params.postprocesses)
    pool = Pool.of(ledger, [errors, evidence, tensor_errors(tensor_form)], quantities)
    judgements = judge_claims(ledger, choices, pool, quantities)
    write_table(claims_table(judgements), snakemake.output.claims)
    write_table(choices_table(judgements), snakemake.output.by_choice)
    write_table(variants_table(judgements), snakemake.output.variants)
    write_table(settings_table(judgements, choices), snakemake.output.settings)
