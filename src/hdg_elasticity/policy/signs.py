"""Cheap signs that a solution may be far off.

The method minimises the strain energy plus ½ τ ‖u − û‖² on the faces. The second term vanishes for
the exact solution. Where it stores a share of the energy, τ decides about that share of the
result: thin cells are then too stiff in bending, and narrow supports too soft.

That share is of the energy of bending, which a stretch may dwarf: the part of ‖L‖² that varies
across a section of the wall.
"""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, label_rows
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.policy.comparison import is_bent_along, sampled
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.reference.rules import centre_rule
from hdg_elasticity.solving.solution import Solution

_ROUND_OFF = 1e-10  # of the relative estimate
# Past these, errors of 5 % occur in tests/sweep.
_ESTIMATE, _ESTIMATE_IN_A_CELL, _SHARE_OF_ENERGY = 0.005, 0.03, 0.03
_THIN = 2.5  # a cell's length over the thickness of its wall
_SECTION = 2  # thicknesses: a box this wide mostly holds both sides of a wall
_STRAY = 0.1  # a deflection over a stretch: cells that are not thin get it to 4 % of that stretch
_OPPOSITE = -0.5  # the cosine between the surface's normals on the two sides of a wall, at most


@dataclass(frozen=True)
class Doubt:
    is_coarse: bool  # u* is far from u; else only the energy on the faces is large
    is_thin: bool  # that energy lies in long cells of thin walls
    cell: int  # the worst
    width: float  # its least extent


def doubt_from_signs(solution: Solution) -> Doubt | None:
    fields, measures = solution.fields, solution.fields.measures
    if measures.squared_u.sum() < 1e-6 * measures.size_of_u:  # heated, but held fast
        return None
    on_faces, varying, length, width = by_cell = np.empty((4, fields.model.mesh.n_cells))
    for solved in fields.batches:
        by_cell[:, solved.batch.cells] = _energies_and_extents(fields, solved)
    estimate = measures.relative_estimate
    in_cells = measures.relative(measures.squared_estimate)
    is_coarse = estimate > _ESTIMATE or in_cells.max() > _ESTIMATE_IN_A_CELL
    allowed = _SHARE_OF_ENERGY * varying.sum()  # the least that the bending can allow
    if not is_coarse and (estimate <= _ROUND_OFF or on_faces.sum() <= allowed):
        return None
    thickness, spans = _walls(fields)
    is_long = length > _THIN * np.where(spans, width, np.maximum(thickness, width))
    if not is_coarse and on_faces[is_long].sum() <= allowed:
        bending = varying.sum() + _between_cells(fields, _SECTION * thickness)
        energy = measures.squared_mixed.sum() if _is_only_stretched(solution) else bending
        if on_faces.sum() <= _SHARE_OF_ENERGY * energy:
            return None
    is_thin = on_faces[is_long].sum() > 0.5 * on_faces.sum()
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
    # The first function of a basis is the constant.
    squares = (solved.fields.L**2).sum(axis=2)
    share = squares[..., 1:].sum(axis=2) / np.maximum(squares.sum(axis=2), np.finfo(float).tiny)
    varying = share * measures.squared_mixed[batch.cells]
    return np.stack(np.broadcast_arrays(on_faces, varying, length, width))


def _between_cells(fields: DiscreteFields, side: float) -> float:
    """The part of ‖L‖² that varies between the cells of one material, in boxes of this side."""
    mesh, volume = fields.model.mesh, fields.measures.volume
    means = np.empty((len(fields.model.laws[0].root), mesh.n_cells))
    for solved in fields.batches:
        cell = solved.batch.shapes.cell
        constant = centre_rule(cell).table(solved.spaces.mixed(cell))[0][0, 0, 0]
        means[:, solved.batch.cells] = constant * np.moveaxis(solved.fields.L[..., 0], 2, 0)
    places = ((mesh.cell_centres - mesh.points.min(axis=0)) // side).astype(np.int64)
    box, _ = label_rows(np.column_stack([places, fields.model.material_of_cell]))
    of_boxes = np.array([np.bincount(box, volume * own) for own in means]) / np.bincount(
        box, volume
    )
    return float(((means - of_boxes[:, box]) ** 2).sum(axis=0) @ volume)


def _is_only_stretched(solution: Solution) -> bool:
    """Whether it moves along its length, and no load bends it: all its bending is then stray."""
    sizes = np.abs(sampled(solution.fields).displacement).max(axis=0)
    axis = np.ptp(solution.fields.model.mesh.points, axis=0).argmax()
    across = np.delete(sizes, axis).max()
    return bool(across < _STRAY * sizes[axis] and not is_bent_along(solution).any())


def _walls(fields: DiscreteFields) -> tuple[float, Bools]:
    """The body's mean thickness, and the cells that reach from one side of a wall to the other."""
    mesh, area = fields.model.mesh, 0.0
    normals = np.zeros((len(mesh.points) + 1, mesh.dim))  # a triangle's missing corner is last
    for piece in face_points(mesh, mesh.faces.boundary, degree=1):
        np.add.at(normals, mesh.faces.corners[piece.faces], piece.ds[:, None] @ piece.normal)
        area += piece.ds.sum()
    sizes, spans = np.linalg.norm(normals, axis=1), []
    normals /= np.where(sizes > 0, sizes, 1)[:, None]
    for corners in (block.corners for block in mesh.blocks):
        least = (normals[corners] @ normals[corners].mT).min(axis=(1, 2))
        spans.append((sizes[corners] > 0).all(axis=1) & (least < _OPPOSITE))
    return float(2 * fields.measures.volume.sum() / area), np.concatenate(spans)
