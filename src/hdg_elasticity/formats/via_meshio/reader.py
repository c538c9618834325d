"""Read a file with meshio, and distrust the result."""

import codecs
import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.common.cell_arrays import groups_from_arrays
from hdg_elasticity.formats.common.node_orders import ordered_block
from hdg_elasticity.formats.common.text import decode
from hdg_elasticity.formats.via_meshio.names import CELLS
from hdg_elasticity.mesh.building.raw import RawBlock, RawGroup, RawMesh
from hdg_elasticity.mesh.building.second_order import node_counts

SECONDS, SECONDS_PER_BYTE = 30, 2e-6
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def read_with_meshio(path: Path, name: str) -> RawMesh:
    mesh = _parse(path, name)
    points = np.asarray(mesh["points"], dtype=float)
    kept = [i for i, (kind, _) in enumerate(mesh["cells"]) if kind != "vertex"]
    blocks = [_block(kind, nodes, points) for kind, nodes in mesh["cells"] if kind != "vertex"]
    sizes = [len(nodes) for _, nodes in mesh["cells"]]
    groups, source = groups_from_arrays(
        {
            key: [np.asarray(values[i]) for i in kept]
            for key, values in mesh["cell_data"].items()
            if list(map(len, values)) == sizes
        }
    )
    for key, rows in rows_of_sets(mesh["cell_sets"], sizes).items():
        parts = [(block, rows[i]) for block, i in enumerate(kept) if len(rows[i])]
        groups.append(RawGroup(key, parts=parts))
    node_sets = {}
    for key, members in mesh["point_sets"].items():
        if np.isin(members, np.arange(len(points))).all():
            node_sets[key] = np.asarray(members, dtype=np.int64)
        else:
            note(
                "left-out",
                f"the node set '{key}' is left out: meshio gives it nodes that do not exist",
            )
    return RawMesh(points, blocks, groups, node_sets, group_source=source)


def rows_of_sets(sets: dict[str, Any], sizes: list[int]) -> dict[str, list[Ints]]:
    """Some readers count a set's members within each block, and some through all blocks."""
    given = {
        key: [np.asarray([] if rows is None else rows, dtype=np.int64).ravel() for rows in blocks]
        for key, blocks in sets.items()
    }
    starts, readings = np.cumsum([0, *sizes]), []
    if all(len(blocks) == len(sizes) for blocks in given.values()):
        is_plain = not any(len(rows) for blocks in given.values() for rows in blocks[1:])
        for shift in (0,) if is_plain else (0, 1):
            rows = {k: [r - shift * starts[i] for i, r in enumerate(b)] for k, b in given.items()}
            pairs = (pair for blocks in rows.values() for pair in zip(blocks, sizes, strict=True))
            if all(((some >= 0) & (some < size)).all() for some, size in pairs):
                readings.append(rows)
    if len(readings) == 1:
        return readings[0]
    note(
        "left-out",
        f"the sets {', '.join(given)} are left out: meshio does not say which cells they hold",
    )
    return {}


def _parse(path: Path, name: str) -> dict[str, Any]:
    limit = SECONDS + SECONDS_PER_BYTE * path.stat().st_size
    worker = Path(__file__).with_name("worker.py")
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "result")
        if (data := path.read_bytes()).startswith(_MARKS):
            path = Path(folder, path.name)
            path.write_bytes(decode(data).encode())
        command = [sys.executable, "-P", str(worker), name, str(path), str(result)]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
        try:
            run = subprocess.run(command, capture_output=True, timeout=limit, env=environment)
        except subprocess.TimeoutExpired:
            raise InputError(f"meshio's {name} reader did not finish in {limit:.0f} s") from None
        mesh = {"error": "it crashed"} if run.returncode else pickle.loads(result.read_bytes())
    if "needs" in mesh:
        raise InputError(f"{path.suffix} files need {mesh['needs']}")
    said = " ".join(run.stderr.decode(errors="replace").split())[:300]
    if "error" in mesh:
        raise InputError(
            f"meshio cannot read this as {name} ({mesh['error'][:200]}): the file is truncated, of "
            "another format, or uses something that meshio lacks"
        )
    if name == "medit" and any(word in said for word in ("P2", "Q2", "P3", "Q3", "P4", "Q4")):
        raise InputError("curved cells are not read from binary Medit files: save as .mesh")
    if said:
        note("unchecked-format", f"meshio says: {said}")
    return mesh


def _block(name: str, nodes: Any, points: Floats) -> RawBlock:
    count = len(nodes[0]) if len(nodes) else 0
    if name == "polygon":
        name = {3: "triangle", 4: "quad"}.get(count, name)
    cell = CELLS.get(name.rstrip("0123456789"))
    if cell is None or count not in (0, *node_counts(cell)):
        raise InputError(f"cells of type {name} are not supported: mesh with order 1 or 2")
    rows = np.asarray(nodes, dtype=np.int64).reshape(len(nodes), count or cell.n_corners)
    return ordered_block(cell, rows, points)
