"""Bounds on a formula over boxes. They show a spike that no sample happens to hit."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.problem.fields import Field

Ends = tuple[Floats, Floats]


def bounds(field: Field, low: Floats, high: Floats) -> Ends | None:
    """Each (size, boxes), over boxes with corners (dim, boxes). None if it is no plain formula."""
    try:
        with np.errstate(all="ignore"):
            parts = field.function(*map(_Interval, low, high))
            ends = [np.broadcast_arrays(*_ends(part), low[0])[:2] for part in parts]
        lows, highs = np.array(ends, dtype=float).swapaxes(0, 1)
    except Exception:  # a user's function may fail in any way on what is no array
        return None
    return np.where(np.isnan(lows), -np.inf, lows), np.where(np.isnan(highs), np.inf, highs)


@dataclass(frozen=True, eq=False)
class _Interval(NDArrayOperatorsMixin):
    low: Floats
    high: Floats

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options or ufunc not in _RULES:
            return NotImplemented
        return _Interval(*_RULES[ufunc](*map(_ends, inputs)))


def _ends(value: Any) -> Ends:
    return (value.low, value.high) if isinstance(value, _Interval) else (value, value)


def _monotone(
    function: Callable[..., Floats], domain: tuple[float, float] = (-np.inf, np.inf)
) -> Callable[..., Ends]:
    """In each argument, so that the extremes lie at the corners."""

    def rule(first: Ends, second: Ends | None = None) -> Ends:
        others = [()] if second is None else [(end,) for end in second]
        values = [function(np.clip(end, *domain), *other) for end in first for other in others]
        return np.min(np.broadcast_arrays(*values), 0), np.max(np.broadcast_arrays(*values), 0)

    return rule


def _unless(is_lost: Any, ends: Ends, bound: float = np.inf) -> Ends:
    return np.where(is_lost, -bound, ends[0]), np.where(is_lost, bound, ends[1])


def _holds_zero(x: Ends) -> Any:
    return (x[0] <= 0) & (x[1] >= 0)


def _abs(x: Ends) -> Ends:
    return np.maximum(np.maximum(x[0], -x[1]), 0), np.maximum(-x[0], x[1])


def _power(x: Ends, y: Ends) -> Ends:
    if np.ndim(y[0]) or y[0] % 1:
        return _monotone(np.power, (0, np.inf))(x, y)
    if y[0] % 2:
        return _unless(_holds_zero(x) & (y[0] < 0), _monotone(np.power)(x, y))
    return _monotone(np.power)(_abs(x), y)


def _passes(x: Ends, phase: float, period: float) -> Any:
    return np.floor((x[1] - phase) / period) > np.floor((x[0] - phase) / period)


def _cos(x: Ends) -> Ends:
    low, high = _monotone(np.cos)(x)
    has_top, has_bottom = (_passes(x, phase, 2 * np.pi) for phase in (0, np.pi))
    return np.where(has_bottom, -1, low), np.where(has_top, 1, high)


_PLAIN = np.add, np.subtract, np.multiply, np.negative, np.positive, np.minimum, np.maximum
_RISING = np.exp, np.sinh, np.tanh, np.arctan, np.sign
_RULES: dict[np.ufunc, Callable[..., Ends]] = {
    **{own: _monotone(own) for own in (*_PLAIN, *_RISING)},
    **{own: _monotone(own, (0, np.inf)) for own in (np.sqrt, np.log, np.log10)},
    **{own: _monotone(own, (-1, 1)) for own in (np.arcsin, np.arccos)},
    np.absolute: _abs,
    np.power: _power,
    np.cos: _cos,
    np.square: lambda x: _monotone(np.square)(_abs(x)),
    np.cosh: lambda x: _monotone(np.cosh)(_abs(x)),
    np.hypot: lambda x, y: _monotone(np.hypot)(_abs(x), _abs(y)),
    np.sin: lambda x: _cos((x[0] - np.pi / 2, x[1] - np.pi / 2)),
    np.tan: lambda x: _unless(_passes(x, np.pi / 2, np.pi), _monotone(np.tan)(x)),
    np.divide: lambda x, y: _unless(_holds_zero(y), _monotone(np.divide)(x, y)),
    np.arctan2: lambda y, x: _unless(
        _holds_zero(y) & (x[0] <= 0), _monotone(np.arctan2)(y, x), np.pi
    ),
}
