"""A problem, checked and resolved on the geometry that its degrees can use."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import Note, gathering_notes, keeping_notes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.problem.model import Model, resolve
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.problem.supports import check_supports
from hdg_elasticity.solving.usable_mesh import usable_mesh


@dataclass(frozen=True)
class Posed:
    """Solves at several degrees may share one, and then share its geometry."""

    given_mesh: Mesh
    model: Model
    notes: tuple[Note, ...]  # those of the mesh too

    def with_loads_of(self, other: Problem) -> Model:
        """The model of a problem that differs only in its loads and prescribed values."""
        _require_problem(other)
        mesh, difference = self.model.mesh, None
        with gathering_notes():  # they are those of this problem
            if not is_same_mesh(self.given_mesh, other.mesh):
                difference = "mesh differs"
            else:
                if other.mesh is not self.given_mesh:  # it may have more groups
                    mesh = usable_mesh(other.mesh, mesh.order)
                model = check_supports(resolve(replace(other, mesh=mesh)))
                difference = next(_differences(self.model, model), None)
        if difference:
            raise InputError(
                "a further problem may differ only in its loads and prescribed values, but its "
                f"{difference}: discretise it anew"
            )
        return model


def pose(problem: Problem, degrees: Ints) -> Posed:
    mesh = problem.mesh
    with keeping_notes() as notes:
        lowest = int(of_curved_cells(degrees, mesh).min())
        model = check_supports(resolve(replace(problem, mesh=usable_mesh(mesh, lowest))))
    if not degrees.all() and (model.has_own_constraint.any() or model.mean_supports):
        raise InputError(
            "degree 0 cannot turn rigidly, and so takes no free body, no support on points or "
            "edges, no spring or mean support, and no slide on a curved face: use degree 1"
        )
    return Posed(mesh, model, (*mesh.notes, *notes))


def of_curved_cells(degrees: Ints, mesh: Mesh) -> Ints:
    """Their degrees; or those of all cells, if that is the same or there is no curved one."""
    if np.ptp(degrees) == 0 or mesh.cell_orders.max() == 1:
        return degrees
    return degrees[mesh.cell_orders > 1]


def is_same_mesh(first: Mesh, second: Mesh) -> bool:
    """Apart from its groups."""
    return first is second or (
        np.array_equal(first.points, second.points)
        and len(first.blocks) == len(second.blocks)
        and all(
            np.array_equal(a.nodes, b.nodes)
            for a, b in zip(first.blocks, second.blocks, strict=True)
        )
    )


def _require_problem(other: object) -> None:
    if not isinstance(other, Problem):
        raise InputError(f"the further problem must be a Problem, not {other!r:.80}")


def _differences(first: Model, second: Model) -> Iterator[str]:
    if first.plane != second.plane:
        yield "plane differs"
    pairs = np.unique(first.material_of_cell * len(second.laws) + second.material_of_cell)
    for ours, theirs in zip(*np.divmod(pairs, len(second.laws)), strict=True):
        if not np.array_equal(_constants(first, ours), _constants(second, theirs), equal_nan=True):
            yield "materials differ"
    if _supports(first) != _supports(second):
        yield "supports hold other places or directions, or with other stiffnesses"


def _constants(model: Model, material: int) -> Floats:
    law = model.laws[material]
    return np.concatenate([law.root.ravel(), law.swelling, [model.densities[material]]])


def _supports(model: Model) -> tuple[object, ...]:
    pins = sorted(pin.places.tobytes() + pin.axes.tobytes() for pin in model.pins)
    beds = sorted((own.covers.tobytes(), bed.normal, bed.tangential) for own, bed in model.beds)
    means = [(own.covers.tobytes(), means.held.tobytes()) for own, means in model.mean_supports]
    rigid = {own.name: own.covers.tobytes() for own in model.rigid_boundaries}
    return model.held.tobytes(), model.has_own_constraint.tobytes(), pins, beds, means, rigid
