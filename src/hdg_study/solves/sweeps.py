"""Solve one point of a sweep."""

from pathlib import Path
from typing import Any

import numpy as np

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.case.reader import read_case
from hdg_elasticity.policy.accuracy.result import Result
from hdg_study.solves.store import Row


def sweep_rows(case_file: Path, point: dict[str, Any]) -> list[Row]:
    case = read_case(case_file, **point)
    if case.body.goal is None:
        raise InputError(f"{case_file}: a sweep needs an accuracy, here or in the study")
    if point["parameters"] and case.body.geometry is None:
        raise InputError(f"{case_file}: only a .geo script takes parameters")
    whole = case.solved_to_accuracy()
    setting = point["parameters"] | {"accuracy": case.body.goal["accuracy"]}
    if not whole.cases:
        return _rows(whole, setting)
    return [
        row for name, own in whole.cases.items() for row in _rows(own, setting | {"case": name})
    ]


def _rows(result: Result, setting: Row) -> list[Row]:
    peak = (result.peak.von_mises, result.peak.error) if result.peak else (None, None)
    governing = result.governing.von_mises, result.governing.error
    found = [("governing", "von_mises", *governing), ("peak", "von_mises", *peak)]
    if factor := result.safety_factor:
        found.append(("governing", "safety_factor", factor.value, factor.value - factor.lowest))
    for name, probe in result.probes.items():
        length = float(np.linalg.norm(probe.displacement))
        found.append((name, "von_mises", probe.von_mises, probe.von_mises_error))
        found.append((name, "displacement", length, probe.displacement_error))
    outcome = {"converged": result.converged, "trace_dofs": result.solution.trace_dofs}
    columns = ("probe", "quantity", "value", "error")
    return [setting | dict(zip(columns, row, strict=True)) | outcome for row in found]
