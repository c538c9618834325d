"""A part, from which meshes are made."""

import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from time import monotonic
from typing import Any

import numpy as np

from hdg_elasticity.base.exceptions import InputError, TooLargeError
from hdg_elasticity.base.values import choice, finite_number, positive_number, whole_number
from hdg_elasticity.cad.building import Draft, draft_of, mesh_of
from hdg_elasticity.cad.files import LAYOUT, MILLIMETRES, checked_kind, has_layout
from hdg_elasticity.cad.process import Mesher
from hdg_elasticity.cad.records import Outline, Sizes, Survey
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.nodes import MAX_ORDER

TIME_LIMIT = 600.0
_PER_TURN = {2: 12.0, 3: 8.0}  # edges along a circle, by dimension
_CELLS_ACROSS = {2: 8, 3: 6}  # along the diagonal
_FAIR = 0.02  # the quality is that of `untangle`
_TRIES_FOR_FAIR, _TRIES_FOR_ANY, _TRIES = 3, 5, 8


class Geometry:
    """A STEP, IGES, BREP or .geo file. A .geo file is a program, and can run commands.

    unit: "mm", "m" or "in", to which the lengths of STEP and IGES are converted.
    parameters: numbers that a .geo script is given.
    vertices: points at which every mesh is to have a vertex, as a support at a point needs.
    time_limit: in seconds, for reading the file and for making each mesh.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        *,
        unit: str = "mm",
        parameters: Mapping[str, float] | None = None,
        vertices: Sequence[Sequence[float]] = (),
        time_limit: float = TIME_LIMIT,
    ) -> None:
        self.path, self.unit = Path(path), choice(unit, "unit", MILLIMETRES)
        self.time_limit = positive_number(time_limit, "time_limit")
        numbers = {str(k): finite_number(v, f"'{k}'") for k, v in (parameters or {}).items()}
        with self._blamed():
            self.kind = checked_kind(self.path)
            if numbers and self.kind != "geo":
                raise InputError("only a .geo script takes parameters")
            self._scale = 1 / MILLIMETRES[self.unit] if self.kind in ("step", "iges") else 1.0
            points = [[float(x) / self._scale for x in point] for point in vertices]
            self._source = self.path.absolute(), self.kind, self.unit, numbers
            self._vertices = points
            self._outline = self._open(self.time_limit)
        self._first: tuple[tuple[int, float | None], tuple[Mesh, Sizes]] | None = None
        for note in self._outline.notes:
            warnings.warn(note, stacklevel=2)

    def __repr__(self) -> str:
        return f"<Geometry {self.path.name} in {self.dim}D>"

    @property
    def dim(self) -> int:
        return self._outline.dim

    def mesh(self, order: int = 3, size: float | None = None) -> Mesh:
        """Curved triangles or tetrahedra, with edges no longer than about `size`.

        They are shorter where the part is curved or narrow, and where a .geo script says so.
        A script that lays out its cells, as with Recombine, gets exactly those.
        """
        order = whole_number(order, "order", 1, MAX_ORDER)
        if self.kind == "geo" and has_layout(self.path):
            with self._blamed(), closing(self):
                self.close()
                outline = self._open(self.time_limit, without="")
                return mesh_of(self.call("as_scripted", order), outline)
        scripted = None
        if self.kind == "geo":
            self._mesher.close()  # it may have forgotten what the script says
            with self._blamed():
                scripted = self.call("scripted_sizes")
        sizes = self._natural_sizes(size)
        return self.mesh_to(
            sizes if scripted is None else sizes.refined(scripted[0][:, : self.dim], scripted[1]),
            order,
        )[0]

    def first_mesh(self, order: int, size: float | None) -> tuple[Mesh, Sizes]:
        """As coarse as follows the shape, whatever a script says. The last one is kept."""
        if self._first is None or self._first[0] != (order, size):
            self._first = (order, size), self.mesh_to(self._natural_sizes(size), order)
        return self._first[1]

    def _natural_sizes(self, size: float | None) -> Sizes:
        largest = self._outline.diagonal / _CELLS_ACROSS[self.dim]
        if size is not None:
            largest = positive_number(size, "mesh_size") / self._scale
        with self._blamed():
            found: Sizes = self.call("natural_sizes", largest, _PER_TURN[self.dim])
        found = found.scaled(self._scale)
        return Sizes(found.largest).refined(found.points[:, : self.dim], found.values)

    def mesh_to(self, sizes: Sizes, order: int, seconds: float | None = None) -> tuple[Mesh, Sizes]:
        """Also the sizes with which it was made: they shrink where cells cannot be untangled."""
        start, per_turn = monotonic(), _PER_TURN[self.dim]
        deadline = start + (self.time_limit if seconds is None else seconds)
        best: tuple[Draft, Sizes] | None = None
        with self._blamed():
            for tries in range(1, _TRIES + 1):
                try:
                    wishes = sizes.scaled(1 / self._scale), per_turn, order, tries > _TRIES_FOR_FAIR
                    meshed = self.call("simplices", *wishes, seconds=deadline - monotonic())
                except TooLargeError:
                    if best is None:
                        raise
                    break  # the best so far will serve, or name the place that is tangled
                except InputError as error:  # mostly, the facets of a thin wall cross each other
                    self.close()  # after one error, Gmsh leaves every later mesh empty
                    if tries >= _TRIES_FOR_ANY and best is None:
                        raise InputError(f"Gmsh cannot mesh it: {error}") from None
                    sizes = replace(sizes, largest=0.95 * sizes.largest, values=0.95 * sizes.values)
                    per_turn *= 1.4
                    continue
                draft = draft_of(meshed, self._outline, self._scale)
                if best is None:  # Gmsh can hang on a retry
                    deadline = min(deadline, monotonic() + 30 + 10 * (monotonic() - start))
                if best is None or draft.rank(_FAIR) < best[0].rank(_FAIR):
                    best = draft, sizes
                if best[0].quality.min() > (_FAIR if tries < _TRIES_FOR_FAIR else 0):
                    break
                x, widths = draft.places(draft.quality <= _FAIR, tries >= _TRIES_FOR_FAIR)
                sizes = sizes.refined(x, 0.6 * np.minimum(widths, sizes.at(x)))
            assert best is not None
            return best[0].built(), best[1]

    def survey(self) -> Survey:
        with self._blamed():
            found: Survey = self.call("survey", self._scale)
        return found

    def call(self, name: str, *arguments: Any, seconds: float | None = None) -> Any:
        """A function of `child`."""
        seconds = self.time_limit if seconds is None else max(seconds, 0.0)
        if not self._mesher.is_alive:
            self._open(seconds)
        return self._mesher.call(name, *arguments, seconds=seconds)

    def close(self) -> None:
        """End Gmsh's process. It starts again when it is needed."""
        self._mesher.close()

    def _open(self, seconds: float, without: str = LAYOUT) -> Outline:
        self._mesher = Mesher()
        try:
            outline: Outline = self._mesher.call(
                "open", *self._source, without, self._vertices, seconds=seconds
            )
        except BaseException:
            self._mesher.close()
            raise
        return outline

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            kind = TooLargeError if isinstance(error, TooLargeError) else InputError
            raise kind(f"{self.path}: {error}") from None
