"""The coarse level of the preconditioner: continuous degree-1 displacements on the vertices."""

from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hdg_elasticity.arrays import Floats, Ints
from hdg_elasticity.problem.supports import rigid_motions
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.cholesky import Elements, factorise
from hdg_elasticity.trace.dissection import dissect
from hdg_elasticity.trace.krylov import Operator
from hdg_elasticity.trace.numbering import unknowns_of_rows
from hdg_elasticity.trace.system import CellMatrices, TraceSystem

MAX_DIRECT = {2: 400_000, 3: 40_000}  # coarse unknowns; beyond, algebraic multigrid
_UNKNOWNS_PER_LEAF = 250


def coarse_correction(system: TraceSystem, pool: Workers) -> Operator | None:
    """P (Pᵀ K̂ P)⁻¹ Pᵀ, or None if every vertex is held."""
    mesh, numbering, d = system.mesh, system.numbering, system.mesh.dim
    is_free = np.zeros(len(mesh.points) + 1, dtype=bool)  # the last entry takes the padding
    is_free[mesh.faces.corners] = True
    is_free[mesh.faces.corners[numbering.starts >= numbering.n_free]] = is_free[-1] = False
    n_vertices = int(is_free.sum())
    if not n_vertices:
        return None
    vertex = np.where(is_free, np.cumsum(is_free) - 1, n_vertices)

    def galerkin(cells: CellMatrices) -> Elements:
        basis = np.kron(cells.vertex_traces, np.eye(d))
        matrices = basis.swapaxes(1, 2) @ cells.matrices @ basis
        # P_1 traces on quadrilaterals cannot see a chequerboard of vertex values.
        matrices *= 1 + 1e-12 * np.eye(matrices.shape[1])
        unknowns = unknowns_of_rows(vertex[cells.batch.corners], d)
        return Elements(cells.batch.cells, unknowns, matrices)

    elements, size = pool.map(galerkin, system.cells), d * n_vertices
    solve: Operator
    if size > MAX_DIRECT[d]:
        solve = _multigrid(_assembled(elements, size), mesh.points[is_free[:-1]])
    elif d == 2:  # the fronts are tiny, and SuperLU's compiled solve is three times faster
        factor = splu(
            _assembled(elements, size).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        solve = partial(factor.solve, trans="T")  # the same by symmetry, and a third quicker
    else:
        tree = dissect(mesh, _UNKNOWNS_PER_LEAF * mesh.n_cells / size)
        solve = factorise(elements, size, tree).solve
    restriction = _restriction(system, vertex, n_vertices)
    prolongation = restriction.T
    return lambda residual: prolongation @ solve(restriction @ residual)


def _restriction(system: TraceSystem, vertex: Ints, n_vertices: int) -> sparse.csr_array:
    mesh, entries = system.mesh, []
    for cells in system.cells:
        batch, traces = cells.batch, cells.vertex_traces
        functions = unknowns_of_rows(cells.rows, system.numbering.width // mesh.dim)
        is_owner = mesh.faces.is_owner(batch.cells, batch.faces)
        sizes = [(span.stop - span.start) // mesh.dim for span in cells.spans]
        face_of_function = np.repeat(np.arange(len(sizes)), sizes)
        function, corner = np.nonzero(np.abs(traces).max(axis=0) > 1e-10)
        columns = vertex[batch.corners[..., corner]]
        keep = is_owner[..., face_of_function[function]] & (columns < n_vertices)
        weights = np.broadcast_to(traces[:, None, function, corner], keep.shape)
        entries.append((weights[keep], functions[..., function][keep], columns[keep]))
    weights, functions, columns = map(np.concatenate, zip(*entries, strict=True))
    d = mesh.dim
    places = tuple(unknowns_of_rows(index, d) for index in (columns, functions))
    shape = d * n_vertices, system.numbering.total
    return sparse.csr_array((np.repeat(weights, d), places), shape=shape)


def _assembled(elements: list[Elements], size: int) -> sparse.csr_array:
    entries = []
    for part in elements:
        unknowns = part.unknowns.astype(np.int32)
        values, rows, columns = np.broadcast_arrays(
            part.matrices[:, None], unknowns[..., None], unknowns[..., None, :]
        )
        keep = (rows < size) & (columns < size)
        entries.append((values[keep], rows[keep], columns[keep]))
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csr_array((values, (rows, columns)), shape=(size, size))


def _multigrid(matrix: sparse.csr_array, points: Floats) -> Operator:
    """One V-cycle of smoothed aggregation, with the rigid motions as its near-null space."""
    import pyamg  # slow to import, and only large problems come here

    size, d = points.size, points.shape[1]
    centred = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    hierarchy = pyamg.smoothed_aggregation_solver(
        matrix.tobsr((d, d)),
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
