"""Sort the free faces into classes between equal cells, which then share their matrices."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Lock

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows, rectangles_by_label
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.cell_matrices import CellMatrices, number_classes
from hdg_elasticity.trace.system import TraceSystem

_ENTRIES_PER_STACK = 1_000_000
_UNKNOWNS_PER_STACK = 150_000

# From a batch, its local face, some of its classes, and which side of the face they are.
SideValues = Callable[[CellMatrices, int, Ints, int], Floats]


@dataclass(frozen=True)
class FaceStack:
    """c classes of m faces, each with n unknowns. They lie side by side in a scaled vector."""

    faces: Ints  # (c, m)
    span: slice  # of the vector
    kind: int  # faces of one kind have equal shapes and sizes
    rows: slice  # its classes among those of its kind

    def of(self, y: Floats) -> Floats:
        """(c, m, n), a view."""
        return y[self.span].reshape(*self.faces.shape, -1)


@dataclass(frozen=True)
class FaceLayout:
    """A held face has the row −1, and starts at the end of the vector."""

    system: TraceSystem
    stacks: list[FaceStack]
    kind: Ints  # (faces,)
    row: Ints  # (faces,): its class, among those of its kind
    starts: Ints  # (faces,)
    first_cell: Ints  # (faces,): of its two cells, the one that comes first in the whole class

    def sum_over_sides(self, part: SideValues, pool: Workers) -> dict[int, Floats]:
        """For each kind, one row for each class and a last one of zeros."""
        is_lead = np.zeros(len(self.row), dtype=bool)
        for stack in self.stacks:
            is_lead[stack.faces[:, 0]] = True
        counts = {stack.kind: stack.rows.stop + 1 for stack in self.stacks}
        sums: dict[int, Floats] = {}
        lock = Lock()

        def add(cells: CellMatrices) -> None:
            faces = cells.batch.faces
            sides = np.where(self.first_cell[faces] == cells.batch.cells[..., None], 0, 1)
            sides[~is_lead[faces]] = -1
            for local, side in np.ndindex(len(cells.spans), 2):
                classes, members = np.nonzero(sides[..., local] == side)
                if len(classes):
                    own, values = faces[classes, members, local], part(cells, local, classes, side)
                    kind = int(self.kind[own[0]])
                    with lock:  # a sum of two terms is the same in either order
                        if kind not in sums:
                            sums[kind] = np.zeros((counts[kind], *values.shape[1:]))
                        sums[kind][self.row[own]] += values

        pool.map(add, self.system.cells)
        return sums


def lay_out_faces(system: TraceSystem) -> FaceLayout:
    faces, numbering = system.mesh.faces, system.numbering
    class_of_cell = number_classes(system.cells)
    # A side is a class and one of its at most six faces. A missing side comes last.
    sides = np.where(faces.cells < 0, 2**62, 6 * class_of_cell[faces.cells] + faces.local)
    first_cell = np.where(sides[:, 0] < sides[:, 1], faces.cells[:, 0], faces.cells[:, 1])
    labels, _ = label_rows(np.sort(sides, axis=1))

    is_free, kinds = numbering.starts < numbering.n_free, 5 * numbering.sizes + faces.n_corners
    row, starts = np.full(len(faces), -1), np.full(len(faces), numbering.n_free)
    stacks, start = [], 0
    for kind in sorted(set(kinds[is_free].tolist())):
        own, n, first = np.flatnonzero(is_free & (kinds == kind)), kind // 5, 0
        limits = max(1, _ENTRIES_PER_STACK // n**2), max(1, _UNKNOWNS_PER_STACK // n)
        for chosen in rectangles_by_label(labels[own], *limits):
            stack, end, last = own[chosen], start + n * chosen.size, first + len(chosen)
            row[stack] = np.arange(first, last)[:, None]
            starts[stack.ravel()] = np.arange(start, end, n)
            stacks.append(FaceStack(stack, slice(start, end), kind, slice(first, last)))
            start, first = end, last
    return FaceLayout(system, stacks, kinds, row, starts, first_cell)
