"""The places of supports and loads that a deck gives node by node."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

import numpy as np

from hdg_elasticity.base.arrays import Bools, Ints, label_rows
from hdg_elasticity.base.notes import note
from hdg_elasticity.mesh.building.raw import RawBlock


class RawBoundary:
    """The boundary faces and the edges of the cells, among the nodes of interest."""

    def __init__(self, blocks: Sequence[RawBlock], among: Sequence[Ints]) -> None:
        dim = max(block.cell.dim for block in blocks)
        nodes = np.concatenate([np.zeros(0, dtype=np.int64), *among])
        sides, edges = [], [np.zeros((0, 3), dtype=np.int64)]
        for block in (block.as_cells() for block in blocks if block.cell.dim == dim):
            cell, near = block.cell, block.nodes[np.isin(block.nodes, nodes).any(axis=1)]
            sides += [side_keys(near, face) for face in cell.faces]
            if block.order == 2:
                middles = near[:, cell.n_corners :][:, : len(cell.edges), None]
                edges.append(np.concatenate([near[:, cell.edges], middles], axis=2).reshape(-1, 3))
        keys = np.concatenate(sides)
        same, _ = label_rows(keys)
        self.faces = keys[(np.bincount(same)[same] == 1) & ((keys >= 0).sum(axis=1) >= dim)]
        self.corners = np.unique(keys)
        self.edges = np.concatenate(edges)  # two ends, and the middle

    def covered_by(self, nodes: Ints) -> Bools:
        return np.asarray(np.isin(self.faces, np.append(nodes, -1)).all(axis=1))

    def strays(self, nodes: Ints) -> Ints:
        """The corners among the nodes that span no face."""
        own = np.intersect1d(nodes, self.corners)
        return np.setdiff1d(own, self.faces[self.covered_by(nodes)])

    def nodes_of(self, chosen: Bools) -> Ints:
        corners = np.setdiff1d(self.faces[chosen], -1)
        return np.union1d(corners, self.edges[np.isin(self.edges[:, :2], corners).all(axis=1), 2])


def side_keys(nodes: Ints, side: Sequence[int]) -> Ints:
    """(elements, 4): the distinct corners of one side, sorted, after as many −1 as are needed."""
    corners = np.sort(nodes[:, (*side, side[0], side[0])[:4]], axis=1)
    corners[:, 1:][np.diff(corners) == 0] = -1  # a collapsed side has repeats
    return np.sort(corners, axis=1)


def held_nodes(
    listed: Mapping[str, Ints], also: Mapping[str, Ints], boundary: RawBoundary
) -> dict[str, Ints]:
    """By components, such as "13": the listed nodes, and those that complete their faces.

    Where two supports meet, a deck lists the node once, with the components of both. A face is
    held in those that all its nodes share. also: nodes that other cards hold.
    """
    cards = [*listed.items(), *also.items()]

    def holding(components: str) -> Ints:
        by_digit = [[nodes for own, nodes in cards if digit in own] for digit in components]
        found, counts = np.unique(
            np.concatenate([np.unique(np.concatenate(some)) for some in by_digit]),
            return_counts=True,
        )
        return found[counts == len(components)]

    shared = {"".join(sorted(set(a) & set(b))) for a, b in combinations(listed, 2)}
    nodes = {key: holding(key) for key in dict.fromkeys([*listed, *sorted(shared)]) if key}
    faces = {key: boundary.covered_by(own) for key, own in nodes.items()}
    found = dict(listed)
    for key, is_held in faces.items():
        for other in (other for other in faces if set(other) > set(key)):
            is_held = is_held & ~faces[other]
        if is_held.any():
            added = np.intersect1d(boundary.nodes_of(is_held), nodes[key])
            found[key] = np.union1d(found.get(key, added), added)
    return found


def loaded_nodes(name: str, nodes: Ints, blocks: Sequence[RawBlock]) -> Ints:
    """With the corners of six-node triangles, which an even pressure leaves without a force."""
    boundary = RawBoundary(blocks, [nodes])
    if np.isin(nodes, boundary.edges[:, 2]).all():
        nodes = np.union1d(nodes, boundary.edges[np.isin(boundary.edges[:, 2], nodes)])
        boundary = RawBoundary(blocks, [nodes])
    if count := len(boundary.strays(nodes)):
        note(
            "left-out", f"{count} loaded node(s) of '{name}' span no face: forces act on faces only"
        )
    return nodes


def note_strays(name: str, nodes: Ints, boundary: RawBoundary) -> None:
    """A set of nodes that spans some faces stands for those alone."""
    if boundary.covered_by(nodes).any() and (count := len(boundary.strays(nodes))):
        note(
            "left-out",
            f"{count} held node(s) of '{name}' lie off its faces, and are left out of it",
        )


def wider_supports(names: Iterable[str]) -> dict[str, list[str]]:
    """For a name such as spc_7_1, those with more components, which keep a face that both span."""
    split = {name: re.fullmatch(r"(.*_)(\d+)(_step\d+)?", name) for name in names}
    parts = {name: (m[1], m[3], set(m[2])) for name, m in split.items() if m}
    return {
        name: [other for other, its in parts.items() if its[:2] == own[:2] and its[2] > own[2]]
        for name, own in parts.items()
    }
