"""From Gmsh's arrays to a checked mesh."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import gathering_notes, pass_on
from hdg_elasticity.cad.easing import eased, misses
from hdg_elasticity.cad.records import Meshed, Outline
from hdg_elasticity.cad.untangle import FAIR, fullness, untangled
from hdg_elasticity.formats.gmsh.element_types import element
from hdg_elasticity.mesh.building.build import build_mesh
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup, RawMesh
from hdg_elasticity.mesh.geometry.mapping import diameters, place
from hdg_elasticity.mesh.geometry.precision import UNROUNDED
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.cells import LINE, TET, TRIANGLE, CellType

_SIMPLICES = {1: LINE, 2: TRIANGLE, 3: TET}
_SLIVER = 5e-5  # of `fullness`. No easing helps such a cell, and at 6e-6 its local problem failed


@dataclass(frozen=True)
class Draft:
    """A mesh that is untangled as far as moving its inner nodes can."""

    meshed: Meshed  # as Gmsh made it, but in the user's unit
    outline: Outline
    nodes: Ints  # (cells, nodes)
    points: Floats
    quality: Floats  # (cells,)

    @property
    def cell(self) -> CellType:
        return _SIMPLICES[self.outline.dim]

    @cached_property
    def is_sliver(self) -> Bools:
        corners = self.meshed.points[self.nodes[:, : self.cell.n_corners]]
        return np.abs(fullness(self.cell, corners)) < _SLIVER

    @property
    def is_poor(self) -> Bools:
        return self.is_sliver | (self.quality <= FAIR)

    @property
    def rank(self) -> tuple[int, ...]:
        """The numbers of slivers, of tangled and of poor cells: lower is better."""
        return tuple(int(own.sum()) for own in (self.is_sliver, self.quality <= 0, self.is_poor))

    def places(self, chosen: Bools, with_corners: bool = False) -> tuple[Floats, Floats]:
        """The centres and diameters of some cells. Gmsh may heed a size only at their corners."""
        x = self.points[self.nodes[chosen, : self.cell.n_corners]]
        places = [x.mean(axis=1), *(x.swapaxes(0, 1) if with_corners else ())]
        return np.vstack(places), np.tile(diameters(x), len(places))

    def built(self) -> Mesh:
        """Cells that are still tangled are curved less, and the mesh has their `misses`."""
        given, dim = self.meshed.points, self.outline.dim
        points, quality = eased(self.cell, self.points, self.nodes, self.quality, given)
        if (flat := quality <= 0).any():
            raise InputError(
                f"{flat.sum()} cell(s) stay flat however they are refined, such as the one at "
                f"{place(self.places(flat)[0][0])}. Look there for a sliver, a knife edge or a "
                "gap in the CAD model"
            )
        facets = np.concatenate([own.nodes for own in self.meshed.blocks if own.dim == dim - 1])
        off = misses(_SIMPLICES[dim - 1], facets, given, points)[self.nodes].max(axis=1)
        mesh = mesh_of(replace(self.meshed, points=points), self.outline)
        return replace(mesh, misses=off if off.any() else None)


def mesh_of(meshed: Meshed, outline: Outline) -> Mesh:
    with gathering_notes():
        mesh = build_mesh(_raw(meshed, outline))
    is_said = any(own.code == "loose-solids" for own in outline.notes)  # and better
    said = ("separate-parts", "coincident-faces") if is_said else ()
    pass_on(notes := tuple(own for own in mesh.notes if own.code not in said))
    return replace(mesh, notes=outline.notes + notes, smooth_curves=meshed.smooth_curves)


def draft_of(meshed: Meshed, outline: Outline) -> Draft:
    dim = outline.dim
    nodes = np.concatenate([block.nodes for block in meshed.blocks if block.dim == dim])
    given, across = outline.scale * meshed.points[:, :dim], meshed.across[:, :dim, :dim]
    creases = np.concatenate([own.nodes.ravel() for own in meshed.blocks if own.dim < dim - 1])
    points, quality = untangled(_SIMPLICES[dim], given, nodes, meshed.is_pinned, across, creases)
    return Draft(replace(meshed, points=given), outline, nodes, points, quality)


def _raw(meshed: Meshed, outline: Outline) -> RawMesh:
    blocks: list[RawBlock] = []
    parts: dict[tuple[int, int], list[tuple[int, Ints]]] = {}
    vertices = {}
    for block in meshed.blocks:
        kind = element(block.code)
        if kind.cell is None:
            vertices[block.entity] = block.nodes.ravel()
            continue
        # The edge into which a pole of a sphere or the tip of a cone degenerates has no length.
        nodes = block.nodes[block.nodes[:, 0] != block.nodes[:, 1]]
        parts.setdefault((block.dim, block.entity), []).append((len(blocks), np.arange(len(nodes))))
        blocks.append(RawBlock(kind.cell, nodes, kind.order))

    groups = []
    for group in outline.groups:
        own = [part for tag in group.entities for part in parts.get((group.dim, tag), [])]
        at = [vertices[tag] for tag in group.entities] if group.dim == 0 else []
        groups.append(RawGroup(group.name, group.number, own, np.hstack(at) if at else None))
    groups += [RawGroup(str(n), n, own, is_entity=True) for (_, n), own in parts.items()]
    groups += [RawGroup(str(n), n, nodes=own, is_entity=True) for n, own in vertices.items()]
    return RawMesh(
        meshed.points, blocks, groups, precision=UNROUNDED, is_conforming=outline.is_imprinted
    )
