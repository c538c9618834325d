"""Page one, in plain sentences. A sentence that the config does not measure is left out."""

from typing import Any

import pandas as pd

from hdg_study.appendix.reach import at_other_tau, on_other_meshes
from hdg_study.appendix.results import DETAIL, MAIN, Results
from hdg_study.appendix.wording import count_text, joined, range_text, rate_text
from hdg_study.claims.criteria import (
    MOSTLY,
    NOT_REPRODUCED,
    NOT_TESTED,
    PARTLY,
    REPRODUCED,
    UNDETERMINED,
)
from hdg_study.claims.variants import FINER, OTHER_MESHES, REREAD
from hdg_study.meshes.families import CROSSED_PRISMS, DIAGONAL_PRISMS
from hdg_study.tables.labels import QUANTITY_NAMES, family_name

INTRODUCTION = (
    "Sevilla, Giacomini, Karkoulias and Huerta (arXiv:1802.02123) propose a finite element method "
    "for linear elasticity, of the hybridisable discontinuous Galerkin (HDG) kind. With "
    "polynomials of degree k (linear, if k = 1), they report order k+1 for the displacement u and "
    "for L, a scaled stress: with n cells along a side, the errors fall as 1/n to that power. From "
    "a cheap second step in each cell, the post-process, they report a displacement u* of order "
    "k+2. They find no locking: the errors do not grow as Poisson's ratio ν nears ½. We wrote the "
    "method anew, and tested its claims."
)
_UNSEEN = (
    "We had the paper's text only, without the pictures of its meshes and curves. Our figures "
    "follow its captions, and no curve was compared with an original. The text gives neither the "
    "meshes of its convergence studies nor their τ, the method's stabilisation parameter, so our "
    "default settings are a guess."
)
_OPTIMAL = ["optimal-2d", "optimal-3d", "locking-optimal"]
_SUPER = ["trace-2d", "trace-3d", "locking-ustar", "locking-ustar-k1"]
_BEATS_OPTION_1 = {"trace-beats-moment-2d", "trace-beats-moment-3d"}
_DEFAULT_TAU = {"smooth2d": 3, "smooth3d": 3, "incompressible": 9}  # 3 E
_PRINTED_RATE = 2.4
_ROUND_OFF = 1e-6  # of a stress, where λ/μ is 5e4
_RIGHT_DEFLECTION = (0.9, 1.1)
_RISING = 0.1  # at the last refinement; the rates that stay low move by less

Part = tuple[str, str, list[str]]


def page_one(results: Results) -> list[Part]:
    """Each heading, with its opening and its points."""
    first = [_orders(results), *_undetermined(results), _details(results), _notation(results)]
    second = [_optimal_reach(results), _decay(results), _prisms(results), _bending(results)]
    first, second = (list(filter(None, points)) for points in (first, second))
    unseen = " ".join(filter(None, [_UNSEEN, _default_tau(results), _datum(results)]))
    return [
        ("What we have not seen.", unseen, []),
        ("1. Do we get what the paper reports?", _tally(results), first),
        ("2. How far does that carry?", "" if second else "This run does not say.", second),
    ]


def _default_tau(results: Results) -> str:
    cases = _of(results.claims, _OPTIMAL)
    if cases.empty or (cases.tau != cases.problem.map(_DEFAULT_TAU)).any():
        return ""
    return (
        "We take τ = 3, which another of its sections finds best; the 9 that we take near ν = ½, "
        "where the material is three times as stiff, is ours."
    )


def _datum(results: Results) -> str:
    """Only if no other mesh comes as near to the printed rate."""
    cases = results.cases_of({"id": "moment-tri-k1"})
    if len(cases) != 1:
        return ""
    case = next(cases.itertuples())
    rates = results.history(case)
    nearest = min(rates, key=lambda n: abs(rates[n] - _PRINTED_RATE), default=None)
    if nearest != case.n or 2 * case.n not in rates:
        return ""
    return (
        f"The text prints one measured order: {_PRINTED_RATE}, for an earlier post-process on "
        "linear triangles. We let that fix the finest mesh of its first 2D problem, since we get "
        f"{rate_text(case.measured)} at n = {case.n:g}, but {rate_text(rates[2 * case.n])} at "
        f"n = {2 * case.n:g}."
    )


def _tally(results: Results) -> str:
    tally = results.tally(MAIN)
    if not tally:
        return ""
    total, good = sum(tally.values()), tally.get(REPRODUCED, 0) + tally.get(MOSTLY, 0)
    opening = "Largely, yes. " if good >= 0.75 * total and NOT_TESTED not in tally else ""
    text = f"{opening}Of its {_counted(tally, 'main claims')}. "
    text += "A claim is reproduced if we get all its cases: each cell type, degree and quantity."
    if UNDETERMINED in results.tally(MAIN, DETAIL):
        text += (
            " It is undetermined if our default misses it, but another plausible setting gives it."
        )
    return text


def _counted(tally: dict[str, int], what: str) -> str:
    words = {MOSTLY: "reproduced in most cases", PARTLY: "reproduced in part"}
    parts = [f"{count} {words.get(word, word)}" for word, count in tally.items()]
    return f"{sum(tally.values())} {what}, we find {joined(parts)}"


def _orders(results: Results) -> str:
    proved, optimal, better = (
        _of(results.claims, ids) for ids in (["above-proved-order"], _OPTIMAL, _SUPER)
    )
    if optimal.empty or better.empty:
        return ""
    text = (
        f"To within {results.ledger['criteria']['rate'][REPRODUCED]}, u and L reach order k+1 in "
        f"{count_text(optimal, ' of ')} cases, and u* reaches k+2 in {count_text(better, ' of ')}."
    )
    if len(proved):
        text += " The stress beats the order k+½ that had been proved for such methods in "
        text += f"{count_text(proved, ' of ')}."
    return text


def _undetermined(results: Results) -> list[str]:
    points = []
    for claim in results.main_claims:
        if results.standing(claim) == UNDETERMINED:
            cases = results.cases_of(claim)
            taus = joined(f"{tau:g}" for tau in cases.tau.unique())
            others = [
                f"{range_text(claim, other)} at τ = {tau:g}"
                for tau, other in at_other_tau(results, claim).items()
                if set(other.verdict) == {REPRODUCED}
            ]
            rest = f"and {joined(others)}" if others else f"and have it {cases.depends_on.iloc[0]}"
            points.append(
                f"Undetermined: {_lowered(claim['statement'])} We get {range_text(claim, cases)} "
                f"at τ = {taus}, {rest}."
            )
    return points


def _details(results: Results) -> str:
    tally = results.tally(DETAIL)
    if not tally:
        return ""
    text = f"Of {_counted(tally, 'lesser claims' if results.main_claims else 'claims')}."
    missed = {c["id"] for _, c in results.of_kind(DETAIL) if results.standing(c) == NOT_REPRODUCED}
    at_degree_1 = _of(results.variants[results.variants.variant == REREAD], list(missed))
    if missed and missed <= _BEATS_OPTION_1 and set(at_degree_1.verdict) == {REPRODUCED}:
        text += (
            " Not reproduced is that its post-process beats the earlier one in accuracy, if that "
            "is meant for every k. At k = 1 it does."
        )
    return text


def _notation(results: Results) -> str:
    gaps = results.tensor_form.stress_gap
    if gaps.empty:
        return ""
    if gaps.max() > _ROUND_OFF:
        return f"The stresses of HDG with a symmetric tensor differ by up to {gaps.max():.0e}."
    return (
        "A finding of ours, outside these counts: the paper's Voigt notation, which writes a "
        "symmetric tensor as a vector, changes no digit. HDG with the tensor itself gives the same "
        "stresses, to round-off."
    )


def _optimal_reach(results: Results) -> str:
    cases = _of(results.variants, _OPTIMAL)
    finer, others = cases[cases.variant == FINER], cases[cases.variant == OTHER_MESHES]
    by_tau = [own for id_ in _OPTIMAL for own in at_other_tau(results, {"id": id_}).values()]
    low: list[tuple[str, str]] = []
    rising: list[tuple[str, str]] = []
    for tried, where in ((by_tau, "at τ = {tau:g} on {mesh}"), ([others], "on {mesh}")):
        missed = [c for own in tried for c in own[own.verdict != REPRODUCED].itertuples()]
        for is_rising, case in _lowest(results, missed).items():
            place = where.format(tau=case.tau, mesh=_mesh(case))
            order = f"k+{rate_text(case.measured - case.degree)} {place}"
            (rising if is_rising else low).append((QUANTITY_NAMES[case.quantity], order))
    sentences = []
    if len(finer):
        sentences.append(f"Order k+1 lasts on finer meshes, in {count_text(finer, ' of ')} cases.")
    if low:
        subject = "It" if sentences else "Order k+1"
        sentences.append(f"{subject} is not guaranteed: {_with_subjects(low)}.")
    if rising:
        sentences.append(
            f"A rate may also just be late: {_with_subjects(rising)}, and is still rising."
        )
    return " ".join(sentences)


def _lowest(results: Results, cases: list[Any]) -> dict[bool, Any]:
    """The case of the lowest order among those whose rate is still rising, and among the others."""
    found: dict[bool, Any] = {}
    for case in sorted(cases, key=lambda case: case.measured - case.degree):
        before = results.history(case).get(case.n // 2)
        if before is not None:
            found.setdefault(bool(case.measured - before > _RISING), case)
        if len(found) == 2:
            break
    return found


def _with_subjects(orders: list[tuple[str, str]]) -> str:
    """Such as "L has 1 here and 2 there"."""
    names = dict.fromkeys(name for name, _ in orders)
    return joined(f"{name} has {joined(o for n, o in orders if n == name)}" for name in names)


def _decay(results: Results) -> str:
    cases = _of(results.variants, _SUPER)
    finer = cases[cases.variant == FINER].sort_values(["degree", "problem"], ascending=[1, 0])
    decays, kept = [], []
    for case in finer[finer.degree <= 2].itertuples():
        where = f"on {_mesh(case)} at k = {case.degree}"
        if case.verdict == REPRODUCED:
            kept.append(case)
        elif case.degree == 1:
            decays.append(f"to {rate_text(case.measured)} {where} (n = {case.n:g})")
        else:  # its limit is out of reach, so the trend is shown
            last = list(results.history(case).values())[-3:]
            decays.append(f"through {', '.join(map(rate_text, last))} {where}")
    sentences = [f"On finer meshes, at our τ, the order of u* decays: {'; '.join(decays)}."] * bool(
        decays
    )
    missed = set(finer.family[finer.verdict != REPRODUCED])
    if lasting := dict.fromkeys(_mesh(case) for case in kept if case.family not in missed):
        sentences.append(
            f"{'It' if decays else 'The order of u*'} lasts on uniform {joined(lasting)}."
        )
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
    return (
        f"On prisms at k = 1, u* has order {rate_text(crossed.min())} if each cube is cut along "
        f"both diagonals, as we guess, and {rate_text(diagonal.min())} if along one. The paper's "
        "Figure 4 shows which it did."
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
    verb = "come out too stiff" if is_contrast else "were run"
    return (
        f"Thin bodies in bending, which the paper does not try, {verb} at k = "
        f"{table.degree.iloc[0]}: triangles and tetrahedra give {shares[0]} of the true "
        f"deflection. A variant of HDG that the paper cites gives {shares[1]}."
    )


def _of(table: pd.DataFrame, ids: list[str]) -> pd.DataFrame:
    return table[table.claim.isin(ids)]


def _lowered(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def _mesh(case: Any) -> str:
    """Page one tells the two kinds of triangle apart by their problem."""
    name = family_name("tri" if case.family == "tri-diagonal" else case.family)
    return name + " near ν = ½" * (case.problem == "incompressible")
