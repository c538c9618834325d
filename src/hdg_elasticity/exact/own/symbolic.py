"""Differentiate a displacement with SymPy: steps in, steps out (see `steps.py`), both in JSON.

This runs as a program of its own, since only a process can be stopped when it takes too long.
"""

import json
import operator
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

import sympy

MAX_STEPS = 20_000
_MAX_BYTES = 2**31
_MAX_CPU_SECONDS = 60  # in case the process that would stop this one is killed

_SHARED: dict[str, Callable[..., Any]] = {
    "add": sympy.Add,
    "multiply": sympy.Mul,
    "power": sympy.Pow,
    **{name: getattr(sympy, name) for name in ("exp", "log", "sin", "cos", "tan")},
    **{name: getattr(sympy, name) for name in ("sinh", "cosh", "tanh")},
    **{f"arc{name}": getattr(sympy, f"a{name}") for name in ("sin", "cos", "tan", "tan2")},
}
_NAMES = {function: name for name, function in _SHARED.items()}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **_SHARED,
    "subtract": operator.sub,
    "divide": operator.truediv,
    "negative": operator.neg,
    "positive": operator.pos,
    "sqrt": sympy.sqrt,
    "log10": lambda a: sympy.log(a, 10),
    "hypot": lambda a, b: sympy.sqrt(a**2 + b**2),
}
_X = sympy.symbols("x y z")  # not declared real, or SymPy would turn sqrt(x²) into |x|


def derivatives(steps: Sequence[Sequence[Any]], results: Sequence[int]) -> dict[str, Any]:
    """`first` is ∂u_i/∂x_j and `second` ∂²u_i/∂x_j∂x_k, with the last index running fastest."""
    done: list[Any] = []
    for name, *operands in steps:
        if name == "axis":
            done.append(_X[operands[0]])
        elif name == "number":
            is_whole = operands[0].is_integer() and abs(operands[0]) < 1000
            done.append(sympy.Integer(operands[0]) if is_whole else sympy.Float(operands[0]))
        else:
            done.append(_FUNCTIONS[name](*(done[index] for index in operands)))
    axes = range(len(results))
    first = {(i, j): done[results[i]].diff(_X[j]) for i, j in product(axes, repeat=2)}
    second = [first[i, min(j, k)].diff(_X[max(j, k)]) for i, j, k in product(axes, repeat=3)]
    return {"first": _program(list(first.values())), "second": _program(second)}


def _program(expressions: Sequence[Any]) -> dict[str, Any]:
    """A part that occurs several times becomes one step."""
    steps: list[list[Any]] = []
    known: dict[Any, int] = {}

    def index(part: Any) -> int:
        if part not in known:
            if part.is_number and part.is_real:
                step = ["number", float(part)]
            elif part in _X:
                step = ["axis", _X.index(part)]
            elif part.func in _NAMES:
                step = [_NAMES[part.func], *map(index, part.args)]
            else:
                sys.exit("its derivatives are not real and finite")
            known[part] = len(steps)
            steps.append(step)
            if len(steps) > MAX_STEPS:
                sys.exit(f"its derivatives take more than {MAX_STEPS:,} operations")
        return known[part]

    return {"results": list(map(index, expressions)), "steps": steps}


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_CPU, (_MAX_CPU_SECONDS, _MAX_CPU_SECONDS))
        resource.setrlimit(resource.RLIMIT_DATA, (_MAX_BYTES, _MAX_BYTES))
    try:
        json.dump(derivatives(**json.load(sys.stdin)), sys.stdout)
    except (RecursionError, MemoryError, OverflowError):
        sys.exit("it is too large or too deeply nested")
