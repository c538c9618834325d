"""The meshes of a geometry, each made for what the round before it lacks."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from math import ceil

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.cad.geometry import Geometry
from hdg_elasticity.cad.records import Axis, Sizes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.constants import IN_SECTION, LONGEST, NEAR
from hdg_elasticity.policy.accuracy.refinement import Plan
from hdg_elasticity.policy.accuracy.solves import Cases
from hdg_elasticity.policy.accuracy.values.assessment import Assessment
from hdg_elasticity.reference.nodes import MAX_ORDER
from hdg_elasticity.trust.cut_groups import cut_groups


class Meshes:
    """A body of revolution gets cells that are long around its axis, for as long as those serve.

    sizes: those of the first mesh.
    """

    def __init__(self, geometry: Geometry, sizes: Sizes, pose: Callable[[Mesh], Cases]) -> None:
        self._geometry, self._sizes, self.pose = geometry, sizes, pose
        self.axis: Axis | None = None  # of the last mesh, if it was revolved
        self._count = 0
        self._before: tuple[Plan, Sizes] | None = None  # what led to the first revolved mesh

    def after(
        self, found: Iterable[Assessment], plan: Plan, seconds: Callable[[], float]
    ) -> tuple[Cases, Ints]:
        """The problems on the next mesh, and their degrees. seconds: those that are left."""
        self._count += 1
        if self.axis or self._count == 1:
            with suppress(InputError):  # such as from a group that needs a seam or a vertex
                axis = self._geometry.axis
                if axis and all(_is_smooth_about(axis, own) for own in found):
                    return self._revolved(plan, axis, seconds())
        # Sizes that were meant for long cells would be far too dear now.
        plan, sizes = self._before or (plan, self._sizes)
        self.axis = self._before = None
        mesh, self._sizes = self._geometry.mesh_to(plan.sizes(sizes), MAX_ORDER, seconds())
        return self.pose(mesh), plan.degrees_on(mesh)

    def _revolved(self, plan: Plan, axis: Axis, seconds: float) -> tuple[Cases, Ints]:
        """From the third mesh on there are more sectors, in case those are what is lacking."""
        sizes = plan.sizes(self._sizes)
        wider = replace(sizes, values=IN_SECTION * sizes.values)
        in_quarter = np.pi / 2 * axis.polar(wider.points)[0] / (LONGEST * wider.values)
        sectors = 4 * ceil(in_quarter.max(initial=max(self._count, 2)))
        mesh = self._geometry.revolved(wider, MAX_ORDER, sectors, seconds)
        found = self.pose(mesh), plan.degrees_on(mesh, axis, sectors)
        self.axis, self._sizes, self._before = axis, sizes, self._before or (plan, self._sizes)
        return found


def _is_smooth_about(axis: Axis, found: Assessment) -> bool:
    """Whether all singular places and ends of loads are circles, and no load has fine features."""
    bars, model = found.bars, found.solution.fields.model
    if model.pins or any(cut_groups(model)):
        return False
    allowed = NEAR * found.accuracy * found.round.governing.von_mises
    if bars.of_loads.max() > allowed or any(
        found.shortfalls[load.name] > NEAR for load in bars.unresolved
    ):
        return False
    rims = np.concatenate([bars.jumps.rims, *(place.rims for place in bars.places)])
    x = model.mesh.points[rims]
    (radii, _, heights), is_point = axis.polar(x), rims[:, 0] == rims[:, 1]
    strays = np.hypot(np.ptp(radii, axis=1), np.ptp(heights, axis=1)) + is_point * radii[:, 0]
    return bool((strays < 1e-5 * model.mesh.length).all())
