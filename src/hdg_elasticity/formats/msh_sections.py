"""The container of a Gmsh file: its sections, as streams of numbers, ASCII or binary."""

import re

import numpy as np

from hdg_elasticity.arrays import Floats, Ints
from hdg_elasticity.exceptions import InputError
from hdg_elasticity.formats.text import decode, wide_or_marked_encoding

_SECTION_START = re.compile(rb"\s*\$(\w+)[ \t]*\r?\n")


class MshFile:
    def __init__(self, data: bytes) -> None:
        if wide_or_marked_encoding(data) or b"\n" not in data[:100]:
            data = decode(data).encode()
        self.sections: dict[str, bytes] = {}
        position = 0
        while start := _SECTION_START.match(data, position):
            name = start[1].decode()
            end = data.find(b"$End" + start[1], start.end())
            if end < 0:
                raise InputError(f"the file is truncated: ${name} has no $End{name}")
            if name in self.sections and name in ("Nodes", "Elements"):
                raise InputError(f"the file has more than one ${name} section")
            self.sections[name] = data[start.end() : end]
            position = end + len("$End") + len(name)
        if "MeshFormat" not in self.sections:
            raise InputError("this is not a Gmsh mesh: it does not start with $MeshFormat")

        header, _, byte_order = self.sections["MeshFormat"].partition(b"\n")
        self.version, binary, word = header.decode().split()
        self.is_binary = binary == "1"
        endian = "<" if byte_order.startswith(b"\x01") else ">"
        self.types = {"int": f"{endian}i4", "size": f"{endian}u{word}", "float": f"{endian}f8"}

    def stream(self, name: str) -> "Stream":
        if name not in self.sections:
            raise InputError(f"the file has no ${name} section: it is truncated, or holds no mesh")
        return Stream(name, self.sections[name], self.types if self.is_binary else None)


class Stream:
    def __init__(self, name: str, data: bytes, binary_types: dict[str, str] | None) -> None:
        self.name, self.data, self.types, self.position = name, data, binary_types, 0
        try:
            self.numbers = np.array([] if binary_types else data.split(), dtype=float)
        except ValueError as error:
            raise InputError(f"${name} holds something other than numbers: {error}") from None

    def floats(self, count: int) -> Floats:
        return self._take("float", count).astype(float)

    def ints(self, count: int, kind: str = "int") -> Ints:
        return self._take(kind, count).astype(np.int64)

    def size(self) -> int:
        return int(self._take("size", 1)[0])

    def count_line(self) -> int:
        """The count that opens a section in format 2.2, which is text even in a binary file."""
        if not self.types:
            return self.size()
        self.position = self.data.index(b"\n") + 1
        return int(self.data[: self.position])

    def labelled_points(self, count: int) -> tuple[Ints, Floats]:
        if not self.types:
            rows = self.floats(4 * count).reshape(count, 4)
            return rows[:, 0].astype(np.int64), rows[:, 1:]
        record = np.dtype([("label", self.types["int"]), ("x", self.types["float"], 3)])
        records = np.frombuffer(self._advance(count, record.itemsize), record)
        return records["label"].astype(np.int64), records["x"].astype(float)

    def remaining_ints(self) -> Ints:
        left = (
            (len(self.data) - self.position) // 4
            if self.types
            else len(self.numbers) - self.position
        )
        return self.ints(left)

    def finish(self) -> None:
        left = self.data[self.position :].strip() if self.types else self.numbers[self.position :]
        if len(left):
            raise InputError(f"${self.name} holds more than its counts announce")

    def ended_early(self) -> InputError:
        return InputError(f"${self.name} is truncated: it holds less than its counts announce")

    def _take(self, kind: str, count: int) -> Floats:
        if self.types:
            dtype = np.dtype(self.types[kind])
            return np.frombuffer(self._advance(count, dtype.itemsize), dtype)
        if not 0 <= count <= len(self.numbers) - self.position:
            raise self.ended_early()
        self.position += count
        return self.numbers[self.position - count : self.position]

    def _advance(self, count: int, item_size: int) -> bytes:
        start, self.position = self.position, self.position + count * item_size
        if not start <= self.position <= len(self.data):
            raise self.ended_early()
        return self.data[start : self.position]
