"""The public function, which imports Matplotlib only when it is called."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from hdg_elasticity.problem.problem import Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_setup(
    problem: Problem,
    probes: Mapping[str, ArrayLike] | None = None,
    *,
    view: tuple[float, float] | None = None,
    show_mesh: bool = False,
) -> "Figure":
    """Supports are cool colours and loads warm ones. A probe is a point, or a path's two ends.

    view: in 3D, the eye's azimuth and elevation; the opposite side is shown beside it.
    """
    from hdg_elasticity.output.setup.picture import draw_setup

    return draw_setup(problem, probes or {}, view, show_mesh)
