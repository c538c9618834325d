"""The verdicts, as the appendix tabulates them."""

from itertools import product

from hdg_study.appendix.results import DETAIL, MAIN, Results
from hdg_study.appendix.wording import OUTCOME_HEADER, case_text, outcome_cells, range_text
from hdg_study.claims.criteria import DEPENDS, HOLDS, REPRODUCED, VERDICTS
from hdg_study.claims.setups import is_papers_setup
from hdg_study.claims.variants import REREAD, variants
from hdg_study.meshes.families import DIAGONAL_PRISMS
from hdg_study.planning.cases import Config
from hdg_study.tables.errors import in_study
from hdg_study.tables.latex import Table

_SETTINGS_SHOWN = 8


def verdict_table(results: Results) -> Table:
    caption = (
        "The paper's claims under the default choice, with the paper's sections and figures. "
        "Cases counts those that reproduce the claim, out of all."
    )
    return _verdicts(results, "verdicts", caption, results.reported(MAIN, DETAIL))


def trend_table(results: Results) -> Table:
    reported = results.reported(MAIN, DETAIL)
    claims = [pair for pair in results.of_kind(MAIN, DETAIL) if pair not in reported]
    caption = "The paper's orders, read as asymptotic ones: where the rates head at the default τ."
    return _verdicts(results, "trends", caption, claims)


def _verdicts(results: Results, name: str, caption: str, claims: list[tuple[int, Config]]) -> Table:
    rows = [
        [
            *(str(number), claim["section"], claim["figure"].replace("none", "")),
            claim["statement"] + " (main)" * (claim["kind"] == MAIN),
            *outcome_cells(claim, results.cases_of(claim)),
        ]
        for number, claim in claims
    ]
    return Table(name, caption, ["", "§", "Fig.", "Claim", *OUTCOME_HEADER], rows, "rllpllrl")


def reread_table(results: Results, name: str, caption: str, *kinds: str) -> Table:
    rows = []
    for number, claim in results.of_kind(*kinds):
        if len(cases := results.cases_of_variant(claim, REREAD)):
            reread, before = variants(claim)[REREAD], range_text(claim, results.cases_of(claim))
            text = f"{claim['statement']} We measure {before}. Second reading: {reread['text']}."
            rows.append([str(number), text, *outcome_cells(reread, cases)])
    return Table(name, caption, ["", "Claim", *OUTCOME_HEADER], rows, "rpllrl")


def dependence_table(results: Results) -> Table:
    rows = [
        [str(number), claim["id"], results.robustness(claim), _when_reproduced(results, claim)]
        for number, claim in results.of_kind(MAIN, DETAIL)
        if len(results.cases_of(claim))
    ]
    caption = "Under which choices a claim is reproduced in every one of its cases."
    return Table("dependence", caption, ["", "Claim", "Robustness", "Reproduced"], rows, "rllp")


def _when_reproduced(results: Results, claim: Config) -> str:
    first = results.cases_of(claim).iloc[0]
    if first.robustness == HOLDS:
        return f"in {first.choices} of {first.choices} choices"
    if first.robustness == DEPENDS:
        return f"in {first.choices_reproduced} of {first.choices} choices: {first.depends_on}"
    own = results.by_choice[results.by_choice.claim == claim["id"]]
    counts = (own.verdict == REPRODUCED).groupby(own.choice).agg(["sum", "count"])
    best = counts.loc[counts["sum"].idxmax()]
    if not best["sum"]:
        return "never, in any case"
    return f"never; in {best['sum']} of {best['count']} cases at best"


def settings_table(results: Results) -> Table:
    """The best settings, and the best with each τ."""
    ranked = results.ranked_settings.reset_index(drop=True)
    is_shown = ranked.index < _SETTINGS_SHOWN
    if "tau" in ranked:
        is_shown |= ~ranked.tau.duplicated()
    rows = [
        [
            str(row.Index + 1),
            row.setting,
            f"{row.claims_reproduced}/{row.claims}",
            f"{row.share_of_cases:.1%}",
        ]
        for row in ranked[is_shown].itertuples()
    ]
    caption = (
        f"The settings that agree with most of the paper, out of {len(ranked)}, and the best with "
        "each τ. Cases is the share of a claim's cases that are reproduced, averaged over claims."
    )
    return Table("settings", caption, ["Rank", "Setting", "Claims", "Cases"], rows, "rlrr")


def shortfall_table(results: Results) -> Table:
    rows = []
    for number, claim in results.reported(MAIN, DETAIL):
        cases = results.cases_of(claim)
        texts = [
            "; ".join(case_text(claim, cases, c) for c in cases[cases.verdict == v].itertuples())
            for v in VERDICTS[1:]
        ]
        if any(texts):
            rows.append([str(number), claim["id"], *texts])
    caption = "Every case that falls short under the default choice, with its measured value."
    return Table("shortfalls", caption, ["", "Claim", "Partly", "Not reproduced"], rows, "rlpp")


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
