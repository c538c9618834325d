"""The stabilisation τ of the numerical traction, eq. (29), in each form that a user may give.

It is constant on each side: a face, as one of its two cells sees it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number, positive_number
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.expressions import parse_formula

DEFAULT_TAU = 3.0  # times E / ℓ
SYMBOLS = ("h", "k", "E", "mu", "lam", "l")
_NAME, _PARTS, _ROUND_OFF = "tau (τ)", ("normal", "tangential"), 1e-12


@dataclass(frozen=True)
class Sides:
    """What a function for τ is given. Each array has a row for each of s sides."""

    normal: Floats  # (s, d): outward, of unit length; the mean one of a curved side
    diameter: Floats  # (s,): h, the largest distance between the cell's vertices
    place: Floats  # (s, d): the side's centroid
    degree: Ints  # (s,): the cell's
    material: NDArray[np.str_]  # (s,): its key in the problem's materials
    young: Floats  # (s,): E; with μ and λ, a mean if the material is anisotropic
    mu: Floats
    lam: Floats
    stiffness: Floats  # (s, 3 or 6, 3 or 6): Hooke's matrix D
    length: float  # ℓ, the longest side of the bounding box


Tau = float | str | Mapping[str, float | str] | Callable[[Sides], ArrayLike] | None
OfCells = Callable[..., Any]  # of the values of SYMBOLS


@dataclass(frozen=True)
class Stabilisation:
    """One of the two functions is given. A number for each cell is much the faster."""

    given: Tau  # checked, with a number for text that is one
    of_cells: OfCells | None = None
    of_sides: Callable[[Sides], ArrayLike] | None = None

    @property
    def may_vary_with_place(self) -> bool:
        return callable(self.given)

    def numbers(self, symbols: tuple[Any, ...], centres: Floats) -> Floats:
        """(c,), for cells about these centres (c, d)."""
        assert self.of_cells
        with np.errstate(all="ignore"):
            values = np.broadcast_to(self.of_cells(*symbols), len(centres)).astype(float)
        self._refuse(~np.isfinite(values), "is not finite", centres)
        self._refuse(values < 0, "is negative", centres)
        self._refuse(values == 0, "is zero, which leaves the local problem singular,", centres)
        return values

    def tensors(self, sides: Sides) -> Floats:
        """(s, d, d)"""
        assert self.of_sides
        (s, d), returned = sides.normal.shape, self.of_sides(sides)
        try:
            values = np.asarray(returned).astype(float, casting="same_kind")
            if values.ndim < 2:
                values = np.broadcast_to(values, s)[:, None, None] * np.eye(d)
            if values.shape not in ((d, d), (s, d, d)):
                raise ValueError
        except (TypeError, ValueError):
            raise InputError(
                f"{_NAME} must return a real number or a {d} × {d} matrix for each of the {s} "
                f"sides it is given, in the shape ({s},) or ({s}, {d}, {d}), not {returned!r:.80}"
            ) from None
        values = np.broadcast_to(values, (s, d, d))
        self._refuse(~np.isfinite(values).all(axis=(1, 2)), "is not finite", sides.place)
        noise, skew = _ROUND_OFF * np.abs(values).max(axis=(1, 2)), np.abs(values - values.mT)
        self._refuse(skew.max(axis=(1, 2)) > noise, "is not symmetric", sides.place)
        self._refuse(np.linalg.eigvalsh(values)[:, 0] < -noise, "is negative", sides.place)
        return (values + values.mT) / 2

    def _refuse(self, is_bad: Any, fault: str, places: Floats) -> None:
        if is_bad.any():
            shown = "" if callable(self.given) else f" = {self.given}"
            raise InputError(f"{_NAME}{shown} {fault} at {place(places[is_bad.argmax()])}")


def stabilisation(tau: Tau) -> Stabilisation:
    if tau is None:
        return Stabilisation(None, lambda h, k, young, mu, lam, ell: DEFAULT_TAU * young / ell)
    if callable(tau):
        return Stabilisation(tau, of_sides=tau)
    if isinstance(tau, Mapping):
        return _by_parts(tau)
    if isinstance(tau, str) and tau.strip().lower() == "christoffel":
        return Stabilisation("christoffel", of_sides=_christoffel)
    given, formula = _scalar(tau, _NAME)
    if not isinstance(given, str):
        positive_number(given, _NAME)
    return Stabilisation(given, formula)


def is_semidefinite(tensors: Floats) -> bool:
    """Whether τ (c, faces, d, d) leaves some direction of some side without stiffness."""
    values = np.linalg.eigvalsh(tensors)
    return bool((values.min(axis=(1, 2)) <= _ROUND_OFF * values.max(axis=(1, 2))).any())


def _scalar(value: Any, name: str) -> tuple[float | str, OfCells]:
    if isinstance(value, str):
        try:
            formula = parse_formula(value, SYMBOLS)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        with np.errstate(all="ignore"):
            constant = formula(*np.ones((len(SYMBOLS), 2)))
        if np.ndim(constant):
            return value.strip(), formula
        value = float(constant)
    number = finite_number(value, name)
    return number, lambda *symbols: number


def _by_parts(tau: Mapping[str, Any]) -> Stabilisation:
    if set(tau) != set(_PARTS):
        raise InputError(f"{_NAME} takes the two keys normal and tangential, not {list(tau)}")
    given, formulas = zip(*(_scalar(tau[key], f"the {key} {_NAME}") for key in _PARTS), strict=True)
    for key, own in zip(_PARTS, given, strict=True):
        if not isinstance(own, str) and own < 0:
            raise InputError(f"the {key} {_NAME} is negative: {own:g}")

    def of_sides(sides: Sides) -> Floats:
        symbols = sides.diameter, 1.0 * sides.degree, sides.young, sides.mu, sides.lam, sides.length
        along = sides.normal[:, :, None] * sides.normal[:, None]
        with np.errstate(all="ignore"):
            normal, tangential = (np.reshape(own(*symbols), (-1, 1, 1)) for own in formulas)
            return np.asarray(normal * along + tangential * (np.eye(along.shape[1]) - along))

    return Stabilisation(dict(zip(_PARTS, given, strict=True)), of_sides=of_sides)


def _christoffel(sides: Sides) -> Floats:
    """Nᵀ D N / ℓ, with N = Σ n_k E_k."""
    n = np.einsum("fk,ski->fsi", sides.normal, voigt.selectors(sides.normal.shape[1]))
    return np.asarray(n.mT @ sides.stiffness @ n / sides.length)
