"""Multifrontal Cholesky factorisation of a sum of cell matrices, on dense products.

SciPy has no sparse Cholesky, and the fast libraries are GPL or for one processor family
(docs/performance.md compares them). Here the cells are merged up a dissection tree, and each
unknown is eliminated as soon as all its cells have met. The threads are ours and not those of
BLAS, which spin while they wait, and so slow down badly beside any other process.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.runtime.threads import ALONE, Workers
from hdg_elasticity.trace.direct.dissection import Dissection
from hdg_elasticity.trace.direct.elimination import Panel, eliminate_front
from hdg_elasticity.trace.direct.fronts import Elements, Leaves, merged


@dataclass(frozen=True)
class Cholesky:
    order: Ints
    signs: Floats
    panels: list[Panel]

    def solve(self, right_side: Floats) -> Floats:
        """Entries beyond the size of the system come back as zero."""
        x = right_side[self.order].astype(self.panels[0].inverse.dtype)
        for panel in self.panels:
            x[panel.pivots] = solved = panel.inverse @ x[panel.pivots]
            x[panel.later] -= panel.below @ solved
        x *= self.signs
        for panel in reversed(self.panels):
            x[panel.pivots] = (x[panel.pivots] - x[panel.later] @ panel.below) @ panel.inverse
        solution = np.zeros_like(right_side)
        solution[self.order] = x
        return solution

    def rounded(self, precision: type) -> "Cholesky":
        panels = [
            replace(
                p, inverse=np.asarray(p.inverse, precision), below=np.asarray(p.below, precision)
            )
            for p in self.panels
        ]
        return replace(self, panels=panels)


def factorise(
    elements: Sequence[Elements],
    size: int,
    tree: Dissection,
    pool: Workers,
    *,
    n_positive: int | None = None,
    report: Callable[[str], None] = lambda message: None,
) -> Cholesky:
    """The matrix is positive definite on the first `n_positive` unknowns, and negative after."""
    n_positive = size if n_positive is None else n_positive
    order, node_of_position = _elimination_order(elements, size, tree, n_positive)
    position = np.full(size + 1, size)
    position[order] = np.arange(size)
    leaves, signs = Leaves(elements, position, tree), np.where(order < n_positive, 1.0, -1.0)
    panels: list[Panel] = []
    done: dict[tuple[int, int], tuple[Ints, Floats]] = {}
    eliminated = 0

    def eliminate(leaf: int, height: int, pool: Workers = ALONE) -> tuple[Ints, Floats]:
        """The Schur complement of the subtree that ends with `leaf`: its lower triangle."""
        nonlocal eliminated
        if (leaf, height) in done:
            return done.pop((leaf, height))
        if height == 0:
            unknowns, matrix = leaves.assemble(leaf)
        else:
            ends = leaf - 2 ** (height - 1), leaf
            unknowns, matrix = merged([eliminate(end, height - 1, pool) for end in ends])
        node = _node_key(leaf, height)
        start, end = np.searchsorted(node_of_position, [node, node + 1]).tolist()
        if end > start:
            panels.extend(eliminate_front(unknowns, matrix, signs[start:end], pool))
            eliminated += end - start
            report(f"factorisation: {eliminated:,} of {size:,} unknowns")
        return unknowns[end - start :], matrix[end - start :, end - start :]

    # Small fronts go to the threads by whole subtrees, and the large ones above by rows.
    height = max(0, tree.depth - (pool.count - 1).bit_length() - 1)
    subtrees = [(leaf, height) for leaf in range(2**height - 1, 2**tree.depth, 2**height)]
    done.update(zip(subtrees, pool.map(lambda root: eliminate(*root), subtrees), strict=True))
    eliminate(2**tree.depth - 1, tree.depth, pool)
    eliminate = None  # type: ignore[assignment]  # its cycle would keep the factor in memory
    return Cholesky(order, signs, sorted(panels, key=lambda panel: panel.pivots.start))


def _node_key(last_leaf: Any, height: Any) -> Any:
    """Sorts children before their parent."""
    return last_leaf * 64 + height


def _elimination_order(
    elements: Sequence[Elements], size: int, tree: Dissection, n_positive: int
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
    order = np.lexsort((lowest, np.arange(size) >= n_positive, node))
    return order, node[order]
