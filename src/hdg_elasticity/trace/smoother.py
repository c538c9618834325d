"""Block Jacobi: the inverse of each face's diagonal block, shared between equal faces."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.arrays import Floats, Ints, label_rows, tile_by_label
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.system import TraceSystem

_ENTRIES_PER_TASK = 400_000


@dataclass(frozen=True)
class FaceBlocks:
    rows: Ints  # (c, m, rows)
    inverses: Floats  # (c, n, n)

    def apply(self, residual: Floats, out: Floats) -> None:
        """Both vectors come as rows."""
        local = residual.take(self.rows, axis=0).reshape(*self.rows.shape[:2], -1)
        row = np.dtype((np.void, out[0].nbytes))  # so that a row moves as one item
        out.ravel().view(row)[self.rows.ravel()] = (local @ self.inverses).ravel().view(row)


def face_blocks(system: TraceSystem, pool: Workers) -> list[FaceBlocks]:
    numbering = system.numbering
    is_free = numbering.starts < numbering.n_free
    blocks = []
    for size in np.flatnonzero(np.bincount(numbering.sizes[is_free])).tolist():
        faces = np.flatnonzero(is_free & (numbering.sizes == size))
        contributions, pairs = _contributions(system, size)
        labels, _ = label_rows(pairs[faces])

        def invert(tile: Ints, parts: Floats = contributions, pairs: Ints = pairs) -> FaceBlocks:
            inverses = np.linalg.inv(parts[pairs[tile[:, 0], 0]] + parts[pairs[tile[:, 0], 1]])
            return FaceBlocks(numbering.rows_of_faces(tile), inverses)

        limits = max(1, _ENTRIES_PER_TASK // size**2), max(1, _ENTRIES_PER_TASK // (4 * size))
        blocks += pool.map(invert, [faces[tile] for tile in tile_by_label(labels, *limits)])
    return blocks


def _contributions(system: TraceSystem, size: int) -> tuple[Floats, Ints]:
    """The distinct one-sided blocks of this size (0 is zero), and the two of each face."""
    pairs = np.zeros((len(system.mesh.faces), 2), dtype=np.int64)
    parts, count = [np.zeros((1, size, size))], 1
    known: dict[bytes, int] = {}
    for cells in system.cells:
        batch = cells.batch
        sides = np.where(system.mesh.faces.is_owner(batch.cells, batch.faces), 0, 1)
        for local, span in enumerate(cells.spans):
            if span.stop - span.start != size:
                continue
            block, start = cells.matrices[:, span, span], count
            if len(block) == 1:  # a large class comes in several batches
                start = known.setdefault(block.tobytes(), count)
            if start == count:
                parts.append(block)
                count += len(block)
            faces, side = batch.faces[..., local], sides[..., local]
            pairs[faces, side] = start + np.arange(len(block))[:, None]
    return np.concatenate(parts), np.sort(pairs, axis=1)
