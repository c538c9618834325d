"""Join the grids of a file: the first is the mesh, and the others tag its cells or faces."""

from dataclasses import dataclass

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, find_rows
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.nodal_places import side_keys
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup, RawMesh


@dataclass
class Grid:
    name: str
    points: Floats
    blocks: list[RawBlock]
    groups: list[RawGroup]
    node_sets: dict[str, Ints]
    source: str | None


def joined(grids: list[Grid]) -> RawMesh:
    mesh, *others = grids
    sources = [mesh.source]
    owners = {(group.name, _dim(mesh, group)): mesh.source for group in mesh.groups}
    for other in others:
        if not np.array_equal(mesh.points, other.points):
            raise InputError(
                f"the file has {len(grids)} grids with points of their own: merge them into one"
            )
        _keep_apart(other, owners)
        _add_tags(mesh, other)
        sources.append(other.source)
    described = ", ".join(dict.fromkeys(filter(None, sources))) or None
    return RawMesh(mesh.points, mesh.blocks, mesh.groups, mesh.node_sets, group_source=described)


def as_faces_of(mesh: Grid, points: Floats, blocks: list[RawBlock]) -> list[RawBlock]:
    """The elements, by their corners among the mesh's points. Nothing unless all are its faces."""
    dim = max(block.cell.dim for block in mesh.blocks)
    if {block.cell.dim for block in blocks} != {dim - 1}:
        return []
    ours, theirs = (np.pad(x, ((0, 0), (0, 3 - x.shape[1]))) + 0.0 for x in (mesh.points, points))
    renumber = np.arange(len(ours))
    if not np.array_equal(ours, theirs):  # a converter may have dropped the unused points
        _, first, same = np.unique(
            np.vstack([ours, theirs]), return_index=True, return_inverse=True, axis=0
        )
        renumber = first[same.ravel()[len(ours) :]]
    faces = [RawBlock(b.cell, renumber[b.nodes[:, : b.cell.n_corners]]) for b in blocks]
    keys = np.concatenate([side_keys(b.nodes, range(b.cell.n_corners)) for b in faces])
    sides = np.concatenate([side_keys(b.nodes, s) for b in mesh.blocks for s in b.cell.faces])
    sides = np.unique(sides[np.isin(sides[:, -1], keys[:, -1])], axis=0)
    return faces if len(sides) and (find_rows(sides, keys) >= 0).all() else []


def _keep_apart(grid: Grid, owners: dict[tuple[str, int], str | None]) -> None:
    """A number in one array has nothing to do with the same number in another."""
    for group in grid.groups:
        owner = owners.setdefault((group.name, _dim(grid, group)), grid.source)
        if group.number is not None and owner != grid.source:
            name = f"{grid.name}_{group.number}"
            note(
                "group-renamed",
                f"the tag {group.number} is used twice: that of the {grid.source} is '{name}'",
            )
            group.name, group.number = name, None


def _dim(grid: Grid, group: RawGroup) -> int:
    return max((grid.blocks[block].cell.dim for block, _ in group.parts), default=0)


def _add_tags(mesh: Grid, other: Grid) -> None:
    """The other grid's elements join the mesh, unless it has them already."""
    homes = []  # for each of its blocks, the block and row of each element in the mesh
    for block in other.blocks:
        keys = _keys(block)
        home = np.full((len(keys), 2), -1)
        for index, known in enumerate(mesh.blocks):
            if known.cell is block.cell:
                rows = find_rows(_keys(known), keys)
                home[rows >= 0, 0], home[rows >= 0, 1] = index, rows[rows >= 0]
        is_new = home[:, 0] < 0
        home[is_new, 0], home[is_new, 1] = len(mesh.blocks), np.arange(is_new.sum())
        mesh.blocks.append(RawBlock(block.cell, block.nodes[is_new], block.order))
        homes.append(home)
    for group in other.groups:
        places = np.concatenate([np.zeros((0, 2), int), *(homes[b][r] for b, r in group.parts)])
        parts = [(b, places[places[:, 0] == b, 1]) for b in np.unique(places[:, 0]).tolist()]
        mesh.groups.append(RawGroup(group.name, group.number, parts))
    mesh.node_sets |= other.node_sets


def _keys(block: RawBlock) -> Ints:
    return np.sort(block.nodes[:, : block.cell.n_corners], axis=1)
