"""Write the solution as VTK Lagrange cells, which hold its polynomials exactly."""

import os
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.mesh.geometry.curved import is_straight
from hdg_elasticity.output.lagrange_nodes import lagrange_cell
from hdg_elasticity.postprocess.sampling import DiscreteFields, Samples
from hdg_elasticity.problem.voigt import principal, von_mises
from hdg_elasticity.reference.cells import CellType
from hdg_elasticity.reference.rules import Rule, centre_rule, off_apex
from hdg_elasticity.runtime.atomic import atomic_path
from hdg_elasticity.runtime.memory import require_memory

_PARAVIEW_ORDER = [0, 1, 2, 3, 5, 4]  # it labels six components XX, YY, ZZ, XY, YZ, XZ
_BYTES_PER_NODE = 700

Layouts = dict[tuple[CellType, int], tuple[str, Floats]]  # by type and order: see `lagrange_cell`


def require_vtu_name(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() != ".vtu":
        raise InputError(f"the output file must end in .vtu, not '{path}'")


def write_vtu(path: str | os.PathLike[str], fields: DiscreteFields, estimates: Floats) -> None:
    """Cells keep the mesh's order. They share no nodes, so that jumps stay visible."""
    require_vtu_name(path)
    mesh, orders = fields.model.mesh, _orders(fields)
    layouts: Layouts = {}
    counts = np.empty(mesh.n_cells, dtype=np.int64)
    for block in mesh.blocks:
        for order in np.unique(orders[block.indices]).tolist():
            _, nodes = layouts[block.cell, order] = lagrange_cell(block.cell, order)
            counts[block.indices[orders[block.indices] == order]] = len(nodes)
    starts, n_nodes = np.cumsum(counts) - counts, int(counts.sum())
    require_memory(
        _BYTES_PER_NODE * n_nodes, f"the output {path}", "Use probes, or a coarser mesh."
    )
    at_nodes = _at_nodes(fields, orders, layouts, starts, n_nodes)

    runs = [  # of cells of one type and order
        (layouts[block.cell, orders[run[0]]][0], run)
        for block in mesh.blocks
        for run in np.split(block.indices, np.flatnonzero(np.diff(orders[block.indices])) + 1)
    ]
    cells = [(name, starts[run, None] + np.arange(counts[run[0]])) for name, run in runs]
    point_data = {
        "displacement": at_nodes.displacement,
        "stress": at_nodes.stress[:, _PARAVIEW_ORDER],
        "von_mises": von_mises(at_nodes.stress),
        "principal_stresses": principal(at_nodes.stress),
    }
    cell_data = {
        name: [values[run] for _, run in runs]
        for name, values in (
            ("error_estimate", estimates),
            ("material", fields.model.material_of_cell),
            ("degree", fields.degrees),
        )
    }
    with atomic_path(path) as scratch:
        meshio.vtu.write(scratch, meshio.Mesh(at_nodes.x, cells, point_data, cell_data))
        scratch.write_bytes(_labelled(scratch.read_bytes(), fields.model.material_names))


def _orders(fields: DiscreteFields) -> Ints:
    """(cells,): k + 1, but twice that for polynomials in x on a curved cell.

    On a map of order g these have g times their degree in ξ. Above g = 2 the file would grow
    too much for the little that is gained.
    """
    mesh, orders = fields.model.mesh, fields.degrees + 1
    spaces = fields.batches[0].spaces
    for block in mesh.blocks:
        if mesh.order > 1 and spaces.mixed(block.cell).kind == "complete":
            straight = is_straight(block.cell, mesh.order, mesh.points[block.nodes], mesh.precision)
            orders[block.indices[~straight]] *= 2
    return orders


def _at_nodes(
    fields: DiscreteFields, orders: Ints, layouts: Layouts, starts: Ints, n_nodes: int
) -> Samples:
    """In three dimensions. starts: the first node of each cell."""
    x, u, stress = np.zeros((n_nodes, 3)), np.zeros((n_nodes, 3)), np.zeros((n_nodes, 6))
    for (cell, order), (_, nodes) in layouts.items():
        # Swapping two axes mirrors every reference cell, and VTK wants positive volumes.
        mirrored = nodes[:, [1, 0, 2][: cell.dim]]
        rules = [Rule(off_apex(cell, points)[None]) for points in (nodes, mirrored)]
        for solved in fields.batches:
            has_order = orders[solved.batch.cells] == order
            if solved.batch.shapes.cell is not cell or not has_order.any():
                continue
            is_mirrored = solved.batch.shapes.at(centre_rule(cell)).det[:, :1] < 0
            for side in np.unique(is_mirrored).tolist():
                chosen = has_order & (is_mirrored == side)
                samples = fields.sample(solved, rules[side])
                rows = starts[solved.batch.cells[chosen], None] + np.arange(len(nodes))
                x[rows, : cell.dim] = samples.x[chosen]
                u[rows, : cell.dim] = samples.displacement[chosen]
                stress[rows] = samples.stress[chosen]
    return Samples(x, u, stress)


def _labelled(vtu: bytes, materials: Sequence[str]) -> bytes:
    """Add what meshio cannot write. It cannot read arrays of strings, so a name labels a number."""
    names = ElementTree.Element("FieldData")
    for number, name in enumerate(materials):
        printable = "".join(letter if letter.isprintable() else " " for letter in name)
        shape = {"type": "Int64", "Name": printable, "NumberOfTuples": "1", "format": "ascii"}
        ElementTree.SubElement(names, "DataArray", shape).text = str(number)
    vtu = vtu.replace(b"<PointData", b'<PointData Vectors="displacement"', 1)
    return vtu.replace(b"<Piece", ElementTree.tostring(names) + b"\n<Piece", 1)
