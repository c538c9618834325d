"""Eliminate the pivots of one dense front, panel by panel."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.dense import whitening
from hdg_elasticity.runtime.threads import Workers

_PANEL = 192  # pivots that are eliminated together, and rows that are updated together


@dataclass(frozen=True)
class Panel:
    """Some columns of L, in the factorisation L Σ Lᵀ with Σ = ±1."""

    pivots: slice
    later: Ints
    inverse: Any  # of the diagonal block of L
    below: Any


def eliminate_front(unknowns: Ints, matrix: Floats, signs: Floats, pool: Workers) -> list[Panel]:
    """In place, on the lower triangle: the first columns, one for each sign, become those of L,
    and the rest the Schur complement. The pivots' `unknowns` are consecutive, and one of the
    wrong sign is a LinAlgError."""
    n, size, n_positive = len(signs), len(unknowns), int(np.sum(signs > 0))

    def by_rows(work: Callable[[slice], None], start: int) -> None:
        blocks = [slice(row, min(row + _PANEL, size)) for row in range(start, size, _PANEL)]
        pool.map(work, blocks[::-1])

    def factor(start: int, end: int) -> Panel:
        own, sign, first = slice(start, end), signs[start], int(unknowns[start])
        left = (matrix[own, :start] * signs[:start]).T
        block = matrix[own, own] - matrix[own, :start] @ left if start else matrix[own, own]
        inverse = whitening(sign * block)

        def solve(rows: slice) -> None:
            part = matrix[rows, own] - matrix[rows, :start] @ left if start else matrix[rows, own]
            matrix[rows, own] = part @ (sign * inverse.T)

        by_rows(solve, end)
        pivots = slice(first, first + end - start)
        return Panel(pivots, unknowns[end:], inverse, matrix[end:, own].copy())

    def update(rows: slice) -> None:
        matrix[rows, n : rows.stop] -= (matrix[rows, :n] * signs) @ matrix[n : rows.stop, :n].T

    ends = [*range(0, n_positive, _PANEL), *range(n_positive, n, _PANEL), n]
    panels = [factor(start, end) for start, end in pairwise(ends)]
    by_rows(update, n)
    return panels
