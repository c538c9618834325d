"""Read the other formats through meshio."""

import contextlib
import io
import re
from pathlib import Path
from typing import Any

import meshio
import numpy as np
from meshio._helpers import reader_map
from meshio._mesh import topological_dimension

from hdg_elasticity.exceptions import InputError
from hdg_elasticity.formats.meshio_names import CELLS
from hdg_elasticity.mesh.raw import RawBlock, RawGroup, RawMesh
from hdg_elasticity.mesh.second_order import VTK_MID_NODES, node_counts, to_gmsh_order

# meshio 5.3.5 parses these two, and then fails for want of their dimension.
topological_dimension.update(wedge15=3, pyramid13=3)

# Cell data that numbers the groups, best first; failing these, the first integer array.
_GROUP_ARRAYS = ("gmsh:physical", "medit:ref", "CellEntityIds", "material", "attribute")
_MAX_GROUPS = 1000  # an array with more values is an index of cells


def read_with_meshio(path: Path, data: bytes) -> RawMesh:
    if path.suffix.lower() == ".vtu" and data.count(b"<Piece ") > 1:
        raise InputError("the file has several pieces: merge them into one")
    mesh = _parse(path)
    blocks: list[RawBlock] = []
    labels = []
    arrays = {
        name: values
        for name, values in mesh.cell_data.items()
        if all(v.dtype.kind in "iu" and v.size == len(v) for v in values)
    }
    chosen = next((name for name in (*_GROUP_ARRAYS, *arrays) if name in arrays), None)
    position = {}
    for index, block in enumerate(mesh.cells):
        if block.type != "vertex":
            position[index] = len(blocks)
            blocks.append(_block(block.type, np.asarray(block.data)))
            labels.append(arrays[chosen][index].ravel() if chosen else np.zeros(0, dtype=int))

    numbers = sorted({number for values in labels for number in np.unique(values).tolist()})
    groups = [
        RawGroup(str(n), n, [(i, np.flatnonzero(v == n)) for i, v in enumerate(labels) if n in v])
        for n in (numbers if len(numbers) <= _MAX_GROUPS else [])
    ]
    for name, sets in mesh.cell_sets.items():
        rows = ((i, sets[i]) for i in position if sets[i] is not None and len(sets[i]))
        groups.append(RawGroup(name, parts=[(position[i], np.asarray(r, int)) for i, r in rows]))
    node_sets = {name: np.asarray(nodes, dtype=np.int64) for name, nodes in mesh.point_sets.items()}
    return RawMesh(np.asarray(mesh.points, dtype=float), blocks, groups, node_sets)


def _parse(path: Path) -> Any:
    """`meshio.read` would print, and exit the process, on a file that it cannot parse."""
    formats = [
        f for f in meshio.extension_to_filetypes.get(path.suffix.lower(), []) if f in reader_map
    ]
    if not formats:
        raise InputError(
            f"unknown mesh format '{path.suffix}': use .msh, .inp, .vtk, .vtu, .mesh, "
            "or another format that meshio reads"
        )
    chatter = io.StringIO()
    try:
        with contextlib.redirect_stdout(chatter), contextlib.redirect_stderr(chatter):
            mesh = reader_map[formats[0]](str(path))
    except MemoryError:
        raise
    except ImportError as error:
        raise InputError(f"meshio needs the package {error.name} for this format") from None
    except (Exception, SystemExit) as error:  # its parsers fail in every possible way
        detail = f" ({error})" if str(error) else ""
        raise InputError(f"not a valid {formats[0]} file: truncated or damaged{detail}") from None
    if skipped := re.search(r"cannot\s+handle\s+\(type\s+(\d+)", chatter.getvalue()):
        raise InputError(f"VTK cell type {skipped[1]} is not supported")
    return mesh


def _block(name: str, nodes: Any) -> RawBlock:
    if name == "pixel":
        name, nodes = "quad", nodes[:, [0, 1, 3, 2]]
    elif name == "polygon":
        name = {3: "triangle", 4: "quad"}.get(nodes.shape[1], name)
    cell = CELLS.get(name.rstrip("0123456789"))
    if cell is None or nodes.shape[1] not in node_counts(cell):
        raise InputError(f"cells of type {name} are not supported: mesh with order 1 or 2")
    return RawBlock(cell, to_gmsh_order(cell, nodes.astype(np.int64), VTK_MID_NODES.get(cell)))
