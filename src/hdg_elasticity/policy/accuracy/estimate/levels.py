"""What is kept of one solve: its fields at the samples. So the solves of a mesh correspond."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np
from numpy.polynomial.legendre import legvander

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.policy.accuracy.estimate.sites import Sites, lattice
from hdg_elasticity.postprocess.probes import probe
from hdg_elasticity.postprocess.sampling import Samples
from hdg_elasticity.problem.voigt import n_components
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.solving.solution import Solution


@dataclass(frozen=True)
class Level:
    stress: Floats  # (samples, 6)
    displacement: Floats  # (samples, dim)
    mixed: Floats  # (samples, s): L
    probes: Samples | None
    reactions: dict[str, Floats]


def level_of(solution: Solution, sites: Sites, probes: Floats, hits: Hits | None) -> Level:
    fields, count, dim = solution.fields, len(sites.cell), sites.mesh.dim
    stress, displacement, mixed = (np.empty((count, n)) for n in (6, dim, n_components(dim)))
    for solved in fields.batches:
        points = solved.batch.shapes.at(lattice(solved.batch.shapes.cell, sites.n).rule)
        rows = sites.start[solved.batch.cells][..., None] + np.arange(points.rule.points.shape[1])
        stress[rows], mixed[rows] = fields.stress_in_3d(solved, points), solved.mixed(points).mT
        displacement[rows] = solved.displacement(points, fields.postprocess).mT
    at_probes = probe(fields, probes, hits) if len(probes) else None
    return Level(stress, displacement, mixed, at_probes, solution.reactions)


def guessed_below(level: Level, sites: Sites, degrees: Ints) -> Level:
    """What a solve at one degree less might give. It lacks what cells do to each other."""
    # Twice the highest terms: a solve's own error comes on top of what it cannot represent.
    highest = level.stress - truncated(level.stress, sites, degrees - 1)
    stress = level.stress - 2 * (highest - sites.volume_means(highest)[sites.cell])
    mixed = truncated(level.mixed, sites, degrees - 1)
    displacement = truncated(level.displacement, sites, degrees)
    return replace(level, stress=stress, displacement=displacement, mixed=mixed)


def truncated(values: Floats, sites: Sites, degrees: Ints) -> Floats:
    """(samples, m): their best fit in each cell by a polynomial of its degree."""
    fitted = np.empty_like(values)
    for cell, cells, samples in sites.blocks():
        for degree in np.unique(degrees[cells]).tolist():
            own = samples[degrees[cells] == degree]
            fitted[own] = _fit(cell, sites.n, degree) @ values[own]
    return fitted


@cache
def _fit(cell: CellType, n: int, degree: int) -> Floats:
    tables = legvander(2 * lattice(cell, n).rule.points[0].T - 1, max(degree, 0))
    powers = [own for own in product(range(degree + 1), repeat=cell.dim) if sum(own) <= degree]
    basis = np.array([tables[range(cell.dim), :, own].prod(axis=0) for own in powers])
    basis = basis.reshape(len(powers), tables.shape[1]).T
    return np.asarray(basis @ np.linalg.pinv(basis), dtype=float)
