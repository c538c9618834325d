"""Formulas in x, y, z from the user's text. The text is parsed, and never run."""

import ast
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number
from hdg_elasticity.problem.typed_text import plain_text

MAX_LENGTH = 2000

_CONSTANTS = {"pi": np.pi, "e": np.e}
_OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_FUNCTIONS: dict[str, np.ufunc] = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{name: getattr(np, name) for name in ("exp", "log", "log10", "sqrt", "abs", "sign", "hypot")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan", "tan2")},
    "min": np.minimum,
    "max": np.maximum,
}

# Numbers as people write them elsewhere, and what to write here.
_NUMBER = r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?"
_FACTOR = rf"(\(|([xyz]|pi|{'|'.join(_FUNCTIONS)})\b|x ?10)"
_UNIT = r"([^\W\deE]|[%°])[\w/*()]*"
DECIMAL_POINT = "decimals take a point, not a comma"
_HINTS = {
    r".*\d,\d.*": f"{DECIMAL_POINT}, and thousands take no separator",
    r"[-+]?\d+([ '’.]\d{3})+(\.\d*)?": "thousands take no separator",
    r"[-+]?[\d.]+[dD][-+]?\d+": "write the exponent with e, as in 2.1e11",
    rf"(.*[-+*/( ])?{_NUMBER} ?{_FACTOR}.*": "write products with *",
    r".*·.*": "write decimals with a point, and products with *",
    rf"{_NUMBER}(\*10\*\*[-\d()]+)? ?{_UNIT}": "leave out the unit, and use consistent ones",
    r"[^()]+, [^()]+": "give one value here; a vector takes brackets, as in [0, 1]",
}

Formula = Callable[..., Any]


def parse_expression(text: str, dim: int) -> Formula:
    """A function of the coordinate arrays. In 2D, z is 0."""
    formula = parse_formula(text, ("x", "y", "z"))
    return lambda *x: formula(*x[:dim], *[0.0] * (3 - dim))


def parse_formula(text: str, symbols: tuple[str, ...]) -> Formula:
    """A function of the values of these symbols."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"an expression may have {MAX_LENGTH} characters, not {len(text)}")
    try:
        source = plain_text(text)
        tree = ast.parse(source, mode="eval").body
        if not isinstance(tree, ast.Tuple):
            return _compile(tree, symbols, depth=0)
    except InputError as error:
        raise InputError(f"in the expression {text[:80]!r}: {error}") from None
    except (SyntaxError, ValueError, OverflowError, RecursionError, MemoryError):
        pass
    # Commas between the arguments of a function are sound.
    bare = re.sub(r"(?<=\w)\([^()]*\)", "()", source[:80])
    hint = next((f": {hint}" for form, hint in _HINTS.items() if re.fullmatch(form, bare)), "")
    raise InputError(f"cannot read the number or expression {text[:80]!r}{hint}")


def constant(text: str) -> float:
    with np.errstate(all="ignore"):
        value = parse_expression(text, 3)(*np.full((3, 2), np.nan))
    if np.ndim(value):
        raise InputError(f"expected a number, not an expression in x, y, z: {text!r}")
    return finite_number(value, "the value")


def _compile(node: ast.expr, symbols: tuple[str, ...], depth: int) -> Formula:
    if depth > 200:
        raise InputError("it is nested more than 200 levels deep")

    def applied(function: np.ufunc, *operands: ast.expr) -> Formula:
        parts = [_compile(operand, symbols, depth + 1) for operand in operands]

        def evaluate(*x: Floats) -> Any:
            return function(*[part(*x) for part in parts])

        return evaluate

    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            number = float(value)  # Python's integers would let 9**9**9 run for ever
            return lambda *x: number
        case ast.Name(id=name) if name in symbols:
            index = symbols.index(name)
            return lambda *x: x[index]
        case ast.Name(id=symbol) if symbol in _CONSTANTS:
            return lambda *x: _CONSTANTS[symbol]
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return applied(_OPERATORS[type(op)], left, right)
        case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
            return applied(_OPERATORS[type(sign)], operand)
        case ast.Call(ast.Name(id=called), arguments, []) if called in _FUNCTIONS:
            if len(arguments) != _FUNCTIONS[called].nin:
                hint = f"; {DECIMAL_POINT}" if len(arguments) > _FUNCTIONS[called].nin else ""
                raise InputError(f"{called} takes {_FUNCTIONS[called].nin} argument(s){hint}")
            return applied(_FUNCTIONS[called], *arguments)
        case ast.Tuple():
            raise InputError(DECIMAL_POINT)
    raise InputError(
        f"{ast.unparse(node)[:40]!r} is not allowed; use numbers, {', '.join(symbols)}, pi, e, "
        f"+ - * / ** and {', '.join(_FUNCTIONS)}"
    )
