"""The solve, from a problem to its solution."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import SolverError
from hdg_elasticity.base.values import whole_number
from hdg_elasticity.local.batches import make_batches
from hdg_elasticity.local.degrees import checked_degrees
from hdg_elasticity.local.footprint import batches_bytes, require_room
from hdg_elasticity.local.spaces import MAX_DEGREE
from hdg_elasticity.local.usable_mesh import usable_mesh
from hdg_elasticity.mesh.checking.fidelity import note_coarse_geometry
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.problem.model import Model, resolve
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.problem.supports import check_supports
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.solving.adaptivity import DEFAULT_MAX_DEGREE, adapt
from hdg_elasticity.solving.options import Options
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.solving.stages import solve_batches
from hdg_elasticity.trust.facets import faceted_symmetry
from hdg_elasticity.trust.holding import loaded_pins, rough_balance
from hdg_elasticity.trust.loads import no_load, unresolved_loads
from hdg_elasticity.trust.second_solve import Better, doubts


def solve(
    problem: Problem,
    degree: ArrayLike = 2,
    *,
    tau: float | None = None,
    method: str = "voigt",
    postprocess: str = "trace",
    solver: str = "auto",
    progress: bool = True,
    tolerance: float | None = None,
    max_degree: int | None = None,
    space: str = "nodal",
) -> Solution:
    """Solve with polynomials of degree k = `degree`: one number, or one for each cell.

    tau: the stabilisation, by default 3 E / ℓ with ℓ the longest side of the bounding box.
    method: "voigt" (the paper's) or "hdg-plus".
    space: for voigt, "nodal" (Q_k on a hexahedron, say) or "complete" (P_k on every cell).
    postprocess: which u* the solution reports: "moment", "curl", "trace" or "boundary".
    solver: "auto", "direct" or "iterative".
    progress: whether a long solve reports on standard error.
    tolerance: raise the degree of each cell, up to `max_degree` (by default 10), until the root
        mean square of u* − u on it is below this share of that of u on the body.
    """
    options = Options(tau, method, postprocess, solver, progress, tolerance, max_degree, space)
    return solve_with(problem, degree, options)


def solve_to_round_off(problem: Problem, degree: ArrayLike = 2, **options: Any) -> Solution:
    """As `solve`, for measuring errors: the linear solver adds none of its own."""
    return solve_with(problem, degree, Options(**options, to_round_off=True, is_doubted=False))


def solve_with(problem: Problem, degree: ArrayLike, options: Options) -> Solution:
    mesh, clock = problem.mesh, Progress(options.progress, options.deadline)
    degrees = checked_degrees(degree, mesh.n_cells)
    start, max_degree = int(degrees.max()), options.max_degree
    if options.tolerance is not None:
        max_degree = max(DEFAULT_MAX_DEGREE, start) if max_degree is None else max_degree
        max_degree = whole_number(max_degree, "max_degree", start, MAX_DEGREE)
        degrees = np.maximum(degrees, np.minimum(mesh.cell_orders, max_degree))
    elif max_degree is not None:
        warnings.warn("max_degree does nothing without a tolerance", stacklevel=3)

    with clock.stage("geometry"):
        lowest = int(_of_curved_cells(degrees, mesh).min())
        model = resolve(replace(problem, mesh=usable_mesh(mesh, lowest)))
        model = check_supports(model)
        _warn_of_lost_digits(model, options.tau)

    def solve_at(degrees: Ints) -> Solution:
        return _solve_once(model, mesh, degrees, options, clock)

    def solve_better(better: Better) -> DiscreteFields:
        plain = Options(method=better.method, stiffer=better.stiffer)
        with clock.stage("second solve"):
            second = _solve_once(model, mesh, better.degrees, plain, Progress(visible=False))
        if second._solver_note:
            raise SolverError(second._solver_note)
        return second._fields

    if options.tolerance is None or max_degree is None:
        solution = solve_at(degrees)
    else:
        solution = adapt(solve_at, degrees, options.tolerance, max_degree, options.progress)
    fields = solution._fields
    note_coarse_geometry(model.mesh, int(_of_curved_cells(solution.degrees, mesh).max()))
    notes = [*loaded_pins(fields), *rough_balance(fields)]
    faults = [solution._solver_note] if solution._solver_note else []
    if options.is_doubted:
        notes += [*faceted_symmetry(model), *no_load(fields)]
        faults += unresolved_loads(fields)
        if not faults and solution.converged is not False:
            faults += doubts(fields, solve_better)
    for note in faults + notes:
        warnings.warn(note, stacklevel=3)
    return replace(solution, converged=False) if faults and solution.converged else solution


def _solve_once(
    model: Model, given_mesh: Mesh, degrees: Ints, options: Options, clock: Progress
) -> Solution:
    with clock.stage("geometry"):
        batches = make_batches(model, options.method, degrees, options.tau, options.space)
        batches = [replace(batch, tau=options.stiffer * batch.tau) for batch in batches]
        require_room(batches_bytes(batches), given_mesh.n_cells, int(degrees.max()))
    return solve_batches(
        model, given_mesh, batches, options.postprocess, options.solver, clock, options.accuracy
    )


def _of_curved_cells(degrees: Ints, mesh: Mesh) -> Ints:
    """Or of all cells, if that is the same or there is no curved one."""
    if np.ptp(degrees) == 0 or mesh.cell_orders.max() == 1:
        return degrees
    return degrees[mesh.cell_orders > 1]


def _warn_of_lost_digits(model: Model, tau: float | None) -> None:
    for law in model.laws:
        scale = law.young / model.mesh.length
        if tau is not None and not 1e-3 <= tau / scale <= 1e7:
            message = f"τ = {tau:g} is far from E / ℓ = {scale:g}, and τ is absolute"
            warnings.warn(f"{message}: expect a poor result", stacklevel=4)
        if law.lam > 1e8 * law.mu:
            message = "a material is so nearly incompressible that round-off spoils the result"
            warnings.warn(f"{message}; ν = 0.49999 serves as well", stacklevel=4)
        elif np.linalg.cond(law.root) > 1e5:
            message = "a material is over 1e10 times stiffer in one way than in another"
            warnings.warn(f"{message}: round-off spoils the result", stacklevel=4)
