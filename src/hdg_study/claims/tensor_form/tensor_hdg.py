"""Plain HDG for plane elasticity on triangles, with the stress as a symmetric tensor.

There is no Voigt vector and no root of D here, and nothing is imported from the solver. Find σ
and u in each triangle and û on each edge, all polynomials of degree k, such that

    (Aσ, v) + (u, div v) − ⟨û, v n⟩ = 0       for all symmetric v,  (1)
    −(div σ, w) + ⟨τ (u − û), w⟩ = (f, w)     for all w,            (2)
    Σ ⟨σ n − τ (u − û), m⟩ = ⟨g, m⟩           for all m,            (3)

where A is the compliance, (·, ·) integrates over a triangle and ⟨·, ·⟩ over its edges. The sum
runs over the triangles, and the traction g is zero on interior edges.

In `einsum`, q is a point, a and b are basis functions, and i and j are directions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import basix
import numpy as np
from numpy.polynomial.legendre import leggauss, legvander
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

Array = NDArray[np.floating]
SYMMETRIC_TENSORS = np.array([[[1, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 1], [1, 0]]])
gauss_rule = cache(leggauss)


@dataclass(frozen=True)
class PlaneProblem:
    """Its functions take points (q, 2)."""

    lam: float
    mu: float
    force: Callable[[Array], Array]  # (q, 2)
    displacement: Callable[[Array], Array]  # (q, 2): given on the boundary, unless it is loaded
    stress: Callable[[Array], Array]  # (q, 2, 2): σ n is given where it is loaded
    is_loaded: Callable[[Array], bool]  # of the points of one boundary edge

    def compliance(self, stress: Array) -> Array:
        """Aσ, the strain of the stresses (..., 2, 2)."""
        trace = np.einsum("...ii", stress)[..., None, None] * np.eye(2)
        return (stress - self.lam / (2 * (self.lam + self.mu)) * trace) / (2 * self.mu)


def cell_bases(corners: Array, k: int, x: Array) -> tuple[Array, Array, Array]:
    """Monomials times unit tensors and unit vectors: v (q, a, 2, 2), div v and w (q, a, 2)."""
    size = np.ptp(corners, axis=0).max()
    s, t = ((x - corners.mean(axis=0)) / size).T[:, :, None]
    p, r = np.array([(p, r) for p in range(k + 1) for r in range(k + 1 - p)]).T
    monomials = s**p * t**r
    gradients = np.array([p * s ** abs(p - 1) * t**r, r * s**p * t ** abs(r - 1)]) / size
    v = np.einsum("qa,bij->qabij", monomials, SYMMETRIC_TENSORS)
    div_v = np.einsum("jqa,bij->qabi", gradients, SYMMETRIC_TENSORS)
    return v.reshape(len(x), -1, 2, 2), div_v.reshape(len(x), -1, 2), as_vectors(monomials)


def as_vectors(scalars: Array) -> Array:
    """Each of the functions (q, a) in each direction: (q, 2a, 2)."""
    return np.einsum("qa,bi->qabi", scalars, np.eye(2)).reshape(len(scalars), -1, 2)


def cell_quadrature(corners: Array, degree: int) -> tuple[Array, Array]:
    rule = basix.QuadratureType.xiao_gimbutas
    points, weights = basix.make_quadrature(basix.CellType.triangle, degree, rule=rule)
    sides = corners[1:] - corners[0]
    return corners[0] + points @ sides, weights * abs(np.linalg.det(sides))


def edge_quadrature(ends: Array, k: int) -> tuple[Array, Array, Array]:
    """Points, weights, and the basis m (q, a, 2) of Legendre polynomials."""
    t, weights = gauss_rule(k + 3)
    half = (ends[1] - ends[0]) / 2
    x = ends.mean(axis=0) + t[:, None] * half
    return x, weights * np.linalg.norm(half), as_vectors(legvander(t, k))


def outward_normal(ends: Array, corners: Array) -> Array:
    normal = (ends[1] - ends[0])[::-1] * [1, -1]
    return normal / np.linalg.norm(normal) * np.sign(normal @ (ends[0] - corners.mean(axis=0)))


def dot(weights: Array, tests: Array, trials: Array) -> Array:
    """The matrix of integrals of test · trial, for vectors (q, a, 2)."""
    return np.einsum("q,qai,qbi->ab", weights, tests, trials)


def condense(
    problem: PlaneProblem, corners: Array, edges: list[Array], k: int, tau: float
) -> tuple[Array, Array]:
    """Solve (1) and (2) in one triangle. Both results act on (û, 1): the first gives the
    coefficients of σ and u, and the second this triangle's share of the sum in (3)."""
    x, dx = cell_quadrature(corners, 2 * k + 4)
    v, div_v, w = cell_bases(corners, k, x)
    compliance = np.einsum("q,qaij,qbij->ab", dx, v, problem.compliance(v))
    divergence = dot(dx, div_v, w)
    load = dot(dx, w, problem.force(x)[:, None])

    penalty, couplings, edge_masses = np.zeros((len(load), len(load))), [], []
    for ends in edges:
        x, ds, m = edge_quadrature(ends, k)
        v, _, w = cell_bases(corners, k, x)
        penalty += tau * dot(ds, w, w)
        traction = v @ outward_normal(ends, corners)
        couplings.append(np.vstack([dot(ds, traction, m), -tau * dot(ds, w, m)]))
        edge_masses.append(np.diag(dot(ds, m, m)))  # Legendre polynomials are orthogonal
    coupling = np.hstack(couplings)

    matrix = np.block([[compliance, divergence], [divergence.T, -penalty]])  # (1), and −(2)
    source = np.vstack([np.zeros((len(compliance), 1)), -load])
    recovery = np.linalg.solve(matrix, np.hstack([coupling, source]))
    flux = coupling.T @ recovery
    flux[:, :-1] += tau * np.diag(np.concatenate(edge_masses))
    return recovery, flux


def solve(
    problem: PlaneProblem, points: Array, triangles: list[list[int]], k: int, tau: float
) -> list[Array]:
    """The coefficients of σ and u in each triangle."""
    # An edge runs from its lower vertex to its higher, so that both neighbours see one basis.
    edges_of = [[sorted(pair) for pair in ((a, b), (b, c), (c, a))] for a, b, c in triangles]
    edges, numbers, neighbours = np.unique(
        np.concatenate(edges_of), axis=0, return_inverse=True, return_counts=True
    )
    numbers = numbers.reshape(-1, 3)
    unknowns = np.arange(len(edges) * 2 * (k + 1)).reshape(len(edges), -1)
    trace, right_side = np.zeros(unknowns.size), np.zeros(unknowns.size)
    is_free = np.ones(unknowns.size, dtype=bool)

    recoveries, entries = [], []
    for triangle, own in zip(triangles, numbers, strict=True):
        corners, rows = points[triangle], unknowns[own].ravel()
        recovery, flux = condense(problem, corners, list(points[edges[own]]), k, tau)
        recoveries.append(recovery)
        entries.append((flux[:, :-1].ravel(), rows.repeat(len(rows)), np.tile(rows, len(rows))))
        right_side[rows] -= flux[:, -1]

        for edge in own[neighbours[own] == 1]:  # on the boundary
            x, ds, m = edge_quadrature(points[edges[edge]], k)
            if problem.is_loaded(x):
                g = problem.stress(x) @ outward_normal(points[edges[edge]], corners)
                right_side[unknowns[edge]] += dot(ds, m, g[:, None])[:, 0]
            else:  # û is the L2 projection of the given displacement
                moments = dot(ds, m, problem.displacement(x)[:, None])[:, 0]
                trace[unknowns[edge]] = moments / np.diag(dot(ds, m, m))
                is_free[unknowns[edge]] = False

    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    matrix = coo_array((values, (rows, columns))).tocsr()
    right_side -= matrix @ trace
    trace[is_free] = spsolve(matrix[is_free][:, is_free], right_side[is_free])
    return [
        recovery @ np.append(trace[unknowns[own]], 1)
        for recovery, own in zip(recoveries, numbers, strict=True)
    ]


def evaluate(coefficients: Array, corners: Array, k: int, x: Array) -> tuple[Array, Array]:
    """σ (q, 2, 2) and u (q, 2) in one triangle."""
    v, _, w = cell_bases(corners, k, x)
    of_stress, of_u = np.split(coefficients, [v.shape[1]])
    return np.einsum("qaij,a->qij", v, of_stress), np.einsum("qai,a->qi", w, of_u)
