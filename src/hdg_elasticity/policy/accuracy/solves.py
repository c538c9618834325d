"""The solves on one mesh. Each takes over what it can from those before it."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.notes import gathering_notes
from hdg_elasticity.policy.accuracy.constants import GAIN_OF_NEXT, RESIDUAL
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.discretisation import Discretisation
from hdg_elasticity.solving.leftovers import Leftovers
from hdg_elasticity.solving.posed import pose
from hdg_elasticity.solving.scheme import Scheme
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.trace.iterative.iteration import Gain

Cases = Mapping[str, Problem]  # a single problem has the name ""
Solutions = dict[str, Solution]


@dataclass(frozen=True)
class _Solved:
    degrees: Ints
    solutions: Solutions


class Solves:
    def __init__(self, cases: Cases, scheme: Scheme, solver: str) -> None:
        self._cases, self._options, first = cases, (scheme, solver), next(iter(cases.values()))
        with gathering_notes():  # each solution has them too
            self.posed = pose(first, np.full(first.mesh.n_cells, first.mesh.order))
        self._recent: deque[_Solved] = deque(maxlen=3)
        self._leftovers: Leftovers | None = None  # of the last
        self._measured: tuple[Gain, Ints] | None = None  # by a trial load, at those degrees

    def changes_to(self, degrees: Ints) -> int:
        """How many cells had another degree in the last solve."""
        return int(np.sum(degrees != (self._recent[-1].degrees if self._recent else -1)))

    def at(self, degrees: Ints, error: float, clock: Progress) -> Solutions:
        """error: that of the linear solver, as `Discretisation.solve` takes it."""
        nearest = min(self._recent, key=lambda own: abs(own.degrees - degrees).sum(), default=None)
        starts = nearest.solutions if nearest else {}
        is_same = nearest and (nearest.degrees == degrees).all()
        if is_same and all(max(own.linear_error) <= error for own in starts.values()):
            return starts
        with gathering_notes():
            solutions = self._solved(degrees, starts, error, clock)
        self._recent.append(_Solved(degrees, solutions))
        return solutions

    def _solved(self, degrees: Ints, starts: Solutions, error: float, clock: Progress) -> Solutions:
        leftovers, self._leftovers = self._leftovers, None
        discrete = Discretisation(
            self.posed, degrees, *self._options, clock, len(self._cases), leftovers
        )
        operator = discrete.loaded(None)[0]
        if self._measured:
            gain, before = self._measured
            operator.solver.gain = gain.times(GAIN_OF_NEXT ** max((degrees - before).max(), 0))
        solutions = {
            name: discrete.solve(
                problem if index else None, start=starts.get(name), error=error, residual=RESIDUAL
            )
            for index, (name, problem) in enumerate(self._cases.items())
        }
        if not self._measured and operator.solver.gain:
            self._measured = operator.solver.gain, degrees
        self._leftovers = operator.condensation.leftovers()
        return solutions
