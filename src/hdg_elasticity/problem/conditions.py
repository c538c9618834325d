"""Boundary conditions."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from hdg_elasticity.problem.fields import ScalarData, VectorData


@dataclass(frozen=True)
class Displacement:
    """u = value. A component that is None stays free."""

    value: VectorData


@dataclass(frozen=True)
class Traction:
    """σ n = value, a force per area."""

    value: VectorData


@dataclass(frozen=True)
class Pressure:
    """σ n = −value · n: a positive pressure pushes on the body."""

    value: ScalarData


@dataclass(frozen=True)
class Force:
    """A total force and moment, spread over the faces by a traction that is linear in position.

    The force acts `at` a point, by default the centroid of the faces. In 2D a moment is a number.
    """

    value: ArrayLike | None = None
    moment: ArrayLike | None = None
    at: ArrayLike | None = None


@dataclass(frozen=True)
class Symmetry:
    """No normal displacement and no shear traction, on flat faces."""


@dataclass(frozen=True)
class Slide:
    """No normal displacement and no friction, on faces of any shape."""


@dataclass(frozen=True)
class StressTraction:
    """σ n = Nᵀ value: the traction of a known Voigt stress, for verification problems."""

    value: VectorData


Condition = Displacement | Traction | Pressure | Force | Symmetry | Slide | StressTraction
