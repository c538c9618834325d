"""Decide what holds each part in one solve: its pins, or anchors."""

from dataclasses import dataclass, field, replace

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.boundary_data import BoundaryData, boundary_data
from hdg_elasticity.local.holding.balance import Imbalance, Statics
from hdg_elasticity.local.holding.constraints import Constraint, face_constraints
from hdg_elasticity.mesh.geometry.mapping import diameters, place
from hdg_elasticity.problem.holding.loose_part import LoosePart, PinnedAxes
from hdg_elasticity.problem.holding.rigid import RigidFace, rigid_faces
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import torque, work
from hdg_elasticity.problem.voigt import n_components

# Shares of the loads: what leaves pins idle, and what typed digits may leave on a free body.
_IDLE, _TYPED = 1e-6, 2e-4
PINNED_TAU = 30.0  # times E over the diameter of a cell


@dataclass(frozen=True)
class AnchoredPart:
    part: LoosePart
    motions: Floats  # (n, 1 + d, d): those that the anchors stop
    products: Floats  # (n, n): their integrals over the part, two by two
    imbalance: Imbalance
    idle: PinnedAxes | None
    # After a solve: how the motions move its held means (m, n), and how far those must go (m,).
    mean_gaps: tuple[Floats, Floats] | None = None


@dataclass(frozen=True)
class Holding:
    boundary: list[BoundaryData]
    constraints: dict[int, Constraint] = field(default_factory=dict)  # by face
    anchored: list[AnchoredPart] = field(default_factory=list)
    rigid: list[RigidFace] = field(default_factory=list)

    @property
    def way(self) -> tuple[tuple[int, bool], ...]:
        """How the loads decide the matrix: which parts are anchored, and have idle pins."""
        return tuple((int(own.part.cells[0]), bool(own.idle)) for own in self.anchored)


def hold(model: Model, batches: list[Batch]) -> tuple[Model, list[Batch], Holding]:
    """The model with its inertia relief, the batches with the τ that pins need, and the plan."""
    boundary, rigid = boundary_data(model, batches), rigid_faces(model)
    if not model.has_own_constraint.any():
        return model, batches, Holding(boundary, rigid=rigid)
    d, is_idle = model.mesh.dim, np.zeros(model.mesh.n_cells, dtype=bool)
    anchored, anchors = [], np.zeros((0, 2), dtype=np.int64)
    if model.loose_parts:
        statics, relief = Statics(model, batches, boundary), np.zeros((len(is_idle), 1 + d, d))
        for part in model.loose_parts:
            if found := _anchored(model, part, statics):
                anchored.append(found[0])
                anchors = np.concatenate([anchors, found[1]])
                relief[part.cells], is_idle[part.cells] = (
                    found[0].imbalance.relief,
                    bool(found[0].idle),
                )
        model = replace(model, relief=relief)

    pins, is_pinned = [], np.zeros(len(model.mesh.faces), dtype=bool)
    for pin in model.pins:
        places, faces = pin.touching.T
        acts = ~is_idle[model.mesh.faces.cells[faces, 0]] & pin.axes[places].any(axis=1)
        pins.append(replace(pin, touching=pin.touching[acts]))
        is_pinned[faces[acts]] = True
    batches = [_stiffened(model, batch, is_pinned & ~model.is_fixed) for batch in batches]
    constraints = face_constraints(model, batches, boundary, pins, anchors)
    return model, batches, Holding(boundary, constraints, anchored, rigid)


def _anchored(model: Model, part: LoosePart, statics: Statics) -> tuple[AnchoredPart, Ints] | None:
    """And its anchors. None if its pins hold it, and carry load."""
    idle, freedom = part.pinned or (None, part.free)
    imbalance = statics.imbalance(part.cells, freedom.motions)
    if idle and imbalance.exceeds(_IDLE):
        if not len(part.free.motions):
            return None
        idle, freedom = None, part.free
        imbalance = statics.imbalance(part.cells, freedom.motions)
    if imbalance.exceeds(_TYPED, imbalance.explained):
        left = in_words(model, imbalance.total, imbalance.magnitude)
        if len(freedom.motions) < n_components(model.mesh.dim):
            left += ", and its supports cannot take all of that"
        raise InputError(
            f"free: true needs loads that balance, but those on {part.label} leave {left}: "
            "correct the loads, or add a support"
        )
    freedom = part.without_means or freedom
    products = work(statics.moments_of(part.cells, freedom.motions), freedom.motions)
    return AnchoredPart(part, freedom.motions, products, imbalance, idle), freedom.anchors


def in_words(model: Model, moments: Floats, magnitude: float) -> str:
    """Without the round-off of loads of that magnitude."""
    force, moment = moments[0], np.atleast_1d(torque(moments))
    force = model.thickness * force * (np.abs(force) > 1e-11 * magnitude)
    moment = model.thickness * moment * (np.abs(moment) > 1e-11 * magnitude * model.mesh.length)
    shown = place(moment) if len(moment) > 1 else place(moment)[1:-1]
    return f"a force {place(force)} and a moment {shown} about the origin"


def _stiffened(model: Model, batch: Batch, is_pinned: Bools) -> Batch:
    """Only τ resists a trace that is concentrated at a corner or edge of its cell.

    With the usual τ a pin would sink in, the more the finer the mesh.
    """
    touches = is_pinned[batch.faces[:, 0]].any(axis=1)  # such a cell is a class of its own
    if not touches.any():
        return batch
    young = np.array([law.young for law in model.laws])[model.material_of_cell[batch.cells[:, 0]]]
    least = PINNED_TAU * young / diameters(batch.shapes.nodes[:, : batch.shapes.cell.n_corners])
    tensors = batch.tau_of_sides
    if tensors is not None:
        values, axes = np.linalg.eigh(tensors)
        tensors = axes * np.maximum(values, (touches * least)[:, None, None])[:, :, None] @ axes.mT
    return replace(batch, tau=np.maximum(batch.tau, touches * least), tau_of_sides=tensors)
