"""Materials and stabilisations for which double precision is too short."""

from collections.abc import Iterator

import numpy as np

from hdg_elasticity.base.notes import Note
from hdg_elasticity.local.stabilisation import Tau
from hdg_elasticity.problem.model import Model


def lost_digits(model: Model, tau: Tau) -> Iterator[Note]:
    for law in model.laws:
        scale = law.young / model.mesh.length
        if isinstance(tau, float) and not 1e-3 <= tau / scale <= 1e7:
            message = f"τ = {tau:g} is far from E / ℓ = {scale:g}, and τ is absolute"
            yield Note("extreme-tau", f"{message}: expect a poor result")
        if law.lam > 1e8 * law.mu:
            message = "a material is so nearly incompressible that round-off spoils the result"
            yield Note("extreme-material", f"{message}; ν = 0.49999 serves as well")
        elif np.linalg.cond(law.root) > 1e5:
            message = "a material is over 1e10 times stiffer in one way than in another"
            yield Note("extreme-material", f"{message}: round-off spoils the result")
