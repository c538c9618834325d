"""The exponent of a wedge, for any materials and supports.

With u = r^λ U(θ), equilibrium is ∫ (e_θ V′ − λ e_r V) : C : (e_θ U′ + λ e_r U) dθ = 0 for all V:
a quadratic eigenproblem, solved here with polynomials on each quarter turn.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from hdg_elasticity.base.arrays import Floats

_DEGREE = 8
_RIGID = 0.01  # translations have λ = 0, up to round-off


def least_exponent(
    angles: Sequence[float], tensors: Sequence[Floats], held: tuple[Floats, Floats] | None
) -> float:
    """The least positive real part of a λ, or 1 if that is less.

    angles, tensors: of each sector; C is (d, d, d, d), in axes whose first has θ = 0 and whose
        third is the rim.
    held: projectors on the directions held at both ends; None if the wedge closes on itself.
    """
    d, pieces, start = len(tensors[0]), [], 0.0
    for angle, tensor in zip(angles, tensors, strict=True):
        count = int(np.ceil(angle / (np.pi / 2) - 1e-9))
        pieces += [(start + i * angle / count, angle / count, tensor) for i in range(count)]
        start += angle
    size = d * (_DEGREE * len(pieces) + 1)
    matrices = np.zeros((3, size, size))
    for index, piece in enumerate(pieces):
        own = slice(d * _DEGREE * index, d * (_DEGREE * (index + 1) + 1))
        matrices[:, own, own] += _piece_matrices(*piece)

    free = np.eye(size)
    if held is None:
        free[-d:, :d], free = np.eye(d), free[:, :-d]
    else:
        for end, projector in zip((slice(d), slice(-d, None)), held, strict=True):
            amounts, axes = np.linalg.eigh(projector)
            free[end, end] = axes * (amounts < 0.5)
        free = free[:, free.any(axis=0)]
    stiffness, coupling, mass = free.T @ matrices @ free
    lower = np.linalg.solve(mass, np.hstack([stiffness, coupling - coupling.T]))
    roots = np.linalg.eigvals(
        np.vstack([np.eye(len(lower), 2 * len(lower), len(lower)), lower])
    ).real
    return float(roots[roots > _RIGID].min(initial=1.0))


def _piece_matrices(start: float, angle: float, tensor: Floats) -> Floats:
    """(3, n d, n d): the factors of V′U′, V′U and VU."""
    places, weights, values, slopes = _polynomials()
    theta = start + angle * places
    radial = np.column_stack([np.cos(theta), np.sin(theta)])
    along_r = np.einsum("qk,qn->qkn", radial, values)
    along_theta = np.einsum("qk,qn->qkn", radial[:, ::-1] * [-1, 1], slopes / angle)
    pairs = (along_theta, along_theta), (along_theta, along_r), (along_r, along_r)
    products = np.array([np.einsum("q,qkm,qln->kmln", angle * weights, *pair) for pair in pairs])
    size = len(tensor) * values.shape[1]
    matrices: Floats = np.einsum("pkmln,ikjl->pminj", products, tensor[:, :2, :, :2])
    return matrices.reshape(3, size, size)


@cache
def _polynomials() -> tuple[Floats, Floats, Floats, Floats]:
    """A quadrature on [0, 1], and there the values and slopes of a nodal basis."""
    places, weights = legendre.leggauss(_DEGREE + 4)
    nodes = -np.cos(np.linspace(0, np.pi, _DEGREE + 1))
    basis = np.linalg.inv(legendre.legvander(nodes, _DEGREE))
    values, slopes = (legendre.legval(places, c).T for c in (basis, 2 * legendre.legder(basis)))
    return (places + 1) / 2, weights / 2, values, slopes
