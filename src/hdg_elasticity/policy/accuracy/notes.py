"""What the rounds say to the user."""

from collections.abc import Iterator

import numpy as np

from hdg_elasticity.base.notes import Note
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.policy.accuracy.estimate.assessment import Assessment
from hdg_elasticity.trust.cut_groups import cut_groups
from hdg_elasticity.trust.facets import faceted_symmetry
from hdg_elasticity.trust.loads import unresolved_loads

_LARGE_ROTATION, _LARGE_STRAIN = 0.1, 0.05


def summary(found: Assessment) -> str:
    own = found.round
    return (
        f"{own.cells:,} cells of degree {own.degree}, {own.trace_dofs:,} unknowns, governing "
        f"{own.governing.von_mises:.5g} ± {own.governing.error:.2g}; {_lack(found)}"
    )


def opening_notes(found: Assessment) -> list[Note]:
    """What may keep the rounds on a geometry from ending, and so should not wait for their end."""
    return list(cut_groups(found.solution.fields.model))


def closing_notes(
    found: Assessment, obstacle: str | None, accuracy: float, has_geometry: bool
) -> tuple[list[Note], bool]:
    """The notes, and whether the error bars can be believed."""
    fields = found.solution.fields
    doubts = [*faceted_symmetry(fields.model), *(() if has_geometry else unresolved_loads(fields))]
    notes = opening_notes(found) if has_geometry else []
    if not has_geometry:
        text = (
            "the error bars hold for the shape of this mesh: its error against the true part is "
            "unseen. Give a `geometry` to include it"
        )
        notes.append(Note("geometry-unseen", text))
    notes += [*_of_probes(found), *_large_deformation(found)]
    if not fields.measures.size_of_u:
        notes.append(
            Note("no-load", "nothing moves: there is no load, and no displacement but zero")
        )
    if obstacle:
        lack = _lack(found) if found.shortfall > 1 else "the error bars are not yet confirmed"
        text = f"the accuracy {accuracy:g} is not met, as {obstacle}: {lack}"
        notes.append(Note("accuracy-not-met", text))
    return [*notes, *doubts], not doubts


def _lack(found: Assessment) -> str:
    return f"{found.worst} has {found.shortfall:.2g} times the error allowed"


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


def _large_deformation(found: Assessment) -> Iterator[Note]:
    """By how the links between sites turn and stretch, beyond the clearance."""
    sites, is_beyond = found.bars.sites, found.is_beyond
    pairs = sites.pairs[is_beyond[sites.links].all(axis=1)]
    x, u = sites.x[sites.site[pairs]], found.level.displacement[pairs]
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
            f"the body {what} near {place(at)}. Linear elasticity holds only for small motions, "
            "and the error bars leave that out: check the loads and their units"
        )
        yield Note("large-deformation", text, tuple(at))
