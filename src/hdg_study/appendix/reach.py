"""How far the claims carry: to other τ, finer meshes, other meshes and other spaces."""

from typing import Any

import pandas as pd

from hdg_study.appendix.results import DETAIL, MAIN, Results
from hdg_study.appendix.wording import (
    OUTCOME_HEADER,
    count_text,
    joined,
    measure_name,
    outcome_cells,
    rate_text,
)
from hdg_study.claims.choices import LEFT_OUT, PRISMS, SPACE, TAU
from hdg_study.claims.criteria import standing
from hdg_study.claims.dependence import described
from hdg_study.claims.variants import FINER, OTHER_MESHES
from hdg_study.meshes.families import DIAGONAL_PRISMS
from hdg_study.planning.cases import Config
from hdg_study.tables.labels import family_name
from hdg_study.tables.latex import Table
from hdg_study.tables.rates import rates_table

_OTHER_PRISMS, _COMPLETE = described({PRISMS: DIAGONAL_PRISMS}), described({SPACE: "complete"})
_CASE = ["claim", "problem", "family", "degree", "quantity", "poisson"]


def main_table(results: Results) -> Table:
    """Both answers for each main claim."""
    rows = []
    for claim in results.main_claims:
        _, measured, count, word = outcome_cells(claim, results.cases_of(claim))
        if measured and claim["measure"] != "rate":
            measured = f"{measure_name(claim)} {measured}"
        second = [count_text(further) or "–" for further in _further(results, claim).values()]
        rows.append([claim["statement"], word, count, measured, *second])
    header = ["Claim", "Standing", "Cases", "Measured", *_further(results, {"id": ""})]
    caption = (
        "The main claims, from the paper's abstract and conclusion. A case is a cell type, degree "
        "and quantity. It counts if its order comes within "
        f"{results.ledger['criteria']['rate']['reproduced']} of the claim. A dash: not in this run."
    )
    return Table("main-claims", caption, header, rows, "plrl".ljust(len(header), "r"))


def main_standings(results: Results) -> list[list[str]]:
    """Of the counts that answer the second question."""
    further = [_further(results, claim).values() for claim in results.main_claims]
    return [[standing(list(cases.verdict)) for cases in row] for row in further]


def _further(results: Results, claim: Config) -> dict[str, pd.DataFrame]:
    by_tau = {
        f"τ = {tau:g}": results.cases_under(claim, described({TAU: tau, LEFT_OUT: 0}))
        for tau in sorted(results.settings["choices"]["tau"])
    }
    finer = results.cases_of_variant(claim, FINER)
    return by_tau | {"Finer meshes": finer, "Other meshes": on_other_meshes(results, claim)}


def on_other_meshes(results: Results, claim: Config) -> pd.DataFrame:
    """Those that the ledger names, or else the diagonal prisms."""
    named, prisms = (
        results.cases_of_variant(claim, OTHER_MESHES),
        results.cases_under(claim, _OTHER_PRISMS),
    )
    return named if len(named) else prisms[prisms.family == DIAGONAL_PRISMS]


def meshes_table(results: Results) -> Table:
    rows = []
    for number, claim in results.of_kind(MAIN):
        for cases in (results.cases_of_variant(claim, FINER), on_other_meshes(results, claim)):
            if len(cases):
                where = _meshes_in_words(cases)
                rows.append(
                    [str(number), claim["statement"], where, *outcome_cells(claim, cases)[1:]]
                )
    caption = "The main claims on finer and on other meshes, at the default τ."
    return Table("meshes", caption, ["", "Claim", "Meshes", *OUTCOME_HEADER[1:]], rows, "rpplrl")


def _meshes_in_words(cases: pd.DataFrame) -> str:
    names = joined(map(family_name, cases.family.unique()))
    ends = cases.groupby("degree").n.max()
    sizes = [
        f"n = {n:g} at k = {', '.join(map(str, ks.index))}"
        for n, ks in ends.groupby(ends, sort=False)
    ]
    return f"{names}: {'; '.join(sizes)}"


def prism_orders(results: Results) -> list[str]:
    """Of u* on linear crossed prisms, mesh after mesh. `make` has no time for the last."""
    own = results.on_record.query("family == 'prism-crossed' and degree == 1 and method == 'voigt'")
    rates = rates_table(own.assign(studies="prisms"), ["error_ustar_trace"])
    return [f"{rate_text(row.rate)} at n = {row.n_fine}" for row in rates.itertuples()]


def readings_table(results: Results) -> Table:
    rows = []
    for reading in (_COMPLETE, _OTHER_PRISMS):
        for number, claim in results.of_kind(MAIN, DETAIL):
            own, cases = results.cases_of(claim), results.cases_under(claim, reading)
            if len(cases) and standing(list(cases.verdict)) != results.standing(claim):
                both = [*outcome_cells(claim, own)[1:], *outcome_cells(claim, cases)[1:]]
                rows.append([reading, str(number), claim["id"], *both])
    header = ["Reading", "", "Claim", "By default", "", "", "Under the reading", "", ""]
    caption = "The claims whose standing changes under another reading of the paper."
    return Table("readings", caption, header, rows, "lrllrllrl")


def complete_facts(results: Results) -> dict[str, Any] | None:
    """What complete spaces do to the measured orders, and to the main claims."""
    other = results.by_choice.loc[[text.endswith(_COMPLETE) for text in results.by_choice.choice]]
    both = results.claims[results.claims.measure == "rate"].merge(other, on=_CASE)
    if both.empty:
        return None
    changed = [
        number
        for number, claim in results.of_kind(MAIN)
        if len(cases := results.cases_under(claim, _COMPLETE))
        and standing(list(cases.verdict)) != results.standing(claim)
    ]
    return {"moved": f"{(both.measured_x - both.measured_y).abs().max():.2f}", "changed": changed}
