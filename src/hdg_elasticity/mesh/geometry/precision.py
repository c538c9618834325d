"""How exact the coordinates of a mesh are, judged by their digits."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats

_DOUBLE, _SINGLE = 2.0**-51, 2.0**-24
_MOST_DIGITS = 13
# Shorter numbers, such as 0.25, were typed and not rounded, but could be rounded to six digits.
_FEWEST_DIGITS, _USUAL_DIGITS = 5, 6
_COARSEST_DECIMALS = 1e-4  # likewise, as a share of the mesh's length
_SAMPLE = 500


@dataclass(frozen=True)
class Precision:
    digits: int = 17  # significant decimal digits
    relative: float = _DOUBLE  # of the binary format
    absolute: float = 0.0  # from a fixed number of decimals

    def at(self, x: Floats) -> Floats:
        """(...): how far rounding may have moved a coordinate of each point x (..., dim)."""
        return self.of_size(np.abs(x).max(axis=-1))

    def tolerance(self, x: Floats, length: float) -> Floats:
        """(...): how far the points x of a mesh of that length may stray, and yet be accepted.

        Turning or scaling a mesh hides its rounding, so this always allows for six digits.
        """
        return np.maximum(self.at(x), 5 * 10.0**-_USUAL_DIGITS * length)

    def moved_from(self, points: Floats) -> "Precision":
        """The precision that is left once `points` have been moved or turned."""
        return Precision(absolute=float(self.at(points).max(initial=0)) * np.sqrt(3))

    def of_size(self, size: Floats) -> Floats:
        decimal = np.maximum(_leading_unit(size) * 10.0 ** (1 - self.digits) / 2, self.absolute)
        return decimal + self.relative * size


UNROUNDED = Precision()


def precision_of(points: Floats) -> Precision:
    """The coarsest rounding that leaves all coordinates as they are."""
    signed = points[np.abs(points) > 1e-9 * np.abs(points).max(initial=0)]  # not a zero's round-off
    values, is_negative = np.abs(signed), signed < 0
    if not len(values):
        return UNROUNDED
    with np.errstate(over="ignore"):
        is_single = bool((values.astype(np.float32) == values).all())
    noise = _SINGLE if is_single else 4 * _DOUBLE

    mantissas = values / _leading_unit(values)
    digits = 1 + _decimals(mantissas, noise, range(_MOST_DIGITS), default=16)
    digits = digits if digits >= _FEWEST_DIGITS else _USUAL_DIGITS
    # Single precision prints with up to nine digits, or else is known by its leading bits.
    if not is_single and digits <= _MOST_DIGITS:
        is_single = digits <= 9 or _prints_as_single(values, digits)

    leading = int(np.floor(np.log10(values.max())))
    decimals = _decimals(values, noise, range(-leading, _MOST_DIGITS - leading), default=400)
    # In a field of eight characters, as Nastran's, a minus sign takes the place of a digit.
    if digits <= 7 and is_negative.any():
        if digits == 7:
            digits = 1 + _decimals(mantissas[is_negative], noise, range(5, 6), default=6)
        if decimals == 6:
            decimals = _decimals(values[is_negative], noise, range(5, 6), default=6)
    absolute = 10.0**-decimals / 2
    if absolute > _COARSEST_DECIMALS * np.ptp(points, axis=0).max():
        absolute = 0.0
    return Precision(digits, _SINGLE if is_single else _DOUBLE, absolute)


def _leading_unit(size: Floats) -> Floats:
    return 10.0 ** np.floor(np.log10(np.maximum(size, 1e-300)))


def _decimals(values: Floats, noise: float, candidates: range, default: int) -> int:
    def fits(chosen: Floats, decimals: int) -> bool:
        steps = chosen * 10.0**decimals
        return bool((np.abs(steps - np.rint(steps)) <= noise * steps).all())

    sample = values[:: 1 + len(values) // _SAMPLE]
    return next((n for n in candidates if fits(sample, n) and fits(values, n)), default)


def _prints_as_single(values: Floats, digits: int) -> bool:
    with np.errstate(over="ignore"):
        return bool(
            (np.abs(values.astype(np.float32) - values) <= values * 10.0 ** (1 - digits)).all()
        )
