"""How well curved cells can follow the true boundary, which the mesh no longer knows."""

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.notes import note
from hdg_elasticity.mesh.geometry.mapping import place
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.mesh.surface import face_points
from hdg_elasticity.reference.nodes import orders

# The share of its radius by which a face may miss an arc before a note is due, where the degree
# exceeds the geometry's order by two, and by more. On examples/ring.geo, misses of 1e-4, 9e-6 and
# 6e-7 leave the stress 0.43, 0.064 and 0.008 % off at degree 4, and 1.2, 0.14 and 0.014 % at 8.
_HARMLESS_MISS = 1e-5, 1e-6


def note_coarse_geometry(mesh: Mesh, degree: int) -> None:
    """u* and u solve the problem on the same cells, so their difference is blind to this error."""
    if not mesh.is_curved or degree < mesh.order + 2:
        return
    turn, face = 0.0, 0
    for piece in face_points(mesh, _curved_outline(mesh), degree=11):
        cosines = (piece.normal @ piece.normal.swapaxes(1, 2)).min(axis=(1, 2))
        # The quadrature points span 93 % of a face.
        largest = np.arccos(np.clip(cosines.min(), -1, 1)) / 0.93
        turn, face = max((turn, face), (largest, piece.faces[cosines.argmin()]))
    miss = _miss_of_arc(turn, mesh.order)
    if miss > _HARMLESS_MISS[degree > mesh.order + 2]:
        highest = min(degree, *(orders(block.cell)[-1] for block in mesh.blocks))
        raising = f", or mesh with order {highest}" if highest > mesh.order else ""
        at = mesh.face_centres(np.array([face]))[0]
        note(
            "coarse-geometry",
            f"degree {degree} may be more accurate than this geometry of order {mesh.order}, and "
            "the error estimate cannot see the geometry's error. The face at "
            f"{place(at)} turns by {np.degrees(turn):.0f}°, "
            f"and would miss a circle by {miss:.0e} of its radius: refine there{raising}",
            at,
        )


def _curved_outline(mesh: Mesh) -> Ints:
    """The faces of curved cells that bound the body, or a group of cells."""
    first, second = mesh.faces.cells.T
    is_outline = second < 0
    for cells in mesh.cell_groups.members.values():
        is_member = np.zeros(mesh.n_cells, dtype=bool)
        is_member[cells] = True
        is_outline |= is_member[first] != is_member[second]
    return np.flatnonzero(is_outline & (mesh.cell_orders[first] > 1))


def _miss_of_arc(turn: float, order: int) -> float:
    """How far the polynomial through evenly spaced points of a unit arc strays from it."""
    stations = np.linspace(-0.5, 0.5, order + 1)
    polynomial = np.polyfit(stations, np.exp(1j * turn * stations), order)
    return float(np.abs(np.abs(np.polyval(polynomial, np.linspace(-0.5, 0.5, 101))) - 1).max())
