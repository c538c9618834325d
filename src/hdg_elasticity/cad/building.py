"""From Gmsh's arrays to a checked mesh."""

from dataclasses import dataclass, replace

import numpy as np

from hdg_elasticity.base.arrays import Bools, Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import gathering_notes, pass_on
from hdg_elasticity.cad.records import Meshed, Outline
from hdg_elasticity.cad.untangle import untangled
from hdg_elasticity.formats.gmsh.element_types import element
from hdg_elasticity.mesh.building.build import build_mesh
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup, RawMesh
from hdg_elasticity.mesh.geometry.mapping import diameters, place
from hdg_elasticity.mesh.geometry.precision import UNROUNDED
from hdg_elasticity.mesh.mesh import Mesh
from hdg_elasticity.reference.cells import TET, TRIANGLE


@dataclass(frozen=True)
class Draft:
    """A mesh that is untangled as far as moving nodes can."""

    meshed: Meshed
    outline: Outline
    corners: Ints  # (cells, corners)
    quality: Floats  # (cells,)

    def rank(self, fair: float) -> tuple[int, int]:
        """Lower is better."""
        return int(np.sum(self.quality <= 0)), int(np.sum(self.quality <= fair))

    def places(self, chosen: Bools, with_corners: bool = False) -> tuple[Floats, Floats]:
        """The centres and diameters of some cells. Gmsh may heed a size only at their corners."""
        x = self.meshed.points[self.corners[chosen]]
        places = [x.mean(axis=1), *(x.swapaxes(0, 1) if with_corners else ())]
        return np.vstack(places), np.tile(diameters(x), len(places))

    def built(self) -> Mesh:
        if (tangled := self.quality <= 0).any():
            raise InputError(
                f"{tangled.sum()} cell(s) stay tangled however they are refined, such as the one "
                f"at {place(self.places(tangled)[0][0])}. Look there for a sliver, a knife edge, "
                "a sharp tip or a gap in the CAD model"
            )
        return mesh_of(self.meshed, self.outline)


def mesh_of(meshed: Meshed, outline: Outline) -> Mesh:
    with gathering_notes():
        mesh = build_mesh(_raw(meshed, outline))
    # The notes of the outline say it better.
    said = ("separate-parts", "coincident-faces") if outline.notes else ()
    pass_on(notes := tuple(own for own in mesh.notes if own.code not in said))
    return replace(mesh, notes=notes)


def draft_of(meshed: Meshed, outline: Outline, scale: float) -> Draft:
    dim = outline.dim
    cell = TET if dim == 3 else TRIANGLE
    nodes = np.concatenate([block.nodes for block in meshed.blocks if block.dim == dim])
    points, across = scale * meshed.points[:, :dim], meshed.across[:, :dim, :dim]
    points, quality = untangled(cell, points, nodes, meshed.is_pinned, across)
    return Draft(replace(meshed, points=points), outline, nodes[:, : cell.n_corners], quality)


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
    return RawMesh(meshed.points, blocks, groups, precision=UNROUNDED)
