"""Raise the degrees cell by cell until ‖u* − u‖ meets a tolerance (docs/adaptivity.md)."""

import sys
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import SolverError, TooLargeError
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.reference.rules import Rule, off_apex
from hdg_elasticity.solving.solution import Solution

DEFAULT_MAX_DEGREE = 10
# A degree is never lowered again, so predictions lean towards short steps.
_LONGEST_STEP = 3
_LEAST_GAIN = 1.5  # in the logarithm of the error, for each degree


def adapt(
    solve_at: Callable[[Ints], Solution],
    degrees: Ints,
    tolerance: float,
    max_degree: int,
    progress: bool,
) -> Solution:
    solution, solves, obstacle = solve_at(degrees), 1, f"max_degree is {max_degree}"
    while True:
        estimates, degrees = solution.relative_estimates, solution.degrees
        if progress:
            print(f"round {solves}: {_summary(solution, tolerance)}", file=sys.stderr, flush=True)
        wanted, better = degrees + predicted_steps(estimates, degrees, tolerance), None
        while better is None:
            raised = np.clip(max_degree, degrees, wanted)
            if (raised == degrees).all():
                break
            try:
                better = solve_at(raised)
            except (TooLargeError, MemoryError):
                max_degree = int(raised[raised > degrees].max()) - 1
                obstacle = "higher degrees do not fit in the memory at hand"
            except SolverError as error:
                max_degree, obstacle = 0, f"at higher degrees {error}"
        if better is None:
            break
        solution, solves = better, solves + 1

    converged = bool((estimates <= tolerance).all())
    if not converged:
        warnings.warn(_advice(solution, tolerance, obstacle), stacklevel=4)
    return replace(solution, converged=converged, solves=solves)


def predicted_steps(estimates: Floats, degrees: Ints, tolerance: float) -> Ints:
    """A smooth u has a relative error of about ρ^(k+1) on a cell, and the estimate gives ρ."""
    is_unmet = estimates > tolerance
    estimates = np.where(is_unmet, estimates, tolerance)
    gain = np.maximum(-np.log(estimates) / (degrees + 1), _LEAST_GAIN)
    steps = np.log(estimates / tolerance) / gain
    # At degree 1 a cell's error comes largely from its neighbours, so expect more of a step.
    steps = np.where(degrees == 1, np.floor(steps), np.ceil(steps))
    return (np.clip(steps, 1, _LONGEST_STEP) * is_unmet).astype(np.int64)


def adaptivity_report(solution: Solution) -> dict[str, Any]:
    """What the commands add to their reports if a tolerance was given."""
    keys = ("converged", "degree_min", "degree_max", "solves")
    return {} if solution.converged is None else {key: getattr(solution, key) for key in keys}


def _summary(solution: Solution, tolerance: float) -> str:
    estimates = solution.relative_estimates
    return (
        f"degrees {solution.degree_min} to {solution.degree_max}, "
        f"{solution.trace_dofs:,} unknowns, largest estimate {estimates.max():.1e}, "
        f"{np.sum(estimates > tolerance):,} of {len(estimates):,} cells above {tolerance:g}"
    )


def _advice(solution: Solution, tolerance: float, obstacle: str) -> str:
    estimates = solution.relative_estimates
    worst = int(estimates.argmax())
    advice = (
        f"refine the mesh near {place(_worst_corner(solution._fields, worst))}, where it is largest"
        if estimates[worst] > 1e-12
        else "that is round-off, so raise the tolerance"
    )
    return (
        f"the tolerance {tolerance:g} is not met on {np.sum(estimates > tolerance):,} cell(s), "
        f"as {obstacle}. The estimate reaches {estimates[worst]:.1e}: {advice}"
    )


def _worst_corner(fields: DiscreteFields, cell: int) -> Floats:
    """Where u* and u differ most: a singularity lies at a corner of its cells."""
    home = next(solved for solved in fields.batches if cell in solved.batch.cells)
    solved = home.take(*np.nonzero(home.batch.cells == cell))
    shapes = solved.batch.shapes
    points = shapes.at(Rule(off_apex(shapes.cell, shapes.cell.vertices)[None]))
    gaps = np.linalg.norm(solved.u_star(points, fields.postprocess) - solved.u(points), axis=2)
    block = next(block for block in fields.model.mesh.blocks if cell in block.indices)
    return fields.model.mesh.points[block.corners[block.indices == cell][0, gaps.argmax()]]
