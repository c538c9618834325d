"""The force of a support on the body: the integral of the numerical traction."""

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.local.integrals import matrix_faces
from hdg_elasticity.local.shapes import expand
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.boundaries import Boundary, held_axes, held_projector


def reactions(fields: DiscreteFields) -> dict[str, Floats]:
    dim = fields.model.mesh.dim
    forces: dict[str, Floats] = {}
    for support in (b for b in fields.model.boundaries if b.is_support):
        force = forces.setdefault(support.name, np.zeros(dim))
        for solved in fields.batches:
            force += _support_force(solved, support)
        # The part of a pressure that goes straight into the support never reaches a cell.
        force -= fields.face_loads[support.covers].sum(axis=0) * held_axes(support.held, dim)
    return forces


def _support_force(solved: SolvedBatch, support: Boundary) -> Floats:
    """(d,): ∫ σ n − τ (u − û) in the held directions, over this batch's share of the faces."""
    d, spaces = solved.batch.dim, solved.spaces
    total = np.zeros(d)
    touching = np.nonzero(support.covers[solved.batch.faces].any(axis=2))
    if not len(touching[0]):
        return total
    solved = solved.take(*touching)
    batch = solved.batch
    ends = np.cumsum(spaces.trace_sizes(batch.shapes.cell))
    traces = np.split(solved.fields.trace, ends[:-1], axis=-1)
    for face, trace in zip(matrix_faces(batch.shapes, spaces), traces, strict=True):
        chosen = support.covers[batch.faces[:, 0, face.face]]
        if not chosen.any():
            continue
        stress = solved.stress(face.in_cell)[chosen, 0][:, voigt.INDEX[d]]
        psi = face.values(spaces.trace(batch.shapes.cell, face.face))
        jump = solved.u(face.in_cell) - expand(trace, psi)
        normal_ds = face.normal_ds[chosen]
        forces = np.einsum("cikq,cqk->ci", stress, normal_ds)
        forces -= np.einsum("c,ciq,cq->ci", batch.tau[chosen], jump[chosen, 0], face.ds[chosen])
        total += np.einsum("cij,cj->i", held_projector(support.held, normal_ds.sum(axis=1)), forces)
    return total
