"""The condensed matrices of a batch, without the blocks below their diagonal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.batches import Batch


@dataclass(frozen=True)
class HeldFaces:
    """The same local face of some classes, where a support holds a part of the unknowns."""

    classes: Ints  # (h,)
    span: slice
    free: Floats  # (h, n, n): the projector on the rest
    rows: Floats  # (h, n, t d): the face's rows of K̂ without any support
    springs: Floats | None  # (h, n, n): the part of K₀ that beds add


@dataclass(frozen=True)
class CellMatrices:
    """K̂ of a cell is K₀ + `bulk` bulkᵀ.

    `bulk` carries the stiffness against a change of the cell's volume, the only part of K̂
    that grows without bound as ν → ½. It is None unless the material is nearly incompressible.
    """

    batch: Batch
    rows: Ints  # (c, m, rows)
    spans: tuple[slice, ...]  # the unknowns of each face
    diagonals: list[Floats]  # each face's own block of K₀
    above: list[Floats]  # its rows of K₀, in the columns of later faces; the last face has none
    bulk: Floats | None  # (c, t d)
    vertex_traces: Floats  # (c, t, corners)
    volume: Floats  # (c,)
    held: list[HeldFaces]

    @property
    def size(self) -> int:
        """t d"""
        return int(self.spans[-1].stop)

    def times(self, x: Floats, classes: Ints | slice = slice(None)) -> Floats:
        """x K₀, for rows x (c, any, t d)."""
        product = np.empty_like(x)
        for span, diagonal in zip(self.spans, self.diagonals, strict=True):
            np.matmul(x[..., span], diagonal[classes], out=product[..., span])
        for span, all_rows in zip(self.spans, self.above, strict=False):
            rows = all_rows[classes]
            product[..., span] += x[..., span.stop :] @ rows.mT
            product[..., span.stop :] += x[..., span] @ rows
        return product

    def of_springs(self, x: Floats) -> Floats:
        """The part of `times` that beds add. Unlike the rest, it resists a rigid motion."""
        product = np.zeros_like(x)
        for held in self.held:
            if held.springs is not None:
                product[held.classes, :, held.span] = x[held.classes, :, held.span] @ held.springs
        return product

    @property
    def has_springs(self) -> bool:
        return any(held.springs is not None for held in self.held)

    def forces_of(self, prescribed: Floats) -> Floats:
        """(c, m, t d): of prescribed values (c, m, ...), on the unknowns that are free."""
        x = prescribed.reshape(*prescribed.shape[:2], -1).copy()
        forces = np.zeros_like(x)
        for held in self.held:
            forces[held.classes] += x[held.classes, :, held.span] @ held.rows
            x[held.classes, :, held.span] = 0
        moved = np.flatnonzero(x.any(axis=(1, 2)))
        forces[moved] += self.times(x[moved], moved)
        if self.bulk is not None:
            forces += (x @ self.bulk[..., None]) * self.bulk[:, None]
        return forces

    def diagonal(self) -> Floats:
        """(c, t d), of K₀."""
        return np.concatenate([np.einsum("cii->ci", block) for block in self.diagonals], axis=1)

    def whole(self) -> Floats:
        """(c, t d, t d): K̂"""
        matrices = np.empty((len(self.rows), self.size, self.size))
        for span, diagonal in zip(self.spans, self.diagonals, strict=True):
            matrices[:, span, span] = diagonal
        for span, rows in zip(self.spans, self.above, strict=False):
            matrices[:, span.stop :, span], matrices[:, span, span.stop :] = rows.mT, rows
        if self.bulk is not None:
            matrices += self.bulk[:, :, None] * self.bulk[:, None]
        return matrices


def number_classes(batches: Sequence[CellMatrices]) -> Ints:
    """(cells,): the place of each cell's class among those of all batches."""
    numbers, count = np.empty(sum(cells.batch.cells.size for cells in batches), dtype=np.int64), 0
    for cells in batches:
        numbers[cells.batch.cells] = count + np.arange(len(cells.rows))[:, None]
        count += len(cells.rows)
    return numbers
