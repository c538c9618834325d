"""A part of the mesh that the supports on its faces do not hold."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.problem.statics import with_one


@dataclass(frozen=True)
class Freedom:
    """Rigid motions, and as many anchors, which stop them."""

    motions: Floats  # (n, 1 + d, d), as in `statics`
    anchors: Ints  # (n, 2): a face, and the axis along which its mean is held


@dataclass(frozen=True)
class PinnedAxes:
    """Each component that pins hold at points."""

    names: list[str]
    x: Floats  # (r, d)
    axes: Ints  # (r,)
    values: Floats  # (r,)

    def of(self, motions: Floats) -> Floats:
        """(r, n): how far each of the motions moves them."""
        return np.einsum("ra,nar->rn", with_one(self.x), motions[:, :, self.axes])


@dataclass(frozen=True)
class LoosePart:
    label: str  # for messages
    cells: Ints
    free: Freedom  # what all the supports leave
    # If its pins are just enough to stop motions, and so may be idle: they, and what faces leave.
    pinned: tuple[PinnedAxes, Freedom] | None
    without_means: Freedom | None = None  # what the others leave, if it has mean supports


def anchored(mesh: Mesh, faces: Ints, motions: Floats) -> Freedom:
    """Choose among the faces, each time where the motions that are still free are largest."""
    moves = np.einsum("fa,nai->fin", with_one(mesh.face_centres(faces)), motions)
    moves, anchors = moves.reshape(len(faces) * mesh.dim, len(motions)), []
    for _ in motions:
        best = int(np.linalg.norm(moves, axis=1).argmax())
        anchors.append((faces[best // mesh.dim], best % mesh.dim))
        moves = moves - np.outer(moves @ moves[best], moves[best]) / (moves[best] @ moves[best])
    return Freedom(motions, np.array(anchors, dtype=np.int64).reshape(-1, 2))
