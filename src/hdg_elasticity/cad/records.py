"""What passes between the two processes."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import Note

GROWTH = 0.7  # of the size, with the distance from a small cell

Key = tuple[int, int]  # of one of Gmsh's entities: its dimension and number


@dataclass(frozen=True)
class Sizes:
    """The wanted length of edges: at most `values` at `points`, and growing away from them."""

    largest: float
    points: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    values: Floats = field(default_factory=lambda: np.zeros(0))
    # Balls, by centre and radius, in which that radius is the size for the inner edges too
    strict: Floats = field(default_factory=lambda: np.zeros((0, 4)))
    bend: float = np.pi / 4  # the angle by which an edge on a curved face may turn
    smallest: float = 0.0  # the shortest edges that `bend` may ask for

    def at(self, x: Floats) -> Floats:
        """(p,), at the points x (p, 2 or 3)."""
        cones = (self.values + GROWTH * gaps for gaps in _distances(x, self.points))
        return np.concatenate([cone.min(axis=1, initial=self.largest) for cone in cones])

    def strictly_at(self, x: Floats) -> Floats:
        """(p,): infinite outside the `strict` balls."""
        centres, radii = self.strict[:, :3], self.strict[:, 3]
        sizes = (np.where(gaps <= radii, radii, np.inf) for gaps in _distances(x, centres))
        return np.concatenate([own.min(axis=1, initial=np.inf) for own in sizes])

    def refined(self, points: Floats, values: Floats) -> "Sizes":
        """Points that change nothing are dropped."""
        points = np.vstack([self.points, _in_3d(points)])
        values = np.concatenate([self.values, values])
        # Only a smaller size can make one needless, and then one of those that are kept does.
        rising, kept = np.unique(np.column_stack([values, points]), axis=0), np.zeros((0, 4))
        for piece in np.array_split(rising, 1 + len(rising) // 200):
            both = np.vstack([kept, piece])
            least = Sizes(self.largest, both[:, 1:], both[:, 0]).at(piece[:, 1:])
            kept = np.vstack([kept, piece[piece[:, 0] <= least]])
        return replace(self, points=kept[:, 1:], values=kept[:, 0].copy())

    def scaled(self, factor: float) -> "Sizes":
        """To another unit of length."""
        lengths = {name: factor * part for name, part in vars(self).items() if name != "bend"}
        return replace(self, **lengths)


@dataclass(frozen=True)
class Axis:
    """Of a body of revolution."""

    origin: Floats
    frame: Floats  # (3, 3): the directions of the angles 0 and 90°, and its own

    def polar(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The radius, the angle and the height of points (..., 3)."""
        first, second, height = np.moveaxis((x - self.origin) @ self.frame.T, -1, 0)
        return np.hypot(first, second), np.arctan2(second, first), height

    def at(self, radius: ArrayLike, angle: ArrayLike, height: ArrayLike) -> Floats:
        across = np.multiply(radius, np.cos(angle)), np.multiply(radius, np.sin(angle))
        return self.origin + np.stack(np.broadcast_arrays(*across, height), axis=-1) @ self.frame

    def in_section(self, x: Floats) -> Floats:
        """The points, turned to the angle 0."""
        radius, _, height = self.polar(x)
        return self.at(radius, 0.0, height)

    def turned(self, angle: float) -> "Axis":
        cos, sin = np.cos(angle), np.sin(angle)
        return replace(
            self, frame=np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ self.frame
        )


def _distances(x: Floats, points: Floats) -> Iterator[Floats]:
    """(some of x, points), without SciPy, for which Gmsh's process would have to wait."""
    for piece in np.array_split(_in_3d(x), 1 + len(x) * len(points) // 200_000):
        yield np.sqrt(sum((piece[:, i, None] - points[:, i]) ** 2 for i in range(3)))


def _in_3d(x: Floats) -> Floats:
    return np.pad(x, ((0, 0), (0, 3 - x.shape[1])))


class FacetError(InputError):
    """Gmsh blames some faces. The `wishes`, points and sizes, would mesh one more finely."""

    def __init__(self, message: str, wishes: tuple[Floats, Floats]) -> None:
        super().__init__(message, wishes)
        self.wishes = wishes

    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True)
class Group:
    dim: int
    number: int | None
    name: str
    entities: tuple[int, ...]


@dataclass(frozen=True)
class Source:
    path: Path
    kind: str
    unit: str
    numbers: dict[str, float]  # for a script
    vertices: list[list[float]]  # in the user's lengths
    keeps_layout: bool = False


@dataclass(frozen=True)
class Outline:
    """What is known of a model once it is open."""

    dim: int
    diagonal: float  # of a box about it, which may be loose
    groups: tuple[Group, ...]
    scale: float  # from the model's lengths to the user's
    unit_of_file: str | None
    has_layout: bool  # a script lays out its cells
    notes: tuple[Note, ...] = ()
    is_imprinted: bool = False  # solids that touch are known to share their faces


@dataclass(frozen=True)
class Entity:
    """A solid or a face."""

    number: int
    label: str  # a solid's name, or a face's kind
    size: float
    centre: Floats
    point: Floats  # of a face: one that lies on it, as its centre need not
    shape: dict[str, Any] = field(default_factory=dict)  # as `kinds.shape_of` gives it


@dataclass(frozen=True)
class Survey:
    solids: list[Entity]
    faces: list[Entity]
    parts: int
    groups: tuple[Group, ...]
    box: Floats  # (2, 3)
    unit_of_file: str | None
    facets: dict[int, Floats]  # by face: the corners (n, dim, dim) of a fine mesh


@dataclass(frozen=True)
class Elements:
    dim: int
    entity: int
    code: int  # Gmsh's number for their type
    nodes: Ints  # (elements, nodes): indices of points


@dataclass(frozen=True)
class Meshed:
    points: Floats  # (points, 3)
    blocks: list[Elements]
    is_pinned: Bools  # (points,): on a curved face, or on an edge or vertex of the model
    across: Floats  # (points, 3, 3): Σ n nᵀ over the flat faces that hold each point
    smooth_curves: tuple[int, ...]  # as `Mesh` has them
