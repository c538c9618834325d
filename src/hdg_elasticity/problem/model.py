"""A problem resolved on its mesh: a material for each cell, conditions for each face."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from hdg_elasticity.arrays import Bools, Floats, Ints
from hdg_elasticity.exceptions import InputError
from hdg_elasticity.mesh.mapping import place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.conditions import (
    Condition,
    Displacement,
    Pressure,
    StressTraction,
    Symmetry,
    Traction,
)
from hdg_elasticity.problem.fields import Field, vector_field
from hdg_elasticity.problem.material import Material
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.values import choice


@dataclass(frozen=True)
class Boundary:
    name: str
    condition: Condition
    covers: Bools  # (faces,)
    field: Field

    @property
    def is_support(self) -> bool:
        return isinstance(self.condition, Displacement | Symmetry)

    def data(self, x: Floats, normal: Floats) -> Floats:
        """(dim, ...): the displacement or traction, at points and unit normals (dim, ...)."""
        values = self.field(x)
        if isinstance(self.condition, Pressure):
            return -values * normal
        if isinstance(self.condition, StressTraction):
            return (values[voigt.INDEX[len(x)]] * normal).sum(axis=1)
        return values


@dataclass(frozen=True)
class Model:
    mesh: Mesh
    plane: str | None
    materials: tuple[Material, ...]
    material_of_cell: Ints
    boundaries: tuple[Boundary, ...]
    body_force: Field | None

    def faces_with(self, kind: type) -> Bools:
        covered = np.zeros(len(self.mesh.faces), dtype=bool)
        for boundary in self.boundaries:
            if isinstance(boundary.condition, kind):
                covered |= boundary.covers
        return covered


def resolve(problem: Problem) -> Model:
    mesh, plane = problem.mesh, problem.plane
    if mesh.dim == 2:
        plane = choice("strain" if plane is None else plane, "plane", ("strain", "stress"))
    elif plane is not None:
        raise InputError(f"plane ({plane}) is for 2D problems only, and this mesh is 3D")
    boundaries = tuple(_boundary(mesh, key, value) for key, value in problem.boundaries.items())
    _refuse_conflicts(mesh, boundaries)
    force = problem.body_force
    body_force = None if force is None else vector_field(force, "body_force", mesh.dim, mesh.dim)
    return Model(mesh, plane, *_assign_materials(problem), boundaries, body_force)


def _assign_materials(problem: Problem) -> tuple[tuple[Material, ...], Ints]:
    mesh, given = problem.mesh, problem.materials
    by_group = dict(given) if isinstance(given, Mapping) else {"all": given}
    for key, material in by_group.items():
        if not isinstance(material, Material):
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
    return materials, of_cell


def _boundary(mesh: Mesh, key: str | int, condition: Condition) -> Boundary:
    faces, dim = mesh.face_groups.find(key), mesh.dim
    name = f"the {type(condition).__name__.lower()} on '{key}'"
    match condition:
        case Displacement(vector) | Traction(vector):
            field = vector_field(vector, name, dim, dim)
        case Pressure(scalar):
            field = vector_field([scalar], name, 1, dim)
        case StressTraction(stress):
            field = vector_field(stress, name, voigt.n_components(dim), dim)
        case Symmetry():
            field = vector_field([0.0] * dim, name, dim, dim)
        case _:
            raise InputError(
                f"the condition on '{key}' must be a Displacement, Traction, Pressure or "
                f"Symmetry, not {condition!r}"
            )
    if not len(faces):
        raise InputError(f"{name} would do nothing: the group has no face on a cell of the mesh")
    interior = faces[mesh.faces.cells[faces, 1] >= 0]
    if len(interior) and not isinstance(condition, Displacement | Traction):
        raise InputError(
            f"{name} needs an outward side, but the group has interior faces, such as the one "
            f"at {place(mesh.face_centres(interior[:1])[0])}"
        )
    covers = np.zeros(len(mesh.faces), dtype=bool)
    covers[faces] = True
    return Boundary(str(key), condition, covers, field)


def _refuse_conflicts(mesh: Mesh, boundaries: tuple[Boundary, ...]) -> None:
    """Loads on one face add up, but a support must have its faces to itself."""
    for first, second in combinations(boundaries, 2):
        if first.is_support or second.is_support:
            shared = np.flatnonzero(first.covers & second.covers)
            if len(shared):
                raise InputError(
                    f"face groups '{first.name}' and '{second.name}' overlap, so the face at "
                    f"{place(mesh.face_centres(shared[:1])[0])} has two conditions; "
                    "only tractions and pressures may share a face"
                )
