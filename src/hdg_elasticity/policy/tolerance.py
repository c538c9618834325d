"""Raise the degrees cell by cell until the error meets a tolerance (docs/trust.md).

‖u* − u‖ says where to raise them. It is local, and blind to locking and to the error that a
singularity spreads, so a solution is accepted only once the next degree agrees with it.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import SolverError, TooLargeError
from hdg_elasticity.base.notes import Note
from hdg_elasticity.local.spaces import MAX_DEGREE
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.policy.comparison import sampled
from hdg_elasticity.solving.solution import Solution

DEFAULT_MAX_DEGREE = 10
# A degree is never lowered again, so predictions lean towards short steps.
_LONGEST_STEP = 3
_LEAST_GAIN = 1.5  # in the logarithm of the error, for each degree
_ROUND_OFF = 1e-12
_NO_ROOM = "higher degrees do not fit in the memory at hand"


def adapt(
    solve_at: Callable[[Ints], Solution],
    degrees: Ints,
    tolerance: float,
    max_degree: int,
    progress: bool,
) -> Solution:
    def say(line: str) -> None:
        if progress:
            print(line, file=sys.stderr, flush=True)

    solution, solves, obstacle = solve_at(degrees), 1, f"max_degree is {max_degree}"
    say(f"round 1: {_summary(solution, tolerance)}")
    errors = None  # of `solution`, by cell, once the next degree has been compared with it
    while True:
        estimates, degrees = solution.relative_estimates, solution.degrees
        is_check = bool((estimates <= tolerance).all())
        if is_check:  # which may pass max_degree, as it is then not returned
            wanted = degrees + np.where(degrees < MAX_DEGREE, 1, -1)
        else:
            steps = predicted_steps(estimates, degrees, tolerance)
            wanted = np.clip(max_degree, degrees, degrees + steps)
        if (wanted == degrees).all():
            break
        try:
            better = solve_at(wanted)
        except (TooLargeError, MemoryError):
            max_degree, obstacle = int(wanted[wanted != degrees].max()) - 1, _NO_ROOM
            if is_check:
                break
            continue
        except SolverError as error:
            obstacle = f"at higher degrees {error}"
            break
        if is_check:
            errors = _errors(solution, better)
            say(f"the next degree shows an error of about {errors.max():.1e}")
            if (errors <= tolerance).all():
                return replace(solution, converged=True, solves=solves)
            if solution.degree_max >= max_degree:
                break
        solution, solves, errors = better, solves + 1, None
        say(f"round {solves}: {_summary(solution, tolerance)}")

    unmet = Note("tolerance-not-met", _advice(solution, errors, tolerance, obstacle))
    return replace(solution, converged=False, solves=solves, notes=[*solution.notes, unmet])


def _errors(solution: Solution, better: Solution) -> Floats:
    """(cells,), in the measure of the tolerance: the change, and all that will follow it.

    If each degree leaves a share ρ of the error, that is the change over 1 − ρ. Near a singularity
    the error falls about as the square root of the local estimate does.
    """
    measures = solution.fields.measures
    changes = measures.relative(sampled(solution.fields).cell_norms(sampled(better.fields)))
    share = np.sqrt(better.relative_error_estimate / max(measures.relative_estimate, _ROUND_OFF))
    return changes / (1 - min(share, _slowest_share(solution.degree_max)))


def _slowest_share(degree: int) -> float:
    """As where a support ends on a straight edge: the error falls like 1/k or faster."""
    return (degree + 1) / (degree + 2)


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


def _advice(solution: Solution, errors: Floats | None, tolerance: float, obstacle: str) -> str:
    estimates = solution.relative_estimates
    worst = int(estimates.argmax())
    advice = f"refine the mesh near {place(solution.fields.worst_corner(worst))}"
    if estimates[worst] <= _ROUND_OFF:
        advice = "that is round-off, so raise the tolerance"
    if errors is not None:
        return (
            f"the tolerance {tolerance:g} is not met, as {obstacle}. A solve with the next degree "
            f"shows an error of about {errors.max():.1e}: {advice}"
        )
    if estimates[worst] <= tolerance:
        return f"the tolerance {tolerance:g} cannot be confirmed by a further solve, as {obstacle}"
    return (
        f"the tolerance {tolerance:g} is not met on {np.sum(estimates > tolerance):,} cell(s), "
        f"as {obstacle}. The estimate reaches {estimates[worst]:.1e}: {advice}"
    )
