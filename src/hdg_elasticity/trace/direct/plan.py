"""Plan a factorisation of the trace matrix, and carry it out."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.runtime.memory import require_memory
from hdg_elasticity.runtime.progress import Progress
from hdg_elasticity.runtime.threads import ALONE, Workers
from hdg_elasticity.trace.direct.cholesky import Cholesky, factorise
from hdg_elasticity.trace.direct.dissection import (
    Dissection,
    FactorCost,
    cheapest,
    dissect,
    factor_cost,
)
from hdg_elasticity.trace.direct.repeated_cholesky import RepeatedCholesky, factorise_repeats
from hdg_elasticity.trace.direct.repeats import Level, cost_with_repeats, repeated_fronts
from hdg_elasticity.trace.system import TraceSystem

_UNKNOWNS_PER_LEAF = 150
_MIN_GAIN = 2  # of repeated fronts, whose estimate is the rougher


@dataclass(frozen=True)
class DirectPlan:
    tree: Dissection
    cost: FactorCost
    repeats: list[Level] | None = None


def plan_direct(system: TraceSystem) -> DirectPlan:
    mesh, numbering = system.mesh, system.numbering
    tree = dissect(mesh, _UNKNOWNS_PER_LEAF * mesh.n_cells / numbering.total)
    incidence = [(block.indices, block.faces) for block in mesh.blocks]
    weights = numbering.sizes * (numbering.starts < numbering.n_free)
    if repeats := repeated_fronts(system, tree):
        cost = factor_cost(tree, incidence, weights)
        shared = cost_with_repeats(repeats, numbering.width)
        if _MIN_GAIN * shared.seconds < cost.seconds and shared.bytes < cost.bytes:
            return DirectPlan(tree, shared, repeats)
        return DirectPlan(tree, cost)
    return DirectPlan(*cheapest(mesh, tree, incidence, weights))


def factor_of(
    system: TraceSystem, plan: DirectPlan, shift: float, progress: Progress, pool: Workers
) -> Cholesky | RepeatedCholesky:
    """Of the matrix with its diagonal raised by the share `shift`."""
    numbering = system.numbering
    require_memory(
        plan.cost.bytes + 8 * sum(len(cells.rows) * cells.size**2 for cells in system.cells),
        f"a direct solve for {numbering.n_free:,} unknowns",
        "Use the solver 'auto' or 'iterative'.",
    )
    elements = system.elements()
    wholes = [own.matrices for own in elements]
    for whole in wholes:
        np.einsum("cii->ci", whole)[:] *= 1 + shift
    threads = pool if plan.cost.repays_threads else ALONE
    if plan.repeats:
        return factorise_repeats(system, wholes, plan.repeats, threads, progress.update)
    return factorise(elements, numbering.n_free, plan.tree, threads, report=progress.update)
