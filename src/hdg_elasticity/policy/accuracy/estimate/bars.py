"""Error bars at sites and at probes: the cell's own error, that from afar, and the solver's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.policy.accuracy.estimate.errors import OF_CELL, Errors, errors_of, remainder
from hdg_elasticity.policy.accuracy.estimate.jumps import RIPPLE
from hdg_elasticity.policy.accuracy.estimate.levels import Level
from hdg_elasticity.policy.accuracy.estimate.pollution import Polluters
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.policy.accuracy.findings import Probe
from hdg_elasticity.policy.accuracy.singular.places import Jumps, Place, pinned_places
from hdg_elasticity.policy.accuracy.singular.seen import excited, exponents_at, lies_on
from hdg_elasticity.problem.voigt import von_mises
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.trace.round_off import LinearError

NEAR_ZERO = 0.25  # of the root mean square in the body: smaller values are judged against this
_FREE_OF_STRESS, _OF_PRESSURE = 1e-5, 1e-4  # of E |u| / ℓ, and of the mean normal stress
_ROUND_OFF = 1e-9
_CALM = 1e-5  # of the usual stress: a change that is only the solver's noise
LONG = 3.0  # a singular cell of this many clearances may hide what its place does there


@dataclass(frozen=True)
class Bars:
    sites: Sites
    errors: Errors
    polluters: Polluters
    places: list[Place]  # the singular ones
    jumps: Jumps
    exponents: Floats  # (vertices,)
    is_singular: Bools  # (vertices,)
    site_stress: Floats  # (sites, 6)
    site_before: Floats  # at the degree before
    usual_stress: float  # root mean squares in the body
    usual_displacement: float
    of_solver: LinearError  # absolute
    energy_error: float | None  # relative; None if the body sinks on a support without area


@dataclass(frozen=True)
class Need:
    """Points with the shortfalls that their own cells cause, and that others do."""

    x: Floats  # (n, dim)
    cells: Ints
    local: Floats
    pollution: Floats
    is_kept: Bools  # or else only the worst in each cell counts
    is_rough: Bools  # the error falls only as the size of the cells, whatever their degree

    @classmethod
    def rough(cls, x: Floats, cells: Ints, shortfalls: Floats) -> "Need":
        return cls(x, cells, shortfalls, 0 * shortfalls, cells >= 0, cells >= 0)


@dataclass(frozen=True)
class Judged:
    """A probe with its shortfalls."""

    probe: Probe
    of_stress: float
    of_displacement: float
    of_energy: float
    need: Need
    is_at_jump: bool


def bars_of(
    solution: Solution,
    levels: Sequence[Level],
    sites: Sites,
    suspects: Sequence[Place],
    jumps: Jumps,
    accuracy: float,
    clearance: float,
) -> Bars:
    fields, top = solution.fields, levels[-1]
    volumes, softest = fields.measures.volume, min(law.young for law in fields.model.laws)

    def in_body(values: Floats) -> float:
        return float(np.sqrt(values**2 @ volumes / volumes.sum()))

    # A rigid motion has no stress, and a pure pressure no von Mises stress.
    motion = float(np.sqrt(fields.measures.size_of_u / volumes.sum()))
    pressure = in_body(top.mean_stress[:, :3].mean(axis=1))
    least = max(
        _FREE_OF_STRESS * softest * motion / sites.mesh.length, _OF_PRESSURE * pressure, 1e-150
    )
    usual = max(in_body(top.usual_stress), least)

    stress, before = sites.mean(top.stress), sites.mean(levels[-2].stress)
    largest = np.abs(top.displacement).max(), max(np.abs(top.stress).max(), least)
    of_solver = LinearError(*(np.maximum(solution.linear_error, _ROUND_OFF) * largest).tolist())
    values, change, noise = von_mises(stress), von_mises(stress - before), _CALM * usual
    places = excited(suspects, sites, values, change, noise, LONG * clearance)
    places += (pinned := list(pinned_places(fields)))
    # The ripples at a large jump spread their error as a weak singularity does.
    at_vertices = np.zeros(len(sites.mesh.points))
    np.maximum.at(at_vertices, sites.at_vertices[0], values[sites.at_vertices[1]])
    is_large = RIPPLE * jumps.sizes > accuracy * at_vertices[jumps.rims].max(axis=1)
    exponents = exponents_at(places, jumps.rims[is_large], len(at_vertices))
    errors = errors_of(levels, sites, exponents, solution.degree_max)
    polluters = Polluters(fields, errors.energy, top.usual_stress, exponents)
    energy = max(fields.measures.squared_mixed.sum(), least**2 / softest * volumes.sum())
    of_energy = None if pinned else float(errors.energy.sum() / energy)
    return Bars(
        sites,
        errors,
        polluters,
        places,
        jumps,
        exponents,
        exponents_at(places, jumps.rims[:0], len(exponents)) < 1,
        stress,
        before,
        usual,
        motion,
        of_solver,
        of_energy,
    )


def at_probe(
    bars: Bars,
    levels: Sequence[Level],
    index: int,
    x: Floats,
    hits: Hits,
    of_loads: Floats,
    accuracy: float,
) -> Judged:
    """hits: the cells that hold it. of_loads: by cell, the stress that unresolved loads may add."""
    mesh, cells = bars.sites.mesh, hits.cells
    is_singular = any(lies_on(place.rims, mesh, hits).any() for place in bars.places)
    errors, before, top = bars.errors, levels[-2].probes, levels[-1].probes
    assert before is not None and top is not None
    stress = float(von_mises(top.stress[index]))
    change = np.maximum(
        von_mises(top.stress[index] - before.stress[index]),
        errors.least_change[cells] * _at_vertex(mesh, x, cells),
    )
    local = (remainder(errors.rate[cells]) * change + of_loads[cells]).mean()
    from_afar = max(errors.pollution[cells].mean(), bars.polluters.stresses(x[None]).sum())
    error = float(local + from_afar + bars.of_solver.stress)
    # At the jump of a load the stress is bounded, and varies by about the jump.
    jump = 2 * float(bars.jumps.sizes[lies_on(bars.jumps.rims, mesh, hits)].max(initial=0))
    error, allowed = error + jump, accuracy * max(stress, NEAR_ZERO * bars.usual_stress)
    is_at_jump = jump > allowed / 2 and not is_singular
    allowed = np.inf if is_singular or is_at_jump else allowed

    u = top.displacement[index]
    length = float(np.linalg.norm(u))
    change = np.maximum(
        np.linalg.norm(u - before.displacement[index]), errors.displacement_change[cells]
    )
    u_local = (remainder(errors.displacement_rate[cells]) * change).mean()
    u_energy, u_from_afar = (
        (bars.energy_error or 0) * length,
        bars.polluters.displacements(x[None]).sum(),
    )
    u_error = max(u_local, u_energy + u_from_afar) + bars.of_solver.displacement
    u_allowed = accuracy * max(length, NEAR_ZERO * bars.usual_displacement, 1e-300)
    u_allowed = np.inf if bars.energy_error is None else u_allowed

    # What the energy does not explain of the displacement's change, the cell itself may.
    is_own = u_local > 2 * (u_energy + u_from_afar)
    here = max(local / allowed, is_own * u_local / u_allowed)
    others = max(from_afar / allowed, 2 * u_from_afar / u_allowed)
    each = np.ones(len(cells))
    return Judged(
        Probe(
            x,
            u,
            None if bars.energy_error is None else float(u_error),
            stress,
            None if is_singular else error,
            is_singular,
        ),
        error / allowed,
        float(u_error / u_allowed),
        float(max(u_local, 2 * u_energy) / u_allowed),
        Need(np.outer(each, x), cells, here * each, others * each, each > 0, each < 0),
        is_at_jump,
    )


def _at_vertex(mesh: Mesh, x: Floats, cells: Ints) -> float:
    """A vertex has the largest errors of its cells, so there their whole change counts."""
    corners = np.unique(mesh.faces.corners[np.isin(mesh.faces.cells, cells).any(axis=1)])
    gaps = np.linalg.norm(mesh.points[corners[corners >= 0]] - x, axis=1)
    return 1 / OF_CELL[mesh.dim] if gaps.min() < 0.05 * np.median(gaps) else 1.0
