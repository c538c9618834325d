"""What the picture of a solve to an accuracy shows: an averaged stress, and what was found."""

from dataclasses import replace
from typing import Protocol

import numpy as np

from hdg_elasticity.output.averaging import averaged_skin
from hdg_elasticity.output.labels import NO_UNITS, Units, rounded, with_bar
from hdg_elasticity.output.skin import Marks, Skin
from hdg_elasticity.policy.accuracy.findings import Principal, Round, SafetyFactor
from hdg_elasticity.policy.accuracy.singular.distance import chords_of
from hdg_elasticity.solving.solution import Solution

_CHORDS = 8  # of an edge


class Assessed(Protocol):
    """A `Result`, which itself imports this folder to save its page."""

    @property
    def solution(self) -> Solution: ...
    @property
    def converged(self) -> bool: ...
    @property
    def history(self) -> list[Round]: ...
    @property
    def max_principal(self) -> Principal: ...
    @property
    def reaction_errors(self) -> dict[str, float]: ...
    @property
    def safety_factor(self) -> SafetyFactor | None: ...


def skin_of(result: Assessed, units: Units = NO_UNITS) -> Skin:
    mesh, last = result.solution.fields.given_mesh, result.history[-1]
    places, found, principal = last.singularities, last.governing, result.max_principal
    lines = [chords_of(mesh, own.rims, _CHORDS)[0] for own in places]
    captions = np.array([f"singular: {own.kind}" for own in places], dtype=str)
    unit, length = (own.replace("$", r"\$") for own in (units.stress, units.length))
    clearance = f"{found.clearance:.3g} {length}".rstrip()
    highest = with_bar(principal.value, principal.error, unit)
    where = rounded(principal.at, mesh.length)
    marks = Marks(
        peak=found.at[None],
        peak_caption=rf"governing $\sigma_\mathrm{{VM}}$ = "
        f"{with_bar(found.von_mises, found.error, unit)} at {rounded(found.at, mesh.length)}"
        + (f",\n{clearance} from a singular place" if found.at_clearance else ""),
        lines=np.concatenate([np.zeros((0, 2, mesh.dim)), *lines]),
        captions=np.repeat(captions, [len(own) for own in lines]),
        is_converged=result.converged,
        principal=principal.at[None],
        principal_caption=rf"largest $\sigma_1$ = {highest} at {where}",
        highest_principal=principal.value,
    )
    singular = np.concatenate([np.zeros((0, 2), dtype=np.int64), *(own.rims for own in places)])
    return replace(averaged_skin(result.solution.fields, singular), marks=marks)
