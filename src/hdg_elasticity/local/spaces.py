"""The discrete spaces of the two methods: eq. (26), and eq. (36) for u*."""

from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import choice, whole_number
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import QUAD, CellType

METHODS = ("voigt", "hdg-plus")
SPACES = ("nodal", "complete")
MAX_DEGREE = 20


@dataclass(frozen=True)
class Spaces:
    """voigt: the paper's equal degrees. hdg-plus: complete polynomials, with u one higher.

    For voigt, the paper's appendix has nodal spaces (Q_k on a hexahedron), and its text complete
    polynomials (P_k on every cell and face).
    """

    method: str
    degree: int
    space: str = "nodal"
    face_degrees: tuple[int, ...] = ()  # by default the cell's
    has_bent_quads: bool = False  # as faces; they need Q_k to hold even the linear fields

    @property
    def is_plus(self) -> bool:
        return self.method == "hdg-plus"

    @property
    def is_complete(self) -> bool:
        return self.is_plus or self.space == "complete"

    def mixed(self, cell: CellType) -> Basis:
        """For L."""
        return self.basis(cell, self.degree)

    def trace(self, cell: CellType, face: int) -> Basis:
        """For û on a face of the cell."""
        degree = self.face_degrees[face] if self.face_degrees else self.degree
        return self.basis(cell.face_types[face], degree)

    def primal(self, cell: CellType) -> Basis:
        """For u."""
        return self.basis(cell, self.degree + self.is_plus)

    def star(self, cell: CellType) -> Basis:
        """For u*."""
        return self.basis(cell, self.degree + 1)

    def trace_sizes(self, cell: CellType) -> tuple[int, ...]:
        return _trace_sizes(self, cell)

    def trace_spans(self, cell: CellType) -> tuple[slice, ...]:
        """Where each face's unknowns lie among the cell's, over all components."""
        ends = accumulate((cell.dim * size for size in self.trace_sizes(cell)), initial=0)
        return tuple(slice(start, end) for start, end in pairwise(ends))

    def basis(self, cell: CellType, degree: int) -> Basis:
        is_natural = cell.is_simplex or not self.is_complete
        is_natural |= cell is QUAD and self.has_bent_quads
        return Basis(cell, degree, "natural" if is_natural else "complete")


@cache
def _trace_sizes(spaces: Spaces, cell: CellType) -> tuple[int, ...]:
    return tuple(spaces.trace(cell, face).size for face in range(len(cell.faces)))


def checked_spaces(method: str, degree: int, space: str) -> Spaces:
    method, space = choice(method, "method", METHODS), choice(space, "space", SPACES)
    return Spaces(method, checked_degree(degree, method), space)


def checked_degree(degree: object, method: str, name: str = "degree") -> int:
    number = whole_number(degree, name, 0, MAX_DEGREE)
    if number == 0 and method != "voigt":
        raise InputError(f"{name} must be at least 1 for {method}: only voigt has a degree 0")
    return number


def error_degree(degree: int) -> int:
    """Of the quadrature for errors."""
    return 2 * degree + 6


def data_degree(degree: int) -> int:
    """Of the quadrature for loads and boundary values."""
    return 2 * degree + 4
