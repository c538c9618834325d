"""Solve the trace system by a Krylov method with a two-level preconditioner."""

from collections.abc import Callable
from functools import partial

import numpy as np

from hdg_elasticity.arrays import Floats
from hdg_elasticity.exceptions import SolverError
from hdg_elasticity.runtime.threads import Workers, workers
from hdg_elasticity.trace.coarse import coarse_correction
from hdg_elasticity.trace.krylov import Operator, conjugate_gradients, minres
from hdg_elasticity.trace.operator import TraceOperator
from hdg_elasticity.trace.smoother import face_blocks
from hdg_elasticity.trace.system import TraceSystem

TOLERANCE = 1e-12  # on the preconditioned residual, relative to its first value


def solve_iteratively(
    system: TraceSystem, max_iterations: int, report: Callable[[str], None]
) -> tuple[Floats, str, int]:
    """The solution, the name of the Krylov method, and its iterations."""
    with workers() as pool:
        operator = TraceOperator(system, pool)
        total = system.numbering.total
        name, krylov = ("minres", minres) if operator.size > total else ("cg", conjugate_gradients)
        right_side, x = np.zeros(operator.size), np.zeros(operator.size)
        right_side[:total] = system.right_side
        precondition = _preconditioner(system, operator.pressure_scales, pool)

        first, reduction, iteration = 0.0, 1.0, 0
        for iteration, residual in enumerate(krylov(operator, precondition, right_side, x)):
            first = first or residual
            if residual <= TOLERANCE * first:
                return x[:total], name, iteration
            reduction = residual / first
            if iteration >= max_iterations or not np.isfinite(residual):
                break
            report(f"{name} iteration {iteration}: residual {reduction:.1e} of {TOLERANCE:.0e}")
    raise SolverError(
        f"the iterative solver did not converge: after {iteration} iterations the relative "
        f"residual is {reduction:.1e}, not {TOLERANCE:.0e}"
    )


def _preconditioner(system: TraceSystem, pressure_scales: Floats, pool: Workers) -> Operator:
    """Face-block Jacobi plus the coarse correction; a diagonal for the pressures."""
    numbering = system.numbering
    blocks, coarse = face_blocks(system, pool), coarse_correction(system, pool)

    def precondition(residual: Floats) -> Floats:
        result = np.empty_like(residual)
        trace, smoothed = residual[: numbering.total], result[: numbering.total]
        as_rows = trace.reshape(-1, numbering.width), smoothed.reshape(-1, numbering.width)
        tasks: list[Callable[[], Floats | None]] = [partial(b.apply, *as_rows) for b in blocks]
        if coarse:
            tasks.insert(0, partial(coarse, trace))
        correction = pool.map(lambda task: task(), tasks)[0]
        smoothed[numbering.n_free :] = 0
        if correction is not None:
            smoothed += correction
        result[numbering.total :] = residual[numbering.total :] / pressure_scales
        return result

    return precondition
