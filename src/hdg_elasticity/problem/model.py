"""A problem resolved on its mesh: a material for each cell, conditions for each face."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.base.values import choice, positive_number
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.true_normals import TrueNormals, true_normals
from hdg_elasticity.problem.boundaries import Boundary, all_axes, place_conditions
from hdg_elasticity.problem.conditions import Slide
from hdg_elasticity.problem.fields import Field, vector_field
from hdg_elasticity.problem.holding.loose_part import LoosePart
from hdg_elasticity.problem.holding.pins import Pin, is_for_pins, place_pins
from hdg_elasticity.problem.holding.yielding import Bed, Means
from hdg_elasticity.problem.loads.rotation import with_rotation
from hdg_elasticity.problem.materials.hooke import Law
from hdg_elasticity.problem.materials.keys import AnyMaterial
from hdg_elasticity.problem.problem import Problem


@dataclass(frozen=True)
class Model:
    mesh: Mesh
    plane: str | None
    laws: tuple[Law, ...]  # by material
    densities: Floats  # by material; NaN where it has none
    yields: Floats  # the yield stresses, likewise
    material_of_cell: Ints
    boundaries: tuple[Boundary, ...]
    body_force: Field | None
    gravity: Field | None  # with the centrifugal acceleration
    material_names: tuple[str, ...]
    thickness: float  # 1 unless given
    temperature: Field | None
    pins: tuple[Pin, ...]
    true_normals: TrueNormals | None  # where a curved surface slides
    is_free: bool
    problem: Problem  # as it was given, for pictures and the page
    loose_parts: tuple[LoosePart, ...] = ()  # found by `check_supports`
    relief: Floats | None = None  # (cells, 1 + d, d): the inertia relief of a free body

    @cached_property
    def held(self) -> Ints:
        """(faces,): the directions that the supports hold, as in `boundaries`."""
        held = np.zeros(len(self.mesh.faces), dtype=np.int64)
        for boundary in self.boundaries:
            held[boundary.covers] |= boundary.held
        return held

    @cached_property
    def is_fixed(self) -> Bools:
        """(faces,): held in every direction, and so without unknowns."""
        return np.equal(self.held, all_axes(self.mesh.dim))

    @cached_property
    def rigid_boundaries(self) -> list[Boundary]:
        return [boundary for boundary in self.boundaries if boundary.is_rigid]

    @cached_property
    def is_rigid(self) -> Bools:
        """(faces,): fixed only to the trace system, which is told how they move."""
        return self._covered_by(self.rigid_boundaries)

    @cached_property
    def beds(self) -> list[tuple[Boundary, Bed]]:
        return [(boundary, boundary.bed) for boundary in self.boundaries if boundary.bed]

    @cached_property
    def mean_supports(self) -> list[tuple[Boundary, Means]]:
        """In an order that does not depend on the user's."""
        found = [(boundary, boundary.means) for boundary in self.boundaries if boundary.means]
        return sorted(found, key=lambda pair: (pair[0].name, pair[1].held.tolist()))

    @cached_property
    def has_own_constraint(self) -> Bools:
        """(faces,): held otherwise than along axes or a flat normal, or so it may turn out."""
        own = self._covered_by(boundary for boundary, _ in self.beds)
        if self.true_normals is not None:
            own |= self.true_normals.is_round
        for pin in self.pins:
            own[pin.touching[pin.axes[pin.touching[:, 0]].any(axis=1), 1]] = True
        for part in self.loose_parts:
            own[(part.without_means or part.free).anchors[:, 0]] = True
            if part.pinned:
                own[part.pinned[1].anchors[:, 0]] = True
        return own & ~self.is_fixed

    def _covered_by(self, boundaries: Iterable[Boundary]) -> Bools:
        none = np.zeros(len(self.mesh.faces), dtype=bool)
        return np.asarray(np.any([none, *(own.covers for own in boundaries)], axis=0))


def resolve(problem: Problem) -> Model:
    mesh, plane = problem.mesh, problem.plane
    if mesh.dim == 2:
        plane = choice("strain" if plane is None else plane, "plane", ("strain", "stress"))
        if mesh.plane not in (None, plane):
            note(
                "other-plane",
                f"the mesh file's elements are for plane {mesh.plane}, but the problem is solved "
                f"in plane {plane}; set plane: {mesh.plane} to follow the file",
            )
    elif plane is not None:
        raise InputError(f"plane ({plane}) is for 2D problems only, and this mesh is 3D")
    if mesh.dim == 3 and problem.thickness is not None:
        raise InputError("thickness is for 2D problems only, and this mesh is 3D")
    thickness = (
        1.0 if problem.thickness is None else positive_number(problem.thickness, "thickness")
    )
    on_pins = {key: given for key, given in problem.boundaries.items() if is_for_pins(mesh, key)}
    on_faces = {key: given for key, given in problem.boundaries.items() if key not in on_pins}
    boundaries = place_conditions(mesh, on_faces, thickness)
    body_force, gravity = (
        None if vector is None else vector_field(vector, name, mesh.dim, mesh.dim)
        for name, vector in (("body_force", problem.body_force), ("gravity", problem.gravity))
    )
    gravity = with_rotation(gravity, problem.rotation, mesh.dim)
    temperature = None
    if problem.temperature is not None:
        temperature = vector_field([problem.temperature], "temperature", 1, mesh.dim)
    materials, of_cell = _assign_materials(problem)
    laws = []
    for key, material in materials.items():
        if gravity is not None and material.density is None:
            raise InputError(
                f"{gravity.name} needs a density for every material, and that of '{key}' has "
                "none; give 0 to leave its mass out"
            )
        if temperature is not None and material.expansion is None:
            raise InputError(
                f"a temperature needs an expansion for every material, and that of '{key}' has "
                "none; give 0 if it does not expand"
            )
        try:
            laws.append(material.law(mesh.dim, plane))
        except InputError as error:
            raise InputError(f"the material of '{key}': {error}") from None
    densities = np.array([np.nan if m.density is None else m.density for m in materials.values()])
    yields = np.array([m.yield_stress or np.nan for m in materials.values()], dtype=float)
    names = tuple(map(str, materials))
    return Model(
        mesh,
        plane,
        tuple(laws),
        densities,
        yields,
        of_cell,
        boundaries,
        body_force,
        gravity,
        names,
        thickness,
        temperature,
        place_pins(mesh, on_pins, boundaries),
        _true_normals(mesh, boundaries),
        bool(problem.free),
        problem,
    )


def _true_normals(mesh: Mesh, boundaries: tuple[Boundary, ...]) -> TrueNormals | None:
    sliding = [b.covers for b in boundaries if isinstance(b.condition, Slide)]
    return true_normals(mesh, np.flatnonzero(np.any(sliding, axis=0))) if sliding else None


def _assign_materials(problem: Problem) -> tuple[dict[Any, AnyMaterial], Ints]:
    mesh, by_group = problem.mesh, problem.materials_by_group
    for key, material in by_group.items():
        if not isinstance(material, AnyMaterial):
            raise InputError(f"the material of '{key}' must be a Material, not {material!r}")
    keys, materials = list(by_group), tuple(by_group.values())
    of_cell = np.full(mesh.n_cells, -1)
    for index, key in enumerate(keys):
        if key == "all":
            continue
        cells = mesh.cell_groups.find(key)
        for other in set(of_cell[cells].tolist()) - {-1}:
            if materials[other] != materials[index]:
                where = mesh.cell_centres[cells[of_cell[cells] == other][0]]
                raise InputError(
                    f"cell groups '{keys[other]}' and '{key}' give the cell at {place(where)} "
                    "two different materials"
                )
        of_cell[cells] = index
    if "all" in keys:
        of_cell[of_cell < 0] = keys.index("all")
    bare = np.flatnonzero(of_cell < 0)
    if len(bare):
        groups = [name for name, cells in mesh.cell_groups.members.items() if bare[0] in cells]
        raise InputError(
            f"{len(bare)} cells have no material, such as the one at "
            f"{place(mesh.cell_centres[bare[0]])}; give one for "
            + " or ".join(f"'{name}'" for name in [*groups, "all"])
        )
    return by_group, of_cell
