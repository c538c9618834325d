"""Write the solution as VTK Lagrange cells, which hold its polynomials exactly."""

import os
from pathlib import Path

import meshio
import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.output.lagrange_nodes import lagrange_cell
from hdg_elasticity.postprocess.sampling import DiscreteFields
from hdg_elasticity.problem.voigt import von_mises
from hdg_elasticity.reference.rules import Rule, centre_rule, off_apex
from hdg_elasticity.runtime.atomic import atomic_path
from hdg_elasticity.runtime.memory import require_memory

_PARAVIEW_ORDER = [0, 1, 2, 3, 5, 4]  # it labels six components XX, YY, ZZ, XY, YZ, XZ
_BYTES_PER_NODE = 700


def require_vtu_name(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() != ".vtu":
        raise InputError(f"the output file must end in .vtu, not '{path}'")


def write_vtu(path: str | os.PathLike[str], fields: DiscreteFields, estimates: Floats) -> None:
    """Cells keep the mesh's order. They share no nodes, so that jumps stay visible."""
    require_vtu_name(path)
    mesh, degrees = fields.model.mesh, fields.degrees
    kinds = {(solved.batch.shapes.cell, solved.spaces.degree) for solved in fields.batches}
    layouts = {(cell, degree): lagrange_cell(cell, degree + 1) for cell, degree in kinds}
    counts = np.empty(mesh.n_cells, dtype=np.int64)
    for solved in fields.batches:
        counts[solved.batch.cells] = len(layouts[solved.batch.shapes.cell, solved.spaces.degree][1])
    starts, n_nodes = np.cumsum(counts) - counts, int(counts.sum())
    require_memory(
        _BYTES_PER_NODE * n_nodes, f"the output {path}", "Use probes, or a coarser mesh."
    )

    x, u, stress = np.zeros((n_nodes, 3)), np.zeros((n_nodes, 3)), np.zeros((n_nodes, 6))
    for (cell, degree), (_, nodes) in layouts.items():
        # Swapping two axes mirrors every reference cell, and VTK wants positive volumes.
        mirrored = nodes[:, [1, 0, 2][: cell.dim]]
        rules = [Rule(off_apex(cell, points)[None]) for points in (nodes, mirrored)]
        for solved in fields.batches:
            if (solved.batch.shapes.cell, solved.spaces.degree) != (cell, degree):
                continue
            is_mirrored = solved.batch.shapes.at(centre_rule(cell)).det[:, 0] < 0
            for side in np.unique(is_mirrored).tolist():
                chosen, samples = is_mirrored == side, fields.sample(solved, rules[side])
                rows = starts[solved.batch.cells[chosen], None] + np.arange(len(nodes))
                x[rows, : cell.dim] = samples.x[chosen]
                u[rows, : cell.dim] = samples.displacement[chosen]
                stress[rows] = samples.stress[chosen]

    runs = [  # of cells of one type and degree
        (layouts[block.cell, degrees[run[0]]][0], run)
        for block in mesh.blocks
        for run in np.split(block.indices, np.flatnonzero(np.diff(degrees[block.indices])) + 1)
    ]
    cells = [(name, starts[run, None] + np.arange(counts[run[0]])) for name, run in runs]
    point_data = {
        "displacement": u,
        "stress": stress[:, _PARAVIEW_ORDER],
        "von_mises": von_mises(stress),
    }
    cell_data = {
        name: [values[run] for _, run in runs]
        for name, values in (
            ("error_estimate", estimates),
            ("material", fields.model.material_of_cell),
            ("degree", degrees),
        )
    }
    with atomic_path(path) as scratch:
        meshio.vtu.write(scratch, meshio.Mesh(x, cells, point_data, cell_data))
