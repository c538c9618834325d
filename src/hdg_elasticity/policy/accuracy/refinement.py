"""From what a round lacks to the sizes of the next mesh."""

from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.cad.records import Sizes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.estimate.assessment import Assessment

# Each mesh is new, and its errors scatter, so aim well below the limit and take in what is near it.
_AIM, _NEAR = 0.35, 0.5
# Along a ring the worst of many cells counts. A few small spots cost far less than another round.
_AIM_OF_MANY, _AIM_OF_FEW, _FEW = 0.22, 0.15, 30
_FASTEST = {2: 0.15, 3: 0.3}  # the least factor on a size in one round, by dimension
_GROWTH_IN_CELL = 0.3


def next_sizes(found: Assessment, sizes: Sizes, gain: float, is_doubting: bool) -> Sizes:
    """gain: the share of the errors that the degrees which were not solved would have left."""
    mesh, needs = found.solution.fields.given_mesh, found.needs
    corners, widths = mesh.points[mesh.blocks[0].corners], widths_of(mesh)
    order = found.round.degree - 0.5 + (gain < 1)  # of the error in the size, before it is small
    wishes = []

    def shrink(x: Floats, cells: Ints, factors: Floats | float) -> None:
        now = np.minimum(widths[cells], sizes.at(x))
        wishes.append((x, now * np.clip(factors, _FASTEST[mesh.dim], 0.85)))

    total = np.where(needs.is_rough, 1, gain) * (needs.local + needs.pollution)
    chosen = _worst_in_each_cell(needs.cells, total, needs.is_kept)
    chosen = chosen[total[chosen] > _NEAR]
    own = chosen[needs.local[chosen] > 0.3 * needs.pollution[chosen]]
    aim = _AIM_OF_FEW if len(own) < _FEW else _AIM_OF_MANY
    factors = np.where(needs.is_rough[own], _NEAR / total[own], (aim / total[own]) ** (1 / order))
    factors = np.minimum(factors, 0.8)
    shrink(needs.x[own], needs.cells[own], factors)
    # Gmsh asks for sizes only at its vertices, and would miss a wish within a cell.
    x, wanted = wishes[0]
    if mesh.dim == 3:
        sizes = replace(sizes, strict=np.vstack([sizes.strict, np.column_stack([x, wanted])]))
    for around in (*corners[needs.cells[own]].swapaxes(0, 1), mesh.cell_centres[needs.cells[own]]):
        wishes.append((around, wanted + _GROWTH_IN_CELL * np.linalg.norm(around - x, axis=1)))

    is_singular = found.bars.exponents[mesh.blocks[0].corners] < 1

    def shrink_cells(cells: Ints, shortfall: float) -> None:
        """Singular cells towards their singular corners: the error there goes as the size."""
        rows, local = np.nonzero(is_singular[cells])
        shrink(corners[cells[rows], local], cells[rows], min(0.6, 0.5 / shortfall))
        smooth = cells[~is_singular[cells].any(axis=1)]
        shrink(corners[smooth].mean(axis=1), smooth, min(0.7, (_AIM / shortfall) ** (1 / order)))

    # The error of singular cells gains little from a degree.
    if (shortfall := max(gain, 0.5) * found.energy_shortfall) > 0.7:
        shrink_cells(_bulk(found.bars.errors.energy, shortfall), shortfall)
    polluted = chosen[gain * needs.pollution[chosen] > _AIM]
    for index in polluted[np.argsort(-needs.pollution[polluted], kind="stable")[:3]]:
        shortfall = gain * needs.pollution[index] / _NEAR
        shrink_cells(_bulk(_polluters(found, needs.x[index], widths), shortfall), shortfall)

    if is_doubting:
        shrink(*found.doubtful, 0.5)
    return sizes.refined(*map(np.concatenate, zip(*wishes, strict=True)))


def widths_of(mesh: Mesh) -> Floats:
    """The mean length of each cell's edges."""
    (block,) = mesh.blocks
    first, second = mesh.points[block.corners[:, np.array(block.cell.edges).T]].swapaxes(0, 1)
    return np.asarray(np.linalg.norm(first - second, axis=2).mean(axis=1))


def _worst_in_each_cell(cells: Ints, shortfalls: Floats, is_kept: Bools) -> Ints:
    order = np.argsort(-shortfalls, kind="stable")
    return np.union1d(order[np.unique(cells[order], return_index=True)[1]], np.flatnonzero(is_kept))


def _bulk(errors: Floats, shortfall: float) -> Ints:
    """The fewest cells that hold the part of the error which must go."""
    order = np.argsort(-errors, kind="stable")
    share = np.clip(1 - 0.5 * _AIM / shortfall, 0.5, 0.95)
    return order[: 1 + np.searchsorted(np.cumsum(errors[order]), share * errors.sum())]


def _polluters(found: Assessment, x: Floats, widths: Floats) -> Floats:
    """By cell. Regular cells pollute as singular ones do, only far less."""
    fields, bars = found.solution.fields, found.bars
    distances = np.linalg.norm(fields.given_mesh.cell_centres - x, axis=1) + widths
    relative = bars.errors.energy / np.sqrt(
        fields.measures.squared_mixed / fields.measures.volume + 1e-300
    )
    return np.asarray(relative * np.sqrt(distances / widths) / distances ** len(x))
