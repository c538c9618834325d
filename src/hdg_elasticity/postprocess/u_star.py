"""The super-convergent displacement u*, eqs. (38) to (43).

One local Neumann problem, eq. (38), gives u* up to a rigid motion. In the paper's three options the
mean of u fixes the translation, and they differ only in the rotation W: u* = deformation + mean +
W (x − x_b). The option `boundary` turns as `trace` does, and then shifts until ∮ u* = ∮ û.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.dense import whitening
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.condense import CellFields
from hdg_elasticity.local.integrals import ScalarIntegrals
from hdg_elasticity.local.shapes import CellPoints, expand, integrate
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


@dataclass(frozen=True)
class PostProcess:
    """All of the post-process that depends on the cells alone. Means are over each cell."""

    matrix: Floats  # (c, d n*, d n*), or its whitening if `is_whitened`
    is_whitened: bool
    coupling: Floats  # (c, n*, d n_L): (∂_k v, w), for v of u* and w of L
    barycentres: Floats  # (c, d): x_b
    constant: float  # the first function of u*
    mean_of_u: Floats  # (c, 1, n_u): of its functions
    slopes_of_u: Floats  # (c, d, n_u): their mean gradients
    moments_of_u: Floats  # (c, d, n_u): their means times x − x_b
    moments_of_star: Floats  # (c, d, n*)
    inertia: tuple[Floats, Floats]  # the eigenvalues and axes of the mean of (x − x_b)(x − x_b)ᵀ
    integrals: ScalarIntegrals

    def applied(self, batch: Batch, fields: CellFields) -> PostProcessed:
        """The mean is eq. (39). The paper's constraints on the rotation are solved for W."""
        unrotated = self._deformation(batch, fields.of_total_strain(batch))
        unrotated[..., :1] += expand(fields.u, self.mean_of_u) / self.constant
        moment = expand(fields.u, self.moments_of_u) - expand(unrotated, self.moments_of_star)
        normals, sums = self.integrals.normal_moments, self.integrals.face_sums
        rotations = {
            "moment": _rotation_with_moment(moment, *self.inertia),
            "curl": _skew(expand(fields.u, self.slopes_of_u)),  # eq. (41)
            "trace": rotation_of_trace(fields.trace, normals, self.integrals.volume),
        }
        area = sums.area.sum(axis=1)[:, None, None]
        mean_star, mean_x = (part.sum(axis=1, keepdims=True) / area for part in (sums.star, sums.x))
        shift = expand(fields.trace, sums.trace[:, None] / area) - expand(unrotated, mean_star)
        shift -= expand(rotations["trace"], mean_x - self.barycentres[:, None])
        return PostProcessed(unrotated, self.barycentres, rotations, shift)

    def _deformation(self, batch: Batch, mixed: Floats) -> Floats:
        """Eq. (38): (∇S v, D^½ ∇S u*) = −(∇S v, L), with zero mean and zero mean curl."""
        (c, m), d = batch.cells.shape, batch.dim
        tensor = mixed[:, :, voigt.INDEX[d]].reshape(c, m, d, -1)
        load = -expand(tensor, self.coupling).reshape(c, m, -1)
        if self.is_whitened:
            return (load @ self.matrix.mT @ self.matrix).reshape(c, m, d, -1)
        return np.ascontiguousarray(np.linalg.solve(self.matrix, load.mT).mT).reshape(c, m, d, -1)


def post_process(
    batch: Batch, points: CellPoints, integrals: ScalarIntegrals, is_reused: bool
) -> PostProcess:
    """`points` is a quadrature of degree 2k + 2. An inverse repays only from the second load."""
    cell, spaces = batch.shapes.cell, batch.spaces
    weights = points.dx / points.dx.sum(axis=1, keepdims=True)
    barycentres = (weights[:, None] @ points.x)[:, 0]
    arms = points.x - barycentres[:, None]
    star, primal = points.values(spaces.star(cell)), points.values(spaces.primal(cell))
    matrix, coupling = _neumann_problem(batch, points)
    return PostProcess(
        whitening(matrix) if is_reused else matrix,
        is_reused,
        coupling,
        barycentres,
        star[0, 0, 0],  # the first function of every basis is constant
        weights[:, None] @ primal,
        np.einsum("cq,cqkn->ckn", weights, points.gradients(spaces.primal(cell))),
        integrate(weights, arms, primal),
        integrate(weights, arms, star),
        np.linalg.eigh(integrate(weights, arms, arms)[:, None]),
        integrals,
    )


def rotation_of_trace(trace: Floats, normal_moments: Floats, volume: Floats) -> Floats:
    """Option 3, eq. (42): ∫ curl u* = ∮ n × û. The paper's matrix T has the opposite sign."""
    return _skew(expand(trace, normal_moments.swapaxes(1, 2) / volume[:, None, None]))


def _skew(matrices: Floats) -> Floats:
    return (matrices - matrices.swapaxes(-1, -2)) / 2


def _rotation_with_moment(first_moment: Floats, spread: Floats, axes: Floats) -> Floats:
    """Option 1, eq. (40): the skew W for which W S has the skew part of `first_moment`."""
    principal = axes.swapaxes(-1, -2) @ _skew(first_moment) @ axes
    principal *= 2 / (spread[..., :, None] + spread[..., None, :])
    return axes @ principal @ axes.swapaxes(-1, -2)


def _neumann_problem(batch: Batch, points: CellPoints) -> tuple[Floats, Floats]:
    """The `matrix` and the `coupling` of `PostProcess`."""
    cell, spaces, c, d = batch.shapes.cell, batch.spaces, len(batch.cells), batch.dim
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
    return matrix, coupling.reshape(c, d, n, -1).swapaxes(1, 2).reshape(c, n, -1)
