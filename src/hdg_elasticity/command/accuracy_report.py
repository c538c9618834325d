"""What a solve to an accuracy reports (docs/parts.md)."""

from typing import Any

import numpy as np

from hdg_elasticity.case.reader import Case
from hdg_elasticity.command.report import OF_ALL_CASES, of_solution
from hdg_elasticity.policy.accuracy.result import Result

_MAY_BE_SINGULAR = ("max_von_mises", "max_von_mises_at", "materials")
_PRINTED_PLACES = 3
AT_THE_CLEARANCE = (
    "This is the stress beside a sharp corner or a support: a real fillet or weld will raise it, "
    "and it does not judge fatigue."
)


def of_result(result: Result, case: Case, is_brief: bool = False) -> dict[str, Any]:
    """If brief, it leaves out the largest stress, which may be singular, and the lesser places."""
    if not result.cases:
        return _of_one(result, case, is_brief)
    reports = {name: _of_one(own, case, is_brief) for name, own in result.cases.items()}
    summary = [
        {"case": name}
        | {key: reports[name]["governing"][key] for key in ("von_mises", "error", "at")}
        | {"safety_factor": own.safety_factor and own.safety_factor.value}
        for name, own in result.cases.items()
    ]
    shared = (*OF_ALL_CASES, "degree", "trace_dofs", "rounds")
    worst = result.governing.case
    return (
        {"summary": summary, "worst_case": worst}
        | _headline(result, is_brief)
        | {key: reports[str(worst)][key] for key in shared}
        | {"cases": {name: _without(own, OF_ALL_CASES) for name, own in reports.items()}}
    )


def _of_one(result: Result, case: Case, is_brief: bool) -> dict[str, Any]:
    report = of_solution(result.solution, case)
    for name, probe in result.probes.items():
        keys = ("displacement_error", "von_mises_error", "singular")
        report["probes"][name] |= {key: getattr(probe, key) for key in keys}
    places = [_plain(own) for own in result.singularities]
    found: dict[str, Any] = {
        "peak": _plain(result.peak) if result.peak else None,
        "singularities": places,
        "rounds": len(result.history),
    }
    if is_brief:
        found["peak"] = found["peak"] or "none"
        found["singularities"] = [_brief(own) for own in places[:_PRINTED_PLACES]]
        if lesser := len(places[_PRINTED_PLACES:]):
            found["singularities"].append({"and": f"{lesser} with less stress: see --json"})
        report = _without(report, _MAY_BE_SINGULAR)
    for key, value in report.items():
        found[key] = value
        if key == "reactions":
            found["reaction_errors"] = result.reaction_errors
    return _headline(result, is_brief) | found


def _headline(result: Result, is_brief: bool) -> dict[str, Any]:
    governing = _without(_plain(result.governing), () if result.cases else ("case",))
    if is_brief and governing.pop("at_clearance"):
        governing["meaning"] = AT_THE_CLEARANCE
    factor = {"safety_factor": _plain(result.safety_factor)} if result.safety_factor else {}
    others = {"converged": result.converged, "max_principal": _plain(result.max_principal)}
    return {"governing": governing} | factor | others


def _plain(found: Any) -> dict[str, Any]:
    return {
        key: value.tolist() if isinstance(value, np.ndarray) else value
        for key, value in _without(vars(found), ("rims",)).items()
    }


def _without(report: dict[str, Any], keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: value for key, value in report.items() if key not in keys}


def _brief(place: dict[str, Any]) -> dict[str, Any]:
    stress = f"{place['von_mises']:.4g} ± {place['error']:.2g}"
    return {"von_mises": stress} | {key: place[key] for key in ("at", "kind", "remedy")}
