"""Which of the suspect places a solution shows to be singular."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.policy.accuracy.singular.places import REMEDIES, Place, joined
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.rules import off_apex

# Changes with the degree, as shares of the stress at the place. A singular stress grows with the
# degree by about half of 1 − λ. The loads may leave a place calm, as an edge along a pulled bar.
_CALM, _PLAIN = 1e-3, 0.1
_UNKNOWN, _WEAKEST = 0.9, 0.97  # exponents
_RIPPLE = 0.5  # the error bar beside a jump of a load, as a share of it, however fine the mesh
_TYPED = 1e-5  # of the body's size


@dataclass(frozen=True)
class Singularity:
    at: Floats  # where its computed stress is highest
    kind: str
    exponent: float | None  # λ: the stress grows as r^(λ − 1)
    length: float  # of its edges; 0 for a point
    exceeds_peak: bool  # whether its stress already does on this mesh

    @property
    def remedy(self) -> str:
        return REMEDIES[self.kind]


@dataclass(frozen=True)
class Seen:
    place: Place
    at: Floats
    stress: float
    is_plain: bool  # or else its change may be the ordinary error of a coarse mesh

    def described(self, points: Floats, peak: float) -> Singularity:
        ends = points[np.unique(self.place.rims, axis=0)]
        length = float(np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).sum())
        return Singularity(
            self.at, self.place.kind, self.place.exponent, length, self.stress > peak
        )


def seen_places(
    places: Sequence[Place],
    sites: Sites,
    stress: Floats,
    change: Floats,
    least: float,
    accuracy: float,
) -> tuple[list[Seen], Floats]:
    """Also the exponent at each vertex: below 1 on a singular place, and else 1.

    stress, change: by site, the von Mises stress and its last change. `least` counts as none.
    """
    points, site_at = sites.mesh.points, sites.at_vertices
    seen, exponents = [], np.ones(len(points))
    at_vertices = np.full(len(points), least)
    np.maximum.at(at_vertices, site_at[0], stress[site_at[1]])
    for place in (own for whole in places for own in _notable(whole, accuracy * at_vertices)):
        vertices, own = site_at[:, np.isin(site_at[0], place.rims)]
        highest, moved = max(stress[own].max(), least), change[own].max()
        if moved > _CALM * highest or place.misfits is not None:
            exponent = _UNKNOWN if place.exponent is None else min(place.exponent, _WEAKEST)
            is_plain = place.misfits is None and moved > _PLAIN * (1 - exponent) * highest
            at = points[vertices[stress[own].argmax()]]
            seen.append(Seen(place, at, float(highest), bool(is_plain)))
            exponents[vertices] = np.minimum(exponents[vertices], exponent)
    return sorted(seen, key=lambda own: -own.stress), exponents


def _notable(place: Place, allowed: Floats) -> list[Place]:
    """A jump of a load counts where its ripples would exceed the error allowed at a vertex."""
    if place.misfits is None:
        return [place]
    is_large = _RIPPLE * place.misfits > allowed[place.rims].max(axis=1)
    if not is_large.any():
        return []
    parts = joined(place.kind, place.rims[is_large], np.ones(is_large.sum()))
    return [replace(part, misfits=place.misfits[is_large]) for part in parts]


def lies_on(place: Place, mesh: Mesh, hits: Hits) -> bool:
    """Whether a point does, by the weights of the corners in the cells that hold it."""
    for block in mesh.blocks:
        own = np.isin(hits.cells, block.indices)
        weights = Basis(block.cell, 1, "nodal").tabulate(off_apex(block.cell, hits.xi[own]))[0]
        for corners, shares in zip(
            block.corners[hits.cells[own] - block.first], weights, strict=True
        ):
            # A fixed distance, since a share of the cell would shrink as it is refined.
            width = diameters(mesh.points[corners][None])[0]
            needed = corners[shares * width > _TYPED * mesh.length]
            if len(needed) and (needed[:, None, None] == place.rims).any(axis=2).all(axis=0).any():
                return True
    return False
