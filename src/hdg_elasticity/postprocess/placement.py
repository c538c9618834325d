"""Move anchored parts rigidly to where they belong.

Idle pins and mean supports get their values. In the motions that are left, the mean of u is zero.
"""

from dataclasses import replace

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.local.holding.plan import AnchoredPart
from hdg_elasticity.local.integrals import matrix_faces
from hdg_elasticity.local.shapes import CellPoints, integrate
from hdg_elasticity.postprocess.measures import CellMeasures, measure
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.problem.statics import with_one, work
from hdg_elasticity.runtime.threads import workers


def placed(fields: DiscreteFields) -> DiscreteFields:
    if not fields.holding.anchored:
        return fields
    n, d = fields.model.mesh.n_cells, fields.model.mesh.dim
    moments, motion = np.empty((n, 1 + d, d)), np.zeros((n, 1 + d, d))
    measures = np.empty((len(vars(fields.measures)), n))

    def weigh(solved: SolvedBatch) -> CellPoints:
        points = solved.batch.shapes.inside(2 * solved.spaces.degree + 2)
        arms = with_one(np.moveaxis(solved.batch.positions(points.x), 0, -1))
        moments[solved.batch.cells] = (solved.u(points) * points.dx[:, None, None] @ arms).mT
        return points

    def move(index: int) -> SolvedBatch:
        solved, points = fields.batches[index], rules[index]
        moved = _moved(solved, points, motion[solved.batch.cells])
        length = fields.model.mesh.length
        measures[:, solved.batch.cells] = measure(moved, points, fields.postprocess, length)
        return moved

    with workers() as pool:
        rules = pool.map(weigh, fields.batches)
    for anchored in fields.holding.anchored:
        cells = anchored.part.cells
        motion[cells] = _motion(fields, anchored, moments[cells].sum(axis=0))

    with workers() as pool:
        batches = pool.map(move, range(len(rules)))
    owners = fields.model.mesh.faces.cells[:, 0]
    rigid = [
        replace(face, motion=face.motion + motion[owners[face.boundary.covers.argmax()]])
        for face in fields.holding.rigid
    ]
    holding = replace(fields.holding, rigid=rigid)
    return replace(fields, batches=batches, measures=CellMeasures(*measures), holding=holding)


def _motion(fields: DiscreteFields, anchored: AnchoredPart, moments_of_u: Floats) -> Floats:
    motions, pins, held = anchored.motions, anchored.idle, anchored.mean_gaps
    amounts, unpinned = np.zeros(len(motions)), np.eye(len(motions))
    if pins:
        from hdg_elasticity.postprocess.probes import probe

        now = probe(fields, pins.x).displacement[np.arange(len(pins.x)), pins.axes]
        held = pins.of(motions), pins.values - now
    if held:
        mix, sizes, directions = np.linalg.svd(held[0])
        rank = len(motions) - len(anchored.part.free.motions)
        amounts = (held[1] @ mix[:, :rank] / sizes[:rank]) @ directions[:rank]
        unpinned = directions[rank:]
    mean = unpinned @ (work(moments_of_u, motions) + anchored.products @ amounts)
    amounts -= np.linalg.solve(unpinned @ anchored.products @ unpinned.T, mean) @ unpinned
    return np.tensordot(amounts, motions, 1)


def _moved(solved: SolvedBatch, points: CellPoints, motion: Floats) -> SolvedBatch:
    """By a linear field (c, m, 1 + d, d) in each cell."""
    batch, spaces, star = solved.batch, solved.spaces, solved.post
    cell, motion = batch.shapes.cell, motion.copy()
    motion[:, :, :1] = with_one(batch.origins)[:, :, None] @ motion  # from each cell's origin

    def in_basis(weights: Floats, x: Floats, values: Floats) -> Floats:
        fit = np.linalg.solve(
            integrate(weights, values, values), integrate(weights, values, with_one(x))
        )
        return np.asarray((fit[:, None] @ motion).mT)

    u = solved.fields.u + in_basis(points.dx, points.x, points.values(spaces.primal(cell)))
    traces = [
        in_basis(face.ds, face.in_cell.x, face.values(spaces.trace(cell, face.face)))
        for face in matrix_faces(batch.shapes, spaces)
    ]
    if star:
        unrotated = star.unrotated.copy()
        constant = points.values(spaces.star(cell))[0, 0, 0]
        unrotated[..., :1] += (with_one(star.barycentres)[:, None, None] @ motion).mT / constant
        rotations = {option: own + motion[:, :, 1:].mT for option, own in star.rotations.items()}
        star = replace(star, unrotated=unrotated, rotations=rotations)
    trace = solved.fields.trace + np.concatenate(traces, axis=-1)
    return SolvedBatch(batch, replace(solved.fields, u=u, trace=trace), star)
