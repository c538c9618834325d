"""Formulas as data: a list of steps, each a number, a coordinate, or a function of earlier steps.

`2*x + y` is [["number", 2], ["axis", 0], ["multiply", 0, 1], ["axis", 1], ["add", 2, 3]].
In this form a formula goes to SymPy, comes back and is cached, and no code is ever run.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from math import isfinite
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.problem.expressions import parse_expression

Step = list[Any]

_KINKED = {"absolute": "abs", "sign": "sign", "minimum": "min", "maximum": "max"}
_NAMES = "add multiply power exp log sin cos tan sinh cosh tanh arcsin arccos arctan arctan2"
_FUNCTIONS = {name: getattr(np, name) for name in _NAMES.split()}
_VALUES_AT_ONCE = 4_000_000  # of all steps together


@dataclass(frozen=True)
class Program:
    steps: list[Step]
    results: list[int]  # the steps that give the components

    def __call__(self, *x: Floats) -> Floats:
        """(results, points) from the coordinates, each (points,)."""
        values = np.empty((len(self.results), len(x[0])))
        size = _VALUES_AT_ONCE // len(self.steps)
        for start in range(0, len(x[0]), size):
            done = self._evaluated([axis[start : start + size] for axis in x])
            for row, result in zip(values, self.results, strict=True):
                row[start : start + size] = done[result]
        return values

    def _evaluated(self, x: Sequence[Floats]) -> list[Any]:
        done: list[Any] = []
        for name, *operands in self.steps:
            if name in ("number", "axis"):
                done.append(x[operands[0]] if name == "axis" else float(operands[0]))
            else:
                function, values = _FUNCTIONS[name], [done[index] for index in operands]
                done.append(function(*values) if len(values) == 1 else reduce(function, values))
        return done


def recorded(texts: Sequence[str]) -> Program:
    """Parse the components of a displacement, and note what the parsed functions do."""
    steps: list[Step] = []
    x = [_Recorder.after(steps, "axis", axis) for axis in range(len(texts))]
    results = []
    for text in texts:
        formula = parse_expression(text, len(texts))
        try:
            with np.errstate(all="ignore"):
                results.append(_index(steps, formula(*x)))
        except InputError as error:
            raise InputError(f"in the expression {text[:80]!r}: {error}") from None
    return Program(steps, results)


@dataclass(frozen=True)
class _Recorder:
    """Stands in for an array."""

    steps: list[Step]
    index: int

    @classmethod
    def after(cls, steps: list[Step], *step: Any) -> "_Recorder":
        steps.append(list(step))
        return cls(steps, len(steps) - 1)

    def __array_ufunc__(self, function: np.ufunc, _: str, *operands: Any) -> "_Recorder":
        if function.__name__ in _KINKED:
            raise InputError(
                f"{_KINKED[function.__name__]} has no second derivative, which the load needs; "
                "for |a|^p with p > 2, write (a^2)^(p/2)"
            )
        indices = [_index(self.steps, operand) for operand in operands]
        return self.after(self.steps, function.__name__, *indices)


def _index(steps: list[Step], value: Any) -> int:
    if isinstance(value, _Recorder):
        return value.index
    if not isfinite(value):
        raise InputError("a constant part of it is not a finite number")
    return _Recorder.after(steps, "number", float(value)).index
