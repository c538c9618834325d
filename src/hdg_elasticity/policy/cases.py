"""`solve_cases`: several loads on one discretisation, each checked as `solve` checks its own."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import gathering_notes, pass_on
from hdg_elasticity.local.degrees import checked_degrees
from hdg_elasticity.local.stabilisation import Tau
from hdg_elasticity.policy.driver import checked, solve
from hdg_elasticity.policy.second_solve import SecondSolver
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.discretisation import Discretisation
from hdg_elasticity.solving.posed import pose
from hdg_elasticity.solving.scheme import Scheme
from hdg_elasticity.solving.solution import Solution


def solve_cases(
    problems: Mapping[str, Problem],
    degree: ArrayLike = 2,
    *,
    tau: Tau = None,
    method: str = "voigt",
    postprocess: str = "trace",
    solver: str = "auto",
    progress: bool = True,
    tolerance: float | None = None,
    max_degree: int | None = None,
    space: str = "nodal",
) -> dict[str, Solution]:
    """As `solve`, for named problems that differ only in their loads and prescribed values.

    They share one factorisation, unless a `tolerance` gives each its own degrees.
    """
    given = list(problems.values()) if isinstance(problems, Mapping) else []
    if not given or not all(isinstance(problem, Problem) for problem in given):
        raise InputError(f"the cases must map names to Problems, and not be {problems!r:.80}")
    scheme, clock, solutions = Scheme(method, space, tau, postprocess), Progress(progress), {}
    if tolerance is not None or max_degree is not None:
        options: dict[str, Any] = {"tolerance": tolerance, "max_degree": max_degree}
        options |= vars(scheme) | {"solver": solver, "progress": progress}
        for name, problem in problems.items():
            with naming(name):
                solutions[name] = solve(problem, degree, **options)
        return solutions

    degrees = checked_degrees(degree, given[0].mesh.n_cells, scheme.method)
    with clock.stage("geometry"):
        posed = pose(given[0], degrees)
    others = {name: None if own is given[0] else own for name, own in problems.items()}
    with naming(next(iter(problems)), notes=False):
        discrete = Discretisation(posed, degrees, scheme, solver, clock, n_loads=len(given))
    for name, other in others.items():
        with naming(name):
            solutions[name] = discrete.solve(other)
    del discrete  # a second solve may need its memory
    again = SecondSolver(posed, len(given))
    for name, other in others.items():
        with naming(name):
            solutions[name] = checked(posed, solutions[name], clock, again.of(other))
    return solutions


@contextmanager
def naming(case: str, notes: bool = True) -> Iterator[None]:
    """Errors within, and notes, say which case they are of."""
    try:
        with gathering_notes() as made:
            yield
    except InputError as error:
        raise type(error)(f"the case '{case}': {error}") from None
    pass_on(replace(own, text=f"the case '{case}': {own.text}") if notes else own for own in made)


def safety_factor(solution: Solution) -> float | None:
    """The least yield stress over `max_von_mises`, among the stressed materials that have one."""
    model, peaks = solution.fields.model, solution.material_peaks
    factors = [
        float(limit / peaks[name][0])
        for name, limit in zip(model.material_names, model.yields, strict=True)
        if name in peaks and peaks[name][0] > 0 and not np.isnan(limit)
    ]
    return min(factors, default=None)


def worst_case(solutions: Mapping[str, Solution]) -> str:
    """By the safety factor, or without any by the stress."""
    return min(
        solutions,
        key=lambda name: (safety_factor(solutions[name]) or np.inf, -solutions[name].max_von_mises),
    )
