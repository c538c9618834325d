"""Read Medit files. Their groups are the elements' references.

meshio reads the binary ones. In text it fails on all cells above the first order.
"""

import re

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.cell_arrays import numbered_groups
from hdg_elasticity.formats.common.node_orders import ordered_block, orders_with
from hdg_elasticity.formats.common.numbers import parse_numbers, whole
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.text import decode
from hdg_elasticity.mesh.building.raw import RawBlock, RawMesh
from hdg_elasticity.reference.cells import HEX, LINE, PRISM, PYRAMID, QUAD, TET, TRIANGLE

_CELLS = {"edges": LINE, "triangles": TRIANGLE, "quadrilaterals": QUAD, "tetrahedra": TET}
_CELLS |= {
    "pyramids": PYRAMID,
    "prisms": PRISM,
    "pentahedra": PRISM,
    "hexahedra": HEX,
    "hexaedra": HEX,
}
_KEYWORD = re.compile(r"(?<!\S)([A-Za-z]\w\w+)(?<!nan)(?<!inf)")
_REFUSED = re.compile(r"ordering$|^poly|^innerpoly|^boundarypoly|^bezier")


def read(source: Source) -> RawMesh:
    if source.path.suffix.lower() == ".meshb":
        from hdg_elasticity.formats.via_meshio.reader import read_with_meshio

        return read_with_meshio(source.path, "medit")
    text = decode(source.data)
    sections = _sections(text)
    dim = next((int(body.split()[0]) for name, body in sections if name.lower() == "dimension"), 0)
    vertices = [_table(name, body) for name, body in sections if name.lower() == "vertices"]
    if len(vertices) != 1 or vertices[0].shape[1] != dim + 1:
        raise InputError("Dimension and Vertices are missing or disagree: truncated or damaged")
    points, blocks, references = vertices[0][:, :dim], [], []
    for name, body in sections:
        if _REFUSED.search(name.lower()):
            raise InputError(f"{name} is not supported: use the usual cells, in the usual order")
        cell = _CELLS.get(re.sub(r"[pq]\d$", "", name.lower()))
        if cell and len(rows := whole(_table(name, body), name)):
            if rows.shape[1] <= cell.n_corners:
                raise InputError(f"{name} lack nodes: the file is truncated or damaged")
            if not orders_with(cell, rows.shape[1] - 1) and sections[-1][0].lower() != "end":
                raise InputError(f"the file is truncated within {name}")
            blocks.append(ordered_block(cell, rows[:, :-1] - 1, points))
            references.append(rows[:, -1])
    if sections[-1][0].lower() != "end":
        note("file-incomplete", "the file has no End, so check that it is whole")
    _note_unused(len(points), blocks)
    return RawMesh(points, blocks, numbered_groups(references), group_source="references")


def _sections(text: str) -> list[tuple[str, str]]:
    if text.lstrip().startswith("MFEM"):
        raise InputError("this is an MFEM mesh, not a Medit mesh: save it as .vtk")
    pieces = _KEYWORD.split(re.sub(r'#.*|".*"', "", text))
    if "meshversionformatted" not in map(str.lower, pieces[1:8:2]):
        raise InputError("this is not a Medit mesh: it does not open with MeshVersionFormatted")
    return list(zip(pieces[1::2], pieces[2::2], strict=True))


def _table(name: str, body: str) -> Floats:
    """A count, then as many rows. Gmsh does not always name the order, so their length tells."""
    numbers = parse_numbers(body, name)
    count = int(whole(numbers[:1], name)[0]) if len(numbers) else -1
    if count < 0 or (len(numbers) - 1) % max(count, 1) or (count > 0) != (len(numbers) > 1):
        raise InputError(f"{name} do not match their count: the file is truncated or damaged")
    return numbers[1:].reshape(count, -1 if count else 0)


def _note_unused(n_points: int, blocks: list[RawBlock]) -> None:
    kinds = {block.cell for block in blocks}
    if kinds & {TET, HEX} and not kinds & {PRISM, PYRAMID}:
        used = np.unique(np.concatenate([block.nodes.ravel() for block in blocks]))
        if n_points - len(used) > max(2, n_points // 20):  # more than a few centres of arcs
            note(
                "file-incomplete",
                f"{n_points - len(used)} vertices belong to no element. Gmsh leaves prisms and "
                "pyramids out of Medit files, so check that the mesh is whole",
            )
