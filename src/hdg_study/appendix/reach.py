"""How far the claims carry: to other τ, finer meshes, other meshes and other spaces."""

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
from hdg_study.claims.choices import PRISMS, SPACE, TAU, Choice
from hdg_study.claims.dependence import described
from hdg_study.claims.variants import FINER, OTHER_MESHES
from hdg_study.meshes.families import DIAGONAL_PRISMS
from hdg_study.planning.cases import COMPLETE, Config
from hdg_study.tables.labels import family_name
from hdg_study.tables.latex import Table
from hdg_study.tables.rates import rates_table

_OTHER_PRISMS: Choice = {PRISMS: DIAGONAL_PRISMS}
_COMPLETE: Choice = {SPACE: COMPLETE}
_CASE = ["claim", "problem", "family", "degree", "quantity", "poisson"]


def main_table(results: Results) -> Table:
    """Both answers for each main claim."""
    rows = []
    for claim in results.main_claims:
        _, measured, count = outcome_cells(claim, results.cases_of(claim))
        if measured and claim["measure"] != "rate":
            measured = f"{measure_name(claim)} {measured}"
        second = [count_text(further) or "–" for further in _further(results, claim).values()]
        rows.append([claim["statement"], results.standing(claim), count, measured, *second])
    header = ["Claim", "Standing", "Cases", "Measured", *_further(results, {"id": ""})]
    caption = (
        "The main claims, in our words, and how many of their cases we get. An order may fall "
        f"short by {results.ledger['criteria']['rate']['reproduced']}, but to beat another it must "
        "lead by as much. A ratio is the largest error over the least. Other meshes are cut "
        "another way, or unstructured. A miss may be a rate that is still rising. A dash: not run."
    )
    return Table("main-claims", caption, header, rows, "plrl".ljust(len(header), "r"))


def at_other_tau(results: Results, claim: Config) -> dict[float, pd.DataFrame]:
    """On the default meshes."""
    taus = sorted(results.settings["choices"]["tau"])
    return {tau: results.cases_under(claim, {TAU: tau}) for tau in taus}


def _further(results: Results, claim: Config) -> dict[str, pd.DataFrame]:
    by_tau = {f"τ = {tau:g}": cases for tau, cases in at_other_tau(results, claim).items()}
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
        named = [str(number), claim["statement"]]
        for cases in (results.cases_of_variant(claim, FINER), on_other_meshes(results, claim)):
            if len(cases):
                rows.append([*named, _meshes_in_words(cases), *outcome_cells(claim, cases)[1:]])
                named = ["", ""]
    caption = "The main claims on finer and on other meshes, at the default τ."
    return Table("meshes", caption, ["", "Claim", "Meshes", *OUTCOME_HEADER[1:]], rows, "rpplr")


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
            if len(cases) and count_text(cases) != count_text(own):
                both = [*outcome_cells(claim, own)[1:], *outcome_cells(claim, cases)[1:]]
                rows.append([described(reading), str(number), *both])
    header = ["Reading", "Claim", "By default", "Cases", "Under the reading", "Cases"]
    caption = "The claims that gain or lose a case under another reading of the paper."
    return Table("readings", caption, header, rows, "lrlrlr")


def moved_by_complete_spaces(results: Results) -> str | None:
    """The largest change of a measured order."""
    other = results.by_choice[results.by_choice.departure == described(_COMPLETE)]
    both = results.claims[results.claims.measure == "rate"].merge(other, on=_CASE)
    return f"{(both.measured_x - both.measured_y).abs().max():.2f}" if len(both) else None
