from snakemake.utils import min_version

min_version("9.13.5")


include: "workflow/rules/common.smk"
include: f"{RULES}/solve.smk"
include: f"{RULES}/tables.smk"
include: f"{RULES}/claims.smk"
include: f"{RULES}/adaptivity.smk"
include: f"{RULES}/figures.smk"
include: f"{RULES}/appendix.smk"
include: f"{RULES}/examples.smk"
include: f"{RULES}/sweeps.smk"


report: "workflow/report/workflow.rst"


rule all:
    """The tables, every figure and the appendix; or the studies of `study_file` alone."""
    default_target: True
    input:
        paper_files(*DEFAULT_FILES, scope="studies"),
        SWEEP_FILES,


rule figures:
    """Our figures for the paper's 18 captions."""
    input:
        paper_files(*figure_files(PAPER_FIGURES)),


rule extended:
    """Meshes and problems that the paper never tried, and the engineering benchmarks."""
    input:
        paper_files(*EXTENDED_FILES, scope="extended"),
