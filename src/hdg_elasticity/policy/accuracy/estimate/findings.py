"""What a round has found."""

from dataclasses import dataclass

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.policy.accuracy.estimate.peak import Peak
from hdg_elasticity.policy.accuracy.singular.seen import Singularity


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
