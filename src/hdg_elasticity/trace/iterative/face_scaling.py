"""New unknowns y = W⁻ᵀ û, in which each face's diagonal block of K̂ is the identity.

That is block Jacobi, applied once and for all: an iteration then reads neither the diagonal
blocks nor their inverses. Faces between equal cells share one W, and lie side by side in y.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.dense import whitening
from hdg_elasticity.runtime.threads import Workers
from hdg_elasticity.trace.iterative.face_layout import FaceLayout, FaceStack, lay_out_faces
from hdg_elasticity.trace.system import TraceSystem


@dataclass(frozen=True)
class FaceScaling:
    system: TraceSystem
    layout: FaceLayout
    factors: dict[int, Floats]  # for each kind of face: W of each class, and then zeros

    def scaled_forces(self, forces: Floats, pool: Workers) -> Floats:
        """W r"""
        numbering, y = self.system.numbering, np.empty(self.system.numbering.n_free)
        rows = forces.reshape(-1, numbering.width)

        def scale(stack: FaceStack) -> None:
            own = rows.take(numbering.rows_of_faces(stack.faces), axis=0)
            np.matmul(own.reshape(*stack.faces.shape, -1), self.of_stack(stack).mT, out=stack.of(y))

        pool.map(scale, self.layout.stacks)
        return y

    def trace(self, y: Floats, pool: Workers) -> Floats:
        """Wᵀ y, and zero on the held faces."""
        numbering = self.system.numbering
        rows = np.zeros((numbering.total // numbering.width, numbering.width))

        def unscale(stack: FaceStack) -> None:
            values = (stack.of(y) @ self.of_stack(stack)).reshape(-1, numbering.width)
            rows[numbering.rows_of_faces(stack.faces).ravel()] = values

        pool.map(unscale, self.layout.stacks)
        return rows.ravel()

    def of_stack(self, stack: FaceStack) -> Floats:
        """(c, n, n): W"""
        return self.factors[stack.kind][stack.rows]

    def of_faces(self, faces: Ints) -> Floats:
        """(f, n, n): W for faces of one kind; zero for a held face."""
        factors = self.factors.get(int(self.layout.kind[faces[0]]))
        if factors is None:  # all faces of the kind are held
            return np.zeros((len(faces), *[self.system.numbering.sizes[faces[0]]] * 2))
        return factors[self.layout.row[faces]]


def scale_faces(system: TraceSystem, pool: Workers) -> FaceScaling:
    layout = lay_out_faces(system)
    factors = layout.sum_over_sides(lambda cells, face, own, _: cells.diagonals[face][own], pool)

    def invert(stack: FaceStack) -> None:
        own = factors[stack.kind][stack.rows]
        own[:] = whitening(own)

    pool.map(invert, layout.stacks)
    return FaceScaling(system, layout, factors)
