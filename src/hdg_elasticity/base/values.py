"""Check single values from the user, with messages that name them."""

import math
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any

from hdg_elasticity.base.exceptions import InputError


def finite_number(value: object, name: str) -> float:
    try:
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
            return float(value)
    except OverflowError:
        pass
    raise InputError(f"{name} must be a finite number, not {_shown(value)}")


def positive_number(value: object, name: str) -> float:
    number = finite_number(value, name)
    if number <= 0:
        raise InputError(f"{name} must be positive, not {number:g}")
    return number


def number_rows(value: Any, name: str) -> tuple[tuple[float, ...], ...]:
    try:
        return tuple(tuple(finite_number(x, f"each entry of {name}") for x in row) for row in value)
    except TypeError:
        raise InputError(f"{name} must be a list of rows, not {_shown(value)}") from None


def whole_number(value: object, name: str, low: int, high: int) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool) and low <= int(value) <= high:
        return int(value)
    raise InputError(f"{name} must be a whole number from {low} to {high}, not {_shown(value)}")


def choice(value: object, name: str, options: Collection[str]) -> str:
    if isinstance(value, str) and value in options:
        return value
    hint = did_you_mean(value, options)
    raise InputError(f"{name} must be one of {', '.join(options)}, not {_shown(value)}{hint}")


def unknown_key(key: str, known: Collection[str]) -> str:
    return f"unknown key '{key}'{did_you_mean(key, known)}; known: {', '.join(known)}"


def did_you_mean(word: object, known: Iterable[str], form: str = " (did you mean {}?)") -> str:
    """A remark to follow a misspelt word; empty if none of the known ones is close."""
    by_letters = {name.lower(): name for name in known}
    matches = get_close_matches(str(word)[:80].lower(), by_letters, 1)
    return "".join(form.format(by_letters[match]) for match in matches)


def _shown(value: object) -> str:
    return (repr(value) if isinstance(value, str) else str(value))[:80]
