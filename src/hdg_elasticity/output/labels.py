"""The words, units and digits with which results are shown."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import choice

_LONGEST_UNIT = 20
_NAMES = {
    "von_mises": "von Mises stress",
    "displacement": "displacement",
    "degree": "polynomial degree",
    "s1": "largest principal stress",
    "s2": "middle principal stress",
    "s3": "smallest principal stress",
}


@dataclass(frozen=True)
class Units:
    """Labels, which convert nothing. One that is not known is empty."""

    length: str = ""
    force: str = ""
    stress: str = ""
    moment: str = ""
    mass: str = ""
    density: str = ""
    temperature: str = ""

    def __str__(self) -> str:
        """For a legend whose numbers have none."""
        known = ", ".join(own for own in vars(self).values() if own)
        return f"units: {known}" if known else ""

    def of(self, quantity: str) -> str:
        return "" if quantity == "degree" else self.stress if is_stress(quantity) else self.length


NO_UNITS = Units()


def checked_units(given: Mapping[str, str] | None, length: str | None) -> Units:
    """length: the unit of the geometry, if it has one."""
    if not isinstance(given, Mapping | None):
        raise InputError(f"units must be a mapping, such as {{'stress': 'MPa'}}, not {given!r:.80}")
    labels = dict(given or {})
    for key, label in labels.items():
        choice(key, "each key of units", [own.name for own in fields(Units)])
        if not (isinstance(label, str) and label.isprintable() and len(label) <= _LONGEST_UNIT):
            raise InputError(
                f"the unit of {key} must be a text of at most {_LONGEST_UNIT} characters, "
                f"not {label!r:.80}"
            )
    if length and labels.setdefault("length", length) != length:
        raise InputError(
            f"the geometry's lengths are in {length}, not in {labels['length']}: units converts "
            "nothing, so set the geometry's unit in its place"
        )
    if labels.get("force") and labels.get("length"):
        labels.setdefault("moment", f"{labels['force']}·{labels['length']}")
    return Units(**labels)


def is_stress(quantity: str) -> bool:
    return quantity.startswith(("s", "von"))


def name_of(quantity: str) -> str:
    if quantity in _NAMES:
        return _NAMES[quantity]
    return f"stress σ{quantity[1:]}" if is_stress(quantity) else f"displacement {quantity}"


def labelled(words: str, unit: str) -> str:
    return f"{words} ({unit})" if unit else words


def with_bar(value: float, error: float | None, unit: str = "") -> str:
    """The value ends with the second digit of its error."""
    if error is None:
        return f"{value:.5g} {unit}".rstrip()
    least = max(error, 1e-5 * abs(value), 1e-300)
    high, low = np.floor(np.log10([max(abs(value), least), least]))
    digits = max(int(high - low) + 2, 3)
    return f"{_decimal(value, digits)} ± {_decimal(error, 2)} {unit}".rstrip()


def _decimal(value: float, digits: int) -> str:
    """1200 for 1.2e+03."""
    return f"{float(f'{value:.{digits}g}'):.{max(digits, 6)}g}"


def rounded(x: Floats, size: float, digits: int = 3) -> str:
    """A point or a vector, to about 10^-digits of `size`."""
    parts = np.round(np.ravel(x), digits - int(np.floor(np.log10(size or 1)))) + 0.0
    text = ", ".join(f"{own:.10g}" for own in parts)
    return f"({text})" if len(parts) > 1 else text
