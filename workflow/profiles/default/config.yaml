# Snakemake reads this by itself, through the link `profiles` beside the Snakefile.
# After a kill, the same command carries on; the Snakefile holds a lock that cannot go stale.
rerun-incomplete: true
nolock: true
scheduler: greedy  # the default starts an integer programme for every batch of jobs
