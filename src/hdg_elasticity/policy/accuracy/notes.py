"""What the rounds say to the user."""

from collections.abc import Iterator

import numpy as np

from hdg_elasticity.policy.accuracy.estimate.assessment import Assessment
from hdg_elasticity.problem.model import Model
from hdg_elasticity.trust.facets import faceted_symmetry
from hdg_elasticity.trust.loads import unresolved_loads


def summary(found: Assessment) -> str:
    own = found.round
    peak = f"peak {own.peak.von_mises:.5g} ± {own.peak.error:.2g}" if own.peak else "no peak"
    return (
        f"{own.cells:,} cells of degree {own.degree}, {own.trace_dofs:,} unknowns, {peak}; "
        f"{found.worst} has {found.shortfall:.2g} times the error allowed"
    )


def opening_notes(found: Assessment) -> list[str]:
    """What may keep the rounds on a geometry from ending, and so should not wait for their end."""
    return list(_cut_groups(found.solution.fields.model))


def closing_notes(
    found: Assessment, obstacle: str | None, accuracy: float, has_geometry: bool
) -> tuple[list[str], bool]:
    """Also whether the error bars can be believed."""
    fields = found.solution.fields
    doubts = [*faceted_symmetry(fields.model), *unresolved_loads(fields)]
    notes = opening_notes(found) if has_geometry else []
    if not has_geometry:
        notes.append(
            "the error bars hold for the shape of this mesh: its error against the true part is "
            "unseen. Give a `geometry` to include it"
        )
    for name, probe in found.round.probes.items():
        if probe.singular:
            notes.append(
                f"the probe '{name}' lies on a singular place: its stress has no limit, and "
                "depends on the mesh"
            )
    if not fields.measures.size_of_u:
        notes.append("nothing moves: there is no load, and no displacement but zero")
    if obstacle:
        lack = f"{found.worst} has {found.shortfall:.2g} times the error allowed"
        lack = lack if found.shortfall > 1 else "the error bars are not yet confirmed"
        notes.append(f"the accuracy {accuracy:g} is not met, as {obstacle}: {lack}")
    return [*notes, *map(str, doubts)], not doubts


def _cut_groups(model: Model) -> Iterator[str]:
    """A condition on the coordinates picks whole cells and faces, and those change by round."""
    mesh, advice = model.mesh, "so it changes with the mesh, and the error bars do not include that"
    for boundary in {own.name: own for own in model.boundaries}.values():
        cut = [
            n for n, own in mesh.face_groups.entities.items() if np.ptp(1 * boundary.covers[own])
        ]
        if cut:
            yield (
                f"the group '{boundary.name}' takes only a part of face {cut[0]}, {advice}. Split "
                "the face in the CAD model, or take it whole"
            )
    for number, cells in mesh.cell_groups.entities.items():
        if np.ptp(model.material_of_cell[cells]):
            yield f"a material takes only a part of solid {number}, {advice}. Split the solid"
