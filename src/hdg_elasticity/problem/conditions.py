"""Boundary conditions."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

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
class Bearing:
    """A pin's total force on a cylinder: a pressure as the cosine, on the half that it pushes.

    `factor` multiplies that pressure. A negative one makes it pull, where the opposite force would
    push on the other half.
    """

    value: ArrayLike
    _: KW_ONLY
    factor: float = 1.0


@dataclass(frozen=True)
class Symmetry:
    """No normal displacement and no shear traction, on flat faces."""


@dataclass(frozen=True)
class Slide:
    """No normal displacement and no friction, on faces of any shape."""


@dataclass(frozen=True)
class Spring:
    """An elastic bed: σ n = −value · u. Or give its `normal` and `tangential` stiffness apart."""

    value: float | None = None
    _: KW_ONLY
    normal: float | None = None
    tangential: float | None = None


@dataclass(frozen=True)
class Mean:
    """Holds only the rigid motion that fits the faces best, by a linear traction.

    A component that is None stays free. The rotation is in radians, and in 2D a number.
    """

    displacement: Sequence[float | None] | None = None
    rotation: Sequence[float | None] | float | None = None


@dataclass(frozen=True)
class Rigid:
    """The faces move as one body, which takes the totals of the loads on them."""


@dataclass(frozen=True)
class StressTraction:
    """σ n = Nᵀ value: the traction of a known Voigt stress, for verification problems."""

    value: VectorData


Load = Traction | Pressure | Force | Bearing | StressTraction
Condition = Load | Displacement | Symmetry | Slide | Spring | Mean | Rigid
