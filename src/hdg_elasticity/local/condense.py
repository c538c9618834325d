"""The local problems, eqs. (30) and (32), condensed onto the trace, eq. (35).

The form differs from the paper's, which `solving.paper_matrices` has: L is eliminated by hand, and
a prescribed displacement is a part of û like any other. Eq. (30a) says L = −D^½ ∇S,h(u, û), with
the discrete gradient

    (v, ∂_k,h(u, û)) = (v, ∂_k u) + ⟨v n_k, û − u⟩.

Eqs. (30b) and (31) then make ½‖L‖² + ½ τ ‖u − û‖² − (f, u) − ⟨g, û⟩ stationary. So the local
matrix is symmetric positive definite, and eliminating u leaves minus the paper's K̂.
A temperature T adds D^½ α ΠT to L, with α the expansion and Π the projection on the space of L.

Shapes: c classes of m members; n_L, n_u and t scalar functions for L, u and û. The trace's
unknowns run over the functions first and the d components last; those of u the other way round.

The functions of u that L does not see (see `integrals`) enter only ‖u − û‖², which treats all
components alike. So they are eliminated first, from a matrix that is d times smaller.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.dense import Factor, factorised, gram, joined, whitening
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.local.batches import Batch, CellIndex
from hdg_elasticity.local.cell_loads import body_force_moments, temperature_moments
from hdg_elasticity.local.integrals import ScalarIntegrals, n_seen, scalar_integrals, tensor_jump
from hdg_elasticity.local.shapes import expand
from hdg_elasticity.local.stabilisation import is_semidefinite
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.model import Model
from hdg_elasticity.reference.cells import CellType

_SINGULAR = 1e-13  # the least eigenvalue over the largest: a few hundred times round-off


@dataclass(frozen=True)
class Hidden:
    """The hidden part of u is whiteᵀ white (its forces) − response [seen part, û]."""

    response: Floats  # (c, n_u − n_seen, n_seen + t)
    white: Floats  # (c, n_u − n_seen, n_u − n_seen)


@dataclass(frozen=True)
class LocalSolves:
    """The factorised local problems, which no load enters."""

    integrals: ScalarIntegrals
    # (c, n_seen + t, n_seen + t): τ ‖u − û‖², without the hidden part of u. For a tensor τ it runs
    # over the components too, and is d times as wide.
    jump: Floats
    factor: Factor  # of the matrix of u
    hidden: Hidden | None

    @property
    def n_seen(self) -> int:
        return int(self.factor.panels[-1].shape[2] // self.integrals.gradient.shape[1])

    def for_loads(self, batch: Batch) -> "LocalSolves":
        """Without the rows of `jump` that only `condensed_matrices` reads."""
        return replace(self, jump=self.jump[:, : _end_of_u(batch, self.n_seen)].copy())


@dataclass(frozen=True)
class LocalLoads:
    """Of the body force and the temperature."""

    force: Floats  # (c, m, n_seen + t, d)
    hidden: Floats | None  # (c, m, n_u − n_seen, d): that part of u, while all else is zero
    resultant: Floats  # (d,): of the body force
    temperature: Floats | None  # (c, m, 1, n_L): ΠT


@dataclass(frozen=True)
class CellFields:
    u: Floats  # (c, m, d, n_u)
    L: Floats  # (c, m, s, n_L)
    trace: Floats  # (c, m, d, t)
    temperature: Floats | None  # (c, m, 1, n_L)

    def of_cells(self, cells: CellIndex) -> "CellFields":
        temperature = None if self.temperature is None else self.temperature[cells]
        return CellFields(self.u[cells], self.L[cells], self.trace[cells], temperature)

    def of_total_strain(self, batch: Batch) -> Floats:
        """L without its thermal part: −D^½ ∇S,h(u, û)."""
        if self.temperature is None:
            return self.L
        return self.L - batch.swelling[:, None, :, None] * self.temperature


def local_solves(batch: Batch) -> LocalSolves:
    """Factorise the matrix of eq. (32), with L eliminated."""
    (integrals, jump), n, hidden = scalar_integrals(batch), n_seen(batch), None
    if batch.tau_of_sides is None:
        jump *= batch.tau[:, None, None]
    else:
        jump = tensor_jump(batch, jump)
    if n_hidden := batch.spaces.primal(batch.shapes.cell).size - n:
        hidden, jump = _eliminate_hidden(jump, n_hidden)
    of_u, end = integrals.gradient[..., :n], _end_of_u(batch, n)
    matrix = joined(_stiffness(of_u, of_u, _moduli(batch), jump[:, :end, :end]))
    if batch.tau_of_sides is not None and is_semidefinite(batch.tau_of_sides):
        _require_regular(batch, matrix)
    return LocalSolves(integrals, jump, factorised(matrix), hidden)


def condensed_matrices(batch: Batch, local: LocalSolves) -> Floats:
    """(c, t d, t d): minus each cell's term of K̂ in eq. (35)."""
    of_u, of_trace = np.split(local.integrals.gradient, [local.n_seen], axis=3)
    (c, d, _, t), end, moduli = of_trace.shape, _end_of_u(batch, local.n_seen), _moduli(batch)
    coupling = joined(_stiffness(of_trace, of_u, moduli, local.jump[:, end:, :end]))
    relief = gram(local.factor.forward(coupling)).reshape(c, d, t, d, t)
    blocks = _stiffness(of_trace, of_trace, moduli, local.jump[:, end:, end:])
    entries = np.empty((c, t, d, t, d))
    for i, j in np.ndindex(d, d):
        np.subtract(blocks[:, i, j], relief[:, i, :, j], out=entries[:, :, i, :, j])
    matrices = entries.reshape(c, t * d, t * d)
    # Round-off would act like a spring to the ground. It is the same in every cell of a class,
    # so on a fine mesh it would add up.
    cell = batch.shapes.cell
    for view in (matrices, matrices.mT):
        cancel_net_force(view, cell, batch.spaces.trace_spans(cell))
    return matrices


def local_loads(batch: Batch, local: LocalSolves, model: Model) -> LocalLoads:
    """The vector f_u of eq. (32), without the prescribed displacements: those are part of û."""
    integrals, n, of_hidden = local.integrals, local.n_seen, None
    moments, resultant = body_force_moments(batch, model)
    force = np.zeros((*batch.cells.shape, integrals.gradient.shape[3], batch.dim))
    force[:, :, :n] = moments[:, :, :n]
    if hidden := local.hidden:
        of_hidden = hidden.white.mT[:, None] @ (hidden.white[:, None] @ moments[:, :, n:])
        force -= hidden.response.mT[:, None] @ moments[:, :, n:]

    temperature = temperature_moments(batch, model)
    if temperature is not None:
        orthonormal = temperature @ integrals.orthonormal.mT
        thermal = batch.swelling[:, None, :, None] * orthonormal[:, :, None]
        force += _forces(batch, integrals.gradient, thermal)
        temperature = orthonormal[:, :, None] @ integrals.orthonormal[:, None]
    return LocalLoads(force, of_hidden, resultant, temperature)


def condensed_load(batch: Batch, local: LocalSolves, loads: LocalLoads) -> Floats:
    """(c, m, t d): minus each cell's term of f̂ in eq. (35): what it puts on a trace of zero."""
    n, gradient = local.n_seen, local.integrals.gradient
    u, end = _u_of(local, loads.force[:, :, :n]), _end_of_u(batch, n)
    force = _forces(batch, gradient[..., n:], _strains(batch, gradient[..., :n], u))
    force += _jump_forces(local.jump[:, :end, end:].mT, u)
    return (loads.force[:, :, n:] - force).reshape(*batch.cells.shape, -1)


def _end_of_u(batch: Batch, n: int) -> int:
    """In `LocalSolves.jump`."""
    return n if batch.tau_of_sides is None else n * batch.dim


def _u_of(local: LocalSolves, force: Floats) -> Floats:
    """(c, m, d, n_seen), from forces (c, m, n_seen, d)."""
    by_component = force.mT.copy()
    return local.factor.solve(by_component.reshape(*force.shape[:2], -1)).reshape(force.mT.shape)


def _jump_forces(jump: Floats, motion: Floats) -> Floats:
    """(c, m, a, d), of motions (c, m, d, b) through a block of `LocalSolves.jump`."""
    c, m, d, b = motion.shape
    if jump.shape[2] == b:
        return expand(motion, jump).mT
    return (motion.mT.reshape(c, m, -1) @ jump.mT).reshape(c, m, -1, d)


def _require_regular(batch: Batch, matrices: Floats) -> None:
    """Round-off may let the factorisation of a singular matrix succeed."""
    values = np.linalg.eigvalsh(matrices)
    if (is_singular := values[:, 0] <= _SINGULAR * values[:, -1]).any():
        centre = (batch.origins[:, 0] + batch.shapes.nodes.mean(axis=1))[is_singular.argmax()]
        raise InputError(
            f"tau (τ) leaves the local problem of the cell at {place(centre)} singular: "
            "make it positive in more directions, or on more sides"
        )


def _weighted(batch: Batch) -> Floats:
    """(c, s, d d): from a gradient to −L."""
    return batch.root_of_d @ voigt.selectors(batch.dim).reshape(-1, batch.dim**2)


def _moduli(batch: Batch) -> Floats:
    """(c, i j, k l): the stiffness between ∂_k u_i and ∂_l u_j."""
    weighted, d = _weighted(batch), batch.dim
    moduli = (weighted.mT @ weighted).reshape(-1, d, d, d, d)
    return moduli.transpose(0, 2, 4, 1, 3).reshape(-1, d * d, d * d)


def _stiffness(left: Floats, right: Floats, moduli: Floats, jump: Floats) -> Floats:
    """(c, d, d, a, b), from gradients (c, d, n_L, a or b).

    The scalar products come first: they take s times less work than those of L.
    """
    c, d, _, a = left.shape
    products = (left.mT[:, :, None] @ right[:, None]).reshape(c, d * d, -1)
    blocks = (moduli @ products).reshape(c, d, d, a, -1)
    if jump.shape[1] == a:
        for i in range(d):
            blocks[:, i, i] += jump
    else:
        blocks += jump.reshape(c, a, d, -1, d).transpose(0, 2, 4, 1, 3)
    return blocks


def _strains(batch: Batch, gradient: Floats, motion: Floats) -> Floats:
    """(c, m, s, n_L): −L in the orthonormal basis, of motions (c, m, d, a)."""
    operator = gradient.reshape(len(gradient), -1, gradient.shape[3])
    slopes = expand(motion, operator).reshape(*motion.shape[:2], batch.dim**2, -1)
    return _weighted(batch)[:, None] @ slopes


def _forces(batch: Batch, gradient: Floats, strains: Floats) -> Floats:
    """(c, m, a, d): the transpose of `_strains`."""
    operator = gradient.reshape(len(gradient), -1, gradient.shape[3])
    stresses = _weighted(batch).mT[:, None] @ strains
    return expand(stresses.reshape(*strains.shape[:2], batch.dim, -1), operator.mT).mT


def _eliminate_hidden(jump: Floats, n: int) -> tuple[Hidden, Floats]:
    """The first n functions in terms of the others, and what is left of `jump`."""
    white = whitening(jump[:, :n, :n])
    coupling = white @ jump[:, :n, n:]
    return Hidden(white.mT @ coupling, white), jump[:, n:, n:] - gram(coupling.mT)


def cancel_net_force(forces: Floats, cell: CellType, spans: Sequence[slice]) -> None:
    """Balance forces (..., t d) on a cell's faces to the last digit, by resetting the first face's.

    Each face's span of unknowns begins with its constant function.
    """
    constants = np.array([span.start for span in spans])[:, None] + np.arange(cell.dim)
    # A constant orthonormal function is 1 on a line or square, and √2 on a triangle.
    unit = np.sqrt([0.5 if face.n_corners == 3 else 1.0 for face in cell.face_types])
    forces[..., : cell.dim] = (-unit[1:] / unit[0]) @ forces[..., constants[1:]]


def recover(
    batch: Batch, local: LocalSolves, loads: LocalLoads | None, trace: Floats
) -> CellFields:
    """Eq. (32): u and L from the trace (c, m, t d)."""
    (c, m, _), d, gradient = trace.shape, batch.dim, local.integrals.gradient
    n, trace = local.n_seen, trace.reshape(c, m, -1, d).mT.copy()
    of_trace, end = _strains(batch, gradient[..., n:], trace), _end_of_u(batch, n)
    force = (loads.force[:, :, :n] if loads else 0) - _forces(batch, gradient[..., :n], of_trace)
    u = _u_of(local, force - _jump_forces(local.jump[:, :end, end:], trace))
    mixed = -expand(
        of_trace + _strains(batch, gradient[..., :n], u), local.integrals.orthonormal.mT
    )
    if local.hidden:
        hidden = -expand(np.concatenate([u, trace], axis=3), local.hidden.response)
        if loads and loads.hidden is not None:
            hidden += loads.hidden.mT
        u = np.concatenate([u, hidden], axis=3)
    temperature = loads.temperature if loads else None
    if temperature is not None:
        mixed += batch.swelling[:, None, :, None] * temperature
    return CellFields(u, mixed, trace, temperature)
