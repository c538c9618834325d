"""A part, by CalculiX's C3D10. Only `ccx` is timed, not writing its deck or reading its results."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import basix
import meshio
import numpy as np
from part import CLEAR_OF_CLAMP, Part
from scipy.optimize import root
from scipy.spatial import KDTree
from timing import Run, timed

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.problem.voigt import von_mises

# In the order of meshio, and of CalculiX. A triangle has the first three.
EDGES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]


def run_calculix(part: Part) -> Run:
    mesh, job = meshio.read(part.mesh, "gmsh"), Path(part.mesh).with_name("job")
    job.with_suffix(".inp").write_text("\n".join(_deck(mesh, part)) + "\n", encoding="ascii")
    run = timed(["ccx", job.name], folder=job.parent)
    results = _nodal_results(job.with_suffix(".frd"), len(mesh.points))
    probes = {}
    for name, x in part.probes.items():
        nodes, weights = _interpolation(mesh.points, mesh.cells_dict["tetra10"], np.array(x))
        u, stress = (weights @ results[key][nodes] for key in ("DISP", "STRESS"))
        probes[name] = {"displacement": u.tolist(), "von_mises": float(von_mises(stress))}
    held = mesh.cell_data_dict["gmsh:physical"]["triangle6"] == mesh.field_data[part.clamped][0]
    gaps = KDTree(mesh.points[mesh.cells_dict["triangle6"][held].ravel()]).query(mesh.points)[0]
    peak = von_mises(results["STRESS"][gaps > CLEAR_OF_CLAMP]).max()
    return replace(run, output=json.dumps({"probes": probes, "peak": {"von_mises": peak}}))


def _deck(mesh: meshio.Mesh, part: Part) -> Iterator[str]:
    tags = mesh.cell_data_dict["gmsh:physical"]["triangle6"]
    clamped, loaded = (
        mesh.cells_dict["triangle6"][tags == mesh.field_data[name][0]]
        for name in (part.clamped, part.loaded)
    )
    yield "*NODE, NSET=NALL"
    for node, x in enumerate(mesh.points, start=1):
        yield f"{node}, " + ", ".join(f"{value:.12e}" for value in x)
    yield "*ELEMENT, TYPE=C3D10, ELSET=EALL"
    for cell, nodes in enumerate(mesh.cells_dict["tetra10"] + 1, start=1):
        yield ", ".join(map(str, [cell, *nodes]))
    yield from ("*MATERIAL, NAME=M", "*ELASTIC", f"{part.young}, {part.poisson}")
    yield from ("*SOLID SECTION, ELSET=EALL, MATERIAL=M", "*STEP", "*STATIC", "*BOUNDARY")
    yield from (f"{node + 1}, 1, 3" for node in np.unique(clamped))
    yield "*CLOAD"
    areas = np.bincount(loaded.ravel(), _nodal_areas(mesh.points[loaded]).ravel())
    for node in np.unique(loaded):
        for axis, traction in enumerate(part.traction, start=1):
            yield f"{node + 1}, {axis}, {areas[node] * traction:.12e}"
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


def _shape_functions(xi: Floats) -> Floats:
    """(..., nodes) of the quadratic triangle or tetrahedron, at points (..., dim)."""
    linear = [1 - xi.sum(axis=-1), *np.moveaxis(xi, -1, 0)]
    edges = [4 * linear[a] * linear[b] for a, b in EDGES if max(a, b) < len(linear)]
    return np.stack([value * (2 * value - 1) for value in linear] + edges, axis=-1)


def _nodal_areas(triangles: Floats) -> Floats:
    """(triangles, 6): the integral of each shape function."""
    xi, weights = map(np.asarray, basix.make_quadrature(basix.CellType.triangle, 6))
    # Central differences are exact for quadratics.
    slopes = [_shape_functions(xi + step) - _shape_functions(xi - step) for step in np.eye(2) / 2]
    normals = np.cross(slopes[0] @ triangles, slopes[1] @ triangles)
    return (np.linalg.norm(normals, axis=-1) * weights) @ _shape_functions(xi)


def _nodal_results(path: Path, n_nodes: int) -> dict[str, Floats]:
    results: dict[str, Floats] = {}
    name = ""
    for line in path.read_text(encoding="ascii").splitlines():
        if line.startswith(" -4"):
            name = line.split()[1]
        elif name and line.startswith(" -1"):  # a node in 10 columns, then values in 12 each
            values = [float(line[start : start + 12]) for start in range(13, len(line), 12)]
            if name not in results:
                results[name] = np.zeros((n_nodes, len(values)))
            results[name][int(line[3:13]) - 1] = values
    return results


def _interpolation(points: Floats, cells: Ints, x: Floats) -> tuple[Ints, Floats]:
    """The nodes and weights of the cell that holds x most deeply."""

    def position_in(nodes: Ints) -> Floats:
        return root(lambda xi: _shape_functions(xi) @ points[nodes] - x, np.full(3, 0.25)).x

    nearest = np.argsort(np.linalg.norm(points[cells].mean(axis=1) - x, axis=1))[:30]
    found = [(nodes, position_in(nodes)) for nodes in cells[nearest]]
    nodes, xi = max(found, key=lambda hit: min(*hit[1], 1 - hit[1].sum()))
    return nodes, _shape_functions(xi)
