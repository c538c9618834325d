"""The force of a support on the body: the integral of the numerical traction."""

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.local.integrals import matrix_faces
from hdg_elasticity.local.shapes import expand
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.boundaries import Boundary, held_axes, held_projector
from hdg_elasticity.problem.statics import with_one


def reactions(fields: DiscreteFields) -> dict[str, Floats]:
    """(1 + d, d) by group: its moments, as in `statics`."""
    model, d = fields.model, fields.model.mesh.dim
    moments: dict[str, Floats] = {}
    for support in (b for b in model.boundaries if b.is_support):
        total = moments.setdefault(support.name, np.zeros((1 + d, d)))
        for solved in fields.batches:
            total += _support_moments(solved, support)
        # The part of a pressure that goes straight into the support never reaches a cell.
        for load in fields.face_loads:
            total -= load.moments[support.covers[load.faces]].sum(axis=0) * held_axes(
                support.held, d
            )
    return {name: model.thickness * total for name, total in moments.items()}


def _support_moments(solved: SolvedBatch, support: Boundary) -> Floats:
    """Of σ n − τ (u − û) in the held directions, over this batch's share of the faces."""
    d, spaces = solved.batch.dim, solved.spaces
    total = np.zeros((1 + d, d))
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
        forces = np.einsum("cikq,cqk->cqi", stress, normal_ds)
        forces -= np.einsum("c,ciq,cq->cqi", batch.tau[chosen], jump[chosen, 0], face.ds[chosen])
        arms = with_one((face.in_cell.x + batch.origins)[chosen])
        total += (arms.mT @ forces @ held_projector(support.held, normal_ds.sum(axis=1))).sum(
            axis=0
        )
    return total
