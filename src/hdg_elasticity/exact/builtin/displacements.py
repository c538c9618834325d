"""The exact displacements, from which SymPy derives strains, stresses and loads.

`make formulas` writes the result to `formulas.py`, and a test keeps that file up to date.
Deriving on every run would double the time of a small solve.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import sympy
from sympy import cos, exp, pi, sin

from hdg_elasticity.problem import voigt

_HEADER = '''"""Written by `make formulas` from `displacements.py`: do not edit.

Each function takes the coordinates, then λ and μ. `u_and_strain` gives both, as they share work.
"""

from typing import Any

from numpy import cos, exp, pi, sin
'''


def _smooth_3d(x: Any, y: Any, z: Any) -> list[Any]:
    cycles = ((x, y, z), (y, z, x), (z, x, y))
    return [(a * sin(2 * pi * b) + b * cos(2 * pi * c)) / 100 for a, b, c in cycles]


def _swirl(x: Any, y: Any) -> Any:
    return -(x**2) * y * (x - 1) ** 2 * (y - 1) * (2 * y - 1)


def _solenoidal_3d(x: Any, y: Any, z: Any) -> list[Any]:
    """No component depends on its own coordinate, so the divergence vanishes."""
    return [sin(pi * b) * cos(pi * c) / 100 for b, c in ((y, z), (z, x), (x, y))]


def _bump(*x: Any) -> list[Any]:
    """A steep bump on a smooth field: only a few cells need a high degree."""
    b = exp(-sum((10 * own - tenths) ** 2 for own, tenths in zip(x, (3, 6, 4), strict=False)))
    return [part / 100 for part in (b + x[1] / 2, -b / 2 + x[0] ** 2 / 2, b / 4)][: len(x)]


def _linear(*x: Any) -> list[Any]:
    rows = ((1, 2, -3, 5), (-2, 7, 4, -1), (3, -6, 2, 8))[: len(x)]
    return [sum(a * b for a, b in zip(row, (1, *x), strict=False)) / 100 for row in rows]


DISPLACEMENTS: dict[tuple[str, int], Callable[..., list[Any]]] = {
    ("smooth2d", 2): lambda x, y: [y * sin(pi * x) / 100, (x**3 + cos(pi * y)) / 100],
    ("smooth3d", 3): _smooth_3d,
    ("incompressible", 2): lambda x, y: [_swirl(x, y), -_swirl(y, x)],
    ("incompressible-printed", 2): lambda x, y: [_swirl(x, y), -_swirl(x, y)],
    ("incompressible3d", 3): _solenoidal_3d,
    ("bump2d", 2): _bump,
    ("bump3d", 3): _bump,
    ("patch", 2): _linear,
    ("patch", 3): _linear,
}


def derive(u: Sequence[Any], x: Sequence[Any], lam: Any, mu: Any) -> dict[str, list[Any]]:
    dim, strain = len(x), _strain(u, x)
    divergence = sympy.Add(*strain[:dim])
    if divergence.expand() == 0:  # cancel it here, as λ would magnify its round-off
        divergence = sympy.S.Zero
    stress = [lam * divergence + 2 * mu * e for e in strain[:dim]] + [mu * e for e in strain[dim:]]
    force = [-sum(stress[s].diff(x[k]) for k, s in enumerate(row)) for row in voigt.INDEX[dim]]
    return {"u": list(u), "stress": stress, "force": force, "u_and_strain": [*u, *strain]}


def _strain(u: Sequence[Any], x: Sequence[Any]) -> list[Any]:
    strain = [sympy.S.Zero] * voigt.n_components(len(x))
    for (i, k), s in np.ndenumerate(voigt.INDEX[len(x)]):
        strain[s] += u[i].diff(x[k])
    return strain


def formulas_source() -> str:
    functions, table = [], []
    for (problem, dim), displacement in DISPLACEMENTS.items():
        *x, lam, mu = arguments = sympy.symbols([*"xyz"[:dim], "lam", "mu"])
        signature = ", ".join(f"{argument}: Any" for argument in arguments)
        entries = []
        for quantity, formulas in derive(displacement(*x), x, lam, mu).items():
            name = f"_{problem.replace('-', '_')}_{dim}_{quantity}"
            steps, results = sympy.cse(formulas, sympy.numbered_symbols("t"))
            body = "".join(f"    {symbol} = {value}\n" for symbol, value in steps)
            functions.append(f"def {name}({signature}) -> list[Any]:\n{body}    return {results}\n")
            entries.append(f"{quantity!r}: {name}")
        table.append(f"{(problem, dim)}: {{{', '.join(entries)}}}")
    return "\n\n".join([_HEADER, *functions, f"FORMULAS: Any = {{{', '.join(table)}}}\n"])


if __name__ == "__main__":
    print(formulas_source())
