"""Sort the cells into classes, and stack the classes in batches.

A structured mesh has few classes with many members, and an unstructured one has m = 1; the same
matrix products serve both.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints, label_rows, rectangles_by_label
from hdg_elasticity.local.degrees import face_degrees, padded
from hdg_elasticity.local.rigid_traces import rigid_traces
from hdg_elasticity.local.shapes import Shapes
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.local.stabilisation import Sides, Stabilisation, Tau, stabilisation
from hdg_elasticity.mesh.geometry.mapping import diameters
from hdg_elasticity.mesh.mesh import CellBlock
from hdg_elasticity.mesh.surface import has_bent_quads
from hdg_elasticity.problem.boundaries import OWN
from hdg_elasticity.problem.model import Model
from hdg_elasticity.reference.nodes import positions_of
from hdg_elasticity.runtime.lazy import lazy

_MATRIX_ENTRIES = 4_000_000  # in one batch: bounds the temporaries, yet hides Python's overhead
_COEFFICIENTS = 200_000
_BY_CELL = ("cells", "origins", "corners", "faces", "face_degrees")
_BY_CLASS = ("held", "root_of_d", "density", "swelling", "lam", "mu", "tau", "tau_of_sides")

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
    swelling: Floats  # (c, s): D^½ times the thermal strain of one degree
    lam: Floats  # (c,): with μ, only a scale if the material is anisotropic
    mu: Floats  # (c,)
    tau: Floats  # (c,): the stabilisation as it enters the flux; of a tensor, its mean
    tau_of_sides: Floats | None = None  # (c, faces, d, d), unless τ is a number in each cell

    @property
    def dim(self) -> int:
        return self.shapes.cell.dim

    @lazy
    def rigid_motions(self) -> Floats:
        """(c, 3 or 6, t d): their traces, as orthonormal rows."""
        return rigid_traces(self.shapes, self.spaces, self.face_degrees[:, 0])

    def positions(self, x: Floats) -> Floats:
        """(dim, c, m, q): the points x (c, q, dim) of the shapes, in every member."""
        origins, x = (np.ascontiguousarray(np.moveaxis(a, -1, 0)) for a in (self.origins, x))
        return origins[..., None] + x[:, :, None]

    def tau_on(self, face: int) -> Floats:
        """(c, d, d)"""
        if self.tau_of_sides is None:
            return self.tau[:, None, None] * np.eye(self.dim)
        return self.tau_of_sides[:, face]

    def select(self, classes: Ints, cells: CellIndex) -> "Batch":
        return Batch(
            self.shapes.take(classes),
            self.spaces,
            **{name: getattr(self, name)[cells] for name in _BY_CELL},
            **{name: a[classes] for name in _BY_CLASS if (a := getattr(self, name)) is not None},
        )


@dataclass(frozen=True)
class _Cells:
    """What decides the local problems of a block, with one row for each cell."""

    block: CellBlock
    origins: Floats
    nodes: Floats  # relative to the origin, and the same to the last bit within a class
    is_affine: Bools
    material: Ints
    held: Ints
    face_degrees: Ints  # the true ones
    local_degrees: Ints  # the cell's own, and then the padded ones of its faces
    classes: Ints


def make_batches(
    model: Model,
    method: str,
    degree: Ints | int,
    tau: Tau,
    space: str = "nodal",
    group: Ints | int = 0,
) -> list[Batch]:
    """`degree` and `group` are one for all cells, or one for each. No batch mixes groups."""
    degrees, groups = (np.broadcast_to(own, model.mesh.n_cells) for own in (degree, group))
    of_faces = face_degrees(model.mesh, degrees)
    spaces = Spaces(method, 1, space)
    spaces = replace(spaces, has_bent_quads=spaces.is_complete and has_bent_quads(model.mesh))
    batches, form = [], stabilisation(tau)
    for block in model.mesh.blocks:
        cells = _classified(
            model, block, degrees[block.indices], of_faces[block.faces], spaces, form
        )
        stacks = _stacks(cells, spaces, groups[block.indices])
        batches += [_batch(model, cells, rows, own, form) for rows, own in stacks]
    return batches


def _classified(
    model: Model,
    block: CellBlock,
    degrees: Ints,
    of_faces: Ints,
    spaces: Spaces,
    tau: Stabilisation,
) -> _Cells:
    nodes = model.mesh.points[block.nodes]
    origins, nodes = nodes[:, 0], nodes - nodes[:, :1]
    material = model.material_of_cell[block.indices]
    held = np.where(model.is_fixed, 0, model.held)[block.faces]
    held[model.has_own_constraint[block.faces]] |= OWN
    alone = np.where((held >= OWN).any(axis=1) | tau.may_vary_with_place, block.indices, -1)
    local_degrees = np.column_stack([degrees, padded(degrees, of_faces, spaces.is_plus)])

    # Shapes count as equal only if they differ by about the round-off of the coordinates.
    smallest = np.abs(nodes).max(axis=(1, 2)).min()
    resolution = max(1e-12 * smallest, 4e-15 * np.abs(model.mesh.points).max())
    shape = np.rint(nodes[:, 1:] / resolution).astype(np.int64).reshape(len(nodes), -1)
    classes, examples = label_rows(
        np.column_stack([shape, block.orientations, material, held, local_degrees, alone])
    )
    shapes = nodes[examples]
    is_affine = _affine_misfit(block, shapes) <= 4 * resolution
    # Classes with equal true degrees get neighbouring numbers, so that a batch has few pieces.
    number, _ = label_rows(np.column_stack([of_faces[examples], np.arange(len(examples))]))
    return _Cells(
        block,
        origins,
        shapes[classes],
        is_affine[classes],
        material,
        held,
        of_faces,
        local_degrees,
        number[classes],
    )


def _stacks(cells: _Cells, family: Spaces, groups: Ints) -> Iterator[tuple[Ints, Spaces]]:
    """The rows (c, m) of each batch, and its spaces. Its cells share their tables of bases."""
    cell = cells.block.cell
    kinds, examples = label_rows(
        np.column_stack([cells.block.orientations, cells.is_affine, cells.local_degrees, groups])
    )
    for kind, (degree, *trace_degrees) in enumerate(cells.local_degrees[examples].tolist()):
        spaces = replace(family, degree=degree, face_degrees=tuple(trace_degrees))
        unknowns = cell.dim * (spaces.primal(cell).size + sum(spaces.trace_sizes(cell)))
        most_classes = max(1, _MATRIX_ENTRIES // unknowns**2)
        most_cells = max(256, _COEFFICIENTS // unknowns)
        rows = np.flatnonzero(kinds == kind)
        for chosen in rectangles_by_label(cells.classes[rows], most_classes, most_cells):
            yield rows[chosen], spaces


def _batch(model: Model, cells: _Cells, rows: Ints, spaces: Spaces, tau: Stabilisation) -> Batch:
    block, by_class, any_cell = cells.block, rows[:, 0], rows[0, 0]
    is_affine, n_corners = bool(cells.is_affine[any_cell]), block.cell.n_corners
    nodes = cells.nodes[by_class, : n_corners if is_affine else None]
    orientations = tuple(block.orientations[any_cell].tolist())

    material = cells.material[by_class]
    lam, mu, young = np.array([(law.lam, law.mu, law.young) for law in model.laws])[material].T
    shapes = Shapes(block.cell, nodes, orientations, is_affine, spaces.is_complete)
    origins, d, tensors = cells.origins[by_class], block.cell.dim, None
    h, length = diameters(nodes[:, :n_corners]), model.mesh.length
    if tau.of_cells:
        symbols = h, float(spaces.degree), young, mu, lam, length
        taus = tau.numbers(symbols, origins + nodes.mean(axis=1))
    else:
        sides = _sides(model, shapes, origins, material, spaces.degree)
        tensors = tau.tensors(sides).reshape(len(nodes), -1, d, d)
        taus = np.einsum("cfii->cf", tensors).mean(axis=1) / d
    scale = length / h if spaces.is_plus else np.ones(len(h))
    return Batch(
        shapes,
        spaces,
        cells=block.first + rows,
        origins=cells.origins[rows],
        corners=block.corners[rows],
        faces=block.faces[rows],
        face_degrees=cells.face_degrees[rows],
        held=cells.held[by_class],
        root_of_d=np.array([law.root for law in model.laws])[material],
        density=model.densities[material],
        swelling=np.array([law.swelling for law in model.laws])[material],
        lam=lam,
        mu=mu,
        tau=scale * taus,
        tau_of_sides=None if tensors is None else scale[:, None, None, None] * tensors,
    )


def _sides(model: Model, shapes: Shapes, origins: Floats, material: Ints, degree: int) -> Sides:
    """Of each shape in turn."""
    faces = [shapes.on_face(face, 1) for face in range(len(shapes.cell.faces))]
    normals = np.stack([face.normal_ds.sum(axis=1) for face in faces], axis=1)
    normals /= np.linalg.norm(normals, axis=2, keepdims=True)
    centroids = [f.ds[:, None] @ f.in_cell.x / f.ds.sum(axis=1)[:, None, None] for f in faces]
    places, material = np.hstack(centroids) + origins[:, None], np.repeat(material, len(faces))
    young, mu, lam = np.array([(law.young, law.mu, law.lam) for law in model.laws])[material].T
    return Sides(
        normals.reshape(len(material), -1),
        np.repeat(diameters(shapes.nodes[:, : shapes.cell.n_corners]), len(faces)),
        places.reshape(len(material), -1),
        np.full(len(material), degree),
        np.array(model.material_names)[material],
        young,
        mu,
        lam,
        np.array([law.matrix for law in model.laws])[material],
        model.mesh.length,
    )


def _affine_misfit(block: CellBlock, nodes: Floats) -> Floats:
    reference = positions_of(block.cell, nodes.shape[1])
    fit = reference @ np.linalg.pinv(reference)
    return np.abs(nodes - fit @ nodes).max(axis=(1, 2))
