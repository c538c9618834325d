"""Mesh a body of revolution: turn the triangles of its section about the axis, sector by sector.

Each triangle sweeps a prism, which is cut into three tetrahedra. They follow the circles, so they
may be far longer than they are thick: along a ring the stress varies slowly.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.cad.child.meshing import generate, points_of, vertex_sizes
from hdg_elasticity.cad.child.model import CadModel
from hdg_elasticity.cad.child.session import first_error
from hdg_elasticity.cad.records import Axis, Elements, Key, Meshed, Sizes
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import LINE, TET, TRIANGLE
from hdg_elasticity.reference.nodes import corner_weights

_SWEPT = (LINE, "Line"), (TRIANGLE, "Triangle"), (TET, "Tetrahedron")  # by a point, and so on
_OFF_SEAMS = 0.37  # radians. OpenCASCADE may fail to cut along an edge
_IS_QUICK = "Geometry.OCCUseGenericClosestPoint"
_ON = 1e-5  # of the diagonal


def revolved(model: CadModel, axis: Axis, sizes: Sizes, order: int, sectors: int) -> Meshed:
    """sectors: a multiple of 4. The wishes of `sizes` hold all around."""
    gmsh, plane, (solid,) = model.gmsh, axis.turned(_OFF_SEAMS), model.solid_of.values()
    faces = [(2, face) for face in model.faces_of(*model.solid_of)]
    targets = [_boundary(gmsh, faces), faces]
    in_plane = replace(sizes, points=np.zeros((0, 3)), values=np.zeros(0))
    in_plane = in_plane.refined(plane.in_section(sizes.points), sizes.values)
    with first_error(gmsh), _section(model, plane) as surfaces:
        # A small fillet gets few cells, unless the wishes have singled it out.
        generate(model, 1, replace(in_plane, smallest=0))
        x, lengths = vertex_sizes(gmsh, 1, 1.0)
        is_wanted = in_plane.at(x) < sizes.smallest
        generate(model, 2, in_plane.refined(x[is_wanted], lengths[is_wanted]))
        gmsh.option.setNumber(_IS_QUICK, 0)
        gmsh.model.mesh.setOrder(order)
        points, index = points_of(gmsh)
        (radii, _, heights), curves = plane.polar(points), _boundary(gmsh, surfaces)
        radii[radii < _ON * model.outline.diagonal] = 0
        parts = [_boundary(gmsh, curves), curves, surfaces]
        nodes = [[_nodes(gmsh, key, index) for key in own] for own in parts]

    sweep = _Sweep(np.column_stack([radii, heights]), order, sectors)
    triangles = np.concatenate(nodes[2])
    keys, first, cells = np.unique(sweep.keys(triangles), return_index=True, return_inverse=True)
    codes = [gmsh.model.mesh.getElementType(name, order) for _, name in _SWEPT]
    blocks = [Elements(3, solid, codes[2], cells.reshape(-1, len(corner_weights(TET, order))))]
    for dim, entities in enumerate(targets):
        gmsh.option.setNumber(_IS_QUICK, dim == 0)  # it errs on a torus, and the other on a circle
        for own in (own for own in nodes[dim] if radii[own].any()):
            radius, height = sweep.section[own[len(own) // 2, -1]]  # no end of a curve
            around = axis.at(radius, 2 * np.pi * (np.arange(sectors) + 0.5) / sectors, height)
            numbers, swept = _numbers_at(model, entities, around), sweep.keys(own)
            for number in np.unique(numbers[numbers > 0]).tolist():
                rows = np.searchsorted(keys, swept[numbers == number]).reshape(-1, swept.shape[2])
                blocks.append(Elements(dim + 1, number, codes[dim], rows))
            if dim and not numbers.all():
                raise InputError("its section does not lie on its faces")
    if {own.entity for own in blocks if own.dim == 2} != {
        model.numbers.get(k, k[1]) for k in faces
    }:
        raise InputError("its section misses a face")
    if not any(own.dim == 1 for own in blocks):
        raise InputError("its section misses its edges")

    is_pinned = np.zeros(len(keys), dtype=bool)
    for block in blocks[1:]:
        is_pinned[block.nodes] = True
    x = axis.at(*sweep.places(triangles).reshape(3, -1)[:, first])
    return Meshed(x, blocks, is_pinned, np.zeros((len(x), 3, 3)), model.smooth_curves)


class _Sweep:
    """section: (points, 2), the radius and the height of each. Arrays run over sectors first."""

    def __init__(self, section: Floats, order: int, sectors: int) -> None:
        self.section, self._order, self._sectors = section, order, sectors
        rng = np.random.default_rng(0)
        self._codes = rng.integers(2**63, size=(sectors, len(section)), dtype=np.uint64)
        self._codes[:, section[:, 0] == 0] = self._codes[0, section[:, 0] == 0]

    def keys(self, nodes: Ints) -> Ints:
        """(sectors, swept elements, nodes): equal for the nodes that elements share."""
        rows, local, is_ahead = self._cut(nodes)
        sector = (np.arange(self._sectors)[:, None, None] + is_ahead) % self._sectors
        weights = corner_weights(_SWEPT[local.shape[1] - 2][0], self._order)
        steps = np.rint(self._order * weights).astype(np.uint64)
        return np.asarray((self._codes[sector, nodes[rows, local]] @ steps.T).view(np.int64))

    def places(self, triangles: Ints) -> Floats:
        """(3, sectors, cells, nodes): the radius, the angle and the height."""
        (rows, local, is_ahead), angle = self._cut(triangles), 2 * np.pi / self._sectors
        weights, radii = corner_weights(TET, self._order), self.section[triangles[rows, local], 0]
        off = (radii > 0) @ weights.T
        share = (is_ahead & (radii > 0)) @ weights.T / np.maximum(off, 1e-9)
        # Towards a corner on the axis the arcs give way to chords, or the map would not be smooth.
        plain, chords = radii @ weights.T, radii * np.exp(1j * angle * is_ahead) @ weights.T
        places = off * plain * np.exp(1j * angle * share) + (1 - off) * chords
        drawn = np.abs(places) / np.maximum(plain, 1e-300)
        of_axis = (1 - drawn * off) / np.maximum(1 - off, 1e-9)
        moved = weights * np.where(radii[:, None] > 0, drawn[..., None], of_axis[..., None])
        shapes = Basis(TRIANGLE, self._order, "nodal").tabulate(moved @ TRIANGLE.vertices[local])[0]
        radius, height = np.moveaxis(shapes @ self.section[triangles[rows[:, 0]]], -1, 0)
        angles = np.angle(places) + angle * np.arange(self._sectors)[:, None, None]
        return np.stack(np.broadcast_arrays(radius, angles, height))

    def _cut(self, nodes: Ints) -> tuple[Ints, Ints, Bools]:
        """The simplices in a sector: their element, its corners, and on which side those lie.

        Each has one corner on both sides. Neighbours agree, since they go by the corners' numbers.
        """
        n = 1 if nodes.shape[1] == 1 else 2 if nodes.shape[1] == self._order + 1 else 3
        ranked = np.argsort(nodes[:, :n])
        rows, twice = np.nonzero(self.section[np.sort(nodes[:, :n]), 0] > 0)
        is_ahead = np.arange(n + 1) > twice[:, None]
        return rows[:, None], ranked[rows[:, None], np.arange(n + 1) - is_ahead], is_ahead


@contextmanager
def _section(model: CadModel, plane: Axis) -> Iterator[list[Key]]:
    """Its surfaces. Meanwhile Gmsh meshes only those."""
    gmsh, occ, size = model.gmsh, model.gmsh.model.occ, 2 * model.outline.diagonal
    solid, _ = [(3, tag) for tag in model.solid_of], model.limits  # those of the faces alone
    corners = plane.at(size * np.array([0, 1, 1, 0]), 0, size * np.array([-1, -1, 1, 1]))
    tags = [occ.addPoint(*x) for x in corners]
    loop = occ.addCurveLoop([occ.addLine(tags[i - 1], tags[i]) for i in range(4)])
    surfaces, _ = occ.intersect([(2, occ.addPlaneSurface([loop]))], occ.copy(solid))
    occ.synchronize()
    arms = [plane.polar(np.array(occ.getCenterOfMass(*own)))[0] for own in surfaces]
    volume = 2 * np.pi * np.dot(arms, [occ.getMass(*own) for own in surfaces])
    if abs(volume / occ.getMass(*solid[0]) - 1) > 1e-4:
        raise InputError("its section does not sweep its volume")
    gmsh.model.setVisibility(gmsh.model.getEntities(), 0)
    gmsh.model.setVisibility(surfaces, 1, recursive=True)
    gmsh.option.setNumber("Mesh.MeshOnlyVisible", 1)
    yield surfaces  # after an error, the process ends
    gmsh.option.setNumber("Mesh.MeshOnlyVisible", 0)
    gmsh.model.mesh.clear()
    occ.remove(surfaces, recursive=True)
    occ.synchronize()


def _boundary(gmsh: Any, entities: list[Key]) -> list[Key]:
    return sorted({(dim, abs(tag)) for dim, tag in gmsh.model.getBoundary(entities, False)})


def _nodes(gmsh: Any, entity: Key, index: Ints) -> Ints:
    """(elements, nodes)"""
    _, (labels,), (nodes,) = gmsh.model.mesh.getElements(*entity)
    return np.asarray(index[nodes].reshape(len(labels), -1))


def _numbers_at(model: CadModel, entities: list[Key], x: Floats) -> Ints:
    """(p,): of the faces or edges on which these points lie, as users know them; or else 0."""
    shapes, numbers = model.gmsh.model, np.zeros(len(x), dtype=np.int64)
    gaps = np.full(len(x), _ON * model.outline.diagonal)
    for key in entities:
        low, high = np.reshape(shapes.getBoundingBox(*key), (2, 3))
        for i in np.flatnonzero(np.abs(x - x.clip(low, high)).max(axis=1) < gaps):
            foot, place = shapes.getClosestPoint(*key, x[i])
            if (gap := np.linalg.norm(foot - x[i])) < gaps[i] and shapes.isInside(
                *key, place, True
            ):
                gaps[i], numbers[i] = gap, model.numbers.get(key, key[1])
    return numbers
