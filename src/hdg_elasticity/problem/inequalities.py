"""Conditions on x, y, z from the user's text. The text is parsed, and never run."""

import re
from collections.abc import Callable
from functools import reduce

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.problem.expressions import MAX_LENGTH, parse_expression
from hdg_elasticity.problem.typed_text import plain_text

# At points (p, dim): whether it holds, and its margin, which is negative where it does not.
Inequality = Callable[[Floats], tuple[Bools, Floats]]

_SIGNS = r"<=|>=|≤|≥|<|>"
_DEEPEST = 50


def parse_inequality(text: str, dim: int) -> Inequality:
    """Comparisons of expressions, joined by `and`, `or` and `not`."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"a condition may have {MAX_LENGTH} characters, not {len(text)}")
    try:
        source = plain_text(text)
        if re.search(r"(?<![<>])=|≠", source):
            raise InputError(
                "coordinates are rounded, so in place of x = 1 write abs(x - 1) < 1e-6"
            )
        if re.search("[&|!]", source):
            raise InputError("join conditions with and, or and not")
        return _parse(source, dim, depth=0)
    except InputError as error:
        raise InputError(f"in the condition {text[:80]!r}: {error}") from None


def _parse(text: str, dim: int, depth: int) -> Inequality:
    if depth > _DEEPEST:
        raise InputError(f"it is nested more than {_DEEPEST} levels deep")
    text = text.strip()
    for word, join in ((r"\bor\b", np.maximum), (r"\band\b", np.minimum)):
        if len(parts := _split(text, word)[::2]) > 1:
            return _joined([_parse(part, dim, depth + 1) for part in parts], join)
    if re.match(r"not\b", text):
        return _negated(_parse(text.removeprefix("not"), dim, depth + 1))
    if len(chain := _split(text, _SIGNS)) > 1:
        steps = [chain[start : start + 3] for start in range(0, len(chain) - 1, 2)]
        return _joined(
            [_comparison(left, sign, right, dim) for left, sign, right in steps], np.minimum
        )
    if text.startswith("(") and text.endswith(")") and re.search(_SIGNS, text):
        return _parse(text[1:-1], dim, depth + 1)
    raise InputError(f"expected a comparison, such as x < 1e-6, and not {text[:40]!r}")


def _split(text: str, separator: str) -> list[str]:
    """The parts outside all brackets, with the separators between them."""
    parts, start = [], 0
    for found in re.finditer(separator, text):
        if text.count("(", 0, found.start()) == text.count(")", 0, found.start()):
            parts += [text[start : found.start()], found[0]]
            start = found.end()
    return [*parts, text[start:]]


def _comparison(left: str, sign: str, right: str, dim: int) -> Inequality:
    sides = [parse_expression(side.strip(), dim) for side in (left, right)]
    low, high = sides if sign in ("<", "<=", "≤") else sides[::-1]

    def compare(x: Floats) -> tuple[Bools, Floats]:
        with np.errstate(all="ignore"):
            margin = np.zeros(len(x)) + high(*x.T) - low(*x.T)
        margin[np.isnan(margin)] = -np.inf
        return margin > 0 if sign in ("<", ">") else margin >= 0, margin

    return compare


def _joined(parts: list[Inequality], join: np.ufunc) -> Inequality:
    def combine(x: Floats) -> tuple[Bools, Floats]:
        holds, margins = zip(*(part(x) for part in parts), strict=True)
        return reduce(join, holds), reduce(join, margins)

    return combine


def _negated(part: Inequality) -> Inequality:
    def negate(x: Floats) -> tuple[Bools, Floats]:
        holds, margin = part(x)
        return ~holds, -margin

    return negate
