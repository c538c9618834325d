"""Make the mesh of a built-in family."""

from pathlib import Path

import numpy as np

from hdg_elasticity import Mesh
from hdg_elasticity.mesh.building.families import distorted_mesh, structured_mesh
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.reference.rules import quadrature
from hdg_elasticity.runtime.memory import require_memory
from hdg_study.meshes.families import BUILT_IN, DELAUNAY, GMSH, STRUCTURED
from hdg_study.meshes.geo import mesh_geo
from hdg_study.planning.costs import LEAST_BYTES_PER_CELL, cells_of


def generated_mesh(family: str, n: int) -> Mesh:
    """Of any family but Gmsh's: far quicker to make again than to write and read."""
    _require_room(family, n)
    if family in STRUCTURED:
        return structured_mesh(family, n)
    if family == DELAUNAY:
        from hdg_study.meshes.unstructured import delaunay_quads  # scipy.spatial is slow to import

        return delaunay_quads(n)
    return distorted_mesh(family.removeprefix("distorted-"), n)


def write_mesh(family: str, n: int, path: Path) -> None:
    if family in GMSH:
        _require_room(family, n)
        mesh_geo(Path(__file__).parent / "geometry" / f"{family}.geo", path, n=n)
    else:
        from hdg_elasticity.formats.gmsh.writer import write_msh  # meshio is slow to import

        write_msh(path, generated_mesh(family, n))


def mesh_size(family: str, n: int, mesh: Mesh) -> float:
    """h: 1/n, or for a user's mesh the d-th root of the mean volume of a cell."""
    if family in BUILT_IN:
        return 1 / n
    volume = sum(
        Mapping(block.cell, nodes, quadrature(block.cell, mesh.dim * block.order)).dx.sum()
        for block in mesh.blocks
        for _, nodes in mesh.shapes(block, np.arange(len(block.nodes)))
    )
    return float((volume / mesh.n_cells) ** (1 / mesh.dim))


def _require_room(family: str, n: int) -> None:
    needed = LEAST_BYTES_PER_CELL * cells_of(family, n)
    require_memory(needed, f"the {family} mesh n={n}", "Leave out this level.")
