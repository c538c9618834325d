"""Displacement and stress at points that are given cell by cell."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.local.boundary_data import BoundaryData
from hdg_elasticity.local.shapes import CellPoints
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.postprocess.measures import CellMeasures
from hdg_elasticity.postprocess.solved import SolvedBatch
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.model import Model
from hdg_elasticity.reference.rules import Rule


@dataclass(frozen=True)
class Samples:
    x: Floats  # (..., dim)
    displacement: Floats  # (..., dim)
    stress: Floats  # (..., 6), also in 2D

    @property
    def voigt_stress(self) -> Floats:
        """(..., 3 or 6): the components of the problem's dimension."""
        return self.stress[..., voigt.IN_PLANE] if self.x.shape[-1] == 2 else self.stress


@dataclass(frozen=True)
class DiscreteFields:
    model: Model
    given_mesh: Mesh  # differs from the model's if curved cells were straightened
    batches: list[SolvedBatch]
    postprocess: str
    face_loads: list[BoundaryData]
    measures: CellMeasures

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
        return (to_3d @ solved.stress(points)).swapaxes(2, 3)
