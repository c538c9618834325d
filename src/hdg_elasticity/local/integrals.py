"""The scalar integrals of the local problems, which depend on the shapes alone.

Shapes: c cells; n_L, n_u and t scalar functions for L, u and û; d dimensions.

On an affine cell with L in P_k, the discrete gradient sees only the part of u in P_(k−1). The
other functions of u, the last in its basis, may be hidden: they are then left out of the gradient,
which has n_seen ≤ n_u columns for u.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.dense import whitening
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.shapes import FacePoints, Shapes
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import centre_rule

_FEWEST_TO_TRANSFORM = 8  # fewer shapes are integrated as quickly as the reference cell is


@dataclass(frozen=True)
class ScalarIntegrals:
    gradient: Floats  # (c, d, n_L, n_seen + t): ∂_k,h in a basis that is orthonormal on the cell
    orthonormal: Floats  # (c, n_L, n_L): its rows are that basis, in the one of L
    normal_moments: Floats  # (c, t, d): ∮ ψ n
    vertex_traces: Floats  # (c, t, corners): the degree-1 shape functions in the trace basis
    volume: Floats  # (c,)


def matrix_faces(shapes: Shapes, spaces: Spaces) -> list[FacePoints]:
    """The face quadrature of the matrices; forces balance exactly only with this one."""
    primal = spaces.primal(shapes.cell).degree
    degrees = [spaces.trace(shapes.cell, face).degree for face in range(len(shapes.cell.faces))]
    return [shapes.on_face(face, k + max(k, primal)) for face, k in enumerate(degrees)]


def scalar_integrals(batch: Batch) -> tuple[ScalarIntegrals, Floats]:
    """With the matrix (c, n_u + t, n_u + t) of ‖u − û‖² on the boundary, hidden functions first."""
    return (_transformed if _repays_transform(batch) else integrals_by_quadrature)(
        batch.shapes, batch.spaces
    )


def n_seen(batch: Batch) -> int:
    if _repays_transform(batch):
        return _n_seen_if_affine(batch.shapes.cell, batch.spaces)
    return batch.spaces.primal(batch.shapes.cell).size


def tensor_jump(batch: Batch, jump: Floats) -> Floats:
    """(c, a d, a d): ⟨τ (u − û), u − û⟩, from the matrix (c, a, a) of ‖u − û‖²."""
    by_face = _jumps_by_face(jump, batch.spaces.trace_sizes(batch.shapes.cell))
    taus = np.stack([batch.tau_on(face) for face in range(by_face.shape[1])], axis=1)
    weighted = np.einsum("cfab,cfij->caibj", by_face, taus, optimize=True)
    return np.asarray(weighted.reshape(len(jump), jump.shape[1] * batch.dim, -1))


def _jumps_by_face(jump: Floats, sizes: tuple[int, ...]) -> Floats:
    """(c, faces, a, a): each face's share of a matrix (c, a, a) of ‖u − û‖²."""
    ends = jump.shape[1] - sum(sizes) + np.cumsum(sizes)
    faces = [slice(end - size, end) for end, size in zip(ends, sizes, strict=True)]
    shares = [jump[:, own].mT @ np.linalg.solve(jump[:, own, own], jump[:, own]) for own in faces]
    return np.stack(shares, axis=1)


def _repays_transform(batch: Batch) -> bool:
    """A tensor τ couples the components, and then no function can be hidden."""
    is_many = len(batch.cells) >= _FEWEST_TO_TRANSFORM
    return batch.shapes.is_affine and is_many and batch.tau_of_sides is None


def _n_seen_if_affine(cell: CellType, spaces: Spaces) -> int:
    is_complete, lower = cell.is_simplex or spaces.is_complete, max(spaces.degree - 1, 0)
    return (spaces.basis(cell, lower) if is_complete else spaces.primal(cell)).size


def integrals_by_quadrature(shapes: Shapes, spaces: Spaces) -> tuple[ScalarIntegrals, Floats]:
    """The integrals of eq. (30), without D^½ and τ.

    The term (∇Sᵀ D^½ v, u) of (30a) is integrated by parts, so that a translation has no strain
    whatever the quadrature.
    """
    cell, c = shapes.cell, len(shapes.nodes)
    mixed, primal = spaces.mixed(cell), spaces.primal(cell)
    d, n_u, sizes = cell.dim, primal.size, spaces.trace_sizes(cell)
    total = n_u + sum(sizes)

    inside = shapes.inside(2 * spaces.degree)
    v, slopes = inside.values(mixed), inside.gradients(primal)
    weighted_v = (v * inside.dx[..., None]).mT
    gradient = np.empty((c, d, mixed.size, total))
    np.matmul(weighted_v[:, None], slopes.swapaxes(1, 2), out=gradient[..., :n_u])
    jump = np.zeros((c, total, total))
    normal_moments, vertex_traces = [], []

    for face, end, size in zip(
        matrix_faces(shapes, spaces), n_u + np.cumsum(sizes), sizes, strict=True
    ):
        own = slice(end - size, end)
        basis = spaces.trace(cell, face.face)
        psi, u = face.values(basis), face.in_cell.values(primal)
        # (c, d n_L, q): each component of the normal times each function of L
        v_normal = (
            face.normal_ds.mT.copy()[:, :, None] * face.in_cell.values(mixed).mT[:, None].copy()
        )
        v_normal = v_normal.reshape(c, d * mixed.size, -1)
        gradient[..., :n_u] -= (v_normal @ u).reshape(c, d, mixed.size, -1)
        gradient[..., own] = (v_normal @ psi).reshape(c, d, mixed.size, -1)

        weighted = (psi * face.ds[..., None]).mT
        mass, cross = weighted @ psi, weighted @ u
        inverse_mass = np.linalg.inv(mass)
        # ⟨Πu, Πu⟩; with voigt, u is in the trace space of a straight face, and Π does nothing.
        jump[:, :n_u, :n_u] += cross.mT @ (inverse_mass @ cross)
        jump[:, own, :n_u], jump[:, :n_u, own] = -cross, -cross.mT
        jump[:, own, own] = mass
        normal_moments.append(psi.mT @ face.normal_ds)
        vertices = face.in_cell.values(Basis(cell, 1, "nodal"))
        fit = _fit_by_degrees(mass, basis) if basis.kind == "complete" else inverse_mass
        vertex_traces.append(fit @ (weighted @ vertices))

    orthonormal = whitening(weighted_v @ v)
    integrals = ScalarIntegrals(
        orthonormal[:, None] @ gradient,
        orthonormal,
        np.concatenate(normal_moments, axis=1),
        np.concatenate(vertex_traces, axis=1),
        inside.dx.sum(axis=1),
    )
    return integrals, jump


def _fit_by_degrees(mass: Floats, basis: Basis) -> Floats:
    """From moments to coefficients: first those of degree 1 or less, then degree by degree.

    A bilinear function need not lie in P_k. Its projection would then change with k, and two cells
    that pad their common face differently would disagree about it.
    """
    sizes = [replace(basis, degree=k).size for k in range(1, basis.degree + 1)]
    step = np.searchsorted(sizes, np.arange(basis.size), side="right")
    return np.asarray(np.linalg.inv(mass * (step[:, None] >= step)), dtype=float)


def _transformed(shapes: Shapes, spaces: Spaces) -> tuple[ScalarIntegrals, Floats]:
    """An affine cell's integrals are combinations of the reference cell's."""
    cell, c = shapes.cell, len(shapes.nodes)
    known, jumps = _on_reference(cell, shapes.orientations, spaces)
    mapping = shapes.at(centre_rule(cell))
    inverse, scale = mapping.inverse[:, 0], np.abs(mapping.det)[..., None]  # (c, d, d), (c, 1, 1)
    normals = cell.face_normals / np.linalg.norm(cell.face_normals, axis=1, keepdims=True)
    stretch = np.linalg.norm(normals @ inverse * scale, axis=2)  # (c, faces): of each face's area

    gradient = (inverse * np.sqrt(scale)).mT @ known.gradient.reshape(cell.dim, -1)
    integrals = ScalarIntegrals(
        gradient.reshape(c, *known.gradient.shape[1:]),
        known.orthonormal / np.sqrt(scale),
        known.normal_moments @ (inverse * scale),
        np.broadcast_to(known.vertex_traces, (c, *known.vertex_traces.shape[1:])),
        known.volume * scale.ravel(),
    )
    return integrals, np.tensordot(stretch, jumps, 1)


@cache
def _on_reference(
    cell: CellType, orientations: tuple[int, ...], spaces: Spaces
) -> tuple[ScalarIntegrals, Floats]:
    """With one matrix of ‖u − û‖² for each face."""
    integrals, jump = integrals_by_quadrature(
        Shapes(cell, cell.vertices[None], orientations, True), spaces
    )
    n_u, (jumps,) = spaces.primal(cell).size, _jumps_by_face(jump, spaces.trace_sizes(cell))
    seen = _n_seen_if_affine(cell, spaces)
    visible = np.r_[:seen, n_u : jump.shape[1]]
    order = np.r_[seen:n_u, visible]
    return (
        replace(integrals, gradient=integrals.gradient[..., visible].copy()),
        np.array([jump[np.ix_(order, order)] for jump in jumps]),
    )
