"""Choose between the direct and the iterative solver, and run it."""

from dataclasses import dataclass
from math import factorial, inf, log

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import SolverError
from hdg_elasticity.runtime.memory import available_bytes
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.runtime.threads import Workers, workers
from hdg_elasticity.trace.direct.plan import plan_direct
from hdg_elasticity.trace.direct.refined import solve_direct
from hdg_elasticity.trace.iterative.iteration import Accuracy, solve_iteratively
from hdg_elasticity.trace.iterative.monitor import Monitor
from hdg_elasticity.trace.round_off import NO_ERROR, LinearError, RoundOffError, note_of_round_off
from hdg_elasticity.trace.system import TraceSystem

SOLVERS = ("auto", "direct", "iterative")
LARGEST_ERROR = 1e-4  # of an iteration's bound. The true error is mostly a hundred times smaller
TIGHTEST, LOOSEST = 1e-12, 1e-6  # on the preconditioned residual, over its first value
LOOSE_FROM = 50_000  # unknowns; below, all digits cost too little to save on
_ITERATIONS_PER_DIGIT, _ITERATIONS_PER_DIGIT_WITH_BULK, _SET_UP_ITERATIONS = 10, 22, 20
_TRIAL_DIGITS = 4
_ALWAYS_DIRECT_SECONDS = 0.1


@dataclass(frozen=True)
class TraceSolution:
    trace: Floats  # prescribed values included
    solver: str
    iterations: int = 0
    error: LinearError = NO_ERROR
    note: str | None = None  # if that error is large


def accuracy_for(system: TraceSystem, degree: int, wanted: float) -> Accuracy:
    """wanted: the largest relative error, or 0 for all digits.

    The residual falls to a tenth of a very smooth solution's stress error, (h/ℓ)^(k+1) / (k+1)!
    """
    error = min(wanted, LARGEST_ERROR) or LARGEST_ERROR
    if system.numbering.n_free < LOOSE_FROM or not wanted:
        return Accuracy(error, TIGHTEST)
    smooth = system.mesh.n_cells ** (-(degree + 1) / system.mesh.dim) / factorial(degree + 1)
    return Accuracy(error, float(np.clip(smooth / 10, TIGHTEST, LOOSEST)))


def solve_trace(
    system: TraceSystem, solver: str, progress: Progress, accuracy: Accuracy
) -> TraceSolution:
    """With "auto", iterate where that looks quicker, for as long as it still does."""
    if system.numbering.n_free == 0:
        return TraceSolution(system.prescribed, "direct")
    with workers() as pool:
        if solver == "iterative":
            return _iterate(system, accuracy, inf, progress, pool)
        plan = plan_direct(system)
        if solver == "auto":
            has_bulk = any(cells.bulk is not None for cells in system.cells)
            per_digit = _ITERATIONS_PER_DIGIT_WITH_BULK if has_bulk else _ITERATIONS_PER_DIGIT
            usual = _SET_UP_ITERATIONS + per_digit * (_TRIAL_DIGITS - log(accuracy.residual, 10))
            break_even = plan.cost.seconds / _iteration_seconds(system)
            if plan.cost.bytes > 0.8 * available_bytes():
                return _iterate(system, accuracy, inf, progress, pool)
            if break_even > usual and plan.cost.seconds > _ALWAYS_DIRECT_SECONDS:
                try:
                    return _iterate(system, accuracy, break_even, progress, pool)
                except SolverError as error:
                    progress.update(f"{error}: changing to the direct solver")
        return _judged(system, *solve_direct(system, plan, progress, pool), "direct")


def _iterate(
    system: TraceSystem, accuracy: Accuracy, patience: float, progress: Progress, pool: Workers
) -> TraceSolution:
    """Gives up once more than `patience` iterations seem to remain."""
    monitor = Monitor(patience, progress)
    try:
        free, errors = solve_iteratively(system, accuracy, monitor, pool)
    except np.linalg.LinAlgError:  # in the factor of a face or of the coarse problem
        raise RoundOffError(system) from None
    return _judged(system, free, errors, monitor.method, monitor.count)


def _judged(
    system: TraceSystem, free: Floats, errors: Floats, solver: str, iterations: int = 0
) -> TraceSolution:
    error = LinearError(*errors.tolist())
    note = note_of_round_off(system, error)
    return TraceSolution(system.prescribed + free, solver, iterations, error, note)


def _iteration_seconds(system: TraceSystem) -> float:
    """By the same rough speeds as `FactorCost.seconds`."""
    stored = sum(len(cells.rows) * cells.size**2 for cells in system.cells)
    products = sum(cells.batch.cells.size * cells.size**2 for cells in system.cells)
    # Pressures make the coarse level several times dearer.
    coarse = sum((0.1 if c.bulk is None else 0.4) * c.batch.cells.size for c in system.cells)
    vectors = 1.2e-8 * system.numbering.total
    return 3e-4 + 4e-10 * stored + products / 25e9 + vectors + 1e-6 * coarse
