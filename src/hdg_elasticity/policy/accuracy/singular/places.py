"""The places where geometry, materials and conditions let the stress be unbounded, or jump."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.components import lowest_connected
from hdg_elasticity.mesh.edges import face_loops
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.policy.accuracy.singular.exponents import Pencil
from hdg_elasticity.policy.accuracy.singular.rim_loads import Loads, RimLoads
from hdg_elasticity.policy.accuracy.singular.tips import corners_of_loads, sharp_tips
from hdg_elasticity.policy.accuracy.singular.wedges import Wedge, wedges_of
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.boundaries import held_projector
from hdg_elasticity.problem.model import Model
from hdg_elasticity.trust.holding import names_of_loaded_pins

_REGULAR = 0.9995  # the error of the exponent 1 is below this, even where it is a double root
_NEGLIGIBLE = 0.06  # of the loads nearby: what the error of 3° in a wedge's frame can feign
REMEDIES = {
    "re-entrant edge": "give it the fillet that the real part has",
    "sharp tip": "round it as the real part is",
    "crack": "judge it by fracture mechanics, or end it in a hole",
    "end of a support": "model what holds the part, as by a spring or a mean_displacement",
    "junction of materials": "judge the joint by the force that it carries, or taper it",
    "end of a shear load": "let the load fade out, or read the stress a little way off",
    "corner of a load": "let the load fade out, or round its outline",
    "jump of a displacement": "let the prescribed displacements agree where they meet",
    "support without area": "spread the support over a face",
}


@dataclass(frozen=True)
class Place:
    kind: str  # a key of REMEDIES
    exponent: float | None  # 1 if the stress grows as log r
    rims: Ints  # (n, 2): the vertices of its edges; a point has the same one twice
    is_also_re_entrant: bool = False
    # By vertex: the angle by which a free, hollow surface turns from it to the middle of its cell
    fillets: dict[int, float] = field(default_factory=dict)

    @property
    def remedy(self) -> str:
        also = f"; also, {REMEDIES['re-entrant edge']}" if self.is_also_re_entrant else ""
        return REMEDIES[self.kind] + also


@dataclass(frozen=True)
class Jumps:
    """Rims at which the stress is bounded, but depends on the direction of approach."""

    rims: Ints  # (n, 2)
    sizes: Floats  # (n,): its range over those directions
    extents: Floats  # (n,): the size of the loaded faces

    def with_points(self, mesh: Mesh, x: Floats, sizes: Floats, extent: float) -> "Jumps":
        """And the vertices nearest to x."""
        if not len(x):
            return self
        vertices = np.unique(face_loops(mesh, mesh.faces.boundary))
        nearest = vertices[KDTree(mesh.points[vertices]).query(x)[1]]
        more = np.column_stack([nearest, nearest]), sizes, np.full(len(x), extent)
        return Jumps(*map(np.concatenate, zip(vars(self).values(), more, strict=True)))


def suspect_places(model: Model, displacement: Floats | None = None) -> tuple[list[Place], Jumps]:
    """Rims of one kind that hang together are one place. displacement: by vertex, for springs."""
    found: dict[str, list[tuple[Ints, float]]] = defaultdict(list)
    pencils: dict[bytes, Pencil] = {}
    loads, re_entrant, jumps, on_smooth_faces = Loads(model, displacement), set(), {}, []
    fillets: dict[int, float] = defaultdict(float)
    for wedge in wedges_of(model):
        rim, angle = wedge.rim[[0, -1]], sum(wedge.angles)
        exponent, jump, kind = _judged(model, wedge, loads.at(wedge), pencils)
        if kind:
            found[kind].append((rim, exponent))
            if wedge.ends and angle > np.radians(183) and kind not in ("re-entrant edge", "crack"):
                re_entrant.add(tuple(rim))
            for vertex in rim.tolist():
                fillets[vertex] = max(fillets[vertex], _hollow_turn(model, wedge))
        elif jump:
            jumps[tuple(rim)] = jump, loads.extent_at(wedge)
            on_smooth_faces += [wedge] if angle == np.pi and len(wedge.angles) == 1 else []
    places = [
        replace(
            place,
            is_also_re_entrant=not re_entrant.isdisjoint(map(tuple, place.rims)),
            fillets={vertex: fillets[vertex] for vertex in place.rims.ravel().tolist()},
        )
        for kind, own in found.items()
        for place in joined(kind, *map(np.array, zip(*own, strict=True)))
    ]
    taken = np.concatenate([np.zeros(0, dtype=int), *(place.rims.ravel() for place in places)])
    for kind, exponent_at_point, vertices in (
        ("sharp tip", None, sharp_tips(model.mesh, model.held != 0)),
        ("corner of a load", 1.0, corners_of_loads(model.mesh, on_smooth_faces)),
    ):
        points = np.setdiff1d(vertices, taken)
        places += [Place(kind, exponent_at_point, np.array([[own, own]])) for own in points]
    rims = np.array(list(jumps), dtype=np.int64).reshape(-1, 2)
    return places, Jumps(rims, *np.reshape(list(jumps.values()), (-1, 2)).T)


def pinned_places(fields: DiscreteFields) -> Iterator[Place]:
    """Supports on points and edges that carry load."""
    loaded = names_of_loaded_pins(fields)
    for pin in fields.model.pins:
        if pin.name in loaded:
            yield from joined(
                "support without area", pin.places[:, [0, -1]], np.zeros(len(pin.places))
            )


def joined(kind: str, rims: Ints, exponents: Floats) -> Iterator[Place]:
    labels = lowest_connected(rims.max() + 1, rims[:, 0], rims[:, 1])[rims[:, 0]]
    for own in (labels == label for label in np.unique(labels)):
        yield Place(kind, round(exponents[own].min().item(), 3), rims[own])


def _judged(
    model: Model, wedge: Wedge, loads: RimLoads, pencils: dict[bytes, Pencil]
) -> tuple[float, float, str | None]:
    """The exponent, the jump of a bounded stress, and the kind of an unbounded one."""
    held = _held(model, wedge)
    is_convex = held is not None and not np.any(held) and len(wedge.angles) == 1
    is_convex &= wedge.angles[0] <= np.pi
    if is_convex and not any(b.covers[list(wedge.ends or ())].any() for b in model.boundaries):
        return 1.0, 0.0, None
    if held is not None and _disagree(held, loads):
        return 0.0, 0.0, "jump of a displacement"
    pencil = _pencil(model, wedge, held, pencils)
    if not is_convex and pencil.exponent < _REGULAR:
        return pencil.exponent, 0.0, _kind(model, wedge)
    slopes = loads.slopes if held is None else np.einsum("eij,ej->ei", held, loads.slopes)
    unbalanced, jump = pencil.response(loads.tractions, slopes)
    if unbalanced > _NEGLIGIBLE * loads.stress:
        is_loaded = any(
            not b.is_support and b.covers[list(wedge.ends or ())].any() for b in model.boundaries
        )
        return 1.0, 0.0, "end of a shear load" if is_loaded else _kind(model, wedge)
    return 1.0, jump * (jump > _NEGLIGIBLE * loads.stress), None


def _disagree(held: tuple[Floats, Floats], loads: RimLoads) -> bool:
    """Whether no displacement of the rim has the held components of both ends."""
    if not loads.motion:
        return False
    rows = np.vstack(held)
    wanted = np.einsum("eij,ej->ei", held, loads.displacements).ravel()
    misfit = rows @ np.linalg.lstsq(rows, wanted, rcond=_NEGLIGIBLE)[0] - wanted
    return bool(np.linalg.norm(misfit) > _NEGLIGIBLE * loads.motion)


def _hollow_turn(model: Model, wedge: Wedge) -> float:
    mesh, turn = model.mesh, 0.0
    for face, theta in zip(wedge.ends or (), (0, sum(wedge.angles)), strict=False):
        if not model.held[face] and mesh.cell_orders[mesh.faces.cells[face, 0]] > 1:
            normal = next(face_points(mesh, np.array([face]), degree=1)).normal[0].mean(axis=0)
            turn = max(turn, -np.array([np.cos(theta), np.sin(theta)]) @ wedge.frame[:2] @ normal)
    return float(turn)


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


def _pencil(
    model: Model, wedge: Wedge, held: tuple[Floats, Floats] | None, known: dict[bytes, Pencil]
) -> Pencil:
    index, frame = voigt.INDEX[model.mesh.dim], wedge.frame
    tensors = [model.laws[m].matrix[index[:, :, None, None], index] for m in wedge.materials]
    for _ in range(4):  # turn one index at a time
        tensors = [np.tensordot(tensor, frame, (0, 1)) for tensor in tensors]
    # Wedges along an edge differ little, and each takes some milliseconds.
    degrees = np.degrees(wedge.angles)
    angles = np.round(degrees), np.sign(np.round(degrees - 90 * np.round(degrees / 90), 6))
    shapes = [tensor / model.laws[m].mu for tensor, m in zip(tensors, wedge.materials, strict=True)]
    parts: list[Any] = [*angles, wedge.materials, *shapes, *(() if held is None else held)]
    key = (np.concatenate([np.ravel(part) for part in parts]).round(1) + 0.0).tobytes()
    if key not in known:
        known[key] = Pencil(wedge.angles, tensors, held)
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
