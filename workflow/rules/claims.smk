from hdg_study.planning.evidence import tensor_form_cases

# A run of the user's own studies judges nothing, and has none of these keys.
if IS_PAPER:

    rule tensor_form:
        """The same cases in tensor form and in Voigt notation."""
        output:
            report(
                "results/evidence/tensor_form.csv",
                caption="../report/tensor_form.rst",
                category="Tables",
            ),
        log:
            "results/logs/evidence/tensor_form.log",
        priority: 1
        conda:
            "../envs/study.yaml"
        threads: 1
        resources:
            mem_mb=1000,
            runtime=30,
        params:
            cases=[(asdict(case), own) for case, own in tensor_form_cases(SETTINGS).items()],
            code=[code_fingerprint("solve"), code_fingerprint("tensor")],
        script:
            "../scripts/tensor_form.py"

    rule bending:
        """The deflection of thin bodies, by both methods."""
        output:
            "results/evidence/bending.csv",
        log:
            "results/logs/evidence/bending.log",
        priority: 1
        conda:
            "../envs/study.yaml"
        threads: 1
        resources:
            mem_mb=1000,
            runtime=30,
        params:
            study=SETTINGS["bending"],
            code=code_fingerprint("solve"),
        script:
            "../scripts/bending.py"

    rule claims:
        input:
            errors="results/errors.csv",
            evidence="results/evidence/errors.csv",
            tensor_form="results/evidence/tensor_form.csv",
        output:
            claims=report("results/claims.csv", caption="../report/claims.rst", category="Tables"),
            by_choice="results/claims_by_choice.csv",
            variants="results/claims_variants.csv",
            settings="results/settings.csv",
        log:
            "results/logs/claims.log",
        priority: 1
        conda:
            "../envs/study.yaml"
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            ledger=LEDGER,
            choices=SETTINGS["choices"],
            postprocesses=SETTINGS["postprocesses"],
            code=code_fingerprint("claims"),
        script:
            "../scripts/claims.py"
