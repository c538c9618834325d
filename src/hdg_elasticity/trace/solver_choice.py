"""Choose between the direct and the iterative solver, and run it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial, inf, log

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError, SolverError
from hdg_elasticity.base.notes import Note
from hdg_elasticity.base.values import finite_number, positive_number
from hdg_elasticity.runtime.lazy import lazy
from hdg_elasticity.runtime.memory import available_bytes
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.runtime.threads import Workers, thread_count
from hdg_elasticity.trace.deformation import Deformations
from hdg_elasticity.trace.direct.plan import DirectPlan, plan_direct
from hdg_elasticity.trace.direct.refined import DirectSolver
from hdg_elasticity.trace.iterative.iteration import Accuracy, Gain, IterativeSolver
from hdg_elasticity.trace.iterative.monitor import Monitor
from hdg_elasticity.trace.round_off import (
    NO_ERROR,
    LinearError,
    RoundOffError,
    notes_of_round_off,
    require_solvable,
)
from hdg_elasticity.trace.system import TraceLoad, TraceSystem

SOLVERS = ("auto", "direct", "iterative")
LARGEST_ERROR = 1e-4  # of an iteration's bound. The true error is mostly a hundred times smaller
_LOOSEST_ERROR = 0.1  # that may be asked for: three times this is refused as round-off
TIGHTEST, LOOSEST = 1e-12, 1e-6  # on the preconditioned residual, over its first value
LOOSE_FROM = 50_000  # unknowns; below, all digits cost too little to save on
_ITERATIONS_PER_DIGIT, _ITERATIONS_PER_DIGIT_WITH_BULK, _SET_UP_ITERATIONS = 10, 22, 20
_TRIAL_DIGITS = 4
_ALWAYS_DIRECT_SECONDS = 0.1
_LARGE_FACTOR = 1e9  # bytes. On real parts, one of this size takes twice its estimate


@dataclass(frozen=True)
class TraceSolution:
    free: Floats  # the trace without its prescribed values
    solver: str
    iterations: int = 0
    error: LinearError = NO_ERROR
    notes: Sequence[Note] = ()  # if that error is large


def accuracy_for(
    system: TraceSystem, degree: int, error: float, residual: float | None = None
) -> Accuracy:
    """error: the largest relative one, or 0 for all digits.

    The residual falls to a tenth of a very smooth solution's stress error, (h/ℓ)^(k+1) / (k+1)!
    """
    if not 0 <= finite_number(error, "error") <= _LOOSEST_ERROR:
        raise InputError(f"error must lie between 0 and {_LOOSEST_ERROR}, not {error}")
    if residual is not None:
        return Accuracy(error or LARGEST_ERROR, positive_number(residual, "residual"))
    if system.numbering.n_free < LOOSE_FROM or not error:
        return Accuracy(error or LARGEST_ERROR, TIGHTEST)
    smooth = system.mesh.n_cells ** (-(degree + 1) / system.mesh.dim) / factorial(degree + 1)
    return Accuracy(error, float(np.clip(smooth / 10, TIGHTEST, LOOSEST)))


class TraceSolver:
    """Factorises or preconditions at its first solve, and keeps that for the others.

    With "auto", it iterates where that looks quicker for `n_loads`, for as long as it still does.
    """

    def __init__(self, system: TraceSystem, solver: str, n_loads: int = 1) -> None:
        self.system, self._solver, self._n_loads = system, solver, n_loads
        self._pool = Workers(thread_count())
        self._direct: DirectSolver | None = None
        self._iterative: IterativeSolver | None = None
        self.gain: Gain | None = None  # if it is known, no trial load is solved

    def solve(
        self, load: TraceLoad, accuracy: Accuracy, progress: Progress, start: Floats | None = None
    ) -> TraceSolution:
        """start: a guess at the whole trace, for an iteration."""
        if self.system.numbering.n_free == 0:
            return TraceSolution(np.zeros_like(load.prescribed), "direct")
        try:
            with self._pool.running():
                return self._chosen(load, accuracy, progress, start)
        except RoundOffError:
            require_solvable(self.system, load)
            raise

    def _chosen(
        self, load: TraceLoad, accuracy: Accuracy, progress: Progress, start: Floats | None
    ) -> TraceSolution:
        if self._direct is None and (patience := self._patience(accuracy)):
            try:
                return self._iterate(load, accuracy, Monitor(patience, progress), start)
            except SolverError as error:
                if patience == inf:
                    raise
                self._iterative = None
                progress.update(f"{error}: changing to the direct solver")
        self._direct = self._direct or DirectSolver(self._deformations, self._plan, progress)
        allowed = min(accuracy.error, accuracy.residual) / 10
        return self._judged(*self._direct.solve(load, progress, allowed), 0.0, "direct")

    def _patience(self, accuracy: Accuracy) -> float:
        """How many iterations may seem to remain before the direct solver takes over."""
        if self._solver != "auto":
            return inf if self._solver == "iterative" else 0
        system, cost = self.system, self._plan.cost
        if cost.bytes > 0.8 * available_bytes():
            return inf
        has_bulk = any(cells.bulk is not None for cells in system.cells)
        per_digit = _ITERATIONS_PER_DIGIT_WITH_BULK if has_bulk else _ITERATIONS_PER_DIGIT
        digits = _TRIAL_DIGITS - self._n_loads * log(accuracy.residual, 10)
        break_even = cost.seconds / _iteration_seconds(system)
        break_even *= 2 if cost.bytes > _LARGE_FACTOR else 1
        is_quicker = break_even > _SET_UP_ITERATIONS + per_digit * digits
        return break_even * bool(
            self._iterative or (is_quicker and cost.seconds > _ALWAYS_DIRECT_SECONDS)
        )

    def _iterate(
        self, load: TraceLoad, accuracy: Accuracy, monitor: Monitor, start: Floats | None
    ) -> TraceSolution:
        guess = None if start is None else self.system.free_part(start - load.prescribed)
        try:
            if self._iterative is None:
                monitor.progress.update("building the preconditioner")
                self._iterative = IterativeSolver(self._deformations, self.gain)
            free, errors = self._iterative.solve(load, accuracy, monitor, guess)
        except np.linalg.LinAlgError:  # in the factor of a face or of the coarse problem
            raise RoundOffError(self.system) from None
        self.gain = self._iterative.gain
        return self._judged(free, errors, accuracy.error, monitor.method, monitor.count)

    def _judged(
        self, free: Floats, errors: Floats, allowed: float, solver: str, iterations: int = 0
    ) -> TraceSolution:
        """An iteration leaves its error in what the supports hold, too."""
        error = LinearError(*errors.tolist())
        notes = notes_of_round_off(self.system, error, allowed)
        return TraceSolution(self.system.free_part(free), solver, iterations, error, notes)

    @lazy
    def _plan(self) -> DirectPlan:
        return plan_direct(self.system)

    @lazy
    def _deformations(self) -> Deformations:
        return Deformations(self.system, self._pool)


def _iteration_seconds(system: TraceSystem) -> float:
    """By the same rough speeds as `FactorCost.seconds`."""
    stored = sum(len(cells.rows) * cells.size**2 for cells in system.cells)
    products = sum(cells.batch.cells.size * cells.size**2 for cells in system.cells)
    # Pressures make the coarse level several times dearer.
    coarse = sum((0.1 if c.bulk is None else 0.4) * c.batch.cells.size for c in system.cells)
    vectors = 1.2e-8 * system.numbering.total
    return 3e-4 + 4e-10 * stored + products / 25e9 + vectors + 1e-6 * coarse
