rule example:
    input:
        case=ROOT / "examples/{case}.yaml",
        targets=ROOT / "examples/targets.csv",
        geometry=lambda wildcards: ROOT / f"examples/{EXAMPLE_MESHES[wildcards.case]}.geo",
    output:
        multiext("results/extended/examples/{case}", ".json", ".npz", ".vtu"),
    log:
        "results/logs/extended/example_{case}.log",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=3000,
        runtime=10,
    params:
        code=[code_fingerprint("solve"), code_fingerprint("example")],
    script:
        "../scripts/example.py"


rule examples_table:
    input:
        expand("results/extended/examples/{case}.json", case=EXAMPLE_MESHES),
    output:
        report("results/extended/examples.csv", caption="../report/examples.rst", category="Tables"),
    log:
        "results/logs/extended/examples.log",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    script:
        "../scripts/examples_table.py"
