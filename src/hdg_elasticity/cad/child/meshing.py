"""Mesh a model. The nodes of higher order lie on its true surface, but cells may be tangled."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.cad.child.kinds import kind_of
from hdg_elasticity.cad.child.model import CadModel
from hdg_elasticity.cad.child.session import first_error
from hdg_elasticity.cad.child.sizing import sharp_bends, size_function
from hdg_elasticity.cad.child.splitting import SIMPLEX_CODES, Solid
from hdg_elasticity.cad.records import Elements, FacetError, Key, Meshed, Sizes

# Whatever a script has set, only `Sizes` and the curvature count.
_OPTIONS = {
    "MeshSizeMin": 0,
    "MeshSizeFactor": 1,
    "MeshSizeFromPoints": 0,
    "MeshSizeExtendFromBoundary": 0,
    "LcIntegrationPrecision": 1e-4,
    "OptimizeThreshold": 0.3,
    "Algorithm3D": 1,
    "MeshOnlyEmpty": 0,
    "RecombineAll": 0,
    "SubdivisionAlgorithm": 0,
    "ElementOrder": 1,
    "HighOrderOptimize": 0,
    "SecondOrderLinear": 0,
    "SecondOrderIncomplete": 0,
}
_MESH_ADAPT, _FRONTAL = 1, 6
_WORST_TILT = np.pi / 3
_WORST_ON_SPLINES = np.pi / 4  # with π / 3, a chain link's coarse mesh lacked 3.5 % of its volume
_PRISM_AND_PYRAMID = {6, 7}


def natural_sizes(model: CadModel, sizes: Sizes) -> Sizes:
    """With what curvature and small features ask for, as read off a mesh of the surface."""
    if model.dim == 2:
        sizes = sizes.refined(*sharp_bends(model.gmsh, sizes.bend, model.outline.diagonal))
    generate(model, model.dim - 1, sizes)
    points, values = vertex_sizes(model.gmsh, model.dim - 1, 1.3)
    return sizes.refined(points, np.maximum(values, sizes.smallest))


def scripted_sizes(model: CadModel) -> tuple[Floats, Floats]:
    """Points and sizes, from the mesh that a script asks for. Any other call forgets its wishes."""
    model.gmsh.option.setNumber("Mesh.ElementOrder", 1)
    model.gmsh.option.setNumber("Mesh.HighOrderOptimize", 0)
    with first_error(model.gmsh):
        model.gmsh.model.mesh.generate(model.dim)
    return vertex_sizes(model.gmsh, model.dim, 0.8 if model.dim == 3 else 0.9)


def as_scripted(model: CadModel, order: int) -> Meshed:
    """Of that order, unless the script sets one."""
    gmsh = model.gmsh
    with first_error(gmsh):
        gmsh.model.mesh.generate(model.dim)
        if gmsh.option.getNumber("Mesh.ElementOrder") == 1:
            is_limited = _PRISM_AND_PYRAMID & set(gmsh.model.mesh.getElementTypes(3).tolist())
            gmsh.model.mesh.setOrder(min(order, 2) if is_limited else order)
    return _meshed(model)


def vertex_sizes(gmsh: Any, dim: int, factor: float) -> tuple[Floats, Floats]:
    """By the geometric mean of the edges: a single short one should not refine all that is near."""
    points, index = points_of(gmsh)
    codes = gmsh.model.mesh.getElementTypes(dim)
    labels = [gmsh.model.mesh.getElementEdgeNodes(code, primary=True) for code in codes]
    ends = index[np.concatenate(labels)].reshape(-1, 2)
    lengths = np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
    ends, lengths = ends[lengths > 0].ravel(), np.repeat(lengths[lengths > 0], 2)
    used, counts = np.unique(ends, return_counts=True)
    return points[used, : gmsh.model.getDimension()], factor * np.exp(
        np.bincount(ends, np.log(lengths))[used] / counts
    )


def simplices(model: CadModel, sizes: Sizes, order: int, is_careful: bool = False) -> Meshed:
    """is_careful: take the slower surface mesher, which keeps to sizes on free-form faces too."""
    gmsh, dim = model.gmsh, model.dim
    try:
        generate(model, dim, sizes, is_careful)
    except InputError as error:
        if (wishes := _at_blamed_face(model)) is None:
            raise
        raise FacetError(str(error), wishes) from None
    for entity, solid in model.solid_of.items():
        if list(gmsh.model.mesh.getElementTypes(dim, entity)) != [SIMPLEX_CODES[dim]]:
            raise InputError(f"solid {solid} got no cells, or others than triangles or tetrahedra")

    def split(how: Callable[[Solid], None]) -> None:
        points, index = points_of(gmsh)
        for entity in model.solid_of:
            how(solid := Solid(gmsh, dim, entity, model.faces_of(entity), points[index]))
            solid.store()

    with first_error(gmsh):
        if dim == 3 and len(sizes.strict):
            split(lambda solid: solid.split_long_edges(sizes))
            gmsh.option.setNumber("Mesh.OptimizeThreshold", 0.5)
            for method in ("", "Relocate3D", ""):  # swap edges, move vertices, swap again
                gmsh.model.mesh.optimize(method)
            split(lambda solid: solid.thin_first_layer(sizes))
        if order > 1:
            split(Solid.split_caps)
        # The quick projection scatters the nodes along the surface, which then waves.
        gmsh.option.setNumber("Geometry.OCCUseGenericClosestPoint", 0)
        gmsh.model.mesh.setOrder(order)
    return _meshed(model)


def _at_blamed_face(model: CadModel) -> tuple[Floats, Floats] | None:
    """Half the present sizes on the smallest face that Gmsh blames, in the user's lengths."""
    mesh, (points, index) = model.gmsh.model.mesh, points_of(model.gmsh)
    blamed = [tag for dim, tag in mesh.getLastEntityError() if dim == 2 < model.dim]
    faces = [points[index[mesh.getElementsByType(SIMPLEX_CODES[2], tag)[1]]] for tag in blamed]
    if not (faces := [own for own in faces if len(own)]):
        return None
    x = model.outline.scale * min(faces, key=lambda own: np.ptp(own, axis=0).max()).reshape(
        -1, 3, 3
    )
    widths = np.linalg.norm(x - x[:, [1, 2, 0]], axis=2).mean(axis=1)
    return np.vstack([x.mean(axis=1), *x.swapaxes(0, 1)]), np.tile(widths / 2, 4)


def generate(model: CadModel, dim: int, sizes: Sizes, is_careful: bool = False) -> None:
    gmsh, mesh, per_turn = model.gmsh, model.gmsh.model.mesh, round(2 * np.pi / sizes.bend)
    mesh.clear()
    mesh.removeConstraints()
    for field in mesh.field.list():
        mesh.field.remove(field)
    options = _OPTIONS | {"MeshSizeMax": sizes.largest, "MeshSizeFromCurvature": per_turn}
    options["Algorithm"] = _MESH_ADAPT if is_careful else _FRONTAL
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.option.setNumber("Geometry.OCCUseGenericClosestPoint", 1)  # far quicker on splines
    gmsh.option.setNumber("General.NumThreads", 1)  # or the mesh would differ from run to run
    mesh.setSizeCallback(size_function(sizes, model.limits, model.dim == 2))
    with first_error(gmsh):
        if dim == 3 and not is_careful:
            mesh.generate(2)
            for face in (redone := _badly_faceted(gmsh, min(sizes.bend, _WORST_TILT))):
                mesh.setAlgorithm(*face, _MESH_ADAPT)
            if redone:
                mesh.clear(redone)
            gmsh.option.setNumber("Mesh.MeshOnlyEmpty", 1)
            mesh.generate(2)
        mesh.generate(dim)


def _badly_faceted(gmsh: Any, tilt: float) -> list[Key]:
    """The faces with a triangle that is tilted against them by more than that angle.

    The quick mesher leaves such on long fillets. They tangle, or cut through a thin wall.
    """
    model, found = gmsh.model, []
    points, index = points_of(gmsh)
    normals = np.zeros_like(points)
    for face in model.getEntities(2):
        corners = index[model.mesh.getElementsByType(SIMPLEX_CODES[2], face[1])[1]].reshape(-1, 3)
        if model.getType(*face) in ("Plane", "Discrete surface") or not len(corners):
            continue
        labels, _, parameters = model.mesh.getNodes(*face, includeBoundary=True)
        normals[index[labels]] = model.getNormal(face[1], parameters).reshape(-1, 3)
        areas = np.cross(*(points[corners[:, 1:]] - points[corners[:, :1]]).swapaxes(0, 1))
        along = np.abs(normals[corners] @ areas[..., None]).min(axis=(1, 2))
        is_spline = model.getType(*face) == "BSpline surface"
        allowed = min(tilt, _WORST_ON_SPLINES) if is_spline else tilt
        if (along < np.cos(allowed) * np.linalg.norm(areas, axis=1)).any():
            found.append(face)
    return found


def points_of(gmsh: Any) -> tuple[Floats, Ints]:
    """The points, and the index among them of each of Gmsh's labels."""
    labels, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    index = np.zeros(int(labels.max(initial=0)) + 1, dtype=np.int64)
    index[labels] = np.arange(len(labels))
    return coordinates.reshape(-1, 3), index


def _meshed(model: CadModel) -> Meshed:
    gmsh, dim = model.gmsh, model.dim
    points, index = points_of(gmsh)
    entities = [(dim, entity) for entity in model.solid_of]
    for _ in range(dim):
        lower = gmsh.model.getBoundary([e for e in entities if e[0] == entities[-1][0]], False)
        entities += sorted({(d, abs(tag)) for d, tag in lower})
    grouped = {(g.dim, tag) for g in model.outline.groups if g.dim < dim for tag in g.entities}
    named = {e for e in gmsh.model.getEntities() if (e[0], model.numbers.get(e, e[1])) in grouped}

    blocks, is_pinned = [], np.ones(len(points), dtype=bool)
    across = np.zeros((len(points), 3, 3))  # the sum of n nᵀ over the flat faces of each point
    for own_dim, entity in [*entities, *sorted(named - set(entities))]:
        codes, labels, nodes = gmsh.model.mesh.getElements(own_dim, entity)
        if not len(codes):
            continue
        numbers = model.solid_of if own_dim == dim else {}
        number = numbers.get(entity, model.numbers.get((own_dim, entity), entity))
        for code, own, flat in zip(codes.tolist(), labels, nodes, strict=True):
            blocks.append(Elements(own_dim, number, code, index[flat].reshape(len(own), -1)))
        rows = blocks[-1].nodes
        is_flat = own_dim == dim - 1 and kind_of(gmsh, own_dim, entity) in ("plane", "line")
        if is_flat:
            x = points[rows[:, :dim].ravel(), :dim]
            normal = np.linalg.svd(x - x[0], full_matrices=False).Vh[-1]
            across[np.unique(rows), :dim, :dim] += np.outer(normal, normal)
        if is_flat or own_dim == dim:
            is_pinned[index[gmsh.model.mesh.getNodes(own_dim, entity)[0]]] = False
    return Meshed(points, blocks, is_pinned, across, model.smooth_curves)
