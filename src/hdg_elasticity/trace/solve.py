"""Choose between the direct and the iterative solver, and run it."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.arrays import Floats
from hdg_elasticity.exceptions import SolverError
from hdg_elasticity.local.condense import cancel_net_force
from hdg_elasticity.runtime.memory import available_bytes, require_memory
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.trace.cholesky import Elements, factorise
from hdg_elasticity.trace.dissection import Dissection, FactorCost, dissect, factor_cost
from hdg_elasticity.trace.iterative import solve_iteratively
from hdg_elasticity.trace.numbering import unknowns_of_rows
from hdg_elasticity.trace.system import TraceSystem

SOLVERS = ("auto", "direct", "iterative")
MAX_ITERATIONS = 20_000
_UNKNOWNS_PER_LEAF = 150
_USUAL_ITERATIONS, _USUAL_SADDLE_ITERATIONS = 150, 600


@dataclass(frozen=True)
class TraceSolution:
    trace: Floats  # prescribed values included
    solver: str
    iterations: int = 0


def solve_trace(system: TraceSystem, solver: str, progress: Progress) -> TraceSolution:
    """With "auto", iterate for at most as long as a factorisation would take, then factorise."""
    mesh, numbering = system.mesh, system.numbering
    if numbering.n_free == 0:
        return TraceSolution(system.prescribed, "direct")
    if solver == "iterative":
        return _iterate(system, MAX_ITERATIONS, progress)

    tree = dissect(mesh, _UNKNOWNS_PER_LEAF * mesh.n_cells / numbering.total)
    cost = factor_cost(mesh, tree, numbering.sizes * (numbering.starts < numbering.n_free))
    if solver == "auto":
        if cost.bytes > 0.8 * available_bytes():
            return _iterate(system, MAX_ITERATIONS, progress)
        break_even = _factor_seconds(cost) / _iteration_seconds(system)
        has_bulk = any(cells.bulk is not None for cells in system.cells)
        usual = _USUAL_SADDLE_ITERATIONS if has_bulk else _USUAL_ITERATIONS
        if break_even > usual:
            try:
                return _iterate(system, int(min(break_even + usual, MAX_ITERATIONS)), progress)
            except SolverError as error:
                progress.update(f"{error}; changing to the direct solver")
    require_memory(
        cost.bytes,
        f"a direct solve for {numbering.n_free:,} unknowns",
        "Use the solver 'auto' or 'iterative'.",
    )
    return _factorise(system, tree, progress)


def _iterate(system: TraceSystem, max_iterations: int, progress: Progress) -> TraceSolution:
    free, name, iterations = solve_iteratively(system, max_iterations, progress.update)
    return TraceSolution(system.prescribed + free, name, iterations)


def _factorise(system: TraceSystem, tree: Dissection, progress: Progress) -> TraceSolution:
    width = system.numbering.width
    elements = [
        Elements(cells.batch.cells, unknowns_of_rows(cells.rows, width), cells.whole())
        for cells in system.cells
    ]
    factor = factorise(elements, system.numbering.n_free, tree, progress.update)
    free = factor.solve(system.right_side)
    free += factor.solve(_residual(system, elements, free))
    if not np.isfinite(free).all():
        raise SolverError("the solution overflows: rescale the loads or the stiffness")
    return TraceSolution(system.prescribed + free, "direct")


def _residual(system: TraceSystem, elements: list[Elements], free: Floats) -> Floats:
    """With each cell's forces in balance, so that one refinement balances the reactions.

    Otherwise the large motions of a slender body leave round-off of up to 1e-6 in them.
    """
    residual = system.right_side.copy()
    for cells, part in zip(system.cells, elements, strict=True):
        forces = free[part.unknowns] @ part.matrices
        is_floating = ~cells.batch.is_symmetry.any(axis=1)
        floating = forces[is_floating]
        cancel_net_force(floating, cells.batch.shapes.cell, cells.spans)
        forces[is_floating] = floating
        np.subtract.at(residual, part.unknowns.ravel(), forces.ravel())
    return residual


# Rough speeds of one core. Only their ratios matter, and fixed values keep runs repeatable.


def _factor_seconds(cost: FactorCost) -> float:
    return cost.flops / 40e9 + 5e-9 * cost.entries_moved + 1e-4 * cost.fronts


def _iteration_seconds(system: TraceSystem) -> float:
    stored = sum(cells.matrices.size for cells in system.cells)
    products = sum(cells.matrices.size * cells.rows.shape[1] for cells in system.cells)
    return 5e-4 + 5e-10 * stored + 2 * products / 40e9 + 1.5e-8 * system.numbering.total
