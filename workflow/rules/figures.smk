rule figure:
    input:
        lambda wildcards: expand("results/{path}", path=FIGURES[wildcards.figure].inputs),
    output:
        report(
            "figures/{figure}.png",
            caption="../report/figure.rst",
            category=lambda wildcards: FIGURES[wildcards.figure].category,
            labels={"figure": "{figure}"},
        ),
        "figures/{figure}.pdf",
    log:
        "results/logs/figure/{figure}.log",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        caption=lambda wildcards: FIGURES[wildcards.figure].caption,
        code=code_fingerprint("figure"),
    script:
        "../scripts/figure.py"
