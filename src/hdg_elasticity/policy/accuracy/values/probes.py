"""Error bars at probes, and on reactions."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.policy.accuracy.constants import AT_VERTEX, NEAR_ZERO, OF_ENERGY, OF_NEIGHBOURS
from hdg_elasticity.policy.accuracy.estimate.bars import Bars, Need
from hdg_elasticity.policy.accuracy.findings import Probe
from hdg_elasticity.policy.accuracy.singular.seen import lies_on
from hdg_elasticity.problem.voigt import von_mises


@dataclass(frozen=True)
class Point:
    """A probe, and which of its quantities must meet the accuracy."""

    at: Floats
    has_stress: bool = True
    has_displacement: bool = True


@dataclass(frozen=True)
class Judged:
    """A probe with its shortfalls."""

    probe: Probe
    of_stress: float
    of_displacement: float
    of_energy: float
    solver_error: float
    need: Need
    is_at_jump: bool


def at_probe(bars: Bars, index: int, point: Point, hits: Hits, accuracy: float) -> Judged:
    """hits: the cells that hold it."""
    mesh, cells, errors, x = bars.sites.mesh, hits.cells, bars.errors, point.at
    low, high = bars.low.probes, bars.high.probes
    assert low is not None and high is not None
    is_singular = any(lies_on(place.rims, mesh, hits).any() for place in bars.places)
    stress = float(von_mises(high.stress[index]))
    change = von_mises(high.stress[index] - low.stress[index])
    local = (errors.factor * (change + errors.usual_change))[cells].mean()
    local *= AT_VERTEX if _is_at_vertex(mesh, x, cells) else 1
    rough = (bars.of_loads + stress * bars.of_geometry)[cells].mean()
    from_afar = max(
        von_mises(errors.from_afar[cells]).mean(), bars.polluters.stresses(x[None]).sum()
    )
    # At the jump of a load the stress is bounded, and varies by about the jump.
    jump = 2 * float(bars.jumps.sizes[lies_on(bars.jumps.rims, mesh, hits)].max(initial=0))
    error = float(local + from_afar + rough + jump + bars.of_solver.stress)
    allowed = accuracy * max(stress, NEAR_ZERO * bars.usual_stress)
    is_at_jump = point.has_stress and jump > allowed / 2 and not is_singular
    allowed = np.inf if is_singular or is_at_jump or not point.has_stress else allowed

    u = high.displacement[index]
    # Where the body hardly moves, its error comes from the parts that move more.
    length = max(float(np.linalg.norm(u)), NEAR_ZERO * bars.usual_displacement)
    moved = np.linalg.norm(u - low.displacement[index])
    u_local = (errors.factor * (moved + errors.displacement_change))[cells].mean()
    u_energy = OF_ENERGY * (bars.energy_error or 0) * length
    u_from_afar = bars.polluters.displacements(x[None]).sum()
    u_error = float(max(u_local, u_energy + u_from_afar) + bars.of_solver.displacement)
    u_allowed = accuracy * max(length, 1e-300)
    u_allowed = np.inf if bars.energy_error is None or not point.has_displacement else u_allowed

    # What the energy does not explain of the displacement's change, the cell itself may.
    is_own = u_local > u_energy + 2 * u_from_afar
    here = max(local / allowed, is_own * u_local / u_allowed)
    others = max(from_afar / allowed, 2 * u_from_afar / u_allowed)
    # The error at one point comes from the cells around it too.
    is_corner = np.zeros(len(mesh.points), dtype=bool)
    is_corner[_corners(mesh, cells)] = True
    around = np.flatnonzero(bars.sites.cells_at(is_corner))
    each, holds = np.ones(len(around)), np.isin(around, cells)
    shares = np.where(holds, 1, OF_NEIGHBOURS)
    u_bar, bar = None if bars.energy_error is None else u_error, None if is_singular else error
    return Judged(
        Probe(x, u, u_bar, stress, bar, is_singular),
        error / allowed,
        u_error / u_allowed,
        float(max(u_local, u_energy) / u_allowed),
        min(allowed / bars.largest.stress, u_allowed / max(bars.largest.displacement, 1e-300)),
        Need(np.outer(each, x), around, here * shares, others * holds, rough / allowed * holds),
        is_at_jump,
    )


def reaction_errors(bars: Bars) -> dict[str, float]:
    """Of each force's length. It errs as the energy does, unless statics fixes it."""
    errors = {}
    of_solver = bars.of_solver.stress / bars.largest.stress
    largest = max((np.linalg.norm(own) for own in bars.high.reactions.values()), default=0.0)
    for name, force in bars.high.reactions.items():
        change = np.linalg.norm(force - bars.low.reactions[name])
        of_energy = min((bars.energy_error or np.inf) * largest, 100 * change)
        errors[name] = float(max(2 * change, of_energy) + of_solver * largest)
    return errors


def _is_at_vertex(mesh: Mesh, x: Floats, cells: Ints) -> bool:
    gaps = np.linalg.norm(mesh.points[_corners(mesh, cells)] - x, axis=1)
    return bool(gaps.min() < 0.05 * np.median(gaps))


def _corners(mesh: Mesh, cells: Ints) -> Ints:
    corners = np.unique(mesh.faces.corners[np.isin(mesh.faces.cells, cells).any(axis=1)])
    return corners[corners >= 0]
