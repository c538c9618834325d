"""The method as the paper writes it, to be read beside it: triangles, in plane strain.

The numbers in brackets are its equations. Three things differ from its text: the polynomials are
monomials and not nodal, which spans the same spaces; A_uu has the cell's basis, where the appendix
prints the face's; and the curl in option 3 has the sign of Stokes' theorem.
"""

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander
from scipy.linalg import sqrtm
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

E_k = np.array([[[1, 0], [0, 0], [0, 1]], [[0, 0], [0, 1], [1, 0]]])  # ∇S = Σ E_k ∂/∂x_k
SIDES = [[0, 1], [1, 2], [2, 0]]


def gauss(k):
    """Points and weights on [0, 1]."""
    points, weights = leggauss(k + 4)
    return (points + 1) / 2, weights / 2


def in_triangle(corners, k):
    """Points x (q, 2) and weights dx (q,): Gauss's on a square, with one side collapsed."""
    t, w = gauss(k)
    xi = np.column_stack([np.repeat(t, len(t)), np.outer(1 - t, t).ravel()])
    edges = corners[1:] - corners[0]
    return corners[0] + xi @ edges, np.outer((1 - t) * w, w).ravel() * abs(np.linalg.det(edges))


def on_side(points, triangle, side, k):
    """Points x, weights ds, the outward normal n, and the basis of û, (q, 2, 2 (k + 1))."""
    (start, end), (t, w) = points[np.sort(triangle[side])], gauss(k)  # as its neighbour sees it
    n = np.array([[0, 1], [-1, 0]]) @ (end - start)
    n = n / np.linalg.norm(n) * np.sign(n @ (start - points[triangle].mean(axis=0)))
    x = start + t[:, None] * (end - start)
    return x, w * np.linalg.norm(end - start), n, repeated(legvander(2 * t - 1, k), 2)


def monomials(x, corners, k):
    """The basis of P_k at the points x: values (q, n), and derivatives (2, q, n)."""
    h = np.ptp(corners, axis=0).max()
    a, b = np.array([(i, j) for i in range(k + 1) for j in range(k + 1 - i)]).T
    s, t = (x - corners.mean(axis=0)).T[..., None] / h
    slopes = a * s ** np.maximum(a - 1, 0) * t**b, b * s**a * t ** np.maximum(b - 1, 0)
    return s**a * t**b, np.array(slopes) / h


def repeated(values, size):
    """(q, size, n size): the basis of a field with `size` components."""
    return np.kron(values[:, None], np.eye(size))


def combined(slopes, matrices):
    """(q, rows, n columns): the operator Σ matrices[k] ∂/∂x_k on such a basis."""
    return sum(np.kron(slope[:, None], own) for slope, own in zip(slopes, matrices, strict=True))


def inner(weights, left, right):
    """(27): the matrix of the L2 products of two bases, or the vector of a basis and a field."""
    return np.einsum("q,qia,qi...->a...", weights, left, right)


def local_problem(points, triangle, k, root_D, tau, f, u_D, g, kinds):
    """(32) and (33) on one triangle. kinds: of each side, "dirichlet", "neumann" or "inner"."""
    corners = points[triangle]
    x, dx = in_triangle(corners, k)
    values, slopes = monomials(x, corners, k)
    w, v = repeated(values, 2), repeated(values, 3)  # the bases of u and of L
    A_LL = -inner(dx, v, v)
    A_Lu = inner(dx, combined(slopes, E_k.mT @ root_D), w)
    A_uu, f_L, f_u = 0, np.zeros(len(A_LL)), inner(dx, w, f(x))
    m = 2 * (k + 1)  # unknowns on a side
    A_Lû, A_uû = np.zeros((len(f_L), 3 * m)), np.zeros((len(f_u), 3 * m))
    A_ûû, f_û = np.zeros((3 * m, 3 * m)), np.zeros(3 * m)

    for j, (side, kind) in enumerate(zip(SIDES, kinds, strict=True)):
        x, ds, n, ŵ = on_side(points, triangle, side, k)
        values, own = monomials(x, corners, k)[0], slice(j * m, (j + 1) * m)
        w, N = repeated(values, 2), np.tensordot(n, E_k, 1)  # (12)
        flux = N.T @ root_D @ repeated(values, 3)
        A_uu += tau * inner(ds, w, w)
        if kind == "dirichlet":
            f_L += inner(ds, flux, u_D(x))
            f_u += tau * inner(ds, w, u_D(x))
        else:
            A_Lû[:, own] = inner(ds, flux, ŵ)
            A_uû[:, own] = tau * inner(ds, w, ŵ)
            A_ûû[own, own] = -tau * inner(ds, ŵ, ŵ)
        if kind == "neumann":
            f_û[own] = -inner(ds, ŵ, g(x, n))

    A, B = np.block([[A_LL, A_Lu], [A_Lu.T, A_uu]]), np.vstack([A_Lû, A_uû])
    # (32) says that [L, u] = particular + response û.
    particular, response = np.linalg.solve(A, np.append(f_L, f_u)), np.linalg.solve(A, B)
    return B.T @ response + A_ûû, f_û - B.T @ particular, particular, response  # (35)


def post_process(points, triangle, k, root_D, u_D, kinds, L, u, û):
    """The coefficients of u*: (38), with the mean (39) and the curl of option 3, (42)."""
    corners = points[triangle]
    x, dx = in_triangle(corners, k)
    values, (higher, slopes) = monomials(x, corners, k)[0], monomials(x, corners, k + 1)
    strain, curl = combined(slopes, E_k), combined(slopes, np.array([[[0, 1]], [[-1, 0]]]))
    circulation = 0
    for side, kind, own in zip(SIDES, kinds, û.reshape(3, -1), strict=True):
        x, ds, n, ŵ = on_side(points, triangle, side, k)
        circulation += ds @ (u_D(x) if kind == "dirichlet" else ŵ @ own) @ [-n[1], n[0]]

    # Three Lagrange multipliers fix the rigid motion.
    C = np.tensordot(dx, np.hstack([repeated(higher, 2), curl]), 1)
    matrix = np.block([[inner(dx, strain, root_D @ strain), C.T], [C, np.zeros((3, 3))]])
    load = -inner(dx, strain, repeated(values, 3) @ L)
    return np.linalg.solve(matrix, [*load, *dx @ (repeated(values, 2) @ u), circulation])[:-3]


def solve(points, triangles, k, young, poisson, tau, f, u_D, g, is_neumann):
    """The coefficients of L, u and u* in each triangle. The functions take points (q, 2)."""
    D = np.array([[1 - poisson, poisson, 0], [poisson, 1 - poisson, 0], [0, 0, 0.5 - poisson]])
    root_D = sqrtm(young / (1 + poisson) / (1 - 2 * poisson) * D)  # (11)
    ends = np.sort(triangles[:, SIDES]).reshape(-1, 2)
    ends, faces, count = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    faces, m = faces.reshape(-1, 3), 2 * (k + 1)
    outer = np.where(is_neumann(points[ends].mean(axis=1)), "neumann", "dirichlet")
    kinds = np.where(count == 2, "inner", outer)
    unknowns = (faces[..., None] * m + np.arange(m)).reshape(len(faces), -1)

    cells = list(zip(triangles, kinds[faces], unknowns, strict=True))
    local = [local_problem(points, t, k, root_D, tau, f, u_D, g, kind) for t, kind, _ in cells]
    K_e, f_e, particular, response = map(np.array, zip(*local, strict=True))
    rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None])
    K_hat = coo_array((K_e.ravel(), (rows.ravel(), columns.ravel()))).tocsr()
    f_hat = np.bincount(unknowns.ravel(), f_e.ravel())
    free, û = np.flatnonzero(np.repeat(kinds != "dirichlet", m)), np.zeros(len(f_hat))
    û[free] = spsolve(K_hat[free][:, free], f_hat[free])  # (34)

    solution = []
    for e, (triangle, kind, own) in enumerate(cells):
        L, u = np.split(particular[e] + response[e] @ û[own], [3 * (k + 1) * (k + 2) // 2])
        solution.append((L, u, post_process(points, triangle, k, root_D, u_D, kind, L, u, û[own])))
    return solution


if __name__ == "__main__":
    # u = (sin y, sin x) has no divergence, so its load is μ u. Here μ = 1.
    def exact(x):
        return np.sin(x[:, ::-1])

    for n in (2, 4, 8, 16):
        points = np.indices((n + 1, n + 1)).reshape(2, -1).T / n
        first = np.flatnonzero((points < 1).all(axis=1))[:, None]
        triangles = (first + np.array([0, n + 1, n + 2, 0, n + 2, 1])).reshape(-1, 3)
        solution = solve(points, triangles, 2, 2.5, 0.25, 7.5, exact, exact, None, lambda x: False)
        squares = np.zeros(2)
        for corners, (_, *fields) in zip(points[triangles], solution, strict=True):
            x, dx = in_triangle(corners, 2)
            for i, own in enumerate(fields):
                error = repeated(monomials(x, corners, 2 + i)[0], 2) @ own - exact(x)
                squares[i] += dx @ (error**2).sum(axis=1)
        print(f"n = {n:2}: errors of u and u* at k = 2:", *(f"{e:.2e}" for e in np.sqrt(squares)))
