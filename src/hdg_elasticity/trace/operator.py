"""The product with the trace matrix, cell by cell."""

import numpy as np

from hdg_elasticity.arrays import Floats
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.system import TraceSystem, excess_lambda

_ENTRIES_PER_TASK = 100_000


class TraceOperator:
    """K̂ itself or, with nearly incompressible cells, the equivalent saddle point matrix

        [ K₀  b ]      K̂ = K₀ + b bᵀ,
        [ bᵀ −1 ]

    whose extra unknowns, one scaled pressure per cell, follow the trace in the vector.
    """

    def __init__(self, system: TraceSystem, pool: Workers) -> None:
        numbering = self.numbering = system.numbering
        self.pool = pool
        rows = np.concatenate([cells.rows.ravel() for cells in system.cells])
        # A face has at most two cells, so their sum is two gathers, which threads can share.
        self.products = np.zeros((len(rows) + 1, numbering.width))
        slots = np.arange(len(rows))
        self.sources = np.full((2, numbering.total // numbering.width), len(rows))
        self.sources[0, rows] = slots
        is_other = self.sources[0, rows] != slots
        self.sources[1, rows[is_other]] = slots[is_other]

        self.tasks, self.size, slot, scales = [], numbering.total, 0, [np.zeros(0)]
        for cells in system.cells:
            (c, m), batch = cells.batch.cells.shape, cells.batch
            product = self.products[slot : slot + cells.rows.size].reshape(c, m, -1)
            n_pressures = 0 if cells.bulk is None else c * m
            self.tasks.append((cells, product, slice(self.size, self.size + n_pressures)))
            slot, self.size = slot + cells.rows.size, self.size + n_pressures
            if n_pressures:
                scales.append(np.repeat(1 + excess_lambda(batch) / (3 * batch.mu), m))
        self.pressure_scales = np.concatenate(scales)  # about 1 + bᵀ K₀⁻¹ b

        n_rows = numbering.n_free // numbering.width
        step = max(1, _ENTRIES_PER_TASK // numbering.width)
        self.ranges = [slice(start, min(start + step, n_rows)) for start in range(0, n_rows, step)]

    def __call__(self, x: Floats) -> Floats:
        numbering, y = self.numbering, np.empty_like(x)
        x_rows, y_rows = (v[: numbering.total].reshape(-1, numbering.width) for v in (x, y))

        def multiply(index: int) -> None:
            cells, product, own = self.tasks[index]
            local = x_rows.take(cells.rows, axis=0).reshape(product.shape)
            np.matmul(local, cells.matrices, out=product)
            if cells.bulk is not None:
                product += x[own].reshape(len(product), -1, 1) * cells.bulk[:, None]
                y[own] = (local @ cells.bulk[:, :, None]).ravel() - x[own]

        def add(rows: slice) -> None:
            first, second = (self.products.take(slots[rows], axis=0) for slots in self.sources)
            np.add(first, second, out=y_rows[rows])

        self.pool.map(multiply, range(len(self.tasks)))
        self.pool.map(add, self.ranges)
        y[numbering.n_free : numbering.total] = 0
        return y
