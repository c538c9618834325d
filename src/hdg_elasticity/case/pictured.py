"""What the picture of a solve to an accuracy shows: an averaged stress, and what was found."""

from dataclasses import replace
from itertools import chain

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.output.averaging import averaged_skin
from hdg_elasticity.output.setup.body import curves
from hdg_elasticity.output.skin import Marks, Skin
from hdg_elasticity.policy.accuracy.estimate.peak import Peak
from hdg_elasticity.policy.accuracy.result import Result
from hdg_elasticity.policy.accuracy.singular.places import joined, pinned_places, suspect_places
from hdg_elasticity.policy.accuracy.singular.seen import Singularity


def skin_of(result: Result) -> Skin:
    fields, peak = result.solution.fields, result.peak
    mesh, rims = fields.model.mesh, _rims(result)
    lines = [_lines(mesh, own) for own in rims]
    captions = [_of_place(own, peak) for own in result.singularities]
    marks = Marks(
        peak=np.reshape(peak.at if peak else [], (-1, mesh.dim)),
        peak_caption=_of_peak(peak, mesh.length) if peak else "",
        lines=np.concatenate([np.zeros((0, 2, mesh.dim)), *lines]),
        captions=np.repeat(np.array(captions, dtype=str), [len(own) for own in lines]),
        is_converged=result.converged,
    )
    singular = np.concatenate([np.zeros((0, 2), dtype=np.int64), *rims])
    return replace(averaged_skin(fields, singular), marks=marks)


def _rims(result: Result) -> list[Ints]:
    """For each singularity, those of the place of its kind on which it lies, or else its vertex."""
    if not result.singularities:
        return []
    fields = result.solution.fields
    wholes = chain(suspect_places(fields.model), pinned_places(fields))
    places = [part for whole in wholes for part in joined(whole.kind, whole.rims, None)]
    found = []
    for own in result.singularities:
        vertex = np.linalg.norm(fields.model.mesh.points - own.at, axis=1).argmin()
        homes = (place.rims for place in places if place.kind == own.kind and vertex in place.rims)
        found.append(next(homes, np.array([[vertex, vertex]])))
    return found


def _lines(mesh: Mesh, rims: Ints) -> Floats:
    """(n, 2, dim): short pieces that follow the curves."""
    is_point = rims[:, 0] == rims[:, 1]
    if is_point.all():
        return mesh.points[rims]
    x = curves(mesh, rims[~is_point])
    return np.stack([x[:, :-1], x[:, 1:]], axis=2).reshape(-1, 2, mesh.dim)


def _of_place(place: Singularity, peak: Peak | None) -> str:
    return f"singular: {place.kind}" + (", above the peak" if peak and place.exceeds_peak else "")


def _of_peak(peak: Peak, length: float) -> str:
    """The value ends with the second digit of its error, and the place near 1/1000 of the body."""
    high, low = np.floor(np.log10([peak.von_mises, max(peak.error, 1e-5 * peak.von_mises)]))
    at = np.round(peak.at, 3 - int(np.floor(np.log10(length)))) + 0.0
    value = f"{peak.von_mises:.{max(int(high - low) + 2, 3)}g} ± {peak.error:.2g}"
    return rf"peak $\sigma_\mathrm{{VM}}$ = {value} at ({', '.join(f'{x:g}' for x in at)})"
