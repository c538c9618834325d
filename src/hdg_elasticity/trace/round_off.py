"""Say when round-off keeps the solvers from the discrete solution, and why."""

from typing import NamedTuple

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError, SolverError
from hdg_elasticity.base.notes import Note
from hdg_elasticity.local.stabilisation import is_semidefinite
from hdg_elasticity.trace.system import TraceLoad, TraceSystem

ROUND_OFF = "round-off"  # the code of the note
NOTED_FROM, _REFUSED_FROM = 1e-3, 0.3
_LARGEST = 1e140  # force or displacement, whose square must still be finite


class LinearError(NamedTuple):
    """What the linear solver may have left, over the largest displacement and stress."""

    displacement: float
    stress: float


NO_ERROR = LinearError(0.0, 0.0)


class RoundOffError(SolverError):
    def __init__(self, system: TraceSystem) -> None:
        super().__init__(f"the trace matrix is singular to working precision. {_causes(system)}")


def require_solvable(system: TraceSystem, load: TraceLoad) -> None:
    """After a RoundOffError: name the cause, if it is not round-off at all."""
    batches = [cells.batch for cells in system.cells]
    if not np.abs(load.right_side).max() < _LARGEST * min(1, *(b.mu.min() for b in batches)):
        raise SolverError("the result overflows: rescale the loads or the stiffness") from None
    if any(b.tau_of_sides is not None and is_semidefinite(b.tau_of_sides) for b in batches):
        raise InputError(
            "tau (τ) leaves the trace matrix singular: make it positive in more directions, or on "
            "more sides"
        ) from None


def notes_of_round_off(system: TraceSystem, error: LinearError, allowed: float) -> list[Note]:
    """If it is large, and more than the stop allowed. Raises if not one digit of u is sure."""
    if not (error.displacement < _REFUSED_FROM and np.isfinite(error.stress)):
        raise RoundOffError(system)
    if max(error) < max(NOTED_FROM, 2 * allowed):
        return []
    shares = [
        f"the {name} by " + (f"about {100 * share:.2g} %" if share < 0.99 else "all")
        for name, share in error._asdict().items()
        if share >= NOTED_FROM
    ]
    changes = " and ".join(shares)
    text = f"round-off may have changed {changes} of its largest value. {_causes(system)}"
    return [Note(ROUND_OFF, text)]


def _causes(system: TraceSystem) -> str:
    batches, mesh = [cells.batch for cells in system.cells], system.mesh
    mu, lam, tau = (
        np.concatenate([getattr(batch, name) for batch in batches]) for name in ("mu", "lam", "tau")
    )
    flat = max(_slenderness(batch.shapes.nodes) for batch in batches)
    slender, contrast = _slenderness(mesh.points[None]), mu.max() / mu.min()
    ratio, taus = (lam / mu).max(), tau * mesh.length / mu
    causes = [
        (flat > 100, f"cells {flat:.0f} times longer than thick (use shorter ones)"),
        (contrast > 1e3, f"a contrast in stiffness of {contrast:.0e} (lower it)"),
        (ratio > 400, f"ν = {ratio / (2 + 2 * ratio):.9g} (take it further from 0.5)"),
        (slender > 200, f"a body {slender:.0f} times longer than thick"),
        (taus.min() < 1e-3 or taus.max() > 1e7, "τ (leave it at its default)"),
    ]
    found = [cause for is_present, cause in causes if is_present]
    fallback = "thin walls, a very anisotropic material, or supports that barely hold the body"
    return f"Double precision is too short here, most likely for {'; '.join(found) or fallback}"


def _slenderness(points: Floats) -> float:
    """The largest ratio of the principal axes, among sets of points (sets, n, d)."""
    axes = np.linalg.svd(points - points.mean(axis=1, keepdims=True), compute_uv=False)
    return float((axes[:, 0] / axes[:, -1]).max())
