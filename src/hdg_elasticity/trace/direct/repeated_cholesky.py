"""Multifrontal Cholesky that factorises each front once, and uses that for all its copies."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.runtime.threads import ALONE, Workers
from hdg_elasticity.trace.direct.elimination import Panel, eliminate_front
from hdg_elasticity.trace.direct.repeats import Front, Level
from hdg_elasticity.trace.numbering import unknowns_of_rows
from hdg_elasticity.trace.system import TraceSystem


@dataclass(frozen=True)
class _Factor:
    pivots: Ints  # (m, n): the unknowns of each copy
    kept: Ints  # (m, k)
    panels: list[Panel]  # numbered within the front

    def forward(self, x: Floats) -> None:
        n = self.pivots.shape[1]
        own = np.concatenate([x[self.pivots], np.zeros(self.kept.shape)], axis=1)
        for panel in self.panels:
            own[:, panel.pivots] = solved = own[:, panel.pivots] @ panel.inverse.T
            own[:, panel.pivots.stop :] -= solved @ panel.below.T
        x[self.pivots] = own[:, :n]
        np.add.at(x, self.kept.ravel(), own[:, n:].ravel())  # neighbours share unknowns

    def backward(self, x: Floats) -> None:
        own = np.concatenate([x[self.pivots], x[self.kept]], axis=1)
        for panel in reversed(self.panels):
            rest = own[:, panel.pivots] - own[:, panel.pivots.stop :] @ panel.below
            own[:, panel.pivots] = rest @ panel.inverse
        x[self.pivots] = own[:, : self.pivots.shape[1]]


@dataclass(frozen=True)
class RepeatedCholesky:
    size: int
    factors: list[_Factor]

    def solve(self, right_side: Floats) -> Floats:
        """Entries beyond the size of the system come back as zero."""
        x = right_side.copy()
        x[self.size :] = 0
        for factor in self.factors:
            factor.forward(x)
        for factor in reversed(self.factors):
            factor.backward(x)
        return x


def factorise_repeats(
    system: TraceSystem,
    wholes: list[Floats],
    levels: list[Level],
    pool: Workers,
    report: Callable[[str], None],
) -> RepeatedCholesky:
    """wholes: the matrices (c, t d, t d) of each batch."""
    matrices = [matrix for whole in wholes for matrix in whole]
    factors: list[_Factor] = []
    for number, level in enumerate(levels, start=1):
        report(f"factorisation: level {number} of {len(levels)}")
        by_rows = pool if len(level) == 1 else ALONE
        done = pool.map(partial(_eliminated, matrices, system.numbering.width, by_rows), level)
        factors += [factor for factor, _ in done]
        matrices = [complement for _, complement in done]
    return RepeatedCholesky(system.numbering.n_free, factors)


def _eliminated(
    matrices: list[Floats], width: int, pool: Workers, front: Front
) -> tuple[_Factor, Floats]:
    """The front's factor, and its Schur complement."""
    n, size = width * front.n_pivots, width * front.rows.shape[1]
    matrix = np.zeros((size + width, size + width))  # the end collects what is held
    for part, places in zip(front.parts, unknowns_of_rows(front.places, width), strict=True):
        own = places[: len(matrices[part])]
        matrix[own[:, None], own] += matrices[part]
    panels = eliminate_front(np.arange(size), matrix[:size, :size], np.ones(n), pool)
    complement = matrix[n:size, n:size]
    unknowns = unknowns_of_rows(front.rows, width)
    factor = _Factor(unknowns[:, :n].copy(), unknowns[:, n:].copy(), panels)
    return factor, np.where(np.tri(size - n, dtype=bool), complement, complement.T)
