"""Bodies as in `bodies`, but stated as an engineer would: free, pinned, heated or sliding."""

from dataclasses import replace

import numpy as np
from bodies import Answer, E, _in, _plane, block

import hdg_elasticity as hdg


def _strip(family, length, along, across):
    """And the depth that forces act on."""
    mesh = block(family, (along, across, 1), (length, 1, length / along))
    return mesh, length / along if mesh.dim == 3 else 1


def _pinned(mesh, name, x):
    """On the underside: a point, or in 3D an edge."""
    key = "edges" if mesh.dim == 3 else "points"
    return hdg.with_group(mesh, name, **{key: f"abs(x - {x}) + y < 1e-6"})


def free_beam(family, length, poisson, contrast, along, across, sag):
    """A cantilever whose wall is replaced by its reaction. Euler and Bernoulli's."""
    length = max(length, 30)
    mesh, depth = _strip(family, length, along, across)
    force, tip = np.array(_in(mesh, [0, -depth])), [length, 0.5, depth / 2][: mesh.dim]
    boundaries = {"xmin": hdg.Force(-force, at=tip), "xmax": hdg.Force(force)}
    # 4 L³ / E' at the tip, less the straight line that fits the deflection best.
    sag = -0.4 * (1 - poisson**2) / E * length**3
    answers = [
        Answer("displacement", tip, 1, sag, model_error=10 / length**2),
        Answer("stress", _in(mesh, [0.4 * length, 0.95]), 0, 12 * 0.6 * length * 0.45),
    ]
    return replace(_plane(mesh, hdg.Material(E, poisson), boundaries), free=True), answers


def pinned_beam(family, length, poisson, contrast, along, across, sag):
    """Simply supported, under a total force on its top."""
    length = max(length, 30)
    mesh, depth = _strip(family, length, along, across)
    mesh = _pinned(_pinned(mesh, "left", 0), "right", length)
    boundaries = {
        "left": hdg.Displacement([0, 0, None][: mesh.dim]),
        "right": hdg.Displacement([None, 0, None][: mesh.dim]),
        "ymax": hdg.Force(_in(mesh, [0, -length * depth])),
    }
    sag = -5 / 32 * (1 - poisson**2) / E * length**4
    answers = [
        Answer("displacement", _in(mesh, [length / 2, 0.5]), 1, sag, model_error=5 / length**2),
        Answer("stress", _in(mesh, [0.4 * length, 0.05]), 0, 12 * 0.12 * length**2 * 0.45),
    ]
    return _plane(mesh, hdg.Material(E, poisson), boundaries), answers


def bimetal(family, length, poisson, contrast, along, across, sag):
    """Half a strip whose lower layer expands, and is `contrast` times softer. Timoshenko's."""
    length, along = max(length, 30), max(along, 4)
    mesh, _ = _strip(family, length, along, 2)
    mesh = _pinned(hdg.with_group(mesh, "lower", cells="y < 0.5"), "middle", 0)
    materials = {
        "all": hdg.Material(E, poisson, expansion=0),
        "lower": hdg.Material(E / contrast, poisson, expansion=1e-5),
    }
    boundaries = {"xmin": hdg.Symmetry(), "middle": hdg.Displacement([None, 0, None][: mesh.dim])}
    # The strain a + b y leaves no force and no moment.
    lower, both = (
        np.array([[1 / 2, 1 / 8], [1 / 8, 1 / 24]]),
        np.array([[1, 1 / 2], [1 / 2, 1 / 3]]),
    )
    free = (1 + poisson) * 1e-3
    a, b = np.linalg.solve(both - lower + lower / contrast, free * lower[0] / contrast)
    x, young = 0.6 * length, E / (1 - poisson**2)
    answers = [
        Answer("displacement", _in(mesh, [x, 0]), 1, -b * x**2 / 2),
        Answer("stress", _in(mesh, [0.3 * length, 0.55]), 0, young * (a + 0.55 * b)),
    ]
    return replace(_plane(mesh, materials, boundaries), temperature=100), answers


def shrink_fit(family, length, poisson, contrast, along, across, sag):
    """Half a ring that cools on a smooth pin of radius `length`."""
    a, c = length, length + 1
    along = 2 * max(along, int(np.ceil(2 * c**0.25)))

    def bend(x):
        angle, radius = x[:, 0] * np.pi / length, a + x[:, 1]
        return np.column_stack([radius * np.sin(angle), radius * np.cos(angle), x[:, 2:]])

    mesh = block(family, (along, 2, 1), (length, 1, length / along), bend)
    cut = hdg.Displacement([0, None, None][: mesh.dim])
    boundaries = {"xmin": cut, "xmax": cut, "ymin": hdg.Slide()}
    # u = A (r − a² / r), with no radial stress at r = c.
    A, r = -(1 + poisson) * 1e-3 / (1 + (1 - 2 * poisson) * a**2 / c**2), c - 0.2
    hoop = -E / (1 + poisson) * A * a**2 * (1 / c**2 + 1 / r**2)
    answers = [
        Answer("displacement", _in(mesh, [0, r]), 1, A * (r - a**2 / r)),
        Answer("stress", _in(mesh, [0, r]), 0, hoop, model_error=0.01),
    ]
    material = hdg.Material(E, poisson, expansion=1e-5)
    return replace(_plane(mesh, material, boundaries), temperature=-100), answers


PARTS = {body.__name__: body for body in (free_beam, pinned_beam, bimetal, shrink_fit)}
