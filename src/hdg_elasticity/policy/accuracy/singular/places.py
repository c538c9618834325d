"""The places of a problem where the stress can be unbounded. The loads decide whether it is."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.components import lowest_connected
from hdg_elasticity.policy.accuracy.singular.exponents import least_exponent
from hdg_elasticity.policy.accuracy.singular.load_jumps import LoadJumps
from hdg_elasticity.policy.accuracy.singular.wedges import Wedge, wedges_of
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.boundaries import held_projector
from hdg_elasticity.problem.model import Model
from hdg_elasticity.trust.holding import names_of_loaded_pins

_REGULAR = 0.99  # above this exponent, the stress grows by less than 5 % over two decades
REMEDIES = {
    "re-entrant edge": "give it the fillet that the real part has",
    "crack": "judge it by fracture mechanics, or end it in a hole",
    "end of a support": "read the stress a wall's thickness away, or model what holds the part",
    "junction of materials": "judge the joint by the force that it carries, or taper it",
    "end of a shear load": "let the load fade out, or read the stress a little way off",
    "jump of a load": "the stress there is bounded: let the load fade out, or read it a little off",
    "support without area": "spread the support over a face",
    "unsettled point": "look there for a sharp tip, or a jump in a load or a temperature",
}


@dataclass(frozen=True)
class Place:
    kind: str  # a key of REMEDIES
    exponent: float | None
    rims: Ints  # (n, 2): the vertices of its edges; a point has the same one twice
    misfits: Floats | None = None  # (n,): of the tractions, where the stress stays bounded


def suspect_places(model: Model) -> list[Place]:
    """Rims of one kind that hang together are one place."""
    found: dict[str, list[tuple[Ints, float]]] = defaultdict(list)
    known: dict[bytes, float] = {}
    jumps, bounded = LoadJumps(model), []
    for wedge in wedges_of(model):
        if (exponent := _exponent(model, wedge, known)) < _REGULAR:
            found[_kind(model, wedge)].append((wedge.rim[[0, -1]], exponent))
            continue
        misfit, is_shear = jumps.at(wedge)
        if is_shear:
            found["end of a shear load"].append((wedge.rim[[0, -1]], 1.0))
        elif misfit:
            bounded.append((wedge.rim[[0, -1]], misfit))
    places: list[Place] = []
    if bounded:
        places.append(Place("jump of a load", 1.0, *map(np.array, zip(*bounded, strict=True))))
    for kind, own in found.items():
        places += joined(kind, *map(np.array, zip(*own, strict=True)))
    return places


def pinned_places(fields: DiscreteFields) -> Iterator[Place]:
    """Supports on points and edges that carry load."""
    loaded = names_of_loaded_pins(fields)
    for pin in fields.model.pins:
        if pin.name in loaded:
            yield from joined(
                "support without area", pin.places[:, [0, -1]], np.zeros(len(pin.places))
            )


def joined(kind: str, rims: Ints, exponents: Floats | None) -> Iterator[Place]:
    labels = lowest_connected(rims.max() + 1, rims[:, 0], rims[:, 1])[rims[:, 0]]
    for own in (labels == label for label in np.unique(labels)):
        yield Place(
            kind, None if exponents is None else round(exponents[own].min().item(), 3), rims[own]
        )


def _kind(model: Model, wedge: Wedge) -> str:
    if wedge.ends is not None:
        first, last = model.held[list(wedge.ends)]
        if first != last:
            return "end of a support"
        if sum(wedge.angles) > np.radians(350):
            return "crack"
        if sum(wedge.angles) > np.radians(181) or len(wedge.angles) == 1:
            return "re-entrant edge" if sum(wedge.angles) > np.pi else "end of a support"
    return "junction of materials"


def _exponent(model: Model, wedge: Wedge, known: dict[bytes, float]) -> float:
    held = _held(model, wedge)
    is_free = held is not None and not np.any(held)
    if is_free and len(wedge.angles) == 1 and wedge.angles[0] <= np.pi:
        return 1.0
    index, frame = voigt.INDEX[model.mesh.dim], wedge.frame
    tensors = [model.laws[m].matrix[index[:, :, None, None], index] for m in wedge.materials]
    for _ in range(4):  # turn one index at a time
        tensors = [np.tensordot(tensor, frame, (0, 1)) for tensor in tensors]
    # Wedges along an edge differ little, and each takes some milliseconds.
    angles = np.radians(np.maximum(2 * np.round(np.degrees(wedge.angles) / 2), 2))
    shapes = [tensor / model.laws[m].mu for tensor, m in zip(tensors, wedge.materials, strict=True)]
    parts: list[Any] = [100 * angles, wedge.materials, *shapes, *(() if held is None else held)]
    key = (np.concatenate([np.ravel(part) for part in parts]).round(1) + 0.0).tobytes()
    if key not in known:
        known[key] = least_exponent(wedge.angles, tensors, held)
    return known[key]


def _held(model: Model, wedge: Wedge) -> tuple[Floats, Floats] | None:
    """Projectors on what is held at both ends, in the wedge's frame."""
    if wedge.ends is None:
        return None
    projectors = []
    for face, theta in zip(wedge.ends, (0.0, sum(wedge.angles)), strict=True):
        normal = np.array([-np.sin(theta), np.cos(theta), 0.0])[: model.mesh.dim]
        own = wedge.frame @ held_projector(model.held[face], normal @ wedge.frame) @ wedge.frame.T
        # An axis that is all but the normal stands for it.
        is_normal = np.abs(own - np.outer(normal, normal)).max() < 0.05
        projectors.append(np.outer(normal, normal) if is_normal else own)
    return projectors[0], projectors[1]
