"""Loads that the quadrature misses, in part or whole."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.notes import Note
from hdg_elasticity.local.spaces import data_degree
from hdg_elasticity.mesh.geometry.mapping import Mapping, place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.problem.fields import Field
from hdg_elasticity.reference.rules import quadrature

_NOTABLE = 0.02  # of the integral of the load's size
_NOISE = 1e-9  # of the body's motion or stress. Data may be all round-off, as sin(pi y) at y = 1
_POINTS = 200_000  # of the finer quadrature, on all faces or cells of a load
_FINEST = {1: 401, 2: 121, 3: 41}  # its degree, by dimension

# From a degree, in pieces: points (n, q, dim) and weights (n, q), of faces or cells in one order.
Quadrature = Callable[[int], Iterator[tuple[Floats, Floats]]]


def unresolved_loads(fields: DiscreteFields) -> Iterator[Note]:
    model, mesh = fields.model, fields.model.mesh
    used = data_degree(int(fields.degrees.min()))
    volume, softest = fields.measures.volume.sum(), min(law.young for law in model.laws)
    motion = np.sqrt(fields.measures.size_of_u / volume)
    stress = np.sqrt(softest * fields.measures.squared_mixed.sum() / volume)
    for boundary in model.boundaries:
        faces = np.flatnonzero(boundary.covers)
        finer = _finer(used, len(faces), mesh.dim - 1)
        noise = _NOISE * (motion if boundary.is_support else stress)
        yield from _missed(boundary.field, partial(_on_faces, mesh, faces), used, finer, noise)
    for field in filter(None, (model.body_force, model.gravity, model.temperature)):
        finer = _finer(used, mesh.n_cells, mesh.dim)
        yield from _missed(field, partial(_in_cells, mesh), used, finer)


def no_load(fields: DiscreteFields) -> Iterator[Note]:
    if not fields.measures.size_of_u:
        yield Note(
            "no-load", "nothing moves: no load reaches the body, and no displacement but zero"
        )


def _finer(used: int, count: int, dim: int) -> int:
    along = int((_POINTS / max(count, 1)) ** (1 / dim))
    return max(used + 2, min(2 * along - 1, _FINEST[dim]))


def _missed(
    field: Field, points: Quadrature, used: int, finer: int, noise: float = 0.0
) -> Iterator[Note]:
    if field.is_constant(next(points(1))[0][0].T):
        return
    misses, centres, size = [], [], 0.0
    for (x, weights), (fine_x, fine_weights) in zip(points(used), points(finer), strict=True):
        coarse, fine = (field(np.moveaxis(at, -1, 0)) for at in (x, fine_x))
        miss = (fine * fine_weights).sum(axis=2) - (coarse * weights).sum(axis=2)
        misses.append(np.linalg.norm(miss, axis=0))
        centres.append(x.mean(axis=1))
        size += ((np.linalg.norm(fine, axis=0) + noise) * fine_weights).sum()
    missed = np.concatenate(misses)
    if missed.sum() > _NOTABLE * size:
        at = np.concatenate(centres)[missed.argmax()]
        yield Note(
            "unresolved-load",
            f"{field.name} varies too quickly for the cells, so its integral is off by "
            f"{min(missed.sum() / (size or 1), 9.99):.0%} of its size: refine the mesh near "
            f"{place(at)}, with nodes at its ends",
            tuple(at),
        )


def _on_faces(mesh: Mesh, faces: Ints, degree: int) -> Iterator[tuple[Floats, Floats]]:
    return ((piece.x, piece.ds) for piece in face_points(mesh, faces, degree))


def _in_cells(mesh: Mesh, degree: int) -> Iterator[tuple[Floats, Floats]]:
    for block in mesh.blocks:
        for _, nodes in mesh.shapes(block, np.arange(len(block.nodes))):
            mapping = Mapping(block.cell, nodes, quadrature(block.cell, degree))
            yield mapping.x, mapping.dx
