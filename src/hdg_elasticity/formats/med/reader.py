"""Read Salome's MED files.

meshio fails on a family without groups and on complete second-order cells.
"""

from collections import defaultdict
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.cell_arrays import Values, groups_from_arrays, numbered_groups
from hdg_elasticity.formats.common.hdf5 import load, open_hdf5
from hdg_elasticity.formats.common.node_orders import ordered_block
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.text import fixed_width_name
from hdg_elasticity.mesh.building.raw import RawGroup, RawMesh
from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, TET, TRIANGLE

_NAMES = {
    LINE: "SE2 SE3 SE4",
    TRIANGLE: "TR3 TR6",
    QUAD: "QU4 QU8 QU9",
    TET: "TE4 T10",
    PYRAMID: "PY5 P13",
    PRISM: "PE6 P15 P18",
    HEX: "HE8 H20 H27",
}
_TYPES = {
    name: (cell, int(name.lstrip("EHPQRSTUY"))) for cell in _NAMES for name in _NAMES[cell].split()
}
_MID_NODES = {HEX: "01 12 23 30 45 56 67 74 04 15 26 37 0123 0154 1265 2376 3047 4567 01234567"}
_NAME_LENGTH = 80


def read(source: Source) -> RawMesh:
    with open_hdf5(source.path) as file:
        name, mesh, dim = _only_mesh(file)
        points = load(mesh["NOE/COO"], source).reshape(dim, -1).T.astype(float)
        blocks, families, kinds = [], [], []
        for kind, entry in mesh.get("MAI", {}).items():
            if kind == "PO1":
                continue
            if kind not in _TYPES or "NOD" not in entry:
                raise InputError(
                    f"the MED cells {kind} are not supported: use the usual cells of order 1 or 2, "
                    "given by their nodes"
                )
            cell, count = _TYPES[kind]
            nodes = load(entry["NOD"], source).reshape(count, -1).T.astype(np.int64) - 1
            blocks.append(ordered_block(cell, nodes, points, _MID_NODES.get(cell)))
            kinds.append(kind)
            families.append(_family_of_each(entry, len(nodes), source))
        definitions = mesh.get("FAS") or file.get("FAS", {}).get(name, {})
        of_cells, of_nodes = (_groups(definitions.get(k, {}), source) for k in ("ELEME", "NOEUD"))
        node_families = _family_of_each(mesh["NOE"], len(points), source)
        groups, described = [], None
        if not of_cells and any(own.any() for own in families):
            groups, described = numbered_groups(families), "families"
        elif not of_cells:
            groups, described = groups_from_arrays(_fields(file, kinds, families, source))

    for group, numbers in of_cells.items():
        found = [np.flatnonzero(np.isin(own, numbers)) for own in families]
        parts = [(i, rows) for i, rows in enumerate(found) if len(rows)]
        groups.append(RawGroup(group, numbers[0] if len(numbers) == 1 else None, parts))
    node_sets = {g: np.flatnonzero(np.isin(node_families, n)) for g, n in of_nodes.items()}
    return RawMesh(points, blocks, groups, node_sets, group_source=described)


def _only_mesh(file: Any) -> tuple[str, Any, int]:
    """Its name, its entry, and the dimension of its space."""
    names = list(file.get("ENS_MAA", ()))
    if len(names) != 1:
        raise InputError(f"the file must hold one MED mesh, and has {', '.join(names) or 'none'}")
    mesh = file["ENS_MAA"][names[0]]
    if mesh.attrs.get("TYP", 0) or mesh.attrs.get("REP", 0):
        raise InputError("only unstructured MED meshes in Cartesian coordinates are supported")
    dim = int(mesh.attrs.get("ESP", mesh.attrs["DIM"]))
    if "NOE" not in mesh and len(mesh) != 1:
        raise InputError(f"the mesh changes over {len(mesh)} time steps: save one of them")
    return names[0], mesh if "NOE" in mesh else next(iter(mesh.values())), dim


def _family_of_each(entry: Any, count: int, source: Source) -> Ints:
    return load(entry["FAM"], source).reshape(count) if "FAM" in entry else np.zeros(count, int)


def _fields(file: Any, kinds: list[str], like: list[Ints], source: Source) -> dict[str, Values]:
    """Those with one value for each element, at their first step."""
    paths, found = [f"MAI.{kind}/MED_NO_PROFILE_INTERNAL/CO" for kind in kinds], {}
    for name, steps in file.get("CHA", {}).items():
        step: Any = next(iter(steps.values()), {})
        if all(p in step and step[p].size == len(own) for p, own in zip(paths, like, strict=True)):
            found[name] = [load(step[path], source) for path in paths]
    return dict(found)


def _groups(families: Any, source: Source) -> dict[str, list[int]]:
    """The families of each group. A family is what belongs to exactly the same groups."""
    groups = defaultdict(list)
    for family in families.values():
        text = load(family["GRO/NOM"], source).tobytes() if "GRO/NOM" in family else b""
        for start in range(0, len(text), _NAME_LENGTH):
            if name := fixed_width_name(text[start : start + _NAME_LENGTH]):
                groups[name].append(int(family.attrs["NUM"]))
    return groups
