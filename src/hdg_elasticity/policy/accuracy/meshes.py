"""The meshes of a geometry, each made for what the round before it lacks."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.cad.geometry import Geometry
from hdg_elasticity.cad.records import Axis, Sizes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.constants import IN_SECTION, LONG_RING, LONGEST, NEAR
from hdg_elasticity.policy.accuracy.refinement import Plan
from hdg_elasticity.policy.accuracy.solves import Cases
from hdg_elasticity.policy.accuracy.values.assessment import Assessment
from hdg_elasticity.reference.nodes import MAX_ORDER
from hdg_elasticity.trust.cut_groups import cut_groups


class Meshes:
    """A body of revolution gets cells that are long around its axis, for as long as those serve.

    sizes: those of the first mesh. longest: a limit that holds for the long edges too.
    """

    def __init__(
        self, geometry: Geometry, sizes: Sizes, pose: Callable[[Mesh], Cases], longest: float | None
    ) -> None:
        self._geometry, self._sizes, self.pose, self._longest = geometry, sizes, pose, longest
        self.axis: Axis | None = None  # of the last mesh, if it was revolved
        self._revolved, self._is_given_up = 0, False
        self._before: tuple[Plan, Sizes] | None = None  # what led to the first revolved mesh

    def after(
        self, found: Sequence[Assessment], plan: Plan, seconds: Callable[[], float]
    ) -> tuple[Cases, Ints]:
        """The problems on the next mesh, and their degrees. seconds: those that are left."""
        sizes = plan.sizes(self._sizes)
        try:
            axis = None if self._is_given_up else self._geometry.axis
            sectors = self._sectors(axis, sizes, found[0].bars.sites.mesh) if axis else 0
            if axis and sectors and all(_is_smooth_about(axis, own) for own in found):
                wider = replace(sizes, values=IN_SECTION * sizes.values)
                mesh = self._geometry.revolved(wider, MAX_ORDER, sectors, seconds())
                cases, self._before = self.pose(mesh), self._before or (plan, sizes)
                self.axis, self._sizes, self._revolved = axis, sizes, self._revolved + 1
                return cases, plan.degrees_on(mesh, axis, sectors)
        except InputError:  # such as from a group that needs a seam or a vertex
            self._is_given_up = True
        if self._before:  # sizes that were meant for long cells would be far too dear now
            (plan, sizes), self._before, self._is_given_up = self._before, None, True
        mesh, self._sizes = self._geometry.mesh_to(sizes, MAX_ORDER, seconds())
        self.axis = None
        return self.pose(mesh), plan.degrees_on(mesh)

    def _sectors(self, axis: Axis, sizes: Sizes, mesh: Mesh) -> int:
        """0 if no ring is long enough. From the third mesh on, more of them may be what lacks."""
        around = (2 * np.pi * axis.polar(sizes.points)[0] / sizes.values).max(initial=0)
        least = 2 * np.pi * axis.polar(mesh.points)[0].max() / float(self._longest or np.inf)
        quarter = ceil(max(around / LONGEST / 4, least / 4, self._revolved + 1, 2))
        return 4 * quarter if around > LONG_RING else 0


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
