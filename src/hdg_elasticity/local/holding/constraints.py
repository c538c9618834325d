"""Linear conditions on the unknowns of single faces: n functions times d components."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.batches import Batch
from hdg_elasticity.local.boundary_data import BoundaryData, face_kinds, face_quadratures
from hdg_elasticity.local.shapes import FacePoints, integrate
from hdg_elasticity.problem.boundaries import held_projector
from hdg_elasticity.problem.holding.pins import PARALLEL, Pin
from hdg_elasticity.problem.model import Model
from hdg_elasticity.problem.statics import with_one
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import Rule, face_corners, off_apex


@dataclass(frozen=True)
class Rows:
    """matrix û = values"""

    support: str | None  # None for an anchor
    matrix: Floats  # (r, n d)
    values: Floats  # (r,)
    place: int = -1  # of a pin


@dataclass(frozen=True)
class Constraint:
    """û = prescribed + free · (anything)"""

    free: Floats  # (n d, n d): a projector
    prescribed: Floats  # (n d,)
    plain: Floats  # (d, d): the projector on the axes, or flat normal, held all over the face
    rows: list[Rows]  # the further conditions, none of which follows from others
    linear: Floats  # (n, 1 + d): 1, x1, x2 (and x3) in the trace basis
    springs: Floats | None = None  # (n d, n d): the stiffness of the beds on the face

    def shares(self, forces: Floats) -> Iterator[tuple[Rows, Floats]]:
        """Of the supports' forces (n, d), the part that each set of rows exerts, as moments."""
        matrix = np.concatenate([np.zeros((0, forces.size)), *(rows.matrix for rows in self.rows)])
        unheld = np.kron(np.eye(len(forces)), np.eye(len(self.plain)) - self.plain)
        multipliers = np.linalg.lstsq(unheld @ matrix.T, forces.ravel())[0]
        for rows in self.rows:
            own, multipliers = np.split(multipliers, [len(rows.matrix)])
            yield rows, self.linear.T @ (own @ rows.matrix).reshape(forces.shape)


def face_constraints(
    model: Model,
    batches: Sequence[Batch],
    boundary: Sequence[BoundaryData],
    pins: Sequence[Pin],
    anchors: Ints,
) -> dict[int, Constraint]:
    """For every face with `has_own_constraint`. pins: those that are not idle."""
    d, further = model.mesh.dim, defaultdict(list)
    for face, rows in _pinned(model, batches, pins):
        further[face].append(rows)
    given: dict[int, Floats | float] = defaultdict(float)
    for data in (data for data in boundary if data.boundary.is_support):
        for index in np.flatnonzero(model.has_own_constraint[data.faces]).tolist():
            given[int(data.faces[index])] += data.values[index].ravel()

    constraints = {}
    for part in face_quadratures(model, batches, model.has_own_constraint):
        mass = integrate(part.ds, part.psi, part.psi)
        linear = np.linalg.inv(mass) @ integrate(part.ds, part.psi, with_one(part.x))
        plain = held_projector(
            model.held[part.faces], (part.normal * part.ds[..., None]).sum(axis=1)
        )
        size = mass.shape[1] * d
        if model.true_normals is not None:  # ⟨ψ, û·n⟩ = 0
            normal = model.true_normals.at(part.faces, part.x, part.normal)
            normal_part = (part.psi[..., None] * normal[:, :, None]).reshape(*part.ds.shape, size)
            sliding = integrate(part.ds, part.psi, normal_part)
            for index in np.flatnonzero(model.true_normals.is_round[part.faces]).tolist():
                face, plain[index] = int(part.faces[index]), 0
                name = next(b.name for b in model.boundaries if b.is_support and b.covers[face])
                further[face].insert(0, Rows(name, sliding[index], np.zeros(mass.shape[1])))
        for index, face in enumerate(part.faces.tolist()):
            means = np.eye(size)[anchors[anchors[:, 0] == face, 1]]  # of the constant function
            wanted = further[face] + [Rows(None, means, np.zeros(len(means)))] * bool(len(means))
            constraints[face] = _combined(
                plain[index], np.zeros(size) + given[face], wanted, linear[index]
            )
    for face, springs in _springs(model, batches).items():
        constraints[face] = replace(constraints[face], springs=springs)
    return constraints


def _springs(model: Model, batches: Sequence[Batch]) -> dict[int, Floats]:
    """⟨ψ, k û⟩ by face"""
    found: dict[int, Floats] = {}
    for boundary, bed in model.beds:
        for part in face_quadratures(model, batches, boundary.covers):
            weighted = bed.stiffness(part.faces, part.x, part.normal) * part.ds[..., None, None]
            psi = np.broadcast_to(part.psi, (*part.ds.shape, part.psi.shape[2]))
            matrices = np.einsum("fqa,fqb,fqij->faibj", psi, psi, weighted, optimize=True)
            for face, own in zip(part.faces.tolist(), matrices, strict=True):
                found[face] = found.get(face, 0) + own.reshape(len(own) * model.mesh.dim, -1)
    return found


def _combined(plain: Floats, prescribed: Floats, wanted: list[Rows], linear: Floats) -> Constraint:
    """Each set of rows takes what earlier ones leave free."""
    free, kept = np.kron(np.eye(len(linear)), np.eye(len(plain)) - plain), []
    for rows in wanted:
        mix, sizes, matrix = np.linalg.svd(rows.matrix, full_matrices=False)
        values = rows.values @ mix / sizes
        mix, sines, newly_held = np.linalg.svd(matrix @ free, full_matrices=False)
        is_new = sines > PARALLEL
        matrix, values, newly_held = (
            mix.T[is_new] @ matrix,
            values @ mix[:, is_new],
            newly_held[is_new],
        )
        prescribed = prescribed + ((values - matrix @ prescribed) / sines[is_new]) @ newly_held
        free = free - newly_held.T @ newly_held
        kept.append(Rows(rows.support, matrix, values, rows.place))
    return Constraint(np.asarray(free, dtype=float), prescribed, plain, kept, linear)


def _pinned(
    model: Model, batches: Sequence[Batch], pins: Sequence[Pin]
) -> Iterator[tuple[int, Rows]]:
    """Every face that has a pin's vertex or edge takes its displacement there."""
    touching, is_pinned = defaultdict(list), np.zeros(len(model.mesh.faces), dtype=bool)
    for pin in sorted(pins, key=lambda pin: -pin.places.shape[1]):
        for index, face in pin.touching[pin.axes[pin.touching[:, 0]].any(axis=1)].tolist():
            touching[face].append((pin, index))
            is_pinned[face] = not model.is_fixed[face]

    for batch, classes, members, local, degree in face_kinds(model, batches, is_pinned):
        shapes, cell = batch.shapes.take(classes), batch.shapes.cell
        corners = face_corners(cell, local, shapes.orientations[local])
        rule, weights = _along_rim(cell.face_types[local], degree)
        in_cell = shapes.at(Rule(off_apex(cell, weights @ cell.vertices[corners])[None]))
        points = FacePoints(in_cell, local, shapes.nodes[:, corners], rule)
        psi = points.values(batch.spaces.basis(points.cell, degree))
        x, vertices = (
            in_cell.x + batch.origins[classes, members, None],
            batch.corners[classes, members],
        )
        for row, face in enumerate(batch.faces[classes, members, local].tolist()):
            for pin, index in touching[face]:
                is_on = weights @ np.isin(vertices[row, corners], pin.places[index]) > 1 - 1e-9
                matrix = np.kron(psi[row % len(psi), is_on], np.eye(cell.dim)[pin.axes[index]])
                values = pin.field(x[row, is_on].T)[pin.axes[index]].T.ravel()
                yield face, Rows(pin.name, np.asarray(matrix, dtype=float), values, index)


@cache
def _along_rim(face: CellType, degree: int) -> tuple[Rule, Floats]:
    """The corners and, in 3D, k + 1 points on each edge; also their weights (q, corners)."""
    points = face.vertices
    if face.dim == 2:
        steps = (1 - np.cos(np.pi * np.arange(degree) / degree))[:, None, None] / 2
        points = (points + steps * (np.roll(points, -1, axis=0) - points)).reshape(-1, 2)
    rule = Rule(points[None])
    return rule, rule.table(Basis(face, 1, "nodal"))[0][0]
