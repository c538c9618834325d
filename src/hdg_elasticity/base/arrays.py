"""Array types, and the grouping of equal rows that meshes and batches rely on."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def label_rows(rows: Ints) -> tuple[Ints, Ints]:
    """Give equal rows equal labels 0, 1, …; also return the first row with each label."""
    order = np.lexsort(rows.T[::-1])
    ordered = rows[order]
    is_first = np.ones(len(rows), dtype=bool)
    is_first[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    labels = np.empty(len(rows), dtype=np.int64)
    labels[order] = np.cumsum(is_first) - 1
    return labels, order[is_first]


def find_rows(table: Ints, wanted: Ints) -> Ints:
    """The index in `table` of each wanted row, or -1."""
    labels, first = label_rows(np.concatenate([table, wanted]))
    found = first[labels[len(table) :]]
    return np.where(found < len(table), found, -1)


def rectangles_by_label(labels: Ints, max_rows: int, max_columns: int) -> Iterator[Ints]:
    """Cover the indices of `labels` by rectangular arrays in which each row has one label.

    Frequent labels give one long row and rare ones a tall stack, so that `matmul` with one
    matrix per row is efficient for both.
    """
    order = np.argsort(labels, kind="stable")
    _, starts, counts = np.unique(labels[order], return_index=True, return_counts=True)
    for count in np.flatnonzero(np.bincount(counts)):
        members = order[starts[counts == count, None] + np.arange(count)]
        for columns in np.array_split(members, -(-count // max_columns), axis=1):
            rows = max(1, min(max_rows, max_columns // columns.shape[1]))
            yield from np.array_split(columns, -(-len(columns) // rows))
