"""Displacement and stress at points in space."""

import numpy as np
from numpy.typing import ArrayLike

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.search.locate import Hits, carried_over
from hdg_elasticity.mesh.search.nearest import onto_body
from hdg_elasticity.mesh.search.probed_cells import locate_probes, nearest_only
from hdg_elasticity.postprocess.sampling import DiscreteFields, Samples
from hdg_elasticity.reference.rules import Rule


def probe(fields: DiscreteFields, points: ArrayLike, hits: Hits | None = None) -> Samples:
    """`hits` spares the search, if `locate_probes` has been run on the given mesh."""
    mesh = fields.model.mesh
    given = _coordinates(points, mesh.dim)
    x = given.reshape(-1, mesh.dim)
    hits = locate_probes(fields.given_mesh, x) if hits is None else hits
    if len(missing := hits.missing(len(x))):
        x = x.copy()
        x[missing] = onto_body(fields.given_mesh, x[missing])
        hits = locate_probes(fields.given_mesh, x)
    hits = nearest_only(fields.given_mesh, hits, x, fields.model.material_of_cell)
    if fields.given_mesh.order > mesh.order:
        hits = carried_over(hits, mesh, x)

    home = np.empty((3, mesh.n_cells), dtype=np.int64)
    for index, solved in enumerate(fields.batches):
        home[0, solved.batch.cells] = index
        home[1:, solved.batch.cells] = np.indices(solved.batch.cells.shape)
    batch_of_hit, classes, members = home[:, hits.cells]

    displacement, stress = np.zeros_like(x), np.zeros((len(x), 6))
    for index in np.unique(batch_of_hit):
        own = batch_of_hit == index
        solved = fields.batches[index].take(classes[own], members[own])
        samples = fields.sample(solved, Rule(hits.xi[own, None]))
        np.add.at(displacement, hits.points[own], samples.displacement[:, 0, 0])
        np.add.at(stress, hits.points[own], samples.stress[:, 0, 0])
    counts = np.bincount(hits.points, minlength=len(x))[:, None]
    return Samples(
        given,
        (displacement / counts).reshape(given.shape),
        (stress / counts).reshape(*given.shape[:-1], 6),
    )


def _coordinates(points: ArrayLike, dim: int) -> Floats:
    try:
        x = np.asarray(points, dtype=float)
        if x.shape[-1:] == (dim,) and np.isfinite(x).all():
            return x
    except (TypeError, ValueError):
        pass
    raise InputError(f"each point needs {dim} finite coordinates, not {points!r:.80}")
