"""Solve the trace system by a Krylov method, as a stream of residuals.

Where their products dominate, the iteration reads the matrices in single precision.
Every few digits its residual is replaced by the true one, so the result is that of double
precision. If the two differ much, the problem is too ill-conditioned for that, and double
precision takes over.
"""

from collections.abc import Callable, Iterator
from math import ceil, isfinite, log10

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.runtime.threads import ALONE, Workers
from hdg_elasticity.trace.iterative.face_scaling import scale_faces
from hdg_elasticity.trace.iterative.krylov import conjugate_gradients, minres
from hdg_elasticity.trace.iterative.saddle_point import saddle_point
from hdg_elasticity.trace.iterative.two_level import TwoLevels
from hdg_elasticity.trace.system import TraceSystem

# Entries of the cell matrices; a shared one counts a tenth for each use.
SINGLE_FROM, _THREADS_FROM = 2_000_000, 5_000_000
_DIGITS_PER_CHECK, _ITERATIONS_PER_CHECK = 3, 400
_MAX_DRIFT = 3.0


class Iteration:
    """`residuals()` yields the preconditioned residual over its first value, once an iteration."""

    def __init__(self, system: TraceSystem, pool: Workers) -> None:
        self._entries = sum(
            max(len(c.rows), c.batch.cells.size / 10) * c.size**2 for c in system.cells
        )
        if self._entries + 5 * system.numbering.n_free < _THREADS_FROM:
            pool = ALONE  # threads would only queue for the interpreter
        self.system, self.pool, self.scaling = system, pool, scale_faces(system, pool)
        self.method, self.first = "cg", 0.0
        # Single precision has a short range, so the iteration sees forces of about 1.
        self.unit = float(np.abs(self.scaling.scaled_forces(system.right_side, pool)).max())
        self._settled = np.zeros(system.numbering.total)
        self._pending: Callable[[], Floats | float] = lambda: 0.0

    def solution(self) -> Floats:
        return self._settled + self.unit * self._pending()

    def residuals(self, tolerance: float) -> Iterator[float]:
        """`tolerance` only spaces the checks; the caller stops."""
        if self.unit == 0:
            yield 0.0
        for precision in (np.float32, np.float64)[not self._suits_single_precision() :]:
            for residual in self._iterate(TwoLevels(self.scaling, precision, self.pool), tolerance):
                self.first = self.first or residual
                yield residual / self.first
            reached, self._pending = self.solution(), lambda: 0.0
            self._settled = reached if np.isfinite(reached).all() else self._settled

    def _iterate(self, levels: TwoLevels, tolerance: float) -> Iterator[float]:
        n, forces = levels.n, self._true_residual()
        if levels.bulk and levels.needs_saddle_point:
            self.method, forces = "minres", np.pad(forces, (0, levels.coarse.n_pressures))
            x = np.zeros_like(forces)
            self._pending = lambda: self.scaling.trace(x[:n], self.pool)
            yield from minres(*saddle_point(levels, levels.bulk), forces, x)
            return

        forces = levels.paired(forces)
        x, is_rounded = np.zeros(len(forces)), levels.precision is np.float32
        self._pending = lambda: levels.trace(x)
        steps = conjugate_gradients(levels.multiply, levels.precondition, forces, x)
        reduction = tolerance ** (1 / ceil(-log10(tolerance) / _DIGITS_PER_CHECK))
        due, last_check = 0.0, 0
        for iteration, residual in enumerate(steps):
            due = due or reduction * residual / 1.5  # so that none falls just before the end
            if residual < due or iteration - last_check >= _ITERATIONS_PER_CHECK:
                # With pressures, the first steps cancel forces of the size of λ.
                if is_rounded or (levels.bulk and not last_check):
                    self._settled, x[:] = self.solution(), 0
                    forces[:n] = self._true_residual()
                forces[n:] = levels.transfer.restrict(forces[:n], self.pool)
                believed, residual = residual, steps.send(True)
                if is_rounded and not residual < _MAX_DRIFT * believed:
                    return
                due, last_check = due * reduction if believed < due else due, iteration
            if not isfinite(residual):
                return
            yield residual

    def _true_residual(self) -> Floats:
        system, free = self.system, self._settled
        residual = system.residual(free, self.pool) if free.any() else system.right_side
        return self.scaling.scaled_forces(residual, self.pool) / self.unit

    def _suits_single_precision(self) -> bool:
        scales = np.concatenate([own[:-1, 0] for own in self.scaling.triangles.values()])
        return self._entries > SINGLE_FROM and bool(np.abs(np.log10(scales)).max() < 12)
