"""A part, from which meshes are made."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from time import monotonic

import numpy as np

from hdg_elasticity.base.exceptions import InputError, TooLargeError
from hdg_elasticity.base.notes import note, pass_on
from hdg_elasticity.base.origin import origin_of
from hdg_elasticity.base.values import choice, finite_number, positive_number, whole_number
from hdg_elasticity.cad.attempts import best_draft
from hdg_elasticity.cad.building import Draft, draft_of, mesh_of
from hdg_elasticity.cad.files import MILLIMETRES, checked_kind
from hdg_elasticity.cad.process import Mesher, MeshingTimeError
from hdg_elasticity.cad.records import Axis, Outline, Sizes, Source, Survey
from hdg_elasticity.mesh.geometry.mapping import diameters, place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.nodes import MAX_ORDER
from hdg_elasticity.runtime.progress import doing

TIME_LIMIT = 600.0
_BEND = {2: np.pi / 6, 3: np.pi / 4}  # of an edge along a circle, by dimension
_CELLS_ACROSS = {2: 8, 3: 6}  # along the diagonal
_COARSE_BEND, _COARSE_SMALLEST = np.pi / 2.5, 0.1  # the second as a share of the longest edges
_BRIEF_EFFORT, _EFFORT = 3000, 20_000  # see `best_draft`; the first where error bars judge the mesh
_NOTABLE_MISS = 0.01  # of a cell's diameter


class Geometry:
    """A STEP, IGES, BREP or .geo file. A .geo file is a program, and can run commands.

    unit: "mm", "m" or "in", to which the lengths of STEP and IGES are converted.
    parameters: numbers that a .geo script is given.
    vertices: points at which every mesh is to have a vertex, as a support at a point needs.
    time_limit: in seconds, for reading the file and for making each mesh.

    Threads may share it, and it can be pickled or forked. `notes` says what was healed, or is in
    the file but not in the part.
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
            points = [[float(x) for x in point] for point in vertices]
            self._source = Source(self.path.absolute(), self.kind, self.unit, numbers, points)
            self._origin = origin_of(self.path, unit if self.kind in ("step", "iges") else None)
            doing(f"reading {self.path.name}")
            self._mesher = Mesher(self._source)
            self._outline: Outline = self._mesher.call("outline", deadline=self._deadline())
        self._scale = self._outline.scale
        self._first: tuple[tuple[int, float | None, bool], tuple[Mesh, Sizes]] | None = None
        self.notes = list(self._outline.notes)
        pass_on(self.notes)

    def __repr__(self) -> str:
        return f"<Geometry {self.path.name} in {self.dim}D>"

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_first": None}

    @property
    def dim(self) -> int:
        return self._outline.dim

    def mesh(self, order: int = 3, size: float | None = None) -> Mesh:
        """Curved triangles or tetrahedra, with edges no longer than about `size`.

        They are shorter where the part is curved or narrow, and where a .geo script says so.
        A script that lays out its cells, as with Recombine, gets exactly those.
        """
        order = whole_number(order, "order", 1, MAX_ORDER)
        deadline = self._deadline()
        if self._outline.has_layout:
            source = replace(self._source, keeps_layout=True)
            with self._blamed(), closing(Mesher(source)) as mesher:
                outline = mesher.call("outline", deadline=deadline)
                meshed = mesher.call("as_scripted", order, deadline=deadline)
                mesh = mesh_of(replace(meshed, points=self._scale * meshed.points), outline)
                return replace(mesh, origin=self._origin)
        sizes = self._natural_sizes(size, False, deadline)
        if self.kind == "geo":  # in a new process, which has not forgotten what the script says
            with self._blamed(), closing(Mesher(self._source)) as mesher:
                points, values = mesher.call("scripted_sizes", deadline=deadline)
            sizes = sizes.refined(self._scale * points, self._scale * values)
        mesh, _ = self._mesh_to(sizes, order, deadline, _EFFORT)
        _note_misses(mesh)
        return mesh

    def first_mesh(
        self, order: int, size: float | None, is_coarse: bool = False
    ) -> tuple[Mesh, Sizes]:
        """As coarse as follows the shape, whatever a script says. The last one is kept.

        is_coarse: five edges make a circle, and small features get few cells. It suits order 5.
        """
        wish, first = (order, size, is_coarse), self._first
        if first is None or first[0] != wish:
            deadline = self._deadline()
            sizes = self._natural_sizes(size, is_coarse, deadline)
            self._first = first = wish, self._mesh_to(sizes, order, deadline, _BRIEF_EFFORT)
        return first[1]

    def mesh_to(self, sizes: Sizes, order: int, seconds: float | None = None) -> tuple[Mesh, Sizes]:
        """A valid mesh, and the sizes with which it was made: they shrink where cells tangle.

        It stays valid if lowered by one or two orders. See `Mesh.misses` for the last resort.
        """
        return self._mesh_to(sizes, order, self._deadline(seconds), _BRIEF_EFFORT)

    @cached_property
    def axis(self) -> Axis | None:
        """If it is a body of revolution that `revolved` can mesh."""
        with self._blamed():
            axis: Axis | None = self._mesher.call("axis", deadline=self._deadline())
        return axis and replace(axis, origin=self._scale * axis.origin)

    def revolved(
        self, sizes: Sizes, order: int, sectors: int, seconds: float | None = None
    ) -> Mesh:
        """Cells that have these sizes in the section, and reach across a sector of the turn."""
        assert self.axis
        doing("meshing the section")
        axis = replace(self.axis, origin=self.axis.origin / self._scale)
        wishes = axis, sizes.scaled(1 / self._scale), order, sectors
        with self._blamed():
            meshed = self._mesher.call("revolved", *wishes, deadline=self._deadline(seconds))
            if (draft := draft_of(meshed, self._outline)).is_poor.any():
                raise InputError("its section has poor cells")
            return replace(draft.built(), origin=self._origin)

    def survey(self, for_picture: bool = False) -> Survey:
        with self._blamed():
            found: Survey = self._mesher.call("survey", for_picture, deadline=self._deadline())
        return found

    def close(self) -> None:
        """End Gmsh's process. It starts again when it is needed."""
        self._mesher.close()

    def _mesh_to(
        self, sizes: Sizes, order: int, deadline: float, effort: int
    ) -> tuple[Mesh, Sizes]:
        asked = sizes

        def make(sizes: Sizes, is_careful: bool, deadline: float) -> Draft:
            doing("meshing" if sizes is asked else "meshing again, more finely where it failed")
            wishes = sizes.scaled(1 / self._scale), order, is_careful
            meshed = self._mesher.call("simplices", *wishes, deadline=deadline)
            return draft_of(meshed, self._outline)

        with self._blamed():
            draft, sizes = best_draft(make, sizes, deadline, effort)
            return replace(draft.built(), origin=self._origin), sizes

    def _natural_sizes(self, size: float | None, is_coarse: bool, deadline: float) -> Sizes:
        doing("meshing the surface")
        largest = self._outline.diagonal / _CELLS_ACROSS[self.dim]
        if size is not None:
            largest = positive_number(size, "mesh_size") / self._scale
        sizes = Sizes(largest, bend=_BEND[self.dim])
        if is_coarse:
            sizes = Sizes(largest, bend=_COARSE_BEND, smallest=_COARSE_SMALLEST * largest)
        with self._blamed():
            try:
                sizes = self._mesher.call("natural_sizes", sizes, deadline=deadline)
            except TooLargeError:
                raise
            except InputError:
                pass  # `mesh_to` has other ways to mesh the surface
        return sizes.scaled(self._scale)

    def _deadline(self, seconds: float | None = None) -> float:
        return monotonic() + (self.time_limit if seconds is None else seconds)

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            kinds = MeshingTimeError, TooLargeError, InputError
            kind = next(kind for kind in kinds if isinstance(error, kind))
            raise kind(f"{self.path}: {error}") from None


def _note_misses(mesh: Mesh) -> None:
    if mesh.misses is None:
        return
    shares = mesh.misses / diameters(mesh.points[mesh.blocks[0].corners])
    if (count := np.sum(shares > _NOTABLE_MISS)) > 0:
        worst = shares.argmax()
        text = (
            f"{count} cell(s) would be tangled, and are curved less than the part. The one at "
            f"{place(mesh.cell_centres[worst])} misses its surface by {mesh.misses[worst]:.2g}: "
            "do not rely on the stress there"
        )
        note("less-curved", text, mesh.cell_centres[worst])
