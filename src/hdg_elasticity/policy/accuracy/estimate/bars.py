"""The error bars of one load case on one mesh, before any value is picked from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.policy.accuracy.constants import (
    FINEST,
    FREE_OF_STRESS,
    HIDDEN,
    LONG,
    NOISE,
    OF_PRESSURE,
    RIPPLE,
    ROUND_OFF,
)
from hdg_elasticity.policy.accuracy.estimate.errors import Errors, errors_of, least_in_cells
from hdg_elasticity.policy.accuracy.estimate.levels import Level
from hdg_elasticity.policy.accuracy.estimate.pollution import Polluters
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.policy.accuracy.estimate.unresolved import Unresolved, unresolved
from hdg_elasticity.policy.accuracy.singular.places import Jumps, Place, pinned_places
from hdg_elasticity.policy.accuracy.singular.seen import excited, exponents_at
from hdg_elasticity.problem.voigt import von_mises
from hdg_elasticity.solving.solution import Solution
from hdg_elasticity.trace.round_off import LinearError


@dataclass(frozen=True)
class Bars:
    """Arrays are by cell, unless they say otherwise."""

    sites: Sites
    low: Level
    high: Level
    errors: Errors
    stress: Floats  # (sites, 6)
    change: Floats  # (sites, 6)
    places: list[Place]  # the singular ones
    jumps: Jumps
    is_singular: Bools  # (vertices,)
    exponents: Floats  # (vertices,): below 1 at large jumps too
    polluters: Polluters
    unresolved: list[Unresolved]
    of_loads: Floats  # the stress that those may lack
    of_geometry: Floats  # as a share of the stress
    hidden: Floats  # likewise: what a long singular cell may hide
    largest: LinearError  # the displacement and the stress
    of_solver: LinearError  # absolute
    usual_stress: float  # root mean squares in the body
    usual_displacement: float
    energy_error: float | None  # relative; None if the body sinks on a support without area
    clearance: float


@dataclass(frozen=True)
class Need:
    """Points in cells, with their shortfall in three parts."""

    x: Floats  # (n, dim)
    cells: Ints
    local: Floats  # that the cell's degree or size mends
    from_afar: Floats  # that other cells cause
    rough: Floats  # that no degree mends: it falls as the cell's size

    @classmethod
    def of_rough(cls, x: Floats, cells: Ints, shortfalls: Floats) -> "Need":
        return cls(x, cells, 0 * shortfalls, 0 * shortfalls, shortfalls)

    @classmethod
    def joined(cls, needs: Sequence["Need"]) -> "Need":
        return cls(*map(np.concatenate, zip(*(vars(own).values() for own in needs), strict=True)))


def bars_of(
    solution: Solution,
    levels: tuple[Level, Level],
    sites: Sites,
    suspects: tuple[Sequence[Place], Jumps],
    of_geometry: Floats,
    accuracy: float,
    clearance: float,
) -> Bars:
    fields, (low, high), mesh, jumps = solution.fields, levels, sites.mesh, suspects[1]
    volumes, softest = fields.measures.volume, min(law.young for law in fields.model.laws)
    in_cells = np.sqrt(np.abs(sites.volume_means(von_mises(high.stress)[:, None] ** 2)[:, 0]))
    pressures = sites.volume_means(high.stress)[:, :3].mean(axis=1)
    usual, pressure = np.sqrt(np.stack([in_cells, pressures]) ** 2 @ volumes / volumes.sum())
    # A rigid motion has no stress, and a pure pressure no von Mises stress.
    motion = float(np.sqrt(fields.measures.size_of_u / volumes.sum()))
    least = max(FREE_OF_STRESS * softest * motion / mesh.length, OF_PRESSURE * pressure, 1e-150)
    usual = float(max(usual, least))
    largest = np.abs(high.displacement).max(), max(np.abs(high.stress).max(), least)
    of_solver = LinearError(*(np.maximum(solution.linear_error, ROUND_OFF) * largest).tolist())

    stress, change = sites.mean(high.stress), sites.mean(high.stress - low.stress)
    values = von_mises(stress)
    places = excited(suspects[0], sites, values, von_mises(change), NOISE * usual, LONG * clearance)
    places += (pinned := list(pinned_places(fields)))
    is_singular = exponents_at(places, jumps.rims[:0], len(mesh.points)) < 1
    # The ripples at a large jump spread their error as a weak singularity does.
    at_vertices = np.zeros(len(mesh.points))
    np.maximum.at(at_vertices, sites.at_vertices[0], values[sites.at_vertices[1]])
    is_large = RIPPLE * jumps.sizes > accuracy * at_vertices[jumps.rims].max(axis=1)
    exponents = exponents_at(places, jumps.rims[is_large], len(mesh.points))
    strength = np.minimum(4 * (1 - least_in_cells(mesh, exponents)), 1)
    is_long = sites.cells_at(is_singular) & (sites.thicknesses > LONG * clearance)

    loads = list(unresolved(fields.model, sites, solution.degrees, usual))
    of_loads = np.zeros(mesh.n_cells)
    for load in loads:
        # What is still unresolved on a face far below the finest feature is a step.
        is_step = load.is_traction & (sites.widths[load.cells] < FINEST * mesh.length / 4)
        np.add.at(of_loads, load.cells[~is_step], load.stresses[~is_step])
        jumps = jumps.with_points(mesh, load.x[is_step], 2 * load.stresses[is_step], clearance)

    errors = errors_of(low, high, sites, volumes, exponents, solution.degrees)
    energy = max(fields.measures.squared_mixed.sum(), least**2 / softest * volumes.sum())
    return Bars(
        sites,
        low,
        high,
        errors,
        stress,
        change,
        places,
        jumps,
        is_singular,
        exponents,
        Polluters(fields, errors.energy, in_cells, exponents),
        loads,
        of_loads,
        of_geometry,
        HIDDEN * strength * is_long,
        LinearError(*largest),
        of_solver,
        usual,
        motion,
        None if pinned else float(errors.energy.sum() / energy),
        clearance,
    )
