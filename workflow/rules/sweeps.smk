from hdg_study.planning.sources import files_of_case_file
from hdg_study.planning.sweeps import points_of

SWEEPS = SETTINGS.get("sweeps", {})
try:
    POINTS = {name: points_of(sweep) for name, sweep in SWEEPS.items()}
    SWEPT_FILES = {name: files_of_case_file(sweep["case"]) for name, sweep in SWEEPS.items()}
except InputError as error:
    raise WorkflowError(str(error)) from None
SWEEP_FILES = figure_files(f"sweep_{name}" for name in SWEEPS)


rule sweep_point:
    """Solve a case file to an accuracy."""
    input:
        lambda wildcards: list(map(braces.without_braces, SWEPT_FILES[wildcards.sweep])),
    output:
        "results/sweeps/{sweep}/{point}.json",
    log:
        "results/logs/sweeps/{sweep}_{point}.log",
    wildcard_constraints:
        sweep=one_of(SWEEPS),
        point=r"\d+",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        case=lambda wildcards: SWEEPS[wildcards.sweep]["case"],
        point=lambda wildcards: POINTS[wildcards.sweep][int(wildcards.point)],
        code=[code_fingerprint(step) for step in ("solve", "case", "sweep")],
    script:
        "../scripts/sweep_point.py"


rule sweep:
    """Its table and its figure."""
    input:
        lambda wildcards: [
            f"results/sweeps/{wildcards.sweep}/{index}.json"
            for index in range(len(POINTS[wildcards.sweep]))
        ],
    output:
        table="results/sweeps/{sweep}.csv",
        figures=multiext("figures/sweep_{sweep}", ".pdf", ".png"),
    log:
        "results/logs/sweeps/{sweep}.log",
    wildcard_constraints:
        sweep=one_of(SWEEPS),
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code_fingerprint("figure"),
    script:
        "../scripts/sweep.py"
