"""The two answers in plain sentences. A sentence that the config does not measure is left out."""

import pandas as pd

from hdg_study.appendix.reach import on_other_meshes, prism_orders
from hdg_study.appendix.results import DETAIL, MAIN, MISPRINT, Results
from hdg_study.appendix.wording import count_text, joined, rate_text
from hdg_study.claims.criteria import MOSTLY, NOT_TESTED, REPRODUCED
from hdg_study.claims.variants import FINER, OTHER_MESHES, REREAD
from hdg_study.meshes.families import CROSSED_PRISMS, DIAGONAL_PRISMS
from hdg_study.tables.labels import family_name

INTRODUCTION = (
    "The paper proposes a hybridisable discontinuous Galerkin (HDG) method for linear elasticity. "
    "With polynomials of degree k, it reports order k+1 for the displacement u and the scaled "
    "stress L: with n cells along a side, their errors fall as 1/n to that power. A cheap "
    "post-process (its option 3) is to give a displacement u* of order k+2. Neither should suffer, "
    "or lock, as Poisson's ratio ν nears ½. We wrote the method anew, and ask two questions."
)
_OPTIMAL = ["optimal-2d", "optimal-3d", "locking-optimal"]
_SUPER = ["trace-2d", "trace-3d", "locking-ustar", "locking-ustar-k1"]
_RECOMMENDED_TAU = {"smooth2d": 3, "smooth3d": 3, "incompressible": 9}  # 3 E
_ROUND_OFF = 1e-6  # of a stress, where λ/μ is 5e4
_RIGHT_DEFLECTION = (0.9, 1.1)
_NAMED_MISSES = 3


def answers(results: Results) -> list[tuple[str, str, list[str]]]:
    """Each question, with the opening and the points of its answer."""
    first = [_orders(results), _notation(results), _details(results)]
    second = [_optimal_reach(results), _decay(results), _prisms(results), _bending(results)]
    first, second = (list(filter(None, points)) for points in (first, second))
    return [
        ("1. Do we get what the paper reports?", _tally(results), first),
        ("2. How far does that carry?", "" if second else "This run does not say.", second),
    ]


def _tally(results: Results) -> str:
    tally = results.tally(MAIN)
    if not tally:
        return ""
    total, good = sum(tally.values()), tally.get(REPRODUCED, 0) + tally.get(MOSTLY, 0)
    opening = "Largely, yes. " if good >= 0.75 * total and NOT_TESTED not in tally else ""
    cases = _of(results.claims, _OPTIMAL)
    is_papers = (cases.tau == cases.problem.map(_RECOMMENDED_TAU)).all()
    setting = (
        "We take the stabilisation τ = 3 that it recommends (scaled to 9 in its stiffer problem "
        "near ν = ½), and our best guess at its meshes. "
    )
    return f"{opening}{setting * int(is_papers)}Of its {_counted(tally, 'main claims')}."


def _details(results: Results) -> str:
    tally = results.tally(DETAIL)
    errata = " Misprints count in neither tally." if results.of_kind(MISPRINT) else ""
    what = "lesser claims" if results.main_claims else "claims"
    return f"Of {_counted(tally, what)}.{errata}" if tally else ""


def _counted(tally: dict[str, int], what: str) -> str:
    parts = [f"{count} {word}" for word, count in tally.items()]
    return f"{sum(tally.values())} {what}, we find {joined(parts)}"


def _orders(results: Results) -> str:
    optimal, better = (_of(results.claims, ids) for ids in (_OPTIMAL, _SUPER))
    if optimal.empty or better.empty:
        return ""
    text = f"Order k+1 is reached in {count_text(optimal, ' of ')} cases, and order k+2 in "
    text += f"{count_text(better, ' of ')}."
    misses = _each_mesh(better[better.verdict != REPRODUCED])
    if 0 < len(misses) <= _NAMED_MISSES and set(misses.degree) == {1}:
        orders = (f"{rate_text(case.measured)} on {_mesh(case)}" for case in misses.itertuples())
        text += f" The misses are at k = 1, where u* has {joined(orders)}, in place of 3."
    rereads = results.cases_of_variant({"id": "locking-ustar-k1"}, REREAD)
    if len(rereads) and "locking-ustar-k1" in set(misses.claim):
        order = rate_text(rereads.measured.min())
        text += f" A looser reading of the post-process gives {order} near ν = ½."
    return text


def _notation(results: Results) -> str:
    gaps = results.tensor_form.stress_gap
    if gaps.empty:
        return ""
    if gaps.max() > _ROUND_OFF:
        return f"The stresses of HDG with a symmetric tensor differ by up to {gaps.max():.0e}."
    return (
        "The Voigt notation, to which the paper credits its orders, changes no digit: plain HDG "
        "with a symmetric tensor gives the same stresses to round-off."
    )


def _optimal_reach(results: Results) -> str:
    cases, everywhere = _of(results.variants, _OPTIMAL), _of(results.by_choice, _OPTIMAL)
    finer, others = cases[cases.variant == FINER], cases[cases.variant == OTHER_MESHES]
    by_tau = everywhere.loc[[text.endswith("the finest level") for text in everywhere.choice]]
    sentences, worst = [], []
    if len(finer):
        sentences.append(f"Order k+1 lasts on finer meshes, in {count_text(finer, ' of ')} cases.")
    for tried, where in ((by_tau, "at τ = {tau:g} on {mesh}"), (others, "on {mesh}")):
        if len(missed := tried[tried.verdict != REPRODUCED]):
            case = missed.loc[(missed.measured - missed.degree).idxmin()]
            place = where.format(tau=case.tau, mesh=_mesh(case))
            worst.append(f"k+{rate_text(case.measured - case.degree)} {place}")
    if worst:
        subject = "It" if sentences else "Order k+1"
        sentences.append(f"{subject} is not guaranteed: it falls to {joined(worst)}.")
    return " ".join(sentences)


def _decay(results: Results) -> str:
    cases = _of(results.variants, _SUPER)
    linear = _each_mesh(cases[(cases.variant == FINER) & (cases.degree == 1)])
    sentences: list[str] = []
    for verb, is_kept in (("decays under refinement, to", False), ("is still", True)):
        own = linear[(linear.verdict == REPRODUCED) == is_kept]
        orders = [f"{rate_text(c.measured)} on {_mesh(c)} (n = {c.n:g})" for c in own.itertuples()]
        if orders:
            subject = "It" if sentences else "At k = 1, the order of u*"
            sentences.append(f"{subject} {verb} {joined(orders)}.")
    return " ".join(sentences)


def _prisms(results: Results) -> str:
    claim = {"id": "trace-3d"}
    crossed, diagonal = (
        cases.measured[(cases.family == family) & (cases.degree == 1)]
        for cases, family in (
            (results.cases_of(claim), CROSSED_PRISMS),
            (on_other_meshes(results, claim), DIAGONAL_PRISMS),
        )
    )
    if crossed.empty or diagonal.empty:
        return ""
    further = "".join(
        f" ({last}, in a longer run on record)" for last in prism_orders(results)[-1:]
    )
    return (
        "The paper does not say how it cuts a cube into prisms. At k = 1, u* has order "
        f"{rate_text(crossed.min())} on the likelier, crossed ones{further}, and "
        f"{rate_text(diagonal.min())} on diagonal ones."
    )


def _bending(results: Results) -> str:
    table = results.bending
    for column, end in (("slenderness", "max"), ("degree", "min"), ("relative_tau", "min")):
        table = table[table[column] == table[column].agg(end)]
    if table.empty:
        return ""
    ours, plus = (table.deflection[table.method == method] for method in ("voigt", "hdg-plus"))
    is_contrast = (ours < _RIGHT_DEFLECTION[0]).all() and plus.between(*_RIGHT_DEFLECTION).all()
    shares = [joined(f"{value:.2f}" for value in values) for values in (ours, plus)]
    verb = "locks" if is_contrast else "was run"
    return (
        f"In bending, which the paper does not try, the method {verb} "
        f"on thin triangles and tetrahedra: at k = {table.degree.iloc[0]} they give {shares[0]} of "
        f"the true deflection, where hdg-plus, a variant that the paper cites, gives {shares[1]}."
    )


def _of(table: pd.DataFrame, ids: list[str]) -> pd.DataFrame:
    return table[table.claim.isin(ids)]


def _each_mesh(cases: pd.DataFrame) -> pd.DataFrame:
    """The lowest order of each mesh and degree."""
    return (
        cases.sort_values("measured").drop_duplicates(["problem", "family", "degree"]).sort_index()
    )


def _mesh(case: pd.Series) -> str:
    return family_name(case.family) + " near ν = ½" * (case.problem == "incompressible")
