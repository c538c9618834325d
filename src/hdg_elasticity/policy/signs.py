"""Cheap signs that a solution may be far off.

The method minimises the strain energy plus ½ τ ‖u − û‖² on the faces. The second term vanishes for
the exact solution. Where it stores a share of the energy, τ decides about that share of the
result: thin cells are then too stiff in bending, and narrow supports too soft.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.reference.rules import centre_rule

_ROUND_OFF = 1e-10  # of the relative estimate
# Past these, errors of 5 % occur in tests/sweep.
_ESTIMATE, _ESTIMATE_IN_A_CELL, _SHARE_OF_ENERGY = 0.005, 0.03, 0.03
_THIN = 2.5  # a cell's length over the thickness of its wall


@dataclass(frozen=True)
class Doubt:
    is_coarse: bool  # u* is far from u; else only the energy on the faces is large
    is_thin: bool  # that energy lies in long cells of thin walls
    cell: int  # the worst
    width: float  # its least extent


def doubt_from_signs(fields: DiscreteFields) -> Doubt | None:
    measures = fields.measures
    if measures.squared_u.sum() < 1e-6 * measures.size_of_u:  # heated, but held fast
        return None
    on_faces, bending, length, width = by_cell = np.empty((4, fields.model.mesh.n_cells))
    for solved in fields.batches:
        by_cell[:, solved.batch.cells] = _energies_and_extents(fields, solved)
    estimate = measures.relative_estimate
    in_cells = measures.relative(measures.squared_estimate)
    is_coarse = estimate > _ESTIMATE or in_cells.max() > _ESTIMATE_IN_A_CELL
    leans_on_tau = estimate > _ROUND_OFF and on_faces.sum() > _SHARE_OF_ENERGY * bending.sum()
    if not (is_coarse or leans_on_tau):
        return None
    is_thin = on_faces[_in_thin_walls(fields, length, width)].sum() > 0.5 * on_faces.sum()
    worst = int((in_cells if is_coarse else on_faces).argmax())
    return Doubt(bool(is_coarse), bool(is_thin), worst, float(width[worst]))


def _energies_and_extents(fields: DiscreteFields, solved: SolvedBatch) -> Floats:
    """(4, c, m): about τ ‖u − û‖², the part of ‖L‖² that varies in the cell, length and width."""
    batch, measures = solved.batch, fields.measures
    sides = np.linalg.svdvals(batch.shapes.at(centre_rule(batch.shapes.cell)).tangents[:, 0])
    length, width = sides[:, :1], sides[:, -1:]
    # û is close to u*. But thin cells spoil u*, which would raise false doubts about hdg-plus.
    is_lock_free = solved.spaces.is_plus and solved.spaces.degree > 1 and batch.shapes.is_affine
    area_by_volume = 3 / (length if is_lock_free else width)
    on_faces = batch.tau[:, None] * area_by_volume * measures.squared_estimate[batch.cells]
    # A uniform stretch would hide weak bending. The first function of a basis is the constant.
    squares = (solved.fields.L**2).sum(axis=2)
    share = squares[..., 1:].sum(axis=2) / np.maximum(squares.sum(axis=2), np.finfo(float).tiny)
    bending = share * measures.squared_mixed[batch.cells]
    return np.stack(np.broadcast_arrays(on_faces, bending, length, width))


def _in_thin_walls(fields: DiscreteFields, length: Floats, width: Floats) -> Bools:
    """A wall has the body's mean thickness, or that of a cell whose corners all lie outside."""
    mesh = fields.model.mesh
    area = sum(piece.ds.sum() for piece in face_points(mesh, mesh.faces.boundary, degree=1))
    outside = np.unique(mesh.faces.corners[mesh.faces.boundary])
    spans = np.concatenate([np.isin(block.corners, outside).all(axis=1) for block in mesh.blocks])
    mean = 2 * fields.measures.volume.sum() / area
    return length > _THIN * np.where(spans, width, np.maximum(mean, width))
