"""The GRID points, in the basic coordinate system."""

import re

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.frames import axes_from, from_cylindrical, from_spherical
from hdg_elasticity.formats.nastran.entries import Entry
from hdg_elasticity.mesh.building.raw import indices_of
from hdg_elasticity.mesh.geometry.precision import Precision, precision_of

_MAX_CHAIN = 100


def read_grids(entries: list[Entry]) -> tuple[Ints, Floats, Precision | None]:
    """Their labels and places, and their precision if the numbers alone do not show it."""
    grids = _Grids(entries)
    words = [word for entry in entries if entry.name == "GRID" for word in entry.fields[2:5]]
    precision = _of_small_fields(words, grids.given)
    if not grids.systems.any():
        return grids.labels, grids.given, precision
    points = grids.given.copy()
    for system in np.unique(grids.systems).tolist():
        chosen = grids.systems == system
        points[chosen] = grids.to_basic(grids.given[chosen], system)
    return grids.labels, points, (precision or precision_of(grids.given)).moved_from(points)


def _of_small_fields(words: list[str], given: Floats) -> Precision | None:
    """In eight columns a minus sign and a leading zero each cost a digit, and writers cut off."""
    if max(map(len, words)) != 8 or not any(len(w) == 8 and w[0] == "-" for w in words):
        return None
    found = precision_of(given)
    fractions = [word for word in words if re.fullmatch(r"-0\.\d{5}|-\.\d{6}", word)]
    last_digit = max((10.0 ** (word.index(".") - 7) for word in fractions), default=0.0)
    return Precision(min(found.digits, 6), 5e-6, max(found.absolute, last_digit))


class _Grids:
    def __init__(self, entries: list[Entry]) -> None:
        default = next((entry.integer(1) for entry in entries if entry.name == "GRDSET"), 0)
        grids = [entry for entry in entries if entry.name == "GRID"]
        if not grids:
            raise InputError("there is no GRID entry: this is no Nastran file with a mesh")
        self.labels = np.array([grid.integer(0) for grid in grids])
        self.systems = np.array([grid.integer(1, default) for grid in grids])
        self.given = np.array([[grid.real(i) for i in (2, 3, 4)] for grid in grids])
        is_finite = np.isfinite(self.given).all(axis=1)
        if not is_finite.all():
            raise InputError(f"{grids[is_finite.argmin()].where}: the GRID is not finite")
        self.frames: dict[int, tuple[Floats, Floats]] = {}
        self.definitions: dict[int, tuple[Entry, int]] = {}  # an entry, and where in it
        for entry in entries:
            if entry.name[:-1] in ("CORD1", "CORD2"):
                for start in (0, 4) if entry.name[4] == "1" else (0,):
                    self.definitions[entry.integer(start)] = entry, start

    def to_basic(self, x: Floats, system: int, chain: tuple[int, ...] = ()) -> Floats:
        if system == 0:
            return x
        if system not in self.definitions:
            raise InputError(f"no CORD1R/C/S or CORD2R/C/S defines the coordinate system {system}")
        entry, start = self.definitions[system]
        if system in chain or len(chain) > _MAX_CHAIN:
            raise InputError(f"{entry.where}: the coordinate system {system} depends on itself")
        if system not in self.frames:
            origin, on_z, in_xz = self._three_points(entry, start, (*chain, system))
            try:
                self.frames[system] = origin, axes_from(on_z - origin, in_xz - origin)[[1, 2, 0]]
            except InputError as error:
                raise InputError(f"{entry.where}: {error}") from None
        if entry.name.endswith("C"):
            x = from_cylindrical(x)
        elif entry.name.endswith("S"):  # the angle from the z axis comes first
            x = from_spherical(x[:, 0], x[:, 2], 90 - x[:, 1])
        origin, axes = self.frames[system]
        return origin + x @ axes

    def _three_points(self, entry: Entry, start: int, chain: tuple[int, ...]) -> Floats:
        if entry.name[4] == "2":
            x = np.reshape([entry.real(i) for i in range(2, 11)], (3, 3))
            return self.to_basic(x, entry.integer(1), chain)
        wanted = np.array([entry.integer(start + i) for i in (1, 2, 3)])
        rows = indices_of(self.labels, wanted, "GRID")
        return np.vstack([self.to_basic(self.given[[i]], self.systems[i], chain) for i in rows])
