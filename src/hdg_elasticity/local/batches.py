"""Sort the cells into batches of c classes with m members each.

The members of a class are translates of each other with equal material, τ, degrees and held
directions, so they share every local matrix. A structured mesh has few classes with many members,
and an unstructured one has m = 1; the same matrix products serve both.
"""

from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows, tile_by_label
from hdg_elasticity.local.degrees import face_degrees, padded
from hdg_elasticity.local.shapes import Shapes
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.mesh.mesh import CellBlock
from hdg_elasticity.mesh.surface import has_bent_quads
from hdg_elasticity.problem.model import Model
from hdg_elasticity.reference.nodes import positions_of

DEFAULT_TAU = 3.0  # times E / ℓ
_MATRIX_ENTRIES = 2_000_000  # in one batch: bounds the temporaries, yet hides Python's overhead
_COEFFICIENTS = 200_000
_BY_CELL = ("cells", "origins", "corners", "faces", "face_degrees")
_BY_CLASS = ("held", "root_of_d", "density", "lam", "mu", "tau")

CellIndex = tuple[Ints | slice, Ints | slice]  # into arrays (c, m, ...)


@dataclass(frozen=True)
class Batch:
    shapes: Shapes
    spaces: Spaces  # its faces may have higher degrees than the true ones: see `padded`
    cells: Ints  # (c, m)
    origins: Floats  # (c, m, dim): where each member's first node lies
    corners: Ints  # (c, m, corners)
    faces: Ints  # (c, m, faces)
    face_degrees: Ints  # (c, m, faces): the true ones
    held: Ints  # (c, faces): the held directions of faces that keep their unknowns
    root_of_d: Floats  # (c, s, s): D^½
    density: Floats  # (c,)
    lam: Floats  # (c,): with μ, only a scale if the material is anisotropic
    mu: Floats  # (c,)
    tau: Floats  # (c,): the stabilisation as it enters the flux

    @property
    def dim(self) -> int:
        return self.shapes.cell.dim

    def positions(self, x: Floats) -> Floats:
        """(dim, c, m, q): the points x (c, q, dim) of the shapes, in every member."""
        origins, x = (np.ascontiguousarray(np.moveaxis(a, -1, 0)) for a in (self.origins, x))
        return origins[..., None] + x[:, :, None]

    def select(self, classes: Ints, cells: CellIndex) -> "Batch":
        return Batch(
            self.shapes.take(classes),
            self.spaces,
            **{name: getattr(self, name)[cells] for name in _BY_CELL},
            **{name: getattr(self, name)[classes] for name in _BY_CLASS},
        )


def make_batches(model: Model, method: str, degree: Ints | int, tau: float | None) -> list[Batch]:
    """`degree` is one for all cells, or one for each."""
    degrees = np.broadcast_to(degree, model.mesh.n_cells)
    of_faces = face_degrees(model.mesh, degrees)
    family = Spaces(method, 1, has_bent_quads=method == "hdg-plus" and has_bent_quads(model.mesh))
    return [
        batch
        for block in model.mesh.blocks
        for batch in _batch_block(
            model, block, family, degrees[block.indices], of_faces[block.faces], tau
        )
    ]


def _batch_block(
    model: Model, block: CellBlock, family: Spaces, degrees: Ints, of_faces: Ints, tau: float | None
) -> list[Batch]:
    mesh, cell = model.mesh, block.cell
    nodes = mesh.points[block.nodes]
    origins, nodes = nodes[:, 0], nodes - nodes[:, :1]
    material = model.material_of_cell[block.indices]
    held = np.where(model.is_fixed, 0, model.held)[block.faces]

    # Shapes count as equal only if they differ by about the round-off of the coordinates.
    smallest = np.abs(nodes).max(axis=(1, 2)).min()
    resolution = max(1e-12 * smallest, 4e-15 * np.abs(mesh.points).max())
    shape_key = np.rint(nodes[:, 1:] / resolution).astype(np.int64).reshape(len(nodes), -1)
    local_degrees = np.column_stack([degrees, padded(degrees, of_faces, family.is_plus)])
    spaces_key, _ = label_rows(local_degrees)
    classes, first = label_rows(
        np.column_stack([shape_key, block.orientations, material, held, spaces_key])
    )
    is_affine = _affine_misfit(block, nodes[first]) <= 4 * resolution
    kinds, _ = label_rows(
        np.column_stack([block.orientations[first], is_affine, spaces_key[first]])
    )
    # Classes with equal true degrees go side by side, so that a batch has few pieces.
    rank, _ = label_rows(np.column_stack([of_faces[first], np.arange(len(first))]))

    lam, mu, young = np.array([(law.lam, law.mu, law.young) for law in model.laws]).T
    roots = np.array([law.root for law in model.laws])
    taus = DEFAULT_TAU * young / mesh.length if tau is None else np.full(len(young), float(tau))

    batches = []
    for kind in range(kinds.max() + 1):
        members = np.flatnonzero(kinds[classes] == kind)
        degree, *trace_degrees = local_degrees[members[0]].tolist()
        spaces = replace(family, degree=degree, face_degrees=tuple(trace_degrees))
        size = cell.dim * (spaces.primal(cell).size + sum(spaces.trace_sizes(cell)))
        limits = max(1, _MATRIX_ENTRIES // size**2), max(256, _COEFFICIENTS // size)
        for tile in tile_by_label(rank[classes[members]], *limits):
            rows = members[tile]
            lead = first[classes[rows[:, 0]]]
            orientations = tuple(block.orientations[lead[0]].tolist())
            affine = bool(is_affine[classes[lead[0]]])
            needed = nodes[lead, : cell.n_corners if affine else None]
            shapes = Shapes(cell, needed, orientations, affine, spaces.is_plus)
            stabilisation = taus[material[lead]]
            if spaces.is_plus:
                stabilisation *= mesh.length / diameters(shapes.nodes[:, : cell.n_corners])
            batches.append(
                Batch(
                    shapes,
                    spaces,
                    cells=block.first + rows,
                    origins=origins[rows],
                    corners=block.corners[rows],
                    faces=block.faces[rows],
                    face_degrees=of_faces[rows],
                    held=held[lead],
                    root_of_d=roots[material[lead]],
                    density=model.densities[material[lead]],
                    lam=lam[material[lead]],
                    mu=mu[material[lead]],
                    tau=stabilisation,
                )
            )
    return batches


def _affine_misfit(block: CellBlock, nodes: Floats) -> Floats:
    reference = positions_of(block.cell, nodes.shape[1])
    fit = reference @ np.linalg.pinv(reference)
    return np.abs(nodes - fit @ nodes).max(axis=(1, 2))
