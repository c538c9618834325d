"""Notes on pins that carry load, and on loads that balance only roughly."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.notes import Note
from hdg_elasticity.local.holding.plan import in_words
from hdg_elasticity.postprocess.reactions import constraint_forces
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.problem.statics import rigid_fields, work

# Shares of the loads. The error of the discretisation alone puts some on each piece of an edge.
_NOTABLE, _NOTABLE_IN_PIECES = 1e-3, 5e-2


def rough_balance(fields: DiscreteFields) -> Iterator[Note]:
    for anchored in fields.holding.anchored:
        if (imbalance := anchored.imbalance).exceeds(_NOTABLE):
            left = in_words(fields.model, imbalance.left_over, imbalance.magnitude)
            yield Note(
                "rough-balance",
                f"the loads on {anchored.part.label} leave {left}. "
                "The facets of the mesh can explain that much, so it is spread over the volume; "
                "check that it shrinks on a finer mesh",
            )


def loaded_pins(fields: DiscreteFields) -> Iterator[Note]:
    if loaded := [f"'{name}'" for name in names_of_loaded_pins(fields)]:
        yield Note(
            "loaded-pins",
            f"load passes through the points or edges of {', '.join(loaded)}. The stress and the "
            "displacement there have no limit: the body sinks on them as the mesh is refined, and "
            "the strain energy grows. Stresses elsewhere converge; for displacements, support "
            "faces",
        )


def names_of_loaded_pins(fields: DiscreteFields) -> list[str]:
    model, names = fields.model, {pin.name for pin in fields.model.pins}
    pieces: dict[str, dict[int, Floats | float]] = defaultdict(lambda: defaultdict(float))
    for _, rows, moments in constraint_forces(fields) if names else ():
        if rows.support in names:
            pieces[rows.support][rows.place] += moments
    motions = rigid_fields(model.mesh.points.mean(axis=0))
    motions[model.mesh.dim :] /= model.mesh.length
    loaded = []
    for name, by_place in pieces.items():
        works, scale = work(np.array(list(by_place.values())), motions), _typical_force(fields)
        is_edge = any(pin.name == name and pin.places.shape[1] == 2 for pin in model.pins)
        in_pieces = np.linalg.norm(works, axis=1).sum() / (
            _NOTABLE_IN_PIECES if is_edge else _NOTABLE
        )
        if max(np.linalg.norm(works.sum(axis=0)) / _NOTABLE, in_pieces) > scale:
            loaded.append(name)
    return loaded


def _typical_force(fields: DiscreteFields) -> float:
    """That of the loads on faces, or else what the mean stress gives on a section."""
    measures, length = fields.measures, fields.model.mesh.length
    young, volume = min(law.young for law in fields.model.laws), measures.volume.sum()
    stress = np.sqrt(young * measures.squared_mixed.sum() / volume)
    round_off = 1e-6 * young * np.sqrt(measures.squared_u.sum() / volume) / length
    loads = sum(load.magnitudes.sum() for load in fields.face_loads)
    return float(loads or max(stress, round_off) * volume / length)
