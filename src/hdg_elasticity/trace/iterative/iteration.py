"""Solve the trace system by a Krylov method, until the displacement and the stress have settled.

A small residual does not say so. The bending of a thin wall holds little of the energy, and may
not begin to converge before all else has. So a first solve, for random forces, measures how much
error a residual can hide on this body: its `gain`.

That bound supposes the whole residual to lie in the worst place, and is some thousand times too
high. On request it gives way to an estimate. With λ the least eigenvalue, which the random forces
also show, the error's energy is at most (residual)² / λ. The last correction says how much stress
and displacement go with that much energy.

Where their products dominate, the iteration reads the matrices in single precision. Each round
gains a few digits and starts from the true residual, so the result is that of double precision.
If the true residual falls much less than the iteration believed, double precision takes over.
"""

from copy import copy
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.runtime.threads import ALONE
from hdg_elasticity.trace.deformation import Deformations
from hdg_elasticity.trace.iterative.correction import Corrector
from hdg_elasticity.trace.iterative.face_scaling import FaceScaling, scale_faces
from hdg_elasticity.trace.iterative.krylov import Run
from hdg_elasticity.trace.iterative.monitor import Monitor
from hdg_elasticity.trace.iterative.two_level import TwoLevels
from hdg_elasticity.trace.refinement import refine
from hdg_elasticity.trace.round_off import RoundOffError
from hdg_elasticity.trace.system import TraceLoad

# Entries of the cell matrices; a shared one counts a tenth for each use.
SINGLE_FROM, _THREADS_FROM = 2_000_000, 5_000_000
_RANDOM_RESIDUAL = 0.3  # a third of what the random forces put on each single mode
_REDUCTION_PER_ROUND = 1e-3
_MAX_DRIFT = 3.0
_UNLIKE = 3.0  # how much more the error may be concentrated than the last correction


@dataclass(frozen=True)
class Accuracy:
    """The iteration goes on until it has both."""

    error: float  # of the displacement and the stress, over their largest values
    residual: float  # over that of a trace of zero
    is_estimated: bool = False  # whether an estimate of the error will do, in place of its bound


@dataclass(frozen=True)
class Gain:
    sizes: Floats  # the most displacement and stress that a residual of norm 1 can cause
    softest: float  # λ

    def times(self, factor: float) -> "Gain":
        return Gain(factor * self.sizes, self.softest / factor)

    def estimated(self, run: Run, deformations: Deformations) -> Floats:
        """Like `sizes`, for an error that resembles the last correction of this run."""
        late, softest = run.late or run, min(self.softest, run.softest)
        response = deformations.response(late.x)
        if not (energy := response.forces @ late.x) > 0 < softest:
            return self.sizes
        # For its energy, the softest mode moves further than the correction does, by `further`.
        further = max(late.norm / np.sqrt(energy * softest), 1)
        sizes = _UNLIKE * response.size * [further, 1] / np.sqrt(energy * softest)
        return np.minimum(self.sizes, sizes)


class IterativeSolver:
    """Keeps its preconditioner and the gain, which no load enters."""

    def __init__(self, deformations: Deformations, gain: Gain | None = None) -> None:
        system = deformations.system
        entries = sum(max(len(c.rows), c.batch.cells.size / 10) * c.size**2 for c in system.cells)
        if entries + 5 * system.numbering.n_free < _THREADS_FROM:
            deformations = copy(deformations)
            deformations.pool = ALONE  # threads would only queue for the interpreter
        self.deformations, self.scaling = deformations, scale_faces(system, deformations.pool)
        is_single = entries > SINGLE_FROM and _fits_single_precision(self.scaling)
        self._precision: type = np.float32 if is_single else np.float64
        self._levels: TwoLevels | None = None
        self.gain = gain

    def solve(
        self, load: TraceLoad, accuracy: Accuracy, monitor: Monitor, start: Floats | None
    ) -> tuple[Floats, Floats]:
        """The free part of the trace, and the relative errors of the displacement and stress."""
        deformations, system = self.deformations, self.deformations.system
        while True:
            levels = self._levels or TwoLevels(self.scaling, self._precision, deformations.pool)
            self._levels, corrector = levels, Corrector(levels, monitor)
            gain = self.gain = _gain(corrector, deformations) if self.gain is None else self.gain
            if gain is not None:
                free, error, goal = _iterate(corrector, deformations, gain, load, accuracy, start)
                if error is not None:
                    return free, error
            if not corrector.is_rounded:
                break
            self._precision, self._levels, self.gain = np.float64, None, None
        if gain is None or not np.isfinite(free).all():
            raise RoundOffError(system)

        # The true residual is all round-off, and its bound too coarse: measure the corrections.
        def solve(residual: Floats) -> Floats:
            forces = self.scaling.scaled_forces(residual, deformations.pool)
            norm = corrector.norm(forces)
            monitor.begin(norm, min(goal, _REDUCTION_PER_ROUND**2 * norm))
            run = corrector.solve(forces, monitor.goal)
            if not run.norm <= monitor.goal:
                raise RoundOffError(system)
            return run.x

        return free, refine(deformations, load, solve, free, accuracy.error / 10) + accuracy.error


def _gain(corrector: Corrector, deformations: Deformations) -> Gain | None:
    """None on a breakdown.

    Random forces load every mode of the preconditioned matrix by about 1 or more. Their residual
    cannot fall below that while any mode is left out, and their solution holds all modes at once.
    """
    rng, levels = np.random.default_rng(0), corrector.levels
    forces = rng.standard_normal(levels.n)
    if levels.bulk:  # changes of volume are far stiffer than the scaled unknowns know
        forces += levels.bulk.prolong(rng.standard_normal(levels.bulk.size), levels.pool)
    corrector.monitor.begin(corrector.norm(forces), _RANDOM_RESIDUAL, is_trial=True)
    run = corrector.solve(forces, _RANDOM_RESIDUAL)
    is_solved = run.norm <= _RANDOM_RESIDUAL
    return Gain(deformations.response(run.x).size, run.softest) if is_solved else None


def _iterate(
    corrector: Corrector,
    deformations: Deformations,
    gain: Gain,
    load: TraceLoad,
    accuracy: Accuracy,
    start: Floats | None,
) -> tuple[Floats, Floats | None, float]:
    """The trace, its error unless round-off stopped the rounds early, and the residual's goal."""
    scaling, monitor, pool = corrector.levels.scaling, corrector.monitor, deformations.pool
    free, direction = np.zeros_like(load.right_side), None
    forces = scaling.scaled_forces(load.right_side, pool)
    norm = first = corrector.norm(forces)
    goal = accuracy.residual * first
    if start is not None and first:
        # Its best multiple, so that one of another load does no harm.
        own = deformations.response(start).forces
        free = start * (load.right_side @ start / (own @ start or 1.0))
        residual, size = deformations.residual(load, free)
        forces = scaling.scaled_forces(residual, pool)
        norm, goal = corrector.norm(forces), min(goal, accuracy.error * min(size / gain.sizes))
    initial = norm
    monitor.begin(norm, goal)
    while True:
        # The first round finds the size of the solution, which the goal depends on.
        is_short = corrector.is_rounded or norm == initial
        round_goal = max(goal / 1.5, _REDUCTION_PER_ROUND * norm * is_short)
        run = corrector.solve(forces, round_goal, direction)
        free += run.x
        residual, size = deformations.residual(load, free)
        forces, direction = scaling.scaled_forces(residual, pool), run.direction
        previous, norm = norm, corrector.norm(forces)
        sizes = gain.estimated(run, deformations) if accuracy.is_estimated else gain.sizes
        error = norm * sizes / size
        goal = monitor.goal = min(accuracy.residual * first, accuracy.error * min(size / sizes))
        if norm <= goal:
            return free, error, goal
        if not norm < min(_MAX_DRIFT * round_goal, previous):  # round-off may lie just above it
            slack = 100 if corrector.is_rounded else np.inf  # more digits would be round-off
            is_enough = error.max() <= accuracy.error and norm <= slack * goal
            return free, error if is_enough else None, goal


def _fits_single_precision(scaling: FaceScaling) -> bool:
    scales = np.concatenate([own[:-1, 0, 0] for own in scaling.factors.values()])
    return bool(np.abs(np.log10(scales)).max() < 12)
