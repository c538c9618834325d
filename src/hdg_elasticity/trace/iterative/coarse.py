"""The coarse problem, and its solvers.

With K̂ = K₀ + Bᵀ B, let M = I + P A⁻¹ Pᵀ be the two-level preconditioner of K₀, A = Pᵀ K₀ P.
Then (M⁻¹ + Bᵀ B)⁻¹ is at least as good for K̂, whatever λ is. It equals I + Z C⁻¹ Zᵀ, with

    Z = [P, −Bᵀ],      C = [  A     (B P)ᵀ    ]
                           [ B P   −I − B Bᵀ  ],

all in scaled unknowns. Without nearly incompressible cells, B has no rows and C = A.
"""

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.problem.supports import rigid_motions
from hdg_elasticity.runtime.memory import available_bytes
from hdg_elasticity.runtime.threads import ALONE, Workers
from hdg_elasticity.trace.cell_matrices import CellMatrices
from hdg_elasticity.trace.direct.cholesky import factorise
from hdg_elasticity.trace.direct.dissection import cheapest, dissect
from hdg_elasticity.trace.direct.fronts import Elements, assembled
from hdg_elasticity.trace.iterative.coarse_space import (
    PRESSURES,
    CoarseNumbering,
    Transfer,
    by_component,
)
from hdg_elasticity.trace.iterative.krylov import Operator
from hdg_elasticity.trace.numbering import unknowns_of_rows
from hdg_elasticity.trace.system import TraceSystem

# Past this many entries of the factor for each unknown, multigrid is quicker than an exact solve.
# Pressures double that, since multigrid then needs MINRES.
MAX_DIRECT = 550
_UNKNOWNS_PER_LEAF = 250


def coarse_elements(
    system: TraceSystem, coarse: CoarseNumbering, transfer: Transfer, pool: Workers
) -> list[Elements]:
    """C, as a sum over the cells and, for B Bᵀ, over the faces."""
    d = system.mesh.dim

    def of_cells(cells: CellMatrices) -> Elements:
        basis = by_component(cells.vertex_traces.mT, d)
        matrices = cells.times(basis) @ basis.mT
        # P_1 traces on quadrilaterals cannot see a chequerboard of vertex values.
        matrices *= 1 + 1e-12 * np.eye(matrices.shape[1])
        unknowns = unknowns_of_rows(coarse.vertex[cells.batch.corners], d)
        if cells.bulk is not None:
            matrices = np.pad(matrices, ((0, 0), (0, 1), (0, 1)), constant_values=-1)
            matrices[:, -1, :-1] = matrices[:, :-1, -1] = (basis @ cells.bulk[..., None])[..., 0]
            unknowns = np.concatenate([unknowns, coarse.pressure[cells.batch.cells, None]], axis=2)
        return Elements(cells.batch.cells, unknowns, matrices)

    elements = pool.map(of_cells, system.cells)
    if coarse.n_pressures:
        bulk = transfer.only(PRESSURES)
        for stack, rows, unknowns in zip(bulk.stacks, bulk.columns, bulk.unknowns, strict=True):
            owners = system.mesh.faces.cells[stack.faces, 0]
            elements.append(Elements(owners, unknowns, -rows @ rows.mT))
    return elements


def exact_solver(
    system: TraceSystem,
    coarse: CoarseNumbering,
    elements: list[Elements],
    precision: type,
    pool: Workers,
) -> Operator | None:
    """C⁻¹, or None if that would cost too much."""
    mesh, size, d = system.mesh, coarse.size, system.mesh.dim
    limit = MAX_DIRECT * (2 if coarse.n_pressures else 1)
    if size == 0:
        return lambda residual: residual
    # A vertex stands for its d unknowns.
    items = [(part.cells, part.unknowns[..., ::d]) for part in elements[: len(system.cells)]]
    items += [(part.cells, part.unknowns) for part in elements[len(system.cells) :]]
    weights = np.where(np.arange(size) < coarse.n_displacements, d, 1)
    tree = dissect(mesh, _UNKNOWNS_PER_LEAF * mesh.n_cells / size)
    tree, cost = cheapest(mesh, tree, items, weights)
    if cost.entries > limit * size or cost.bytes > 0.5 * available_bytes():
        return None
    threads = pool if cost.repays_threads else ALONE
    factor = factorise(elements, size, tree, threads, n_positive=coarse.n_displacements)
    return factor.rounded(precision).solve


def multigrid(system: TraceSystem, coarse: CoarseNumbering, elements: list[Elements]) -> Operator:
    """About A⁻¹: a V-cycle of smoothed aggregation, with the rigid motions as near-null space."""
    import pyamg  # slow to import, and only large problems come here

    size, d = coarse.n_displacements, system.mesh.dim
    if size == 0:
        return lambda residual: residual
    points: Floats = system.mesh.points[coarse.vertex[:-1] < coarse.size]
    centred = (points - points.mean(axis=0)) / system.mesh.length
    hierarchy = pyamg.smoothed_aggregation_solver(
        assembled(elements, size).tobsr((d, d)),
        B=rigid_motions(centred).reshape(size, -1),
        smooth=("jacobi", {"weighting": "local"}),  # the default draws random numbers
        presmoother=("block_gauss_seidel", {"sweep": "forward"}),
        postsmoother=("block_gauss_seidel", {"sweep": "backward"}),
        improve_candidates=None,
        max_coarse=300,
        coarse_solver="splu",
    )
    cycle: Operator = hierarchy.aspreconditioner().matvec
    return cycle
