"""What is kept of each solve of a round. The cells are the same, so their points correspond."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.policy.accuracy.estimate.sites import Sites, lattice
from hdg_elasticity.postprocess.probes import probe
from hdg_elasticity.postprocess.sampling import DiscreteFields, Samples
from hdg_elasticity.problem.voigt import n_components, von_mises
from hdg_elasticity.reference.rules import quadrature


@dataclass(frozen=True)
class Level:
    stress: Floats  # (samples, 6)
    displacement: Floats  # (samples, dim)
    mean_stress: Floats  # (cells, 6)
    usual_stress: Floats  # (cells,): the root mean square of the von Mises stress
    mixed: Floats  # (cells, s, q): L at a quadrature, which is padded with zeros
    dx: Floats  # (cells, q)
    probes: Samples | None


def level_of(fields: DiscreteFields, sites: Sites, probes: Floats, hits: Hits | None) -> Level:
    mesh, count = sites.mesh, len(sites.cell)
    rules = {block.cell: quadrature(block.cell, 2 * sites.n) for block in mesh.blocks}
    most = max(len(rule.weights) for rule in rules.values())
    level = Level(
        np.empty((count, 6)),
        np.empty((count, mesh.dim)),
        np.empty((mesh.n_cells, 6)),
        np.empty(mesh.n_cells),
        np.zeros((mesh.n_cells, n_components(mesh.dim), most)),
        np.zeros((mesh.n_cells, most)),
        probe(fields, probes, hits) if len(probes) else None,
    )
    for solved in fields.batches:
        cells, shapes = solved.batch.cells, solved.batch.shapes
        samples = fields.sample(solved, lattice(shapes.cell, sites.n).rule)
        rows = sites.start[cells][..., None] + np.arange(samples.stress.shape[2])
        level.stress[rows], level.displacement[rows] = samples.stress, samples.displacement

        points = shapes.at(rules[shapes.cell])
        dx = np.broadcast_to(points.dx[:, None], (*cells.shape, points.dx.shape[1]))
        level.mixed[cells, :, : dx.shape[2]], level.dx[cells, : dx.shape[2]] = (
            solved.mixed(points),
            dx,
        )
        stress, shares = fields.stress_in_3d(solved, points), dx / dx.sum(axis=2, keepdims=True)
        level.mean_stress[cells] = np.einsum("cmqs,cmq->cms", stress, shares)
        level.usual_stress[cells] = np.sqrt((von_mises(stress) ** 2 * shares).sum(axis=2))
    return level
