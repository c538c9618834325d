"""Elements as a file lists them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.curved import GivenCells
from hdg_elasticity.mesh.geometry.precision import Precision
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.nodes import n_nodes, order_of, orders


@dataclass(frozen=True)
class RawBlock:
    cell: CellType
    nodes: Ints  # (elements, nodes): indices of points, in Gmsh's order
    order: int | None = None  # needed where an incomplete cell has the count of a complete one

    def as_cells(self) -> GivenCells:
        cell, count = self.cell, self.nodes.shape[1]
        order = self.order or order_of(cell, count)
        if order is None:
            counts = {n_nodes(cell, n, whole) for n in orders(cell) for whole in (False, True)}
            raise InputError(f"a {cell.name} has {sorted(counts)} nodes, not {count}")
        return GivenCells(cell, order, self.nodes)


@dataclass
class RawGroup:
    name: str
    number: int | None = None
    parts: list[tuple[int, Ints]] = field(default_factory=list)  # a block, and rows of it
    nodes: Ints | None = None  # of a group of points
    is_entity: bool = False  # one of Gmsh's points, curves, surfaces or volumes, and no group


@dataclass(frozen=True)
class RawMesh:
    points: Floats
    blocks: Sequence[RawBlock]  # cells, faces and anything smaller
    groups: Sequence[RawGroup] = ()
    node_sets: Mapping[str, Ints] = field(default_factory=dict)
    plane: str | None = None  # "stress" or "strain", if the element types say so
    group_source: str | None = None  # what in the file the groups were taken from
    precision: Precision | None = None  # for a reader that has moved the file's coordinates
    context: str = ""  # opens a refusal, if it may explain it
    gives_way: Mapping[str, Sequence[str]] = field(default_factory=dict)  # node sets, to others
    is_conforming: bool = False  # the mesher vouches that cells which touch share faces


def indices_of(labels: Ints, wanted: Ints, what: str, shown: Callable[[int], str] = str) -> Ints:
    """Turn a file's labels of nodes or elements, which may have gaps, into indices."""
    order = np.argsort(labels, kind="stable")
    ordered = labels[order]
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if len(repeated):
        raise InputError(f"{what} {shown(repeated[0])} is defined twice")
    places = np.searchsorted(ordered, wanted)
    missing = wanted[np.append(ordered, np.iinfo(np.int64).min)[places] != wanted]
    if len(missing):
        raise InputError(f"{what} {shown(missing[0])} is used but never defined")
    return order[places]
