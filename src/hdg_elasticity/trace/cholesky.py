"""Multifrontal Cholesky factorisation of a sum of cell matrices, on dense LAPACK.

SciPy has no sparse Cholesky, its SuperLU is an order of magnitude slower on these systems,
and the fast libraries are GPL or for one processor family. Here the cells are merged up a
dissection tree, and each unknown is eliminated as soon as all its cells have met.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg import blas, lapack

from hdg_elasticity.arrays import Floats, Ints
from hdg_elasticity.exceptions import SolverError
from hdg_elasticity.trace.dissection import Dissection


@dataclass(frozen=True)
class Elements:
    cells: Ints  # (c, m)
    unknowns: Ints  # (c, m, n); those from the system's size upwards are left out
    matrices: Floats  # (c, n, n)


@dataclass(frozen=True)
class _Front:
    pivots: slice
    kept: Ints
    upper: Floats  # U, with UᵀU the pivot block
    coupling: Floats  # U⁻ᵀ times the block of pivots by kept unknowns


@dataclass(frozen=True)
class Cholesky:
    order: Ints
    fronts: list[_Front]

    def solve(self, right_side: Floats) -> Floats:
        """Entries beyond the size of the system come back as zero."""
        x = right_side[self.order]
        for front in self.fronts:
            x[front.pivots] = solved = blas.dtrsv(front.upper, x[front.pivots], trans=1)
            x[front.kept] -= solved @ front.coupling
        for front in reversed(self.fronts):
            reduced = x[front.pivots] - front.coupling @ x[front.kept]
            x[front.pivots] = blas.dtrsv(front.upper, reduced)
        solution = np.zeros_like(right_side)
        solution[self.order] = x
        return solution


def factorise(
    elements: Sequence[Elements],
    size: int,
    tree: Dissection,
    report: Callable[[str], None] = lambda message: None,
) -> Cholesky:
    order, node_of_position = _elimination_order(elements, size, tree)
    position = np.full(size + 1, size)
    position[order] = np.arange(size)
    leaves = _Leaves(elements, position, tree)
    fronts: list[_Front] = []

    def eliminate(leaf: int, height: int) -> tuple[Ints, Floats]:
        """The Schur complement of the subtree that ends with `leaf`: its lower triangle."""
        if height == 0:
            unknowns, matrix = leaves.assemble(leaf)
        else:
            halves = [eliminate(end, height - 1) for end in (leaf - 2 ** (height - 1), leaf)]
            unknowns = np.union1d(halves[0][0], halves[1][0])
            matrix = np.zeros((len(unknowns), len(unknowns)))
            while halves:
                own, update = halves.pop()
                _add_lower(matrix, np.searchsorted(unknowns, own), update)
        node = _node_key(leaf, height)
        start, end = np.searchsorted(node_of_position, [node, node + 1])
        n = end - start
        if n == 0:
            return unknowns, matrix
        # The transposes are in LAPACK's column order, where the upper triangle is valid.
        upper, failed = lapack.dpotrf(matrix[:n, :n].T, clean=False)
        if failed:
            raise SolverError(
                "the trace matrix is singular to working precision: τ, ν, the contrast in "
                "stiffness or the shape of some cells is too extreme"
            )
        coupling, rest = matrix[n:, :n].T, matrix[n:, n:].T
        if rest.size:
            coupling = blas.dtrsm(1.0, upper, coupling, trans_a=1)
            rest = blas.dsyrk(-1.0, coupling, beta=1.0, c=rest, trans=1)
        fronts.append(_Front(slice(start, end), unknowns[n:], upper, coupling.copy("A")))
        report(f"factorisation: {end:,} of {size:,} unknowns")
        return unknowns[n:], rest.T

    eliminate(2**tree.depth - 1, tree.depth)
    return Cholesky(order, fronts)


def _node_key(last_leaf: Any, height: Any) -> Any:
    """Sorts children before their parent."""
    return last_leaf * 64 + height


def _elimination_order(
    elements: Sequence[Elements], size: int, tree: Dissection
) -> tuple[Ints, Ints]:
    lowest, highest = np.full(size + 1, 2**tree.depth), np.zeros(size + 1, dtype=np.int64)
    for part in elements:
        unknowns = np.minimum(part.unknowns, size).ravel()
        leaves = np.repeat(tree.leaf_of_cell[part.cells].ravel(), part.unknowns.shape[-1])
        np.minimum.at(lowest, unknowns, leaves)
        np.maximum.at(highest, unknowns, leaves)
    lowest, highest = lowest[:size], highest[:size]
    height = np.frexp(lowest ^ highest)[1].astype(np.int64)  # of the common ancestor
    node = _node_key(lowest | (2**height - 1), height)
    order = np.lexsort((lowest, node))
    return order, node[order]


class _Leaves:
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


def _add_lower(matrix: Floats, places: Ints, update: Floats) -> None:
    """Add the lower triangle of `update` at ascending `places`, a run of columns at a time."""
    if not len(places):
        return
    breaks = (np.flatnonzero(places[1:] - places[:-1] != 1) + 1).tolist()
    for start, end in zip([0, *breaks], [*breaks, len(places)], strict=True):
        column = places[start]
        matrix[places[start:], column : column + end - start] += update[start:, start:end]
