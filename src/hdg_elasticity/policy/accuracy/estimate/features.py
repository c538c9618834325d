"""Where a formula has a feature that the polynomials of a cell or face cannot follow.

No change with the degree need show such a feature: every quadrature may miss it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.constants import FINEST, UNRESOLVED
from hdg_elasticity.policy.accuracy.estimate.sites import lattice
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.problem.intervals import bounds
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import Rule

_SAMPLES, _FEWEST_ALONG = 200_000, 5  # on all patches of a formula, and along each
_MOST_BOXES, _MOST_IN_A_PATCH = 1500, 24  # of one size; those that may hide the most stay
# From the unit cube to a cell: the axes along which each coordinate shrinks to nothing.
_COLLAPSED = {
    "triangle": [[1]],
    "tetrahedron": [[1, 2], [2]],
    "prism": [[1]],
    "pyramid": [[2], [2]],
}


@dataclass(frozen=True)
class Features:
    cells: Ints
    x: Floats  # where the misfit is largest
    misfits: Floats
    measures: Floats  # of the cells or faces
    total: float  # the integral of the formula's size, over all of them
    extent: float  # their whole measure


def features_of(field: Field, mesh: Mesh, faces: Ints | None, degree: int) -> Features:
    """On these faces, or else in the cells."""
    parts, total, extent = [], 0.0, 0.0
    count = mesh.n_cells if faces is None else len(faces)
    for cells, patches in _patches(field, mesh, faces, max(degree, mesh.order)):
        along = np.clip((_SAMPLES / count) ** (1 / patches.cell.dim), _FEWEST_ALONG, 1 / FINEST)
        patches.search(int(along), FINEST * mesh.length / 2)
        own = patches.misfits > UNRESOLVED * patches.ranges
        parts.append((cells[own], patches.worst[own], patches.misfits[own], patches.measures[own]))
        total, extent = total + patches.sizes @ patches.measures, extent + patches.measures.sum()
    cells, x, misfits, measures = map(np.concatenate, zip(*parts, strict=True))
    return Features(cells, x, misfits, measures, total, extent)


class _Patches:
    """Cells or faces of one type, by the points x (patches, nodes, dim) of a lattice on each."""

    def __init__(self, field: Field, cell: CellType, degree: int, x: Floats) -> None:
        self.field, self.cell, self._element = field, cell, lattice(cell, degree).element
        # A hair inside: a formula need not hold on the very boundary.
        centres = self._table(np.full((1, cell.dim), 0.5)) @ x
        self._x, self._nodal = x, self._values(x + 1e-6 * (centres - x))
        self.misfits, self.worst = np.zeros(len(x)), x[:, 0].copy()
        corners = x[:, lattice(cell, degree).weights.argmax(axis=0)]
        sides = np.linalg.svdvals(corners - corners.mean(axis=1, keepdims=True))[:, : cell.dim]
        self.measures = sides.prod(axis=1) * (np.sqrt(2) if cell.dim == 1 else 1)

    def search(self, along: int, finest: float) -> None:
        """Sample a grid; then keep halving the boxes whose bounds exceed their samples."""
        d, rows = self.cell.dim, np.arange(len(self._x))
        x, values = self._sample(rows, _grid((np.arange(along) + 0.5) / along, d)[None])
        self.sizes = np.linalg.norm(values, axis=2).mean(axis=1)
        x, values = np.hstack([x, self._x]), np.hstack([values, self._nodal])
        self.ranges = np.ptp(values, axis=1).max(axis=1)
        origins, size = np.zeros((len(rows), d)), 1.0
        while True:
            low, high = x.min(axis=1), x.max(axis=1)
            # The patch may bulge beyond its samples.
            ends = bounds(self.field, (low - 0.01 * (high - low)).T, (high + 0.01 * (high - low)).T)
            if ends is None:
                return
            unseen = np.maximum(values.min(axis=1) - ends[0].T, ends[1].T - values.max(axis=1))
            unseen = unseen.max(axis=1)
            is_open = unseen > np.maximum(UNRESOLVED * self.ranges, 2 * self.misfits)[rows]
            kept = _most(
                np.flatnonzero(is_open & ((high - low).max(axis=1) > finest)), unseen, rows
            )
            if not len(kept):
                return
            size /= 2
            origins = (origins[kept, None] + size * _grid(np.arange(2.0), d)).reshape(-1, d)
            rows = np.repeat(rows[kept], 2**d)
            x, values = self._sample(
                rows, origins[:, None] + size * _grid(np.array([1e-6, 1 - 1e-6]), d)
            )

    def _sample(self, rows: Ints, unit: Floats) -> tuple[Floats, Floats]:
        """Places and values at points (rows or 1, q, d) of the unit cube. Keeps the misfits."""
        table = self._table(unit)
        x = table @ self._x[rows]
        values = self._values(x)
        misfits = np.abs(values - table @ self._nodal[rows]).max(axis=2)
        worst = misfits.max(axis=1)
        order = np.argsort(worst, kind="stable")
        order = order[worst[order] > self.misfits[rows[order]]]
        self.misfits[rows[order]] = worst[order]
        self.worst[rows[order]] = x[order, misfits[order].argmax(axis=1)]
        return x, values

    def _table(self, unit: Floats) -> Floats:
        xi = unit.copy()
        for axis, others in enumerate(_COLLAPSED.get(self.cell.name, [])):
            xi[..., axis] *= (1 - unit[..., others]).prod(axis=-1)
        table = np.asarray(self._element.tabulate(0, xi.reshape(-1, self.cell.dim)))
        return table.reshape(*unit.shape[:-1], -1)

    def _values(self, x: Floats) -> Floats:
        """(..., size), with zero where the formula has no value."""
        flat = x.reshape(-1, x.shape[-1]).T
        with np.errstate(all="ignore"):
            values = np.array(np.broadcast_arrays(*self.field.function(*flat), flat[0])[:-1], float)
        return np.where(np.isfinite(values), values, 0).T.reshape(*x.shape[:-1], -1)


def _most(boxes: Ints, unseen: Floats, rows: Ints) -> Ints:
    boxes = boxes[np.lexsort((-unseen[boxes], rows[boxes]))]
    rank = np.arange(len(boxes)) - np.searchsorted(rows[boxes], rows[boxes])
    boxes = boxes[rank < _MOST_IN_A_PATCH]
    return boxes[np.argsort(-unseen[boxes], kind="stable")[:_MOST_BOXES]]


def _grid(steps: Floats, dim: int) -> Floats:
    return np.array(list(product(steps, repeat=dim)))


def _patches(
    field: Field, mesh: Mesh, faces: Ints | None, degree: int
) -> Iterator[tuple[Ints, _Patches]]:
    """With the cell of each."""
    for block in mesh.blocks:
        cell = block.cell
        kinds = [(cell, tuple(range(cell.n_corners)), np.ones(len(block.nodes), dtype=bool))]
        if faces is not None:
            kinds = list(
                zip(cell.face_types, cell.faces, np.isin(block.faces, faces).T, strict=True)
            )
        for kind, corners, is_chosen in kinds:
            if is_chosen.any():
                weights = lattice(kind, degree).weights[None]
                rule = Rule(weights @ cell.vertices[list(corners)])
                x = Mapping(cell, mesh.points[block.nodes[is_chosen]], rule).x
                yield block.indices[is_chosen], _Patches(field, kind, degree, x)
