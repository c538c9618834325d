rule tables:
    input:
        results_for_table,
    output:
        errors=report(
            "results/{folder}errors.csv", caption="../report/errors.rst", category="Tables"
        ),
        rates=report("results/{folder}rates.csv", caption="../report/rates.rst", category="Tables"),
    log:
        "results/logs/{folder}tables.log",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        studies=lambda wildcards: [(asdict(c), s) for c, s in studies_in(wildcards).items()],
        postprocesses=SETTINGS["postprocesses"],
        code=code_fingerprint("table"),
    script:
        "../scripts/tables.py"


rule claims:
    input:
        errors="results/errors.csv",
        rates="results/rates.csv",
    output:
        report("results/claims.csv", caption="../report/claims.rst", category="Tables"),
    log:
        "results/logs/claims.log",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        ledger=LEDGER,
        postprocesses=SETTINGS["postprocesses"],
        code=code_fingerprint("table"),
    script:
        "../scripts/claims.py"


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
