"""The product with the scaled trace matrix W K₀ Wᵀ, cell by cell."""

from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.iterative.cell_stacks import cell_stacks
from hdg_elasticity.trace.iterative.coarse_space import CoarseNumbering
from hdg_elasticity.trace.iterative.face_scaling import FaceScaling

_UNKNOWNS_PER_TASK = 100_000


class ScaledOperator:
    def __init__(
        self, scaling: FaceScaling, coarse: CoarseNumbering, precision: type, pool: Workers
    ) -> None:
        numbering, self.pool = scaling.system.numbering, pool
        self.width, n_rows = numbering.width, numbering.n_free // numbering.width
        self.stacks = cell_stacks(scaling, coarse, precision, pool)
        # Held faces read the zeros at the end.
        self.x: Any = np.zeros(numbering.n_free + numbering.sizes.max(), precision)

        # A face has at most two cells, so their sum is two gathers, which threads can share.
        rows = np.concatenate([stack.rows.ravel() for stack in self.stacks])
        self.products: Any = np.zeros((len(rows) + 1, self.width), precision)
        slots = np.arange(len(rows))
        self.sources = np.full((2, len(self.x) // self.width), len(rows))
        self.sources[0, rows] = slots
        is_other = self.sources[0, rows] != slots
        self.sources[1, rows[is_other]] = slots[is_other]
        self.first_slots = np.cumsum([0] + [stack.rows.size for stack in self.stacks])
        step = max(1, _UNKNOWNS_PER_TASK // self.width)
        self.ranges = [slice(start, min(start + step, n_rows)) for start in range(0, n_rows, step)]

    def apply(self, x: Floats, coarse: Floats, out: Floats) -> None:
        """The forces of the trace x plus the vertex motions `coarse`."""
        self.x[: len(x)], coarse = x, np.append(coarse, 0)
        rounded, x_rows, out_rows = (v.reshape(-1, self.width) for v in (self.x, x, out))

        def multiply(index: int) -> None:
            stack, (start, end) = self.stacks[index], self.first_slots[index : index + 2]
            shape = (*stack.rows.shape[:2], -1)
            local = rounded.take(stack.rows, axis=0).reshape(shape)
            stack.multiply(local, coarse, self.products[start:end].reshape(shape))

        def add(rows: slice) -> None:
            first, second = (self.products.take(slots[rows], axis=0) for slots in self.sources)
            first += second
            np.add(x_rows[rows], first, out=out_rows[rows])

        self.pool.map(multiply, range(len(self.stacks)))
        self.pool.map(add, self.ranges)
