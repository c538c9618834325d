"""What the rounds say to the user."""

from collections.abc import Iterator

import numpy as np

from hdg_elasticity.base.notes import Note
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.policy.accuracy.rounds import Found
from hdg_elasticity.policy.accuracy.values.assessment import Assessment
from hdg_elasticity.trust.cut_groups import cut_groups
from hdg_elasticity.trust.facets import faceted_symmetry
from hdg_elasticity.trust.loads import unresolved_loads

_LARGE_ROTATION, _LARGE_STRAIN = 0.1, 0.05


def summary(found: Found, worst: str) -> str:
    own, solution = found[worst].round, found[worst].solution
    lacking = max(found, key=lambda name: found[name].shortfall)
    degrees = " to ".join(map(str, sorted({solution.degree_min, solution.degree_max})))
    return (
        f"{own.cells:,} cells of degree {degrees}, {own.trace_dofs:,} unknowns, governing "
        f"{own.governing.von_mises:.5g} ± {own.governing.error:.2g}{_in_case(worst)}; "
        + _lack(found[lacking], lacking)
    )


def opening_notes(found: Found) -> list[Note]:
    """What may keep the rounds on a geometry from ending, and so should not wait for their end."""
    notes = (note for own in found.values() for note in cut_groups(own.solution.fields.model))
    return list(dict.fromkeys(notes))


def closing_notes(
    found: Assessment, case: str, obstacle: str | None, has_geometry: bool
) -> tuple[list[Note], bool]:
    """The notes, and whether the error bars can be believed."""
    fields = found.solution.fields
    doubts = [*faceted_symmetry(fields.model), *(() if has_geometry else unresolved_loads(fields))]
    notes = opening_notes({case: found}) if has_geometry else []
    if not has_geometry:
        text = (
            "the error bars hold for the shape of this mesh: its error against the true part is "
            "unseen. Give a `geometry` to include it"
        )
        notes.append(Note("geometry-unseen", text))
    notes += [*_of_probes(found), *_large_deformation(found, case)]
    if not fields.measures.size_of_u:
        text = f"nothing moves{_in_case(case)}: there is no load, and no displacement but zero"
        notes.append(Note("no-load", text))
    if obstacle:
        lack = _lack(found, case) if found.shortfall > 1 else "the error bars are not yet confirmed"
        text = f"the accuracy {found.accuracy:g} is not met, as {obstacle}: {lack}"
        notes.append(Note("accuracy-not-met", text))
    return [*notes, *doubts], not doubts


def _in_case(name: str) -> str:
    return f" in the case '{name}'" if name else ""


def _lack(found: Assessment, case: str) -> str:
    return f"{found.worst}{_in_case(case)} has {found.shortfall:.2g} times the error allowed"


def _of_probes(found: Assessment) -> Iterator[Note]:
    for name, probe in found.round.probes.items():
        if probe.singular:
            text = "on a singular place: its stress has no limit, and depends on the mesh"
            yield Note("singular-probe", f"the probe '{name}' lies {text}", tuple(probe.at))
        elif name in found.probes_at_jumps:
            text = (
                "where a load ends. The stress there is bounded, but differs from side to side: "
                "its error bar spans that, whatever the accuracy"
            )
            yield Note("probe-at-jump", f"the probe '{name}' lies {text}", tuple(probe.at))


def _large_deformation(found: Assessment, case: str) -> Iterator[Note]:
    """By how the links between sites turn and stretch, beyond the clearance."""
    sites, is_beyond = found.bars.sites, found.clearance.is_beyond
    pairs = sites.pairs[is_beyond[sites.links].all(axis=1)]
    x, u = sites.x[sites.site[pairs]], found.bars.high.displacement[pairs]
    along, moved = x[:, 1] - x[:, 0], u[:, 1] - u[:, 0]
    lengths = np.maximum(np.linalg.norm(along, axis=1), 1e-9 * sites.mesh.length)
    strains = (moved * along).sum(axis=1) / lengths**2
    turns = np.linalg.norm(moved - strains[:, None] * along, axis=1) / lengths
    sizes = np.stack([turns, np.abs(strains)])
    rotation, strain = sizes.max(axis=1, initial=0)
    if rotation > _LARGE_ROTATION or strain > _LARGE_STRAIN:
        is_turned = rotation / _LARGE_ROTATION > strain / _LARGE_STRAIN
        at = x[sizes[0 if is_turned else 1].argmax(), 0]
        what = (
            f"turns by {rotation:.2g} rad" if is_turned else f"is strained by {100 * strain:.0f} %"
        )
        text = (
            f"the body {what} near {place(at)}{_in_case(case)}. Linear elasticity holds only for "
            "small motions, and the error bars leave that out: check the loads and their units"
        )
        yield Note("large-deformation", text, tuple(at))
