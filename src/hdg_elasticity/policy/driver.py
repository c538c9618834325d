"""`solve`: one discretisation or, to a tolerance, several; and then the checks of the result."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.notes import Note, gathering_notes, pass_on
from hdg_elasticity.base.values import positive_number, whole_number
from hdg_elasticity.local.degrees import checked_degrees
from hdg_elasticity.local.spaces import MAX_DEGREE
from hdg_elasticity.local.stabilisation import Tau
from hdg_elasticity.policy.second_solve import SecondSolver, SolveAgain, doubts
from hdg_elasticity.policy.tolerance import DEFAULT_MAX_DEGREE, adapt
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.discretisation import Discretisation
from hdg_elasticity.solving.posed import Posed, pose
from hdg_elasticity.solving.scheme import Scheme
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.trace.round_off import ROUND_OFF
from hdg_elasticity.trace.solver_choice import LARGEST_ERROR
from hdg_elasticity.trust.facets import faceted_symmetry
from hdg_elasticity.trust.loads import no_load, unresolved_loads


def solve(
    problem: Problem,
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
) -> Solution:
    """Solve with polynomials of degree k = `degree`: one number, or one for each cell.

    tau: the stabilisation, by default 3 E / ℓ with ℓ the longest side of the bounding box. A
        number, an expression such as "3/h", {"normal": …, "tangential": …}, "christoffel", or a
        function of `Sides`.
    method: "voigt" (the paper's) or "hdg-plus".
    space: for voigt, "nodal" (Q_k on a hexahedron, say) or "complete" (P_k on every cell).
    postprocess: which u* the solution reports: "moment", "curl", "trace" or "boundary".
    solver: "auto", "direct" or "iterative".
    progress: whether a long solve reports on standard error.
    tolerance: raise the degree of each cell, up to `max_degree` (by default 10), until the root
        mean square of u* − u on it is below this share of that of u on the body.
    """
    scheme, clock = Scheme(method, space, tau, postprocess), Progress(progress)
    posed, solution = _solved(
        problem, degree, scheme, solver, clock, LARGEST_ERROR, tolerance, max_degree
    )
    return checked(posed, solution, clock)


def solve_to_round_off(
    problem: Problem,
    degree: ArrayLike = 2,
    *,
    solver: str = "auto",
    progress: bool = True,
    tolerance: float | None = None,
    max_degree: int | None = None,
    **scheme: Any,
) -> Solution:
    """As `solve`, for measuring errors: the linear solver adds none, and no check is needed."""
    clock = Progress(progress)
    return _solved(problem, degree, Scheme(**scheme), solver, clock, 0, tolerance, max_degree)[1]


def checked(
    posed: Posed, solution: Solution, clock: Progress, again: SolveAgain | None = None
) -> Solution:
    """With the notes of a result that may be wrong. A fault also takes back `converged`."""
    fields = solution.fields
    has_round_off = any(own.code == ROUND_OFF for own in solution.notes)
    faults = list(unresolved_loads(fields))
    if not (has_round_off or faults) and solution.converged is not False:
        faults += doubts(solution, again or SecondSolver(posed).of(), clock)
    solution = _noted(solution, [*faults, *faceted_symmetry(fields.model), *no_load(fields)])
    return replace(solution, converged=False) if faults and solution.converged else solution


def _solved(
    problem: Problem,
    degree: ArrayLike,
    scheme: Scheme,
    solver: str,
    clock: Progress,
    error: float,
    tolerance: float | None,
    max_degree: int | None,
) -> tuple[Posed, Solution]:
    """error: the most that the linear solver may leave."""
    degrees = checked_degrees(degree, problem.mesh.n_cells, scheme.method)
    if tolerance is not None:
        tolerance, start = positive_number(tolerance, "tolerance"), int(degrees.max())
        error = min(error, tolerance / 1e3)
        max_degree = max(DEFAULT_MAX_DEGREE, start) if max_degree is None else max_degree
        max_degree = whole_number(max_degree, "max_degree", max(start, 1), MAX_DEGREE)
        degrees = np.maximum(degrees, np.minimum(problem.mesh.cell_orders, max_degree))
    with clock.stage("geometry"):
        posed = pose(problem, degrees)

    def solve_at(degrees: Ints) -> Solution:
        return Discretisation(posed, degrees, scheme, solver, clock, n_loads=1).solve(error=error)

    if tolerance is None or max_degree is None:
        idle = Note("idle-setting", "max_degree does nothing without a tolerance")
        return posed, _noted(solve_at(degrees), [] if max_degree is None else [idle])
    with gathering_notes():  # only those of the last round count
        solution = adapt(solve_at, degrees, tolerance, max_degree, clock.visible)
    pass_on(own for own in solution.notes if own not in posed.notes)
    if any(own.code == ROUND_OFF for own in solution.notes):
        solution = replace(solution, converged=False)
    return posed, solution


def _noted(solution: Solution, notes: list[Note]) -> Solution:
    pass_on(notes)
    return replace(solution, notes=[*solution.notes, *notes])
