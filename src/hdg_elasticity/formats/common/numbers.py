"""Lists of numbers in text."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import decode, excerpt

_FORTRAN_EXPONENTS = bytes.maketrans(b"dD", b"ee")


def parse_numbers(text: str | bytes, what: str) -> Floats:
    """Separated by white space. Fortran's exponents are understood."""
    data = text.encode() if isinstance(text, str) else text
    try:
        return np.array(data.translate(_FORTRAN_EXPONENTS).split(), dtype=float)
    except ValueError:
        word = next(decode(word) for word in data.split() if not _is_number(word))
    hint = " (decimals take a point, not a comma)" if re.search(r"\d,\d", word) else ""
    raise InputError(f"{what} holds {excerpt(word)}, which is not a number{hint}")


def whole(numbers: NDArray[Any], what: str) -> Ints:
    if numbers.dtype.kind == "f":
        is_whole = (numbers == np.rint(numbers)) & (np.abs(numbers) < 2**53)
        if not is_whole.all():
            stray = numbers[~is_whole][0]
            raise InputError(f"{what} is damaged: it has {stray:g} where a whole number belongs")
    return numbers.astype(np.int64)


def _is_number(word: bytes) -> bool:
    try:
        float(word.translate(_FORTRAN_EXPONENTS))
    except ValueError:
        return False
    return True
