"""The super-convergent displacement u*, eqs. (38) to (43).

One local Neumann problem, eq. (38), gives u* up to a rigid motion. In the paper's three options the
mean of u fixes the translation, and they differ only in the rotation W: u* = deformation + mean +
W (x − x_b). The option `boundary` turns as `trace` does, and then shifts until ∮ u* = ∮ û.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.dense import Factor, factorised, gram, joined
from hdg_elasticity.local.batches import Batch, CellIndex
from hdg_elasticity.local.condense import CellFields
from hdg_elasticity.local.integrals import matrix_faces
from hdg_elasticity.local.shapes import CellPoints, expand, integrate
from hdg_elasticity.problem import voigt
from hdg_elasticity.reference.basis import Basis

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

    def select(self, classes: Ints, cells: CellIndex) -> "PostProcessed":
        rotations = {option: rotation[cells] for option, rotation in self.rotations.items()}
        return PostProcessed(
            self.unrotated[cells], self.barycentres[classes], rotations, self.shift[cells]
        )


@dataclass(frozen=True)
class _Surface:
    """Means over the boundary of each cell."""

    slopes_of_trace: Floats  # (c, d, t): ∮ ψ n over the volume
    mean_of_trace: Floats  # (c, 1, t): of its functions
    mean_of_star: Floats  # (c, 1, n*)
    centre: Floats  # (c, 1, d)


@dataclass(frozen=True)
class PostProcess:
    """All of the post-process that depends on the cells alone. Means are over each cell."""

    factor: Factor  # of the matrix (c, d n*, d n*)
    coupling: Floats  # (c, n*, d n_L): (∂_k v, w), for v of u* and w of L
    barycentres: Floats  # (c, d): x_b
    constant: float  # the first function of u*
    mean_of_u: Floats  # (c, 1, n_u): of its functions
    slopes_of_u: Floats  # (c, d, n_u): their mean gradients
    moments_of_u: Floats  # (c, d, n_u): their means times x − x_b
    moments_of_star: Floats  # (c, d, n*)
    inertia: tuple[Floats, Floats]  # the eigenvalues and axes of the mean of (x − x_b)(x − x_b)ᵀ
    surface: _Surface

    def applied(self, batch: Batch, fields: CellFields) -> PostProcessed:
        """The mean is eq. (39). The paper's constraints on the rotation are solved for W."""
        unrotated = self._deformation(batch, fields.of_total_strain(batch))
        unrotated[..., :1] += expand(fields.u, self.mean_of_u) / self.constant
        moment = expand(fields.u, self.moments_of_u) - expand(unrotated, self.moments_of_star)
        surface = self.surface
        rotations = {
            "moment": _rotation_with_moment(moment, *self.inertia),
            "curl": _skew(expand(fields.u, self.slopes_of_u)),  # eq. (41)
            "trace": rotation_of_trace(fields.trace, surface.slopes_of_trace),
        }
        shift = expand(fields.trace, surface.mean_of_trace) - expand(
            unrotated, surface.mean_of_star
        )
        shift -= expand(rotations["trace"], surface.centre - self.barycentres[:, None])
        return PostProcessed(unrotated, self.barycentres, rotations, shift)

    def _deformation(self, batch: Batch, mixed: Floats) -> Floats:
        """Eq. (38): (∇S v, D^½ ∇S u*) = −(∇S v, L), with zero mean and zero mean curl."""
        (c, m), d = batch.cells.shape, batch.dim
        tensor = mixed[:, :, voigt.INDEX[d]].reshape(c, m, d, -1)
        load = -expand(tensor, self.coupling).reshape(c, m, -1)
        return self.factor.solve(load).reshape(c, m, d, -1)


def post_process(batch: Batch, points: CellPoints) -> PostProcess:
    """`points` is a quadrature of degree 2k + 2."""
    cell, spaces = batch.shapes.cell, batch.spaces
    weights = points.dx / points.dx.sum(axis=1, keepdims=True)
    barycentres = (weights[:, None] @ points.x)[:, 0]
    arms = points.x - barycentres[:, None]
    star, primal = points.values(spaces.star(cell)), points.values(spaces.primal(cell))
    mean_slopes = _mean_slopes(points, weights, spaces.star(cell))
    matrix, coupling = _neumann_problem(batch, points, weights[:, None] @ star, mean_slopes)
    if spaces.primal(cell) != spaces.star(cell):
        mean_slopes = _mean_slopes(points, weights, spaces.primal(cell))
    return PostProcess(
        factorised(matrix),
        coupling,
        barycentres,
        star[0, 0, 0],  # the first function of every basis is constant
        weights[:, None] @ primal,
        mean_slopes,
        integrate(weights, arms, primal),
        integrate(weights, arms, star),
        np.linalg.eigh(integrate(weights, arms, arms)[:, None]),
        _surface(batch, points.dx.sum(axis=1)[:, None, None]),
    )


def _surface(batch: Batch, volume: Floats) -> _Surface:
    cell, spaces, sums = batch.shapes.cell, batch.spaces, []
    for face in matrix_faces(batch.shapes, spaces):
        ds, psi = face.ds[:, None], face.values(spaces.trace(cell, face.face))
        star = face.in_cell.values(spaces.star(cell))
        sums.append((face.normal_ds.mT @ psi, ds @ psi, ds @ star, ds @ face.in_cell.x, ds))
    normals, of_trace, of_star, x, weights = zip(*sums, strict=True)
    area = np.dstack(weights).sum(axis=2, keepdims=True)
    return _Surface(
        np.dstack(normals) / volume, np.dstack(of_trace) / area, sum(of_star) / area, sum(x) / area
    )


def _mean_slopes(points: CellPoints, weights: Floats, basis: Basis) -> Floats:
    """(c, d, n)"""
    to_slopes, slopes = points.chain_rule(basis)
    weighted = (to_slopes * weights[..., None, None]).reshape(len(weights), -1, points.cell.dim)
    return weighted.mT @ slopes.reshape(len(slopes), -1, basis.size)


def rotation_of_trace(trace: Floats, slopes: Floats) -> Floats:
    """Option 3, eq. (42): ∫ curl u* = ∮ n × û. The paper's matrix T has the opposite sign."""
    return _skew(expand(trace, slopes))


def _skew(matrices: Floats) -> Floats:
    return (matrices - matrices.swapaxes(-1, -2)) / 2


def _rotation_with_moment(first_moment: Floats, spread: Floats, axes: Floats) -> Floats:
    """Option 1, eq. (40): the skew W for which W S has the skew part of `first_moment`."""
    principal = axes.swapaxes(-1, -2) @ _skew(first_moment) @ axes
    principal *= 2 / (spread[..., :, None] + spread[..., None, :])
    return axes @ principal @ axes.swapaxes(-1, -2)


def _neumann_problem(
    batch: Batch, points: CellPoints, means: Floats, mean_slopes: Floats
) -> tuple[Floats, Floats]:
    """The matrix, and the `coupling` of `PostProcess`. The means are of the functions of u*."""
    cell, spaces, c, d = batch.shapes.cell, batch.spaces, len(batch.cells), batch.dim
    star, index = spaces.star(cell), voigt.INDEX[d]
    moduli = batch.root_of_d[:, index[:, None, :, None], index[None, :, None, :]]
    moduli = moduli.reshape(c, d * d, d, d)
    (to_slopes, slopes), n = points.chain_rule(star), star.size
    mixed = points.values(spaces.mixed(cell))
    if batch.shapes.is_affine:  # integrate once, on the reference cell
        to_slopes, scale = to_slopes[:, :1], np.abs(points.det[:, :1, None])
        moduli, roots = (
            to_slopes @ moduli @ to_slopes.mT * scale[..., None],
            np.sqrt(points.rule.weights),
        )
        slopes = slopes * roots[:, None, None]
    else:
        roots = np.sqrt(points.dx)
        slopes = (to_slopes * roots[..., None, None]).mT @ slopes
    rows = slopes.reshape(len(slopes), -1, d * n).mT
    products = gram(rows).reshape(-1, d, n, d, n).swapaxes(2, 3).reshape(-1, d * d, n * n)
    matrix = joined((moduli.reshape(c, d * d, d * d) @ products).reshape(c, d, d, n, n))
    coupling = (rows @ (mixed * roots[..., None])).reshape(len(rows), d, -1)
    if batch.shapes.is_affine:
        coupling = (scale * to_slopes[:, 0].mT) @ coupling

    # The load does no work on rigid motions, so adding the squares of the constraints makes
    # the matrix definite and enforces them exactly.
    constraints = np.zeros((c, voigt.n_components(d), d, n))
    constraints[:, range(d), range(d)] = means
    for row, (i, j) in enumerate(zip(*np.triu_indices(d, 1), strict=True), start=d):
        constraints[:, row, i], constraints[:, row, j] = -mean_slopes[:, j], mean_slopes[:, i]
    rows = constraints.reshape(c, -1, d * n)
    stiffness = np.einsum("cii->c", matrix) / (d * n)
    rows *= np.sqrt(stiffness[:, None, None] / (rows**2).sum(axis=2, keepdims=True))
    matrix += gram(rows.mT)
    return matrix, coupling.reshape(c, d, n, -1).swapaxes(1, 2).reshape(c, n, -1)
