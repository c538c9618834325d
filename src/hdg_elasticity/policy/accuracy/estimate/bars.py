"""Error bars at sites and at probes: the cell's own error, that from afar, and the solver's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.policy.accuracy.estimate.errors import OF_CELL, Errors, errors_of, remainder
from hdg_elasticity.policy.accuracy.estimate.findings import Probe
from hdg_elasticity.policy.accuracy.estimate.levels import Level
from hdg_elasticity.policy.accuracy.estimate.pollution import Polluters
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.policy.accuracy.singular.places import Place, pinned_places
from hdg_elasticity.policy.accuracy.singular.seen import Seen, seen_places
from hdg_elasticity.problem.voigt import von_mises
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.trace.round_off import LinearError

NEAR_ZERO = 0.25  # of the root mean square in the body: smaller values are judged against this
_FREE_OF_STRESS, _OF_PRESSURE = 1e-5, 1e-4  # of E |u| / ℓ, and of the mean normal stress
_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Bars:
    mesh: Mesh
    errors: Errors
    polluters: Polluters
    seen: list[Seen]
    is_singular: Bools  # (vertices,)
    site_stress: Floats  # (sites, 6)
    site_before: Floats  # at the degree before
    usual_stress: float  # root mean squares in the body
    usual_displacement: float
    of_solver: LinearError  # absolute
    energy_error: float | None  # relative; None if the body sinks on a support without area

    def at_sites(self, sites: Sites) -> tuple[Floats, Floats, Floats, Ints]:
        """The local error, the same for a site on its own, the pollution, and the worst cell.

        The von Mises stress of one site may stay as it is by chance, but hardly the whole tensor.
        """
        errors, cell = self.errors, sites.cell
        now, before = self.site_stress, self.site_before
        local, alone = (
            sites.mean(
                remainder(errors.rate)[cell]
                * np.maximum(change[sites.site], errors.least_change[cell])
            )
            for change in (np.abs(von_mises(now) - von_mises(before)), von_mises(now - before))
        )
        from_afar = np.maximum(
            errors.pollution, self.polluters.total_stress(sites.mesh.cell_centres)
        )
        counted = np.flatnonzero(sites.share > 0)
        counted = counted[np.argsort(errors.least_change[cell[counted]], kind="stable")]
        worst = np.zeros(len(sites.x), dtype=np.int64)
        worst[sites.site[counted]] = cell[counted]  # the last one stays
        return local, alone, sites.mean(from_afar[cell]), worst


@dataclass(frozen=True)
class Need:
    """Points with the shortfalls that their own cells cause, and that others do."""

    x: Floats  # (n, dim)
    cells: Ints
    local: Floats
    pollution: Floats
    is_probe: Bools


@dataclass(frozen=True)
class Judged:
    """A probe with its shortfalls."""

    probe: Probe
    of_stress: float
    of_displacement: float
    of_energy: float
    need: Need


def bars_of(
    solution: Solution,
    levels: Sequence[Level],
    sites: Sites,
    places: Sequence[Place],
    accuracy: float,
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
    change = von_mises(stress - before)
    places = [*places, *(pinned := list(pinned_places(fields)))]
    seen, exponents = seen_places(
        places, sites, von_mises(stress), change, max(least, usual / 100), accuracy
    )
    errors = errors_of(levels, sites, exponents, solution.degree_max)
    polluters = Polluters(fields, errors.energy, top.usual_stress, exponents)
    energy = max(fields.measures.squared_mixed.sum(), least**2 / softest * volumes.sum())
    of_energy = None if pinned else float(errors.energy.sum() / energy)
    largest = np.abs(top.displacement).max(), max(np.abs(top.stress).max(), least)
    of_solver = LinearError(*(np.maximum(solution.linear_error, _ROUND_OFF) * largest).tolist())
    return Bars(
        sites.mesh,
        errors,
        polluters,
        seen,
        exponents < 1,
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
    cells: Ints,
    on: Sequence[Place],
    accuracy: float,
) -> Judged:
    """cells: those that hold it. on: the singular places that do."""
    errors, before, top = bars.errors, levels[-2].probes, levels[-1].probes
    assert before is not None and top is not None
    stress = float(von_mises(top.stress[index]))
    change = np.maximum(
        von_mises(top.stress[index] - before.stress[index]),
        errors.least_change[cells] * _at_vertex(bars.mesh, x, cells),
    )
    local = (remainder(errors.rate[cells]) * change).mean()
    from_afar = max(errors.pollution[cells].mean(), bars.polluters.stresses(x[None]).sum())
    error = float(local + from_afar + bars.of_solver.stress)
    # At the jump of a load the stress is bounded, and varies by about the jump.
    jumps = [own.misfits.max() for own in on if own.misfits is not None]
    error += 2 * float(max(jumps, default=0))
    allowed = np.inf if on else accuracy * max(stress, NEAR_ZERO * bars.usual_stress)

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
            None if len(jumps) < len(on) else error,
            bool(on),
        ),
        error / allowed,
        float(u_error / u_allowed),
        float(max(u_local, 2 * u_energy) / u_allowed),
        Need(np.outer(each, x), cells, here * each, others * each, each > 0),
    )


def _at_vertex(mesh: Mesh, x: Floats, cells: Ints) -> float:
    """A vertex has the largest errors of its cells, so there their whole change counts."""
    corners = np.unique(mesh.faces.corners[np.isin(mesh.faces.cells, cells).any(axis=1)])
    gaps = np.linalg.norm(mesh.points[corners[corners >= 0]] - x, axis=1)
    return 1 / OF_CELL[mesh.dim] if gaps.min() < 0.05 * np.median(gaps) else 1.0
