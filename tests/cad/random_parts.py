"""Random parts, as a designer might make them: `random_parts.py FIRST LAST` tries those seeds."""

import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np

import hdg_elasticity as hdg
from hdg_elasticity.cad.child.session import gmsh_session
from hdg_elasticity.mesh.geometry.mapping import Mapping
from hdg_elasticity.mesh.lowering import lowered
from hdg_elasticity.reference.rules import quadrature

STRAIN = np.array([[2, 1, -3], [1, -1, 4], [-3, 4, 5]]) * 1e-3


def stock(occ, rng, size):
    kind = rng.choice(["block", "block", "bar", "loft"])
    if kind == "block":
        return occ.addBox(*(-size / 2), *size)
    if kind == "bar":
        return occ.addCylinder(-size[0] / 2, 0, 0, size[0], 0, 0, size[2] / 2)
    wires = []
    for z in np.linspace(-0.5, 0.5, rng.integers(2, 4)) * size[2]:
        radii = np.sort(size[:2] * rng.uniform(0.3, 0.55, 2))[::-1]
        wires.append(occ.addWire([occ.addEllipse(*rng.uniform(-1, 1, 2), z, *radii)]))
    return occ.addThruSections(wires)[0][1]


def cross_hole(occ, rng, size, solid):
    axis = np.eye(3)[rng.integers(3)] + rng.normal(0, 0.3, 3) * (rng.random() < 0.3)
    through, radius = size * rng.uniform(-0.3, 0.3, 3), size.min() * rng.uniform(0.08, 0.3)
    tool = occ.addCylinder(*(through - 99 * axis), *(198 * axis), radius)
    return occ.cut([solid], [(3, tool)])[0]


def pocket(occ, rng, size, solid):
    corner, sides = size * rng.uniform(-0.4, 0.1, 3), size[:2] * rng.uniform(0.2, 0.5, 2)
    floor = occ.addRectangle(*corner, *sides, roundedRadius=sides.min() * rng.choice([0, 0.25]))
    tool = [own for own in occ.extrude([(2, floor)], 0, 0, size[2]) if own[0] == 3]
    return occ.cut([solid], tool)[0]


def drilled_hole(occ, rng, size, solid):
    tip, radius = size * rng.uniform(-0.25, 0.25, 3), size.min() * rng.uniform(0.1, 0.25)
    depth = radius / np.tan(np.radians(rng.choice([15, 30, 59])))
    cone = occ.addCone(*tip, 0, 0, depth, 0, radius)
    shank = occ.addCylinder(*tip[:2], tip[2] + depth, 0, 0, 99, radius)
    return occ.cut([solid], [(3, cone), (3, shank)])[0]


def rib(occ, rng, size, solid):
    sides = size * [rng.uniform(0.3, 0.7), rng.uniform(0.015, 0.06), rng.uniform(0.6, 1)]
    tool = occ.addBox(-sides[0] / 2, size[1] * rng.uniform(-0.15, 0.15), 0, *sides)
    return occ.fuse([solid], [(3, tool)])[0]


def _edges(occ, rng):
    edges = [tag for _, tag in occ.getEntities(1)]
    return rng.choice(edges, min(len(edges), rng.integers(1, 4)), replace=False).tolist()


def fillet(occ, rng, size, solid):
    return occ.fillet([solid[1]], _edges(occ, rng), [size.min() * rng.uniform(0.05, 0.2)])


def chamfer(occ, rng, size, solid):
    _, face = occ.getEntities(2)[rng.integers(len(occ.getEntities(2)))]
    edge = abs(rng.choice(occ.getCurveLoops(face)[1][0]))
    return occ.chamfer([solid[1]], [edge], [face], [size.min() * rng.uniform(0.03, 0.15)])


FEATURES = [cross_hole, pocket, drilled_hole, rib, fillet, fillet, chamfer]


def write_part(gmsh, seed, path):
    """Returns the volume. A feature that OpenCASCADE cannot make is left out."""
    rng, occ = np.random.default_rng(seed), gmsh.model.occ
    size = rng.uniform([25, 15, 8], [50, 30, 20])

    def save():
        occ.synchronize()
        gmsh.write(str(path))

    def load():
        gmsh.clear()
        (solid,) = occ.importShapes(str(path))
        return solid

    gmsh.clear()
    stock(occ, rng, size)
    save()
    for feature in rng.choice(FEATURES, rng.integers(2, 6)):
        solid = load()
        with suppress(Exception):  # Gmsh raises no narrower kind
            if len(feature(occ, rng, size, solid)) == 1 and _is_closed(gmsh):
                save()
    return occ.getMass(*load())


def _is_closed(gmsh):
    """A failed fillet can leave a shell with holes, over which the normals do not cancel."""
    gmsh.model.occ.synchronize()
    (solid,) = gmsh.model.getEntities(3)
    faces = gmsh.model.getBoundary([solid], oriented=False)
    rims = gmsh.model.getBoundary(faces, combined=True, oriented=False)
    return all(gmsh.model.occ.getMass(*rim) < 1e-6 for rim in rims)


def volume_of(mesh):
    (block,) = mesh.blocks
    rule = quadrature(block.cell, 3 * block.order)
    pieces = mesh.shapes(block, np.arange(mesh.n_cells))
    return sum((np.abs(Mapping(block.cell, x, rule).det) * rule.weights).sum() for _, x in pieces)


def patch_error(mesh):
    """Of the energy and the largest stress, when the whole surface follows a uniform strain."""
    mesh = mesh.with_face_group("skin", lambda *x: True)
    moved = hdg.Displacement([f"{a} * x + {b} * y + {c} * z" for a, b, c in STRAIN])
    problem = hdg.Problem(mesh, hdg.Material(1, 0), {"skin": moved})
    solution = hdg.discretise(problem, mesh.order, solver="direct", progress=False).solve()
    deviator = STRAIN - np.trace(STRAIN) / 3 * np.eye(3)
    energy, von_mises = (STRAIN**2).sum() / 2 * volume_of(mesh), (1.5 * (deviator**2).sum()) ** 0.5
    return max(
        abs(solution.strain_energy / energy - 1), abs(solution.max_von_mises / von_mises - 1)
    )


def tried(gmsh, seed, folder, order=4):
    """The mesh, the relative error of its volume, and that of the patch test."""
    volume = write_part(gmsh, seed, path := folder / f"{seed}.brep")
    mesh, _ = hdg.Geometry(path, time_limit=120).first_mesh(order, None, is_coarse=seed % 4 > 0)
    return mesh, abs(volume_of(mesh) / volume - 1), patch_error(lowered(mesh, order - 2))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    seeds, meshed = range(int(sys.argv[1]), int(sys.argv[2]) + 1), 0
    with gmsh_session() as session, tempfile.TemporaryDirectory() as scratch:
        for number in seeds:
            try:
                made, *errors = tried(session, number, Path(scratch))
            except (hdg.InputError, hdg.SolverError) as error:
                print(f"seed {number}: {error}", flush=True)
                continue
            meshed, miss = meshed + 1, 0 if made.misses is None else made.misses.max()
            line = "seed {}: {} cells, miss {:.1e}, volume {:.1e}, patch {:.1e}"
            print(line.format(number, made.n_cells, miss, *errors), flush=True)
    print(f"{meshed} of {len(seeds)} parts were meshed and solved")
