"""The super-convergent displacement u* (section 4).

One local Neumann problem gives u* up to a rigid motion. In the paper's three options the mean of
u fixes the translation, and they differ only in the rotation W: u* = deformation + mean +
W (x − x_b). The option `boundary` turns as `trace` does, and then shifts until ∮ u* = ∮ û.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.condense import CellFields
from hdg_elasticity.local.integrals import ScalarIntegrals
from hdg_elasticity.local.shapes import CellPoints, expand, integrate
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.problem import voigt

PAPER_POSTPROCESSES = ("moment", "curl", "trace")
POSTPROCESSES = (*PAPER_POSTPROCESSES, "boundary")


@dataclass(frozen=True)
class PostProcessed:
    unrotated: Floats  # (c, m, d, n*): with the mean of u, and no mean curl
    barycentres: Floats  # (c, d)
    rotations: dict[str, Floats]  # (c, m, d, d), skew
    shift: Floats  # (c, m, d, 1): of the option `boundary`

    def rigid_motion_at(self, option: str, x: Floats) -> Floats:
        """(c, m, d, q): what the option adds to `unrotated`, at points (c, q, d)."""
        if option == "boundary":
            return self.rigid_motion_at("trace", x) + self.shift
        return expand(self.rotations[option], x - self.barycentres[:, None])


def postprocess(
    batch: Batch, points: CellPoints, fields: CellFields, integrals: ScalarIntegrals
) -> PostProcessed:
    """`points` is a quadrature of degree 2k + 2."""
    cell, spaces = batch.shapes.cell, batch.spaces
    mean_weights = points.dx / points.dx.sum(axis=1, keepdims=True)
    barycentres = (mean_weights[:, None] @ points.x)[:, 0]
    arms = points.x - barycentres[:, None]
    star, primal = points.values(spaces.star(cell)), points.values(spaces.primal(cell))

    unrotated = _deformation(batch, spaces, points, fields.of_total_strain(batch))
    # The first function of every basis is constant.
    unrotated[..., :1] += expand(fields.u, mean_weights[:, None] @ primal) / star[0, 0, 0]

    first_moment = expand(fields.u, integrate(mean_weights, arms, primal))
    first_moment -= expand(unrotated, integrate(mean_weights, arms, star))
    mean_slopes = np.einsum("cq,cqkn->ckn", mean_weights, points.gradients(spaces.primal(cell)))
    rotations = {
        "moment": _rotation_with_moment(first_moment, integrate(mean_weights, arms, arms)),
        "curl": _skew(expand(fields.u, mean_slopes)),
        "trace": rotation_of_trace(fields.trace, integrals.normal_moments, points.dx.sum(axis=1)),
    }
    sums = integrals.face_sums
    area = sums.area.sum(axis=1)[:, None, None]
    mean_star, mean_x = (part.sum(axis=1, keepdims=True) / area for part in (sums.star, sums.x))
    shift = expand(fields.trace, sums.trace[:, None] / area) - expand(unrotated, mean_star)
    shift -= expand(rotations["trace"], mean_x - barycentres[:, None])
    return PostProcessed(unrotated, barycentres, rotations, shift)


def rotation_of_trace(trace: Floats, normal_moments: Floats, volume: Floats) -> Floats:
    """Option 3, ∫ curl u* = ∮ n × û. The paper's matrix T has the opposite sign."""
    return _skew(expand(trace, normal_moments.swapaxes(1, 2) / volume[:, None, None]))


def _skew(matrices: Floats) -> Floats:
    return (matrices - matrices.swapaxes(-1, -2)) / 2


def _rotation_with_moment(first_moment: Floats, second_moment: Floats) -> Floats:
    """Option 1: the skew W for which W S has the same skew part as `first_moment`."""
    spread, axes = np.linalg.eigh(second_moment[:, None])
    principal = axes.swapaxes(-1, -2) @ _skew(first_moment) @ axes
    principal *= 2 / (spread[..., :, None] + spread[..., None, :])
    return axes @ principal @ axes.swapaxes(-1, -2)


def _deformation(batch: Batch, spaces: Spaces, points: CellPoints, mixed: Floats) -> Floats:
    """(∇S v, D^½ ∇S u*) = −(∇S v, L), with zero mean and zero mean curl."""
    cell, (c, m), d = batch.shapes.cell, batch.cells.shape, batch.dim
    star = spaces.star(cell)
    n, root_dx = star.size, np.sqrt(points.dx)[..., None]
    slopes = points.gradients(star).reshape(c, -1, d * n)
    slopes *= root_dx

    products = (slopes.swapaxes(1, 2) @ slopes).reshape(c, d, n, d, n).swapaxes(2, 3)
    index = voigt.INDEX[d]
    moduli = batch.root_of_d[:, index[:, None, :, None], index[None, :, None, :]]
    matrix = moduli.reshape(c, d * d, d * d) @ products.reshape(c, d * d, n * n)
    matrix = matrix.reshape(c, d, d, n, n).swapaxes(2, 3).reshape(c, d * n, d * n)

    # The load does no work on rigid motions, so adding the squares of the constraints makes
    # the matrix definite and enforces them exactly.
    constraints = np.zeros((c, voigt.n_components(d), d, n))
    constraints[:, range(d), range(d)] = points.dx[:, None] @ points.values(star)
    mean_slopes = (root_dx.swapaxes(1, 2) @ slopes).reshape(c, d, n)
    for row, (i, j) in enumerate(zip(*np.triu_indices(d, 1), strict=True), start=d):
        constraints[:, row, i], constraints[:, row, j] = -mean_slopes[:, j], mean_slopes[:, i]
    rows = constraints.reshape(c, -1, d * n)
    stiffness = np.einsum("cii->c", matrix) / (d * n)
    rows *= np.sqrt(stiffness[:, None, None] / (rows**2).sum(axis=2, keepdims=True))
    matrix += rows.swapaxes(1, 2) @ rows.copy()

    coupling = slopes.swapaxes(1, 2) @ (points.values(spaces.mixed(cell)) * root_dx)
    coupling = coupling.reshape(c, d, n, -1).swapaxes(1, 2).reshape(c, n, -1)
    load = -expand(mixed[:, :, index].reshape(c, m, d, -1), coupling).reshape(c, m, d * n)
    solved = np.linalg.solve(matrix, load.swapaxes(1, 2))
    return np.ascontiguousarray(solved.swapaxes(1, 2)).reshape(c, m, d, n)
