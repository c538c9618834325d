"""The default study's verdicts, and what the docs say of them, from the baselines."""

from dataclasses import replace

import pytest
from building import ROOT
from recorded import assert_quoted, recorded_results

from hdg_study.appendix import claim_tables
from hdg_study.appendix.abstract import answers
from hdg_study.appendix.build import all_tables
from hdg_study.appendix.facts import facts
from hdg_study.appendix.page import results_page
from hdg_study.appendix.reach import prism_orders
from hdg_study.appendix.wording import count_text, joined
from hdg_study.figures.catalogue import KEY_FIGURES
from hdg_study.tables.latex import escape

TRACE, DEFAULT = "error_ustar_trace", "τ = 3, the finest level"


@pytest.fixture(scope="module")
def results():
    return recorded_results()


def measured(results, claim, choice, **case):
    rows = results.by_choice.query("claim == @claim and choice == @choice")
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
        ("locking-ustar-k1", "τ = 1, the finest level", "tri-diagonal", 1.63),
        ("locking-ustar-k1", "τ = 9, the finest level", "tri-diagonal", 2.31),
        ("locking-ustar-k1", "τ = 30, the finest level", "tri-diagonal", 2.85),
        ("trace-2d", "τ = 10, the finest level", "tri", 2.91),
        ("moment-tri-k1", "τ = 3, the second finest level", "tri", 2.46),
        ("trace-3d", DEFAULT, "prism-crossed", 2.85),
        ("trace-3d", f"{DEFAULT}, diagonal prisms", "prism", 2.46),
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
    failing = set(results.claims.claim[results.claims.robustness == "fails"])
    assert failing < set(results.variants.claim[results.variants.variant == "reread"])
    unread = replace(results, variants=results.variants.query("claim != 'tri-equal-cost'"))
    assert (facts(results)["not_reread"], facts(unread)["not_reread"]) == ([], [5])


def test_misprints_and_trends_count_in_no_tally(results):
    claims = results.claims.drop_duplicates("claim").query("measure != 'rate_trend'")
    assert results.tally("main", "detail") == dict(
        claims.query("kind != 'misprint'").standing.value_counts()
    )
    listed = {int(row[0]) for row in claim_tables.verdict_table(results).rows}
    assert set(range(1, 44)) - listed == {4, 37, 41, 42}


def test_the_abstract_says_no_more_than_was_measured(results):
    def said(**changes):
        return str(answers(replace(results, **changes)))

    for words, changes in {
        "Largely, yes": {"claims": results.claims.assign(standing="partly")},
        "that it recommends": {"claims": results.claims.assign(tau=10)},
        "changes no digit": {"tensor_form": results.tensor_form.assign(stress_gap=1e-3)},
        "method locks": {"bending": results.bending.assign(deflection=1.0)},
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
    missed = better.query("verdict != 'reproduced'").groupby("family").measured.min()
    assert list(missed.index) == ["tri", "tri-diagonal"]
    assert results.standing({"id": "locking-free"}) == "reproduced"
    assert_quoted(
        "README.md",
        f"its {sum(tally.values())} main claims come out as "
        + joined(f"{count} {word}" for word, count in tally.items()),
        f"order k+1 in {count_text(optimal, ' of ')} cases",
        f"order k+2 in {count_text(better, ' of ')} cases",
        "it has {:.2f} in place of 3, and {:.2f} near".format(*missed),
    )


def test_the_readme_gives_the_second_answer(results):
    finest = results.variants.query("variant == 'finer' and n == 256 and quantity == @TRACE")
    decayed = finest.set_index("family").measured
    crossed, diagonal = (
        measured(results, "trace-3d", choice, family=family, degree=1)
        for family, choice in (("prism-crossed", DEFAULT), ("prism", f"{DEFAULT}, diagonal prisms"))
    )
    assert prism_orders(results)[-1] == f"{crossed:.2f} at n = 32"
    assert_quoted(
        "README.md",
        f"to {decayed['tri']:.2f} with 256 squares along a side, and to "
        f"{decayed['tri-diagonal']:.2f} near",
        f"{crossed:.2f} if each cube is cut along both diagonals, still so with 32 cubes along a "
        f"side, and {diagonal:.2f}",
    )


def test_text_stays_text_in_latex(results):
    assert escape(r"50% of a_b & \x{$}") == r"50\% of a\_b \& \textbackslash{}x\{\$\}"
    assert escape("u*₁, τ≥3") == r"u$^\star_1$, $\tau\geq$3"
    assert all(table.latex().isascii() for table in all_tables(results))
