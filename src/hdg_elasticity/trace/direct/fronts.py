"""Assemble the dense matrices of a multifrontal factorisation."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.trace.direct.dissection import Dissection

if TYPE_CHECKING:
    from scipy import sparse


@dataclass(frozen=True)
class Elements:
    cells: Ints  # (c, m)
    unknowns: Ints  # (c, m, n); those from the system's size upwards are left out
    matrices: Floats  # (c, n, n)


class Leaves:
    """The cell matrices, sorted by size and by leaf."""

    def __init__(self, elements: Sequence[Elements], position: Ints, tree: Dissection) -> None:
        self.size = len(position) - 1
        by_size = defaultdict(list)
        for part in elements:
            by_size[part.unknowns.shape[-1]].append(part)
        self.groups = []
        for n, parts in by_size.items():
            leaf = tree.leaf_of_cell[np.concatenate([part.cells.ravel() for part in parts])]
            order = np.argsort(leaf, kind="stable")
            unknowns = np.concatenate([part.unknowns.reshape(-1, n) for part in parts])[order]
            matrices = [
                shared
                for part in parts
                for matrix in part.matrices.reshape(-1, n * n)
                for shared in [matrix] * part.cells.shape[1]
            ]
            self.groups.append(
                (
                    np.searchsorted(leaf[order], np.arange(2**tree.depth + 1)),
                    position[np.minimum(unknowns, self.size)],
                    [matrices[index] for index in order.tolist()],
                )
            )

    def assemble(self, leaf: int) -> tuple[Ints, Floats]:
        parts = [
            (unknowns[starts[leaf] : starts[leaf + 1]], matrices[starts[leaf] : starts[leaf + 1]])
            for starts, unknowns, matrices in self.groups
            if starts[leaf] < starts[leaf + 1]
        ]
        present = np.unique(np.concatenate([[self.size], *(own.ravel() for own, _ in parts)]))
        n = len(present)  # the last row and column collect what is left out
        matrix = np.zeros(n * n)
        for own, matrices in parts:
            local = np.searchsorted(present, own)
            entries = local[:, :, None] * n + local[:, None]
            np.add.at(matrix, entries.ravel(), np.concatenate(matrices))
        return present[:-1], matrix.reshape(n, n)[:-1, :-1]


def merged(halves: list[tuple[Ints, Floats]]) -> tuple[Ints, Floats]:
    """The sum of two lower triangles, which are dropped from the list to free their memory."""
    unknowns = np.union1d(*(own for own, _ in halves))
    matrix = np.zeros((len(unknowns), len(unknowns)))
    while halves:
        own, update = halves.pop()
        _add_lower(matrix, np.searchsorted(unknowns, own), update)
    return unknowns, matrix


def _add_lower(matrix: Floats, places: Ints, update: Floats) -> None:
    """Add the lower triangle of `update` at ascending `places`, a run of columns at a time."""
    if not len(places):
        return
    breaks = (np.flatnonzero(places[1:] - places[:-1] != 1) + 1).tolist()
    for start, end in zip([0, *breaks], [*breaks, len(places)], strict=True):
        column = places[start]
        matrix[places[start:], column : column + end - start] += update[start:, start:end]


def assembled(elements: list[Elements], size: int) -> "sparse.csr_array":
    """The first `size` rows and columns."""
    from scipy import sparse

    entries = []
    for part in elements:
        unknowns = part.unknowns.astype(np.int32)
        values, rows, columns = np.broadcast_arrays(
            part.matrices[:, None], unknowns[..., None], unknowns[..., None, :]
        )
        keep = (rows < size) & (columns < size)
        entries.append((values[keep], rows[keep], columns[keep]))
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csr_array((values, (rows, columns)), shape=(size, size))
