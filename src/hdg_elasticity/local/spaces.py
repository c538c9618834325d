"""The discrete spaces of the two methods."""

from dataclasses import dataclass
from itertools import accumulate, pairwise

from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import CellType

METHODS = ("voigt", "hdg-plus")
MAX_DEGREE = 20


@dataclass(frozen=True)
class Spaces:
    """voigt: the paper's equal degrees. hdg-plus: complete polynomials, with u one higher."""

    method: str
    degree: int

    @property
    def is_plus(self) -> bool:
        return self.method == "hdg-plus"

    def mixed(self, cell: CellType) -> Basis:
        """For L on a cell, and for û on a face."""
        return self._basis(cell, self.degree)

    trace = mixed

    def primal(self, cell: CellType) -> Basis:
        """For u."""
        return self._basis(cell, self.degree + self.is_plus)

    def star(self, cell: CellType) -> Basis:
        """For u*."""
        return self._basis(cell, self.degree + 1)

    def trace_sizes(self, cell: CellType) -> list[int]:
        return [self.trace(face_type).size for face_type in cell.face_types]

    def trace_spans(self, cell: CellType) -> tuple[slice, ...]:
        """Where each face's unknowns lie among the cell's, over all components."""
        ends = accumulate((cell.dim * size for size in self.trace_sizes(cell)), initial=0)
        return tuple(slice(start, end) for start, end in pairwise(ends))

    @property
    def data_degree(self) -> int:
        """Of the quadrature for loads and boundary values."""
        return 2 * self.degree + 4

    def _basis(self, cell: CellType, degree: int) -> Basis:
        is_natural = cell.is_simplex or not self.is_plus
        return Basis(cell, degree, "natural" if is_natural else "complete")
