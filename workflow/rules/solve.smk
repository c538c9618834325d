rule mesh:
    output:
        "results/meshes/{family}_n{n}.msh",
    log:
        "results/logs/mesh/{family}_n{n}.log",
    wildcard_constraints:
        family=one_of(BUILT_IN),
        n=r"\d+",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=lambda wildcards: mesh_megabytes(wildcards.family, int(wildcards.n)),
        runtime=20,
    params:
        code=code_fingerprint("mesh"),
    script:
        "../scripts/mesh.py"


rule geo_mesh:
    input:
        files_of_geometry,
    output:
        "results/meshes/{family}_n{n}.msh",
    log:
        "results/logs/mesh/{family}_n{n}.log",
    wildcard_constraints:
        family=one_of(GEOMETRIES),
        n=r"\d+",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        script=lambda wildcards: GEOMETRIES[wildcards.family]["geo"],
        numbers=lambda wildcards: GEOMETRIES[wildcards.family].get("numbers", {})
        | {"n": int(wildcards.n)},
        code=code_fingerprint("mesh"),
    script:
        "../scripts/geo_mesh.py"


rule solve:
    """A batch of small cases, or one large one."""
    input:
        files_of_job,
    output:
        rows="results/batches/{batch}.json",
    log:
        "results/logs/solve/{batch}.log",
    priority: 1
    conda:
        "../envs/study.yaml"
    threads: lambda wildcards: job_of(wildcards).threads
    resources:
        mem_mb=lambda wildcards: job_of(wildcards).megabytes,
        runtime=lambda wildcards: job_of(wildcards).minutes,
    params:
        cases=lambda wildcards: [asdict(case) for case in job_of(wildcards).cases],
        code=lambda wildcards: solver_code(job_of(wildcards).cases),
    script:
        "../scripts/solve.py"


use rule solve as solve_and_sample with:
    output:
        rows="results/fields/{problem}.json",
        skin="results/fields/{problem}.npz",
    log:
        "results/logs/solve/fields/{problem}.log",
    params:
        cases=lambda wildcards: [asdict(case) for case in job_of(wildcards).cases],
        code=[code_fingerprint("solve"), code_fingerprint("skin")],
