from hdg_study.workspace.provenance import commit

RESULTS = {
    "errors": "results/errors.csv",
    "rates": "results/rates.csv",
    "evidence_errors": "results/evidence/errors.csv",
    "tensor_form": "results/evidence/tensor_form.csv",
    "adaptivity": "results/evidence/adaptivity.csv",
    "bending": "results/evidence/bending.csv",
    "claims": "results/claims.csv",
    "by_choice": "results/claims_by_choice.csv",
    "variants": "results/claims_variants.csv",
    "ranked_settings": "results/settings.csv",
    "on_record": ROOT / "config/baselines/extended.csv",
}


rule appendix:
    input:
        **RESULTS,
        figures=expand("figures/{name}.pdf", name=[*PAPER_FIGURES, *FURTHER_FIGURES]),
        template=ROOT / "paper/appendix.typ",
    output:
        pdf=report("paper/appendix.pdf", caption="../report/appendix.rst", category="Appendix"),
        tables=directory("paper/tables"),
    log:
        "results/logs/appendix.log",
    conda:
        "../envs/study.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=paper_settings(SETTINGS),
        ledger=LEDGER,
        code=[code_fingerprint("appendix"), commit()],
    script:
        "../scripts/appendix.py"


if IS_PAPER:

    rule archive:
        """One zip of the article, its figures, tables, config and versions."""
        input:
            files=[
                *DEFAULT_FILES,
                "paper/tables",
                "results/evidence/rates.csv",
                *(path for path in RESULTS.values() if isinstance(path, str)),
            ],
            ledger=ROOT / "config/claims.yaml",
        output:
            "paper/archive.zip",
        log:
            "results/logs/archive.log",
        conda:
            "../envs/study.yaml"
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            settings=paper_settings(SETTINGS),
            code=[code_fingerprint("appendix"), commit()],
        script:
            "../scripts/archive.py"


use rule appendix as results_page with:
    input:
        **RESULTS,
        figures=expand("figures/{name}.png", name=catalogue.KEY_FIGURES),
    output:
        page="docs/results.md",
        figures=expand("docs/images/{name}.png", name=catalogue.KEY_FIGURES),
    log:
        "results/logs/results_page.log",
