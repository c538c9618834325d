"""The meshes of a geometry, each made for what the round before it lacks."""

from collections.abc import Callable
from contextlib import suppress
from math import ceil

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.cad.geometry import Geometry
from hdg_elasticity.cad.records import Axis, Sizes
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.constants import FEWEST_SECTORS, LONGEST
from hdg_elasticity.policy.accuracy.refinement import Plan
from hdg_elasticity.policy.accuracy.solves import Cases
from hdg_elasticity.reference.nodes import MAX_ORDER


class Meshes:
    """A body of revolution gets cells that are long around its axis, for as long as those serve.

    sizes: those of the first mesh.
    """

    def __init__(self, geometry: Geometry, sizes: Sizes, pose: Callable[[Mesh], Cases]) -> None:
        self._geometry, self._sizes, self.pose = geometry, sizes, pose
        self.axis: Axis | None = None  # of the last mesh, if it was revolved
        self._sectors: int | None = FEWEST_SECTORS  # of the next; None once that is given up
        self._before: tuple[Plan, Sizes] | None = None  # what led to the first revolved mesh

    def after(self, plan: Plan, seconds: Callable[[], float]) -> tuple[Cases, Ints]:
        """The problems on the next mesh, and their degrees. seconds: those that are left."""
        if self._sectors and plan.allows_long_cells:
            with suppress(InputError):  # such as from a group that needs a seam or a vertex
                if axis := self._geometry.axis:
                    return self._revolved(plan, axis, self._sectors, seconds())
        # Sizes that were meant for long cells would be far too dear now.
        plan, sizes = self._before or (plan, self._sizes)
        self.axis = self._sectors = self._before = None
        mesh, self._sizes = self._geometry.mesh_to(plan.sizes(sizes), MAX_ORDER, seconds())
        return self.pose(mesh), plan.degrees_on(mesh)

    def _revolved(self, plan: Plan, axis: Axis, least: int, seconds: float) -> tuple[Cases, Ints]:
        sizes = plan.sizes(self._sizes)
        around = 2 * np.pi * axis.polar(sizes.points)[0] / (LONGEST * sizes.values)
        sectors = 4 * ceil(around.max(initial=least) / 4)
        mesh = self._geometry.revolved(sizes, MAX_ORDER, sectors, seconds)
        found = self.pose(mesh), plan.degrees_on(mesh, axis, sectors)
        self._before = self._before or (plan, self._sizes)
        self.axis, self._sizes, self._sectors = axis, sizes, sectors + 4
        return found
