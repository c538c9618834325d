"""Loads on a bore that no pin could exert."""

from collections.abc import Iterator

import numpy as np

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import Note
from hdg_elasticity.mesh.cylinder import cylinder_of
from hdg_elasticity.problem.model import Model

_NOTABLE = 0.1  # the share of the force that acts across the axis


def pulling_pins(model: Model) -> Iterator[Note]:
    for load in model.boundaries:
        if load.pin and load.pin.size < 0:
            yield Note(
                "bearing-pulls",
                f"a negative factor makes the bearing on '{load.name}' pull on its half of the "
                "face. A pin that is reversed pushes on the other half: for that, give the "
                "opposite force a case of its own",
            )


def forces_across_bores(model: Model) -> Iterator[Note]:
    mesh = model.mesh
    for load in model.boundaries:
        faces = np.flatnonzero(load.covers)
        if not (load.is_load and load.total) or (mesh.faces.cells[faces, 1] >= 0).any():
            continue
        if model.is_fixed[faces].any():  # a rigid face takes only the total
            continue
        try:
            bore, force = cylinder_of(mesh, faces), load.total.force
        except InputError:
            continue
        if bore.is_bore and np.linalg.norm(bore.across @ force) > _NOTABLE * np.linalg.norm(force):
            yield Note(
                "force-on-bore",
                f"the force on '{load.name}' acts across a bore, and is spread all round it, as if "
                "the pin were glued in. A loose pin pushes on one half only, and can double the "
                "stress: for that, use bearing in place of force",
                tuple(mesh.face_centres(faces[:1])[0]),
            )
