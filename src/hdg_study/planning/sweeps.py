"""A sweep solves a case file to an accuracy, at several accuracies or values of its parameters."""

from itertools import product
from typing import Any

from hdg_study.config.files import ConfigError
from hdg_study.planning.cases import Config

MAX_POINTS = 1000


def points_of(sweep: Config) -> list[dict[str, Any]]:
    """Each is what replaces the keys of the case file."""
    lists = sweep.get("parameters", {})
    accuracies = [{"accuracy": own} for own in sweep.get("accuracy", [])] or [{}]
    count = len(accuracies)
    for values in lists.values():
        count *= len(values)
    if count > MAX_POINTS:
        raise ConfigError(f"a sweep may have {MAX_POINTS:,} combinations, not {count:,}")
    return [
        {"parameters": dict(zip(lists, values, strict=True))} | accuracy
        for *values, accuracy in product(*lists.values(), accuracies)
    ]
