"""List the solids and faces of a model."""

from collections import defaultdict
from typing import Any

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.cad.child.kinds import shape_of
from hdg_elasticity.cad.child.meshing import generate, points_of
from hdg_elasticity.cad.child.model import CadModel, can_cut, parts_of
from hdg_elasticity.cad.records import Entity, Sizes, Survey

_FINE, _ROUGH = (40, np.pi / 10), (10, np.pi / 6)  # cells across the diagonal, and `Sizes.bend`
_MESH_MISSES = 2e-3  # of the size of the box, at most


def survey(model: CadModel, for_picture: bool) -> Survey:
    gmsh, dim, is_exact = model.gmsh, model.dim, can_cut(model)
    scale, (cells_across, bend) = model.outline.scale, _FINE if for_picture else _ROUGH
    generate(model, dim - is_exact, Sizes(model.outline.diagonal / cells_across, bend=bend))
    gmsh.model.mesh.setOrder(4)
    points, index = points_of(gmsh)

    def measured(own_dim: int, tags: list[int]) -> tuple[float, Floats]:
        size, *first = np.sum([_moments(gmsh, own_dim, t, is_exact) for t in tags], axis=0)
        return float(size) * scale**own_dim, scale * np.array(first) / size

    solids, faces, facets, skin = [], [], {}, []
    for solid in sorted(set(model.solid_of.values())):
        size, centre = measured(dim, [tag for tag, own in model.solid_of.items() if own == solid])
        solids.append(Entity(solid, model.names[solid], size, centre, centre))
    pieces = defaultdict(list)
    for tag in sorted({face for entity in model.solid_of for face in model.faces_of(entity)}):
        if len(gmsh.model.mesh.getElementTypes(dim - 1, tag)):
            pieces[model.numbers.get((dim - 1, tag), tag)].append(tag)
    for face, tags in sorted(pieces.items()):
        elements = (gmsh.model.mesh.getElements(dim - 1, tag) for tag in tags)
        nodes = [own[0].reshape(len(labels[0]), -1) for _, labels, own in elements]
        x = scale * points[index[np.concatenate(nodes)]]
        size, centre = measured(dim - 1, tags)
        inner = x[:, -1]  # the last node of an element is off its rim
        point = inner[np.linalg.norm(inner - centre, axis=1).argmin()]
        kind, shape = shape_of(gmsh, dim - 1, tags[0], scale)
        faces.append(Entity(face, kind, size, centre, point, shape))
        facets[face] = x[:, :dim, :dim]
        skin.append(x.reshape(-1, 3))
    for own in (face for face in faces if "normal" in face.shape):
        solid = next(s for s in model.solid_of if pieces[own.number][0] in model.faces_of(s))
        numbers = {model.numbers.get((dim - 1, tag), tag) for tag in model.faces_of(solid)}
        others = np.concatenate([facets[n] for n in numbers & facets.keys() - {own.number}])
        if _points_inwards(facets[own.number][0].mean(axis=0), own.shape["normal"][:dim], others):
            own.shape["normal"] *= -1
    box = _box(model, np.vstack(skin))
    return Survey(
        solids,
        faces,
        len(parts_of(model)),
        model.outline.groups,
        box,
        model.outline.unit_of_file,
        facets,
    )


def _box(model: CadModel, nodes: Floats) -> Floats:
    """OpenCASCADE's can be loose, and the nodes can miss the crest of a curve."""
    inner = np.array([nodes.min(axis=0), nodes.max(axis=0)])
    boxes = np.array([model.gmsh.model.getBoundingBox(model.dim, own) for own in model.solid_of])
    outer = np.array([boxes[:, :3].min(axis=0) + 1e-7, boxes[:, 3:].max(axis=0) - 1e-7])  # padded
    outer *= model.outline.scale
    gaps = (outer - inner) * [[-1], [1]] / np.ptp(inner, axis=0).max()
    return np.where((gaps > 1e-5) & (gaps < _MESH_MISSES), outer, inner)


def _points_inwards(x: Floats, normal: Floats, facets: Floats) -> bool:
    """Then a ray from x leaves through an odd number of the solid's other facets."""
    ray = normal + np.array([0.0123, 0.0271, 0.0314])[: len(x)]  # askew, to miss their edges
    aside = (facets - x) @ (np.eye(len(x)) - np.outer(ray, ray) / (ray @ ray))
    facets = facets[((aside.min(axis=1) <= 0) & (aside.max(axis=1) >= 0)).all(axis=1)]
    rays = np.broadcast_to(-ray, facets[:, :1].shape)
    frames = np.concatenate([facets[:, 1:] - facets[:, :1], rays], axis=1).mT
    is_crossed = np.linalg.det(frames) != 0
    where = np.linalg.solve(frames[is_crossed], (x - facets[is_crossed, 0])[..., None])[..., 0]
    return bool(np.sum((where > 0).all(axis=1) & (where[:, :-1].sum(axis=1) < 1)) % 2)


def _moments(gmsh: Any, dim: int, tag: int, is_exact: bool) -> Any:
    """∫ 1, x, y, z. Only OpenCASCADE knows them without a mesh."""
    if is_exact:
        occ = gmsh.model.occ
        return abs(occ.getMass(dim, tag)) * np.array([1, *occ.getCenterOfMass(dim, tag)])
    mesh = gmsh.model.mesh
    (code,) = mesh.getElementTypes(dim, tag)
    xi, weights = mesh.getIntegrationPoints(code, "Gauss5")
    _, jacobians, x = mesh.getJacobians(code, xi, tag)
    dx = (np.abs(jacobians).reshape(-1, len(weights)) * weights).ravel()
    return np.append(dx.sum(), dx @ x.reshape(-1, 3))
