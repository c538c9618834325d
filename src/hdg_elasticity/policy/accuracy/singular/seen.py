"""Which of the suspect places the loads make singular."""

from collections.abc import Sequence

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.search.locate import Hits
from hdg_elasticity.policy.accuracy.constants import CALM
from hdg_elasticity.policy.accuracy.estimate.sites import Sites
from hdg_elasticity.policy.accuracy.singular.places import Place
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.rules import off_apex

_UNKNOWN, _WEAKEST = 0.9, 0.97  # exponents
_TYPED = 1e-5  # of the body's size


def excited(
    places: Sequence[Place], sites: Sites, stress: Floats, change: Floats, noise: float, size: float
) -> list[Place]:
    """stress, change: by site, the von Mises stress and its last change, of which `noise` is none.

    Cells longer than `size` can hide a singular stress, as at the clamp of a slender beam.
    """
    vertices, site_at = sites.at_vertices

    def is_calm(place: Place) -> bool:
        own = site_at[np.isin(vertices, place.rims)]
        exponent, moved = _UNKNOWN if place.exponent is None else place.exponent, change[own].max()
        if exponent in (0, 1):  # the loads themselves have made these suspect
            return False
        is_small = moved < CALM * (1 - exponent) * stress[own].max()
        return bool(moved < noise or (is_small and sites.widths_at[place.rims].max() < size))

    return [place for place in places if not is_calm(place)]


def exponents_at(places: Sequence[Place], rough: Ints, count: int) -> Floats:
    """By vertex: below 1 on a singular place, and at the `rough` vertices. Else 1."""
    exponents = np.ones(count)
    exponents[rough] = _WEAKEST
    for place in places:
        exponent = _UNKNOWN if place.exponent is None else min(place.exponent, _WEAKEST)
        exponents[place.rims] = np.minimum(exponents[place.rims], exponent)
    return exponents


def lies_on(rims: Ints, mesh: Mesh, hits: Hits) -> Bools:
    """(rims,): whether a point does, by the weights of the corners in the cells that hold it."""
    is_on = np.zeros(len(rims), dtype=bool)
    for block in mesh.blocks:
        own = np.isin(hits.cells, block.indices)
        weights = Basis(block.cell, 1, "nodal").tabulate(off_apex(block.cell, hits.xi[own]))[0]
        for corners, shares in zip(
            block.corners[hits.cells[own] - block.first], weights, strict=True
        ):
            # A fixed distance, since a share of the cell would shrink as it is refined.
            width = diameters(mesh.points[corners][None])[0]
            needed = corners[(shares * width > _TYPED * mesh.length) | (shares == shares.max())]
            is_on |= (needed[:, None, None] == rims).any(axis=2).all(axis=0)
    return is_on
