"""What the picture of a solve to an accuracy shows: an averaged stress, and what was found."""

from dataclasses import replace

import numpy as np

from hdg_elasticity.output.averaging import averaged_skin
from hdg_elasticity.output.skin import Marks, Skin
from hdg_elasticity.policy.accuracy.findings import Governing
from hdg_elasticity.policy.accuracy.result import Result
from hdg_elasticity.policy.accuracy.singular.distance import chords_of

_CHORDS = 8  # of an edge


def skin_of(result: Result) -> Skin:
    mesh, places = result.mesh, result.singularities
    lines = [chords_of(mesh, own.rims, _CHORDS)[0] for own in places]
    captions = np.array([f"singular: {own.kind}" for own in places], dtype=str)
    marks = Marks(
        peak=result.governing.at[None],
        peak_caption=_caption(result.governing, mesh.length),
        lines=np.concatenate([np.zeros((0, 2, mesh.dim)), *lines]),
        captions=np.repeat(captions, [len(own) for own in lines]),
        is_converged=result.converged,
    )
    singular = np.concatenate([np.zeros((0, 2), dtype=np.int64), *(own.rims for own in places)])
    return replace(averaged_skin(result.solution.fields, singular), marks=marks)


def _caption(found: Governing, length: float) -> str:
    """The value ends with the second digit of its error, and the place near 1/1000 of the body."""
    error = max(found.error, 1e-5 * found.von_mises, 1e-300)
    high, low = np.floor(np.log10([max(found.von_mises, error), error]))
    at = np.round(found.at, 3 - int(np.floor(np.log10(length)))) + 0.0
    value = f"{found.von_mises:.{max(int(high - low) + 2, 3)}g} ± {found.error:.2g}"
    beside = f",\n{found.clearance:.3g} from a singular place" if found.at_clearance else ""
    where = ", ".join(f"{x:g}" for x in at)
    return rf"governing $\sigma_\mathrm{{VM}}$ = {value} at ({where}){beside}"
