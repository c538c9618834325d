"""How a wedge responds near its rim, for any materials and supports.

With u = r^λ U(θ), equilibrium is ∫ (e_θ V′ − λ e_r V) : C : (e_θ U′ + λ e_r U) dθ = 0 for all V:
a quadratic eigenproblem A(λ) U = 0, solved here with polynomials on each quarter turn.

Loads that are uniform near the rim ask for λ = 1: A(1) U = b. Where that has no solution, u gains
a term in r log r. If a rotation will do for that term, the stress stays bounded all the same.
"""

from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import legendre

from hdg_elasticity.base.arrays import Floats

_DEGREE = 8
_RIGID = 0.01  # translations have λ = 0, up to round-off
_NULL = 1e-3  # a singular value of A(1), over the least shear modulus
_NODES = (1 - np.cos(np.linspace(0, np.pi, _DEGREE + 1))) / 2


class Pencil:
    """A(λ), in axes whose first has θ = 0 and whose third is the rim.

    angles, tensors: of each sector; C is (d, d, d, d).
    held: projectors on the directions held at both ends; None if the wedge closes on itself.
    """

    def __init__(
        self, angles: Sequence[float], tensors: Sequence[Floats], held: tuple[Floats, Floats] | None
    ) -> None:
        d, start = len(tensors[0]), 0.0
        self._pieces: list[tuple[float, float, Floats]] = []
        self._borders = [0]  # the nodes at which sectors begin and end
        for angle, tensor in zip(angles, tensors, strict=True):
            count = int(np.ceil(angle / (np.pi / 2) - 1e-9))
            self._pieces += [
                (start + i * angle / count, angle / count, tensor) for i in range(count)
            ]
            self._borders.append(_DEGREE * len(self._pieces))
            start += angle
        size = d * (self._borders[-1] + 1)
        self._matrices = np.zeros((3, size, size))
        for index, piece in enumerate(self._pieces):
            own = slice(d * _DEGREE * index, d * (_DEGREE * (index + 1) + 1))
            self._matrices[:, own, own] += _piece_matrices(*piece)
        self._matrices[1] -= self._matrices[1].T.copy()

        free = np.eye(size)
        if held is None:
            free[-d:, :d], free = np.eye(d), free[:, :-d]
        else:
            for end, projector in zip((slice(d), slice(-d, None)), held, strict=True):
                amounts, axes = np.linalg.eigh(projector)
                free[end, end] = axes * (amounts < 0.5)
            free = free[:, free.any(axis=0)]
        self._free, self._dim = free, d

    @cached_property
    def exponent(self) -> float:
        """The least positive real part of a λ, or 1 if that is less."""
        stiffness, coupling, mass = self._free.T @ self._matrices @ self._free
        lower = np.linalg.solve(mass, np.hstack([stiffness, coupling]))
        upper = np.eye(len(lower), 2 * len(lower), len(lower))
        roots = np.linalg.eigvals(np.vstack([upper, lower])).real
        return float(roots[roots > _RIGID].min(initial=1.0))

    def response(self, tractions: Floats, slopes: Floats) -> tuple[float, float]:
        """The traction that only a stress in log r can carry, and the stress's range over θ.

        tractions (sectors + 1, d): on the sectors' borders. slopes (2, d): ∂u/∂r held at the ends.
        """
        loads, lift = np.zeros((2, self._borders[-1] + 1, self._dim))
        loads[self._borders], lift[[0, -1]] = tractions, slopes
        at_one, inverse, unbalanced = self._at_one
        right = self._free.T @ (loads.ravel() - at_one @ lift.ravel())
        *amounts, turning = inverse @ right
        u = lift + (self._free @ amounts).reshape(lift.shape)
        places, _, values, derivatives = _polynomials()
        stresses = []
        for index, (start, angle, tensor) in enumerate(self._pieces):
            own = u[_DEGREE * index : _DEGREE * (index + 1) + 1]
            radial, tangential = self._axes(start + angle * places)
            along_r = values @ own + turning * tangential
            gradient = along_r[..., None] * radial[:, None]
            gradient += (derivatives @ own / angle)[..., None] * tangential[:, None]
            stresses.append(np.einsum("ikjl,qjl->qik", tensor, gradient))
        sectors = np.split(np.array(stresses), np.array(self._borders[1:-1], dtype=int) // _DEGREE)
        spread = max(np.ptp(own, axis=(0, 1)).max() for own in sectors)
        return float(np.linalg.norm(unbalanced @ right) * np.sqrt(len(loads))), float(spread)

    @cached_property
    def _at_one(self) -> tuple[Floats, Floats, Floats]:
        """A(1); its inverse, with a last row for the rotation in r log r; and what that misses."""
        stiffness, coupling, mass = self._matrices
        theta = [start + angle * _NODES[1:] for start, angle, _ in self._pieces]
        rotation = self._axes(np.concatenate([[0.0], *theta]))[1].ravel()
        is_held = np.linalg.norm(self._free.T @ rotation) ** 2 < rotation @ rotation - 1e-6
        turning = (coupling - 2 * mass) @ rotation * (not is_held)
        at_one = stiffness + coupling - mass
        left, sizes, right = np.linalg.svd(
            self._free.T @ np.column_stack([at_one @ self._free, turning]), full_matrices=False
        )
        is_null = sizes < _NULL * min(tensor[0, 1, 0, 1] for _, _, tensor in self._pieces)
        inverse = right[~is_null].T / sizes[~is_null] @ left[:, ~is_null].T
        return at_one, inverse, left[:, is_null].T

    def _axes(self, theta: Floats) -> tuple[Floats, Floats]:
        """e_r and e_θ, each (n, d)."""
        cos, sin, d = np.cos(theta), np.sin(theta), self._dim
        radial, tangential = ([a, b, 0 * a][:d] for a, b in ((cos, sin), (-sin, cos)))
        return np.column_stack(radial), np.column_stack(tangential)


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
    basis = np.linalg.inv(legendre.legvander(2 * _NODES - 1, _DEGREE))
    values, slopes = (legendre.legval(places, c).T for c in (basis, 2 * legendre.legder(basis)))
    return (places + 1) / 2, weights / 2, values.astype(float), slopes.astype(float)
