"""The default study's verdicts, and what the docs say of them, from the baselines."""

import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from building import ROOT
from recorded import assert_quoted, recorded_results

from hdg_study.appendix import claim_tables
from hdg_study.appendix.abstract import page_one
from hdg_study.appendix.build import all_tables
from hdg_study.appendix.page import results_page
from hdg_study.appendix.wording import count_text, joined
from hdg_study.figures.catalogue import KEY_FIGURES
from hdg_study.tables.errors import ERROR_COLUMNS, in_study
from hdg_study.tables.latex import escape
from hdg_study.tables.readable import error_study_tables

TRACE = "error_ustar_trace"


@pytest.fixture(scope="module")
def results():
    return recorded_results()


def measured(results, claim, departure, **case):
    rows = results.by_choice.query("claim == @claim and departure == @departure")
    for column, value in case.items():
        rows = rows[rows[column] == value]
    return rows.measured.iloc[-1]


def test_the_default_study_covers_every_claim_under_every_choice(results):
    assert claim_tables.gaps(results) == []
    choices = results.claims.groupby("claim").choices.first()
    assert list(choices[["optimal-3d", "locking-optimal", "tau-L-2d", "tau-L-3d"]]) == [
        10,
        10,
        5,
        4,
    ]
    assert (results.claims.groupby("claim").robustness.nunique() == 1).all()


@pytest.mark.parametrize(
    ("claim", "choice", "family", "independent"),
    [
        ("locking-ustar-k1", "τ = 1", "tri-diagonal", 1.63),
        ("locking-ustar-k1", "default", "tri-diagonal", 2.31),
        ("locking-ustar-k1", "τ = 30", "tri-diagonal", 2.85),
        ("moment-quad-k1", "default", "quad", 2.83),
        ("moment-tri-k1", "default", "tri", 2.46),
        ("trace-3d", "default", "prism-crossed", 2.85),
        ("trace-3d", "diagonal prisms", "prism", 2.46),
    ],
)
def test_rates_agree_with_an_independent_implementation(
    results, claim, choice, family, independent
):
    found = measured(results, claim, choice, family=family, degree=1)
    assert found == pytest.approx(independent, abs=0.01)


def test_the_page_of_results_is_that_of_the_baselines(results):
    page = (ROOT / "docs/results.md").read_text(encoding="utf-8")
    assert page == results_page(results), "renew it: snakemake --cores N docs/results.md"
    assert all((ROOT / "docs/images" / f"{name}.png").is_file() for name in KEY_FIGURES)


def test_every_claim_that_no_choice_reproduces_has_a_second_reading(results):
    failing = results.claims.query("robustness == 'fails' and kind != 'finding'").claim
    assert set(failing) < set(results.variants.claim[results.variants.variant == "reread"])


def test_misprints_and_findings_count_in_no_tally(results):
    claims = results.claims.drop_duplicates("claim").query("kind in ('main', 'detail')")
    assert results.tally("main", "detail") == dict(claims.standing.value_counts())
    listed = {int(row[0]) for row in claim_tables.verdict_table(results).rows}
    assert set(range(1, 45)) - listed == {4, 37, 42, 43, 44}


def test_a_miss_is_undetermined_where_another_choice_gives_the_claim(results):
    missed = results.claims.query("standing not in ('reproduced', 'mostly')")
    assert set(zip(missed.standing, missed.robustness, strict=True)) == {
        *(("undetermined", "depends"), ("partly", "fails"), ("not reproduced", "fails"))
    }
    assert missed.depends_on[missed.standing == "undetermined"].str.startswith("only with").all()


def test_an_erratum_has_the_figures_of_the_printed_solution_beside_its_words(results):
    printed, meant = claim_tables.reread_table(results, "", "", "misprint").rows[-2:]
    assert ("the paper prints" in printed[1], printed[-1]) == (True, "0/12")
    assert ("divergence-free" in meant[1], meant[-1]) == (True, "12/12")


def test_page_one_says_no_more_than_was_measured(results):
    def said(**changes):
        return str(page_one(replace(results, **changes)))

    last_only = results.evidence_errors.query("family != 'pyramid' or n == 8")
    for words, changes in {
        "Largely, yes": {"claims": results.claims.assign(standing="partly")},
        "We take τ = 3": {"claims": results.claims.assign(tau=10)},
        "fix the finest mesh": {"claims": results.claims.assign(n=32)},
        "At k = 1 it does": {"variants": results.variants.assign(verdict="partly")},
        "on pyramids, and is still rising": {"evidence_errors": last_only},
        "changes no digit": {"tensor_form": results.tensor_form.assign(stress_gap=1e-3)},
        "too stiff": {"bending": results.bending.assign(deflection=1.0)},
        "decays": {"variants": results.variants.assign(verdict="reproduced")},
    }.items():
        assert words in said()
        assert words not in said(**changes)


def test_the_readme_gives_the_first_answer(results):
    def cases(*claims):
        return results.claims[results.claims.claim.isin(claims)]

    tally = results.tally("main")
    optimal = cases("optimal-2d", "optimal-3d", "locking-optimal")
    better = cases("trace-2d", "trace-3d", "locking-ustar", "locking-ustar-k1")
    assert set(better.claim[better.verdict != "reproduced"]) == {"locking-ustar-k1"}
    assert set(cases("locking-free", "above-proved-order").standing) == {"reproduced"}
    ours, other = (measured(results, "locking-ustar-k1", own) for own in ("default", "τ = 30"))
    assert_quoted(
        "README.md",
        f"its {sum(tally.values())} main claims come out as "
        + joined(f"{count} {word}" for word, count in tally.items()),
        f"order k+1 in {count_text(optimal, ' of ')} cases",
        f"order k+2 in {count_text(better, ' of ')} cases",
        f"we get {ours:.2f} at our τ = 9, and {other:.2f} at τ = 30",
    )


def test_the_readme_gives_the_second_answer(results):
    finer = results.variants.query("variant == 'finer' and family == 'tri' and quantity == @TRACE")
    linear, quadratic = (results.history(case) for case in finer.head(2).itertuples())
    assert_quoted(
        "README.md",
        f"at k = 1 to {linear[256]:.2f} with 256 squares along a side",
        f"at k = 2 from {quadratic[16]:.2f} to {quadratic[max(quadratic)]:.2f}",
    )


def test_text_stays_text_in_latex(results):
    assert escape(r"50% of a_b & \x{$}") == r"50\% of a\_b \& \textbackslash{}x\{\$\}"
    assert escape("u*₁, τ≥3") == r"u$^\star_1$, $\tau\geq$3"
    assert all(table.latex().isascii() for table in all_tables(results))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_the_latex_tables_compile_and_fit_the_page(results, tmp_path):
    studied = [
        table
        for study in ("locking", "tau3d")
        for table in error_study_tables(study, in_study(results.errors, study), ERROR_COLUMNS)
    ]
    (tmp_path / "all.tex").write_text(
        r"\documentclass{article}\usepackage[a4paper,margin=2cm]{geometry}"
        r"\usepackage{booktabs,longtable}\begin{document}"
        + "".join(table.latex() for table in [*all_tables(results), *studied])
        + r"\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert not re.findall(r"Overfull .hbox.*", done.stdout)
