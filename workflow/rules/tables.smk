rule study_tables:
    """The errors and rates of one study."""
    input:
        batches_of_study,
    output:
        errors="results/studies/{study}/errors.csv",
        rates="results/studies/{study}/rates.csv",
        latex="results/studies/{study}/tables.tex",
        provenance="results/studies/{study}/provenance.json",
    log:
        "results/logs/tables/{study}.log",
    wildcard_constraints:
        study=one_of(name for name, study in STUDIES.items() if not study.has_probes),
    priority: 1  # before the figures, which can then be drawn beside the claims
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        name=lambda wildcards: STUDIES[wildcards.study].name,
        cases=lambda wildcards: [case.name for case in STUDIES[wildcards.study].cases],
        vary=lambda wildcards: STUDIES[wildcards.study].vary,
        record=lambda wildcards: STUDIES[wildcards.study].record,
        postprocesses=SETTINGS["postprocesses"],
        code=[code_fingerprint("table"), code_fingerprint("solve")],
    script:
        "../scripts/study_tables.py"


use rule study_tables as probe_tables with:
    output:
        probes="results/studies/{study}/probes.csv",
        limits="results/studies/{study}/limits.csv",
        latex="results/studies/{study}/tables.tex",
        provenance="results/studies/{study}/provenance.json",
    wildcard_constraints:
        study=one_of(name for name, study in STUDIES.items() if study.has_probes),


rule tables:
    """Join the tables of the studies."""
    input:
        errors=tables_in_scope("errors"),
        rates=tables_in_scope("rates"),
        fields=lambda wildcards: [
            f"results/fields/{name}.json" for name in SETTINGS["fields"] if not wildcards.folder
        ],
    output:
        errors=report(
            "results/{folder}errors.csv", caption="../report/errors.rst", category="Tables"
        ),
        rates=report("results/{folder}rates.csv", caption="../report/rates.rst", category="Tables"),
    log:
        "results/logs/{folder}tables.log",
    wildcard_constraints:
        folder="(extended/|evidence/)?" if IS_PAPER else one_of([]),
    priority: 1
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code_fingerprint("table"),
    script:
        "../scripts/tables.py"


rule effectivity:
    input:
        "results/extended/errors.csv",
    output:
        report(
            "results/extended/effectivity.csv",
            caption="../report/effectivity.rst",
            category="Tables",
        ),
    log:
        "results/logs/extended/effectivity.log",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code_fingerprint("table"),
    script:
        "../scripts/effectivity.py"
