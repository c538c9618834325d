"""A section of a Gmsh file as a stream of numbers, ASCII or binary."""

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.numbers import parse_numbers, whole


class Stream:
    def __init__(self, name: str, data: bytes, binary_types: dict[str, str] | None) -> None:
        self.name, self.data, self.types, self.position = name, data, binary_types, 0
        self.numbers = np.zeros(0) if binary_types else _numbers(name, data)

    def floats(self, count: int) -> Floats:
        return self._take("float", count).astype(float)

    def ints(self, count: int, kind: str = "int") -> Ints:
        return self._whole(self._take(kind, count))

    def size(self) -> int:
        return int(self.ints(1, "size")[0])

    def count_line(self) -> int:
        """The count that opens a section in format 2.2, which is text even in a binary file."""
        if not self.types:
            return self.size()
        self.position = self.data.index(b"\n") + 1
        return int(self.data[: self.position])

    def labelled_points(self, count: int) -> tuple[Ints, Floats]:
        if not self.types:
            rows = self.floats(4 * count).reshape(count, 4)
            return self._whole(rows[:, 0]), rows[:, 1:]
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

    def _whole(self, numbers: Floats) -> Ints:
        return whole(numbers, f"${self.name}")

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


def _numbers(name: str, data: bytes) -> Floats:
    if name == "Elements" and not data.translate(None, b"0123456789 \r\n") and data.strip():
        return np.fromstring(data, dtype=np.int64, sep=" ")
    return parse_numbers(data, f"${name}")
