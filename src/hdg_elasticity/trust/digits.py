"""Materials and stabilisations for which double precision is too short."""

from collections.abc import Iterator, Sequence

import numpy as np

from hdg_elasticity.base.notes import Note
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.problem.model import Model

_LEAST, _MOST = 0.999e-3, 1.001e7  # τ over E / ℓ; the round numbers themselves pass


def lost_digits(model: Model, batches: Sequence[Batch]) -> Iterator[Note]:
    """Of τ, only the first value that is far off."""
    scales = np.array([law.young for law in model.laws]) / model.mesh.length
    for batch in batches:
        scale, tau = scales[model.material_of_cell[batch.cells[:, 0]]], batch.tau
        if batch.spaces.is_plus:  # as it was given
            corners = batch.shapes.nodes[:, : batch.shapes.cell.n_corners]
            tau = tau * diameters(corners) / model.mesh.length
        if len(far := np.flatnonzero((tau < _LEAST * scale) | (tau > _MOST * scale))):
            message = f"τ = {tau[far[0]]:g} is far from E / ℓ = {scale[far[0]]:g}"
            yield Note("extreme-tau", f"{message}, and τ is absolute: expect a poor result")
            break
    for law in model.laws:
        if law.lam > 1e8 * law.mu:
            message = "a material is so nearly incompressible that round-off spoils the result"
            yield Note("extreme-material", f"{message}; ν = 0.49999 serves as well")
        elif np.linalg.cond(law.root) > 1e5:
            message = "a material is over 1e10 times stiffer in one way than in another"
            yield Note("extreme-material", f"{message}: round-off spoils the result")
