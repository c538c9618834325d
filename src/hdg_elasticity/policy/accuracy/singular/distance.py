"""How far points are from some rims."""

import numpy as np
from scipy.spatial import KDTree

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.edges import curves
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.runtime.threads import thread_count

_CHORDS = 32  # of an edge. On an eighth of a circle they stray by 1e-4 of its radius
_THREADS_FROM = 10_000  # coordinates


def chords_of(mesh: Mesh, rims: Ints, count: int = _CHORDS) -> tuple[Floats, Ints]:
    """(n, 2, dim): short pieces of the rims, with equal ends at a point; and the rim of each."""
    points, edges = (
        np.flatnonzero(own(rims[:, 0], rims[:, 1])) for own in (np.equal, np.not_equal)
    )
    chords = mesh.points[rims[points]]
    if len(edges):
        x = curves(mesh, rims[edges], count + 1)
        pieces = np.stack([x[:, :-1], x[:, 1:]], axis=2).reshape(-1, 2, mesh.dim)
        chords = np.concatenate([chords, pieces])
    return chords, np.concatenate([points, np.repeat(edges, count)])


class Distance:
    def __init__(self, mesh: Mesh, rims: Ints) -> None:
        self._chords, self._rims = chords_of(mesh, rims)
        self._tree = KDTree(self._chords.mean(axis=1), compact_nodes=False)

    def __call__(self, x: Floats) -> Floats:
        """(...) from (..., dim)"""
        return np.linalg.norm(self.nearest(x)[0], axis=-1)

    def nearest(self, x: Floats) -> tuple[Floats, Ints]:
        """The way from the nearest point of a rim to each point, and that rim."""
        threads = thread_count() if x.size > _THREADS_FROM else 1
        near = self._tree.query(x, k=[1, min(2, len(self._chords))], workers=threads)[1]
        start, end = np.moveaxis(self._chords[near], -2, 0)
        arms, along = x[..., None, :] - start, end - start
        share = _dot(arms, along) / np.maximum(_dot(along, along), 1e-300)
        ways = arms - share.clip(0, 1)[..., None] * along
        is_second = np.diff(_dot(ways, ways)) < 0
        return np.where(is_second, ways[..., 1, :], ways[..., 0, :]), self._rims[near[..., 0]]


def _dot(left: Floats, right: Floats) -> Floats:
    return np.asarray(np.einsum("...i,...i->...", left, right))
