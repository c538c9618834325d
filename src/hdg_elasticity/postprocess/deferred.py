"""u* for fields that were recovered without it. With hdg-plus it serves only error estimates."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hdg_elasticity.postprocess.measures import CellMeasures, measure
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.postprocess.u_star import post_process
from hdg_elasticity.runtime.threads import workers


def post_processed(cases: Sequence[DiscreteFields]) -> list[DiscreteFields]:
    """Load cases of one discretisation, which share the work."""
    first, mesh = cases[0], cases[0].model.mesh
    if first.batches[0].post:
        return list(cases)
    measures = np.empty((len(cases), len(vars(first.measures)), mesh.n_cells))

    def work(index: int) -> list[SolvedBatch]:
        batch = first.batches[index].batch
        points = batch.shapes.inside(2 * batch.spaces.degree + 2)
        post, found = post_process(batch, points), []
        for fields, own in zip(cases, measures, strict=True):
            solved = fields.batches[index]
            found.append(replace(solved, post=post.applied(batch, solved.fields)))
            own[:, batch.cells] = measure(found[-1], points, first.postprocess, mesh.length)
        return found

    with workers() as pool:
        by_case = zip(*pool.map(work, range(len(first.batches))), strict=True)
    return [
        replace(fields, batches=list(batches), measures=CellMeasures(*own))
        for fields, batches, own in zip(cases, by_case, measures, strict=True)
    ]
