"""Choose between the direct and the iterative solver, and run it."""

from dataclasses import dataclass
from math import factorial, inf, log

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import SolverError
from hdg_elasticity.runtime.memory import available_bytes
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.runtime.threads import Workers, workers
from hdg_elasticity.trace.balance import balanced
from hdg_elasticity.trace.direct.plan import plan_direct, solve_direct
from hdg_elasticity.trace.iterative.iteration import solve_iteratively
from hdg_elasticity.trace.iterative.monitor import Monitor
from hdg_elasticity.trace.system import TraceSystem

SOLVERS = ("auto", "direct", "iterative")
# On the preconditioned residual, over its first value. It follows the error in energy.
TIGHTEST, LOOSEST = 1e-12, 1e-6
LOOSE_FROM = 50_000  # unknowns; below, all digits cost too little to save on
_ITERATIONS_PER_DIGIT, _ITERATIONS_PER_DIGIT_WITH_BULK, _SET_UP_ITERATIONS = 10, 22, 20
_ALWAYS_DIRECT_SECONDS = 0.1


@dataclass(frozen=True)
class TraceSolution:
    trace: Floats  # prescribed values included
    solver: str
    iterations: int = 0


def tolerance_for(system: TraceSystem, degree: int, accuracy: float) -> float:
    """`accuracy`, or a tenth of a very smooth solution's stress error, (h/ℓ)^(k+1) / (k+1)!"""
    if system.numbering.n_free < LOOSE_FROM:
        return TIGHTEST
    error = system.mesh.n_cells ** (-(degree + 1) / system.mesh.dim) / factorial(degree + 1)
    return float(np.clip(min(accuracy, error / 10), TIGHTEST, LOOSEST))


def solve_trace(
    system: TraceSystem, solver: str, progress: Progress, tolerance: float = TIGHTEST
) -> TraceSolution:
    """With "auto", iterate where that looks quicker, for as long as it still does."""
    numbering = system.numbering
    if numbering.n_free == 0:
        return TraceSolution(system.prescribed, "direct")
    with workers() as pool:
        if solver == "iterative":
            return _iterate(system, tolerance, inf, progress, pool)
        plan = plan_direct(system)
        if solver == "auto":
            has_bulk = any(cells.bulk is not None for cells in system.cells)
            per_digit = _ITERATIONS_PER_DIGIT_WITH_BULK if has_bulk else _ITERATIONS_PER_DIGIT
            usual = _SET_UP_ITERATIONS - per_digit * log(tolerance, 10)
            break_even = plan.cost.seconds / _iteration_seconds(system)
            if plan.cost.bytes > 0.8 * available_bytes():
                return _iterate(system, tolerance, inf, progress, pool)
            if break_even > usual and plan.cost.seconds > _ALWAYS_DIRECT_SECONDS:
                try:
                    return _iterate(system, tolerance, break_even, progress, pool)
                except SolverError as error:
                    progress.update(f"{error}; changing to the direct solver")
        free = solve_direct(system, plan, progress, pool)
    return TraceSolution(system.prescribed + free, "direct")


def _iterate(
    system: TraceSystem, tolerance: float, patience: float, progress: Progress, pool: Workers
) -> TraceSolution:
    """Gives up once more than `patience` iterations seem to remain."""
    monitor = Monitor(patience, progress)
    free = balanced(system, solve_iteratively(system, tolerance, monitor, pool))
    return TraceSolution(system.prescribed + free, monitor.method, monitor.count)


def _iteration_seconds(system: TraceSystem) -> float:
    """By the same rough speeds as `FactorCost.seconds`."""
    stored = sum(len(cells.rows) * cells.size**2 for cells in system.cells)
    products = sum(cells.batch.cells.size * cells.size**2 for cells in system.cells)
    # Pressures make the coarse level several times dearer.
    coarse = sum((0.1 if c.bulk is None else 0.4) * c.batch.cells.size for c in system.cells)
    vectors = 1.2e-8 * system.numbering.total
    return 3e-4 + 4e-10 * stored + products / 25e9 + vectors + 1e-6 * coarse
