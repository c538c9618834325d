"""Displacement and stress at points that are given cell by cell."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.boundary_data import BoundaryData
from hdg_elasticity.local.holding.plan import Holding
from hdg_elasticity.local.shapes import CellPoints
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.postprocess.measures import CellMeasures
from hdg_elasticity.postprocess.solved import SolvedBatch, squared_norms
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.model import Model
from hdg_elasticity.reference.rules import Rule, off_apex

_STRESSES = ("s11", "s22", "s33", "s12", "s13", "s23")


@dataclass(frozen=True)
class Samples:
    x: Floats  # (..., dim)
    displacement: Floats  # (..., dim)
    stress: Floats  # (..., 6), also in 2D

    @property
    def voigt_stress(self) -> Floats:
        """(..., 3 or 6): the components of the problem's dimension."""
        return self.stress[..., voigt.IN_PLANE] if self.x.shape[-1] == 2 else self.stress

    def quantity(self, name: str) -> Floats:
        """(...): one of `field_quantities`."""
        if name == "von_mises":
            return voigt.von_mises(self.stress)
        if name == "displacement":
            return np.linalg.norm(self.displacement, axis=-1)
        if name in _STRESSES:
            return self.stress[..., _STRESSES.index(name)]
        vectors = self.displacement if name.startswith("u") else voigt.principal(self.stress)
        return vectors[..., int(name[1]) - 1]


def field_quantities(dim: int) -> list[str]:
    """s1, s2 and s3 are the principal stresses, descending."""
    components = [f"u{i + 1}" for i in range(dim)]
    return ["von_mises", "displacement", *components, *_STRESSES, "s1", "s2", "s3"]


@dataclass(frozen=True)
class DiscreteFields:
    model: Model
    given_mesh: Mesh  # differs from the model's if curved cells were straightened
    batches: list[SolvedBatch]
    postprocess: str
    measures: CellMeasures
    holding: Holding
    highest_regular: float = np.inf  # a von Mises stress above this is that of a singular place

    @property
    def face_loads(self) -> list[BoundaryData]:
        return [data for data in self.holding.boundary if not data.boundary.is_support]

    def load_totals(self) -> dict[str, Floats]:
        """(1 + d, d) by group: its moments, as in `statics`."""
        model, d = self.model, self.model.mesh.dim
        loads = {b.name: np.zeros((1 + d, d)) for b in model.boundaries if b.is_load}
        for data in (data for data in self.face_loads if data.boundary.is_load):
            loads[data.boundary.name] += model.thickness * data.moments.sum(axis=0)
        return loads

    @property
    def degrees(self) -> Ints:
        """(cells,)"""
        degrees = np.empty(self.model.mesh.n_cells, dtype=np.int64)
        for solved in self.batches:
            degrees[solved.batch.cells] = solved.spaces.degree
        return degrees

    def sample(self, solved: SolvedBatch, rule: Rule) -> Samples:
        """Arrays of shape (c, m, q, components)."""
        points = solved.batch.shapes.at(rule)
        return Samples(
            np.moveaxis(solved.batch.positions(points.x), 0, -1),
            solved.displacement(points, self.postprocess).swapaxes(2, 3),
            self.stress_in_3d(solved, points),
        )

    def stress_in_3d(self, solved: SolvedBatch, points: CellPoints) -> Floats:
        """(c, m, q, 6)"""
        materials = self.model.material_of_cell[solved.batch.cells[:, :1]]
        to_3d = np.array([law.to_3d for law in self.model.laws])[materials]
        stress = to_3d @ solved.stress(points)
        if (temperature := solved.temperature(points)) is not None:
            restraint = np.array([law.restraint for law in self.model.laws])[materials]
            stress += restraint[..., None] * temperature
        return stress.swapaxes(2, 3)

    def strain_energy(self) -> float:
        """Of the elastic strain, which leaves out the thermal one."""
        twice, stored = (
            self.measures.squared_mixed.sum(),
            np.array([w.stored for w in self.model.laws]),
        )
        for solved in self.batches if stored.any() else ():
            points = solved.batch.shapes.inside(2 * solved.spaces.degree)
            if (temperature := solved.temperature(points)) is not None:
                materials = self.model.material_of_cell[solved.batch.cells]
                twice += (stored[materials] * squared_norms(temperature, points.dx)).sum()
        return self.model.thickness * float(twice) / 2

    def worst_corner(self, cell: int) -> Floats:
        """Where u* and u differ most: a singularity lies at a corner of its cells."""
        home = next(solved for solved in self.batches if cell in solved.batch.cells)
        solved = home.take(*np.nonzero(home.batch.cells == cell))
        shapes = solved.batch.shapes
        points = shapes.at(Rule(off_apex(shapes.cell, shapes.cell.vertices)[None]))
        gaps = np.linalg.norm(solved.u_star(points, self.postprocess) - solved.u(points), axis=2)
        block = next(block for block in self.model.mesh.blocks if cell in block.indices)
        return self.model.mesh.points[block.corners[block.indices == cell][0, gaps.argmax()]]
