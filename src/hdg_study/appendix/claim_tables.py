"""The verdicts, as the article tabulates them."""

from itertools import product

from hdg_study.appendix.results import DETAIL, FINDING, MAIN, Results
from hdg_study.appendix.wording import (
    OUTCOME_HEADER,
    case_text,
    count_text,
    outcome_cells,
    worst_over_poisson,
)
from hdg_study.claims.criteria import DEPENDS, HOLDS, REPRODUCED
from hdg_study.claims.setups import is_papers_setup
from hdg_study.claims.variants import REREAD, variants
from hdg_study.meshes.families import DIAGONAL_PRISMS
from hdg_study.planning.cases import Config
from hdg_study.tables.errors import in_study
from hdg_study.tables.latex import Table


def verdict_table(results: Results) -> Table:
    rows = [
        [
            *(str(number), claim["section"], claim["figure"].replace("none", "")),
            claim["statement"] + " (main)" * (claim["kind"] == MAIN),
            *outcome_cells(claim, results.cases_of(claim)),
            results.standing(claim),
        ]
        for number, claim in results.of_kind(MAIN, DETAIL)
    ]
    caption = (
        "The paper's claims, with its sections and figures, and what we measure at our default "
        "settings. Cases counts those that reproduce the claim, out of all."
    )
    header = ["", "§", "Fig.", "Claim", *OUTCOME_HEADER, "Standing"]
    return Table("verdicts", caption, header, rows, "rllpllrl")


def shortfall_table(results: Results) -> Table:
    rows = []
    for number, claim in results.of_kind(MAIN, DETAIL):
        cases = worst_over_poisson(results.cases_of(claim))
        missed = cases[cases.verdict != REPRODUCED].itertuples()
        if text := "; ".join(case_text(claim, cases, case) for case in missed):
            rows.append(
                [str(number), text, _when_reproduced(results, claim), results.standing(claim)]
            )
    caption = "Every case that our default misses, and the settings that give the whole claim."
    header = ["", "Missed cases", "Reproduced", "Standing"]
    return Table("shortfalls", caption, header, rows, "rppl")


def reread_table(results: Results, name: str, caption: str, *kinds: str) -> Table:
    """Two rows a claim, so that each figure stands beside the words that it measures."""
    rows = []
    for number, claim in results.of_kind(*kinds):
        if len(cases := results.cases_of_variant(claim, REREAD)):
            reread = variants(claim)[REREAD]
            rows += [
                [str(number), claim["statement"], *outcome_cells(claim, results.cases_of(claim))],
                ["", f"Or: {reread['text']}.", *outcome_cells(reread, cases)],
            ]
    return Table(name, caption, ["", "Claim", *OUTCOME_HEADER], rows, "rpllr")


def trend_table(results: Results) -> Table:
    rows = [
        [str(number), claim["statement"], *outcome_cells(claim, results.cases_of(claim))]
        for number, claim in results.of_kind(FINDING)
        if claim["measure"] == "rate_trend"
    ]
    caption = "Our own questions, outside the tally: where the rates head at the default τ."
    return Table(
        "trends", caption, ["", "Hypothesis", "Tested", "Measured", "Cases"], rows, "rpllr"
    )


def dependence_table(results: Results) -> Table:
    """Those that the default misses are in `shortfall_table`."""
    numbers: dict[str, list[str]] = {}
    for number, claim in results.of_kind(MAIN, DETAIL):
        if results.standing(claim) == REPRODUCED:
            numbers.setdefault(_when_reproduced(results, claim), []).append(str(number))
    rows = [[", ".join(own), when] for when, own in numbers.items()]
    caption = "The claims that our default reproduces, and the other settings that do."
    return Table("dependence", caption, ["Claims", "Reproduced"], rows, "lp")


def _when_reproduced(results: Results, claim: Config) -> str:
    first = results.cases_of(claim).iloc[0]
    if first.robustness == HOLDS:
        return "with every setting that we tried"
    if first.robustness == DEPENDS:
        return f"{first.depends_on} ({first.choices_reproduced} of {first.choices} settings)"
    own = results.by_choice[results.by_choice.claim == claim["id"]]
    _, best = max(own.groupby("choice"), key=lambda pair: (pair[1].verdict == REPRODUCED).sum())
    return f"with none of {first.choices} settings; at best in {count_text(best, ' of ')} cases"


def gaps(results: Results) -> list[str]:
    """What this config left untested, in words."""
    found = []
    for study in dict.fromkeys(s for c in results.ledger["claims"] for s in c["study"].split()):
        solves = list(in_study(results.errors, study).itertuples())
        foreign = sum(not is_papers_setup(results.ledger, study, solve) for solve in solves)
        warned = sum(bool(solve.warnings) for solve in solves)
        for count, reason in ((foreign, "are not the paper's set-up"), (warned, "warned")):
            if count:
                found.append(f"{count} solves of the study {study} {reason}, and give no verdict.")
    if (results.claims.family == DIAGONAL_PRISMS).any():
        found.append("Claims are judged on diagonal prisms, though crossed ones are likelier.")
    for number, claim in results.numbered_claims:
        cases = results.cases_of(claim)
        measured = set(zip(cases.family, cases.degree, strict=True))
        missing = [c for c in product(claim["families"], claim["degrees"]) if c not in measured]
        if missing:
            which = ", ".join(f"{f} k={k}" for f, k in missing) if measured else "any case"
            found.append(f"Claim {number} ({claim['id']}) was not tested for {which}.")
    return found
