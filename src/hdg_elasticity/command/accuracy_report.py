"""What a solve to an accuracy adds to the report (docs/parts.md)."""

from typing import Any

import numpy as np

from hdg_elasticity.policy.accuracy.result import Result

_MAY_BE_SINGULAR = ("max_von_mises", "max_von_mises_at", "materials")
_PRINTED_PLACES = 3
AT_THE_CLEARANCE = (
    "This is the stress beside a sharp corner or a support: a real fillet or weld will raise it, "
    "and it does not judge fatigue."
)


def with_accuracy(report: dict[str, Any], result: Result, is_brief: bool) -> dict[str, Any]:
    """If brief, it leaves out the largest stress, which may be singular, and the lesser places."""
    for name, probe in result.probes.items():
        keys = ("displacement_error", "von_mises_error", "singular")
        report["probes"][name] |= {key: getattr(probe, key) for key in keys}
    places = [_plain(own) for own in result.singularities]
    first: dict[str, Any] = {
        "governing": _plain(result.governing),
        "converged": result.converged,
        "peak": _plain(result.peak) if result.peak else None,
        "singularities": places,
        "rounds": len(result.history),
    }
    if is_brief:
        if first["governing"].pop("at_clearance"):
            first["governing"]["meaning"] = AT_THE_CLEARANCE
        first["peak"] = first["peak"] or "none"
        first["singularities"] = [_brief(own) for own in places[:_PRINTED_PLACES]]
        if lesser := len(places[_PRINTED_PLACES:]):
            first["singularities"].append({"and": f"{lesser} with less stress: see --json"})
        report = {key: value for key, value in report.items() if key not in _MAY_BE_SINGULAR}
    return first | report


def _plain(found: Any) -> dict[str, Any]:
    return {
        key: value.tolist() if isinstance(value, np.ndarray) else value
        for key, value in vars(found).items()
        if key != "rims"
    }


def _brief(place: dict[str, Any]) -> dict[str, Any]:
    stress = f"{place['von_mises']:.4g} ± {place['error']:.2g}"
    return {"von_mises": stress} | {key: place[key] for key in ("at", "kind", "remedy")}
