"""A problem as the user states it."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.problem.conditions import Condition
from hdg_elasticity.problem.fields import ScalarData, VectorData
from hdg_elasticity.problem.loads.rotation import Rotation
from hdg_elasticity.problem.materials.keys import AnyMaterial


@dataclass(frozen=True)
class Problem:
    """Materials go by cell group (or "all") and conditions by group; other faces are free.

    A group is given by its name or number. `plane` is "strain" (the default) or "stress" in 2D.
    `gravity` is an acceleration: times each density, it adds to `body_force`.
    So does the centrifugal acceleration of a `rotation`, or of several.
    With a `thickness`, in 2D, forces, moments, energy and mass are totals.
    `temperature` counts from the one at which the body is free of stress.
    `free`: the loads balance, so remove whatever rigid motions the supports leave.
    """

    mesh: Mesh
    materials: AnyMaterial | Mapping[Any, AnyMaterial]
    boundaries: Mapping[Any, Condition | Sequence[Condition]]
    body_force: VectorData | None = None
    plane: str | None = None
    gravity: VectorData | None = None
    _: KW_ONLY
    thickness: float | None = None
    temperature: ScalarData | None = None
    free: bool = False
    rotation: Rotation | Sequence[Rotation] | None = None

    @property
    def materials_by_group(self) -> dict[Any, AnyMaterial]:
        given = self.materials
        return dict(given) if isinstance(given, Mapping) else {"all": given}

    def __post_init__(self) -> None:
        if not isinstance(self.mesh, Mesh):
            raise InputError(f"mesh must be a Mesh, as read_mesh returns, not {self.mesh!r:.80}")
        if self.free not in (True, False):
            raise InputError(f"free must be True or False, not {self.free!r:.80}")
        if not isinstance(self.boundaries, Mapping):
            raise InputError(
                f"boundaries must map face groups to conditions, and not be {self.boundaries!r:.80}"
            )
