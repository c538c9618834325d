"""A legacy file as lines of keywords, each followed by numbers in text or in binary."""

import re
from typing import Any
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.numbers import parse_numbers, whole
from hdg_elasticity.formats.common.text import decode

_TYPES = {"char": "i1", "short": "i2", "int": "i4", "long": "i8", "long_long": "i8"}
_TYPES |= {f"unsigned_{name}": code.replace("i", "u") for name, code in _TYPES.items()}
_TYPES |= {f"vtktype{u}int{8 * n}": f"{u or 'i'}{n}" for u in ("", "u") for n in (1, 2, 4, 8)}
_TYPES |= {"signed_char": "i1", "vtkidtype": "i4", "float": "f4", "double": "f8"}
_TYPES |= {"vtktypefloat32": "f4", "vtktypefloat64": "f8"}
_LINE = re.compile(rb"\s*([^\n]*)\n?")
_BLANK_LINE = re.compile(rb"\n[ \t\r]*\n|\Z")


class Stream:
    def __init__(self, data: bytes, position: int) -> None:
        self.data, self.position = data, position
        self.is_binary = self.words()[0].upper() == "BINARY"

    def words(self) -> list[str]:
        """The next line that is not blank, past any metadata. At the end, ['']."""
        while line := _LINE.match(self.data, self.position):
            self.position = line.end()
            if line[1].strip().upper() != b"METADATA":
                return [unquote(word) for word in decode(line[1]).split()] or [""]
            self.position = next(_BLANK_LINE.finditer(self.data, self.position - 1)).end()
        return [""]

    def comes_next(self, keyword: bytes) -> bool:
        return self.data[self.position : self.position + 99].lstrip().upper().startswith(keyword)

    def array(self, count: int, type_name: str, what: str) -> NDArray[Any]:
        kind = type_name.lower()
        if not 0 <= count <= 8 * len(self.data):
            raise _ended(what)
        if kind == "string":
            return self._skip_strings(count)
        if kind != "bit" and kind not in _TYPES:
            raise InputError(f"{what} has the type {type_name}, which is not supported")
        dtype = np.dtype(">" + _TYPES.get(kind, "u1"))
        if not self.is_binary:
            pieces = self.data[self.position :].split(maxsplit=count)
            if len(pieces) < count:
                raise _ended(what)
            self.position = len(self.data) - sum(map(len, pieces[count:]))
            numbers = parse_numbers(b" ".join(pieces[:count]), what)
            return numbers if dtype.kind == "f" else whole(numbers, what)
        values = np.frombuffer(
            self._take(-(-count // 8) if kind == "bit" else count * dtype.itemsize, what), dtype
        )
        return np.unpackbits(values)[:count] if kind == "bit" else values

    def _take(self, size: int, what: str) -> bytes:
        self.position += size
        if self.position > len(self.data):
            raise _ended(what)
        return self.data[self.position - size : self.position]

    def _skip_strings(self, count: int) -> NDArray[Any]:
        for _ in range(count):
            if self.is_binary:  # the two leading bits say how many bytes give the length
                first = self._take(1, "a string")[0]
                rest = self._take((8 >> (first >> 6)) - 1, "a string")
                self._take(int.from_bytes(bytes([first & 63]) + rest), "a string")
            else:
                self.position = self.data.index(b"\n", self.position) + 1
        return np.full(count, "")


def _ended(what: str) -> InputError:
    return InputError(f"the file is truncated: {what} holds less than its count announces")
