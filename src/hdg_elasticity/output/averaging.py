"""A stress to draw that is continuous within each material.

A polynomial cannot follow a singular stress. It ripples, most at the far corners of its cell, where
a false hot spot would show. So there the picture takes its values from the regular cells, and
evens out what lies between. A *sample* is a point of the picture as one cell sees it.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array
from scipy.sparse.csgraph import laplacian
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.components import lowest_connected
from hdg_elasticity.output.skin import Skin, divisions_of, patches, sample_skin
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.reference.basis import Basis

_BLUR = 0.1  # of a singular cell's side, at its far end


def averaged_skin(fields: DiscreteFields, singular: Ints) -> Skin:
    """singular: the vertices on singular places."""
    mesh, skin = fields.model.mesh, sample_skin(fields)
    # Vertices are told apart by random places, since those across a crack share their true one.
    names = np.random.default_rng(0).random((len(mesh.points), 3))
    keys, blurs, trends = [], [], []
    for solved, rule, _ in patches(fields):
        cell, cells = solved.batch.shapes.cell, solved.batch.cells.ravel()
        block = next(block for block in mesh.blocks if cells[0] in block.indices)
        corners = block.corners[cells - block.first]
        weights = rule.table(Basis(cell, 1, "nodal"))[0][0]  # (points, corners)
        keys.append(weights @ names[corners] + 2 * fields.model.material_of_cell[cells, None, None])
        is_on = np.isin(corners, singular)
        away = np.maximum(1 - is_on @ weights.T, 0.01)
        blurs.append(_BLUR * divisions_of(fields) * away * is_on.any(axis=1, keepdims=True))
        trends.append(weights @ np.linalg.pinv(weights, 1e-6) @ fields.sample(solved, rule).stress)
    trend = np.vstack([own.reshape(-1, 6) for own in trends])
    key, blur = np.vstack([own.reshape(-1, 3) for own in keys]), np.concatenate(blurs, axis=None)
    return replace(skin, stress=_averaged(skin.stress, trend, key, skin.triangles, blur))


def _averaged(stress: Floats, trend: Floats, keys: Floats, triangles: Ints, blur: Floats) -> Floats:
    """(samples, 6), equal where the `keys` (samples, n) are.

    trend: a linear fit to the stress of each cell. Its slopes are kept, as in a bent wall.
    blur: by sample, how far it is evened out, in sides of a triangle. Without blur it is trusted.
    """
    pairs = KDTree(keys).query_pairs(1e-6, output_type="ndarray")
    point = np.unique(lowest_connected(len(keys), *pairs.T), return_inverse=True)[1]
    gather = csr_array((np.ones(len(point)), (point, np.arange(len(point)))))
    is_trusted = np.bincount(point, blur == 0) > 0
    counts = (blur == 0) | ~is_trusted[point]
    share = counts / np.bincount(point, counts)[point]
    mean: Floats = gather @ (share[:, None] * stress)
    if len(free := np.flatnonzero(~is_trusted)):
        # s − blur² Δ(s − trend) = mean. With these weights the graph's Laplacian is about −Δ.
        ends = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
        links = coo_array((np.full(triangles.size, 1 / 3), ends), shape=(len(point),) * 2)
        rows = gather[free] @ laplacian(links + links.T)
        hold = diags_array(np.bincount(point, share * blur)[free] ** -2.0)
        mean[free] -= splu((rows @ gather[free].T + hold).tocsc()).solve(
            rows @ (mean[point] - trend)
        )
    return mean[point]
