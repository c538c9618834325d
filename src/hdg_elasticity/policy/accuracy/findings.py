"""What a round has found. Errors are absolute."""

from dataclasses import dataclass, field

from hdg_elasticity.base.arrays import Floats, Ints


@dataclass(frozen=True)
class Peak:
    """The largest local maximum of the von Mises stress."""

    von_mises: float
    error: float
    at: Floats


@dataclass(frozen=True)
class Governing:
    """The largest von Mises stress of the peak, and of all points clear of singular places."""

    von_mises: float
    error: float
    at: Floats
    clearance: float
    at_clearance: bool  # whether it is the stress beside a singular place
    case: str | None = None  # which load case has it


@dataclass(frozen=True)
class Principal:
    """The largest principal stress, among the same points as the governing stress."""

    value: float
    error: float
    at: Floats


@dataclass(frozen=True)
class SafetyFactor:
    """The least of yield over stress, among the same points as the governing stress."""

    value: float
    lowest: float  # at the top of the stress's error bar
    at: Floats


@dataclass(frozen=True)
class Singularity:
    at: Floats  # its vertex nearest to where `von_mises` is
    kind: str
    exponent: float | None  # λ: the stress grows as r^(λ − 1), or as log r if λ = 1
    length: float  # of its edges; 0 for a point
    exceeds_peak: bool  # whether its stress already does on this mesh
    von_mises: float  # the largest at the clearance from it
    error: float
    remedy: str
    rims: Ints = field(repr=False)  # (edges, 2): their vertices; a point has the same one twice


@dataclass(frozen=True)
class Probe:
    """An error is None where the quantity has no limit."""

    at: Floats
    displacement: Floats
    displacement_error: float | None  # of the vector's length
    von_mises: float
    von_mises_error: float | None
    singular: bool


@dataclass(frozen=True)
class Round:
    cells: int
    degree: int
    trace_dofs: int
    peak: Peak | None
    probes: dict[str, Probe]
    singularities: list[Singularity]
    governing: Governing
    safety_factor: SafetyFactor | None
