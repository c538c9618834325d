"""The same cells, with a geometry of lower order."""

from dataclasses import replace

from hdg_elasticity.mesh.geometry.curved import resampling, with_new_nodes
from hdg_elasticity.mesh.mesh import Mesh


def lowered(mesh: Mesh, order: int) -> Mesh:
    """Interpolate each cell's map at fewer nodes.

    Neighbours interpolate their common face at the same points, so the mesh stays conforming.
    """
    if order >= mesh.order:
        return mesh
    if order == 1:
        return mesh.straightened()
    points, blocks = mesh.points, []
    for block in mesh.blocks:
        weights = resampling(block.cell, block.order, order)
        points, nodes = with_new_nodes(points, block.nodes, block.cell.n_corners, weights)
        blocks.append(replace(block, nodes=nodes))
    return replace(mesh, points=points, blocks=tuple(blocks))
