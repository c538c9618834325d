"""The solution on fine triangles over what can be seen: the cells in 2D, the surface in 3D."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.values import choice
from hdg_elasticity.output.labels import is_stress
from hdg_elasticity.postprocess.sampling import DiscreteFields, Samples, field_quantities
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import TRIANGLE, CellType
from hdg_elasticity.reference.rules import Rule, centre_rule, off_apex
from hdg_elasticity.runtime.atomic import atomic_path

_TRIANGLES_WANTED = 60_000
_SHOWN_MOTION = 0.1  # of the body's size
# By a word of their kind, so that each has one colour in all plots. None is on the colour scale.
_SINGULAR_COLOURS = {
    "re-entrant": "#e8202a",
    "tip": "#8c1016",
    "crack": "#000000",
    "end of a support": "#ff8c1a",
    "materials": "#ff6fd0",
    "shear": "#a8642a",
    "corner of a load": "#ffb9a0",
    "displacement": "#d400a8",
}


@dataclass(frozen=True)
class Marks:
    """What a solve to an accuracy has found."""

    peak: Floats  # (0 or 1, dim)
    peak_caption: str
    lines: Floats  # (n, 2, dim): on the singular places; a point has equal ends
    captions: NDArray[np.str_]  # (n,)
    is_converged: bool
    principal: Floats = field(default_factory=lambda: np.zeros((0, 3)))  # as `peak`, for s1
    principal_caption: str = ""
    highest_principal: float = np.inf

    def of(self, quantity: str) -> "Marks":
        """With the peak that belongs on its picture."""
        if quantity != "s1" or not len(self.principal):
            return self
        return replace(self, peak=self.principal, peak_caption=self.principal_caption)


def singular_colour(caption: str) -> str:
    return next((own for word, own in _SINGULAR_COLOURS.items() if word in caption), "#909090")


@dataclass(frozen=True)
class Skin:
    x: Floats  # (points, dim)
    displacement: Floats  # (points, dim)
    stress: Floats  # (points, 6)
    triangles: Ints  # (triangles, 3); in 3D, anticlockwise from outside
    degree: Ints  # (points,)
    highest_regular: float = np.inf  # as in `DiscreteFields`
    marks: Marks | None = None

    def save(self, path: Path) -> None:
        arrays = {name: value for name, value in vars(self).items() if name != "marks"}
        with atomic_path(path) as scratch:
            np.savez(scratch, **arrays, **(vars(self.marks) if self.marks else {}))

    @classmethod
    def load(cls, path: Path) -> "Skin":
        with np.load(path) as file:
            arrays = dict(file)
        marks = {name: arrays.pop(name) for name in Marks.__annotations__ if name in arrays}
        return cls(**arrays, marks=Marks(**marks) if marks else None)

    def quantity(self, name: str) -> Floats:
        if choice(name, "the quantity", quantities(self.x.shape[1])) == "degree":
            return self.degree.astype(float)
        return Samples(self.x, self.displacement, self.stress).quantity(name)

    def nearest(self, x: Floats) -> Ints:
        from scipy.spatial import KDTree  # a plain solve need not wait for it

        return np.asarray(KDTree(self.x, balanced_tree=False).query(x)[1])

    @property
    def visible_scale(self) -> float:
        """A factor with which the displacement shows; 0 if there is none."""
        largest, size = (
            np.linalg.norm(self.displacement, axis=1).max(),
            np.ptp(self.x, axis=0).max(),
        )
        return float(f"{_SHOWN_MOTION * size / largest:.1g}") if largest else 0.0

    def regular_range(self, name: str) -> tuple[float, float] | None:
        """Of a stress, if singular places exceed it. That of s1 ends at its marked value."""
        if name == "s1" and self.marks and len(self.marks.principal):
            low, high = self.quantity(name).min(), float(self.marks.highest_principal)
            if high - low > 1e-6 * abs(high):
                return low, high
        is_regular = self.quantity("von_mises") <= self.highest_regular
        if not is_stress(name) or is_regular.all() or not is_regular.any():
            return None
        values = self.quantity(name)[is_regular]
        return (values.min(), values.max()) if np.ptp(values) else None


def quantities(dim: int) -> list[str]:
    return [*field_quantities(dim), "degree"]


def sample_skin(fields: DiscreteFields) -> Skin:
    parts, start = [], 0
    for solved, rule, pattern in patches(fields):
        samples = fields.sample(solved, rule)
        n_points, count = samples.x.shape[-2], samples.x[..., 0].size
        triangles = np.arange(start, start + count, n_points)[:, None, None] + pattern
        flat = [values.reshape(count, -1) for values in vars(samples).values()]
        parts.append([*flat, triangles.reshape(-1, 3), np.full(count, solved.spaces.degree)])
        start += count
    x, displacement, stress, triangles, degree = map(np.concatenate, zip(*parts, strict=True))
    return Skin(x, displacement, stress, triangles, degree, fields.highest_regular)


def divisions_of(fields: DiscreteFields) -> int:
    mesh = fields.model.mesh
    n_patches = mesh.n_cells if mesh.dim == 2 else len(mesh.faces.boundary)
    return int(np.clip(np.sqrt(_TRIANGLES_WANTED / n_patches), 2, 24))


def patches(fields: DiscreteFields) -> Iterator[tuple[SolvedBatch, Rule, Ints]]:
    """Cells, points in them, and the triangles between those."""
    is_boundary, divisions = fields.model.mesh.faces.cells[:, 1] < 0, divisions_of(fields)
    for solved in fields.batches:
        cell = solved.batch.shapes.cell
        if cell.dim == 2:
            yield solved, *lattice(cell, divisions)
            continue
        for local in range(len(cell.faces)):
            exposed = np.nonzero(is_boundary[solved.batch.faces[..., local]])
            if len(exposed[0]):
                (rule, pattern), own = on_face(cell, local, divisions), solved.take(*exposed)
                is_mirrored = own.batch.shapes.at(centre_rule(cell)).det[..., None] < 0
                yield own, rule, np.where(is_mirrored, pattern[:, ::-1], pattern)


def on_face(cell: CellType, local: int, n: int) -> tuple[Rule, Ints]:
    """A lattice on a face of the reference cell, with triangles anticlockwise from outside."""
    face_type, corners = cell.face_types[local], cell.vertices[list(cell.faces[local])]
    rule, pattern = lattice(face_type, n)
    points = off_apex(cell, rule.table(Basis(face_type, 1, "nodal"))[0] @ corners)
    turn = np.cross(*(corners[[1, -1]] - corners[0])) @ cell.face_normals[local]
    return Rule(points), pattern if turn > 0 else pattern[:, ::-1]


@cache
def lattice(cell: CellType, n: int) -> tuple[Rule, Ints]:
    i, j = np.indices((n + 1, n + 1)).reshape(2, -1)
    is_inside = i + j <= (n if cell is TRIANGLE else 2 * n)
    corners = np.flatnonzero((i < n) & (j < n))[:, None, None]
    triangles = (corners + np.array([[0, n + 1, 1], [n + 1, n + 2, 1]])).reshape(-1, 3)
    kept = triangles[is_inside[triangles].all(axis=1)]
    return Rule(np.stack([i, j], axis=1)[None, is_inside] / n), np.cumsum(is_inside)[kept] - 1
