"""The netCDF variables of an Exodus file."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.text import fixed_width_name

CUT = "the file is truncated or damaged"


@dataclass(frozen=True)
class Variables:
    variables: dict[str, Any]
    source: Source

    def points(self) -> Floats:
        if "coord" in self.variables:
            points = self.array("coord").T
        elif axes := [f"coord{axis}" for axis in "xyz" if f"coord{axis}" in self.variables]:
            points = np.column_stack([self.array(axis) for axis in axes])
        else:
            raise InputError("this netCDF file is no Exodus II mesh: it has no coordinates")
        if np.isnan(points).any():
            raise InputError(f"{CUT}: some coordinates are missing")
        return np.asarray(points, dtype=float)

    def entities(self, kind: str, stem: str) -> Iterator[tuple[int, int, str]]:
        """The index, number and name of each block or set that is not empty."""
        numbers, names = (
            self.array(key) if key in self.variables else np.zeros(0)
            for key in (f"{kind}_prop1", f"{kind}_names")
        )
        suffixes = [key.removeprefix(stem) for key in self.variables]
        for i in sorted(int(suffix) for suffix in suffixes if suffix.isdecimal()):
            name = names[i - 1].tobytes() if i <= len(names) else b""
            if name.startswith(b"\xff") or (i <= len(numbers) and numbers[i - 1] == -1):
                raise InputError(f"{CUT}: some names or numbers are missing")
            yield i, int(numbers[i - 1]) if i <= len(numbers) else i, fixed_width_name(name)

    def ints(self, key: str, largest: int = 2**62) -> Ints:
        values: Ints = self.array(key).astype(np.int64)
        if values.min(initial=1) < 1 or values.max(initial=0) > largest:
            raise InputError(f"{CUT}: {key} has numbers out of range")
        return values

    def array(self, key: str) -> Any:
        self.source.require_room(int(self.variables[key].size) * self.variables[key].dtype.itemsize)
        return self.variables[key][...]
