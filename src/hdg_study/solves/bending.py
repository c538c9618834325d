"""Thin bodies in bending: a clamped strip of triangles and a clamped plate of tetrahedra.

Each is one unit and one cell thick, with E = 1 and ν = 0, under a unit pressure.
"""

import warnings
from itertools import permutations, product
from typing import Any

import numpy as np
import pandas as pd

import hdg_elasticity as hdg
from hdg_study.planning.cases import Config

# By dimension: the cell, the boxes along a side, and the deflection of the middle in thin-plate
# theory, in units of width⁴ / D.
_BODIES = {2: ("triangle", 16, 1 / 384), 3: ("tetrahedron", 6, 1.26532e-3)}
_RIGIDITY = 1 / 12  # D
_CASE = ["dim", "slenderness", "method", "degree", "relative_tau"]


def bending_table(study: Config | None) -> pd.DataFrame:
    """`deflection` is that of the middle over the theory's, which leaves out shear."""
    cases = study and product(
        _BODIES,
        study["slenderness"],
        ("voigt", "hdg-plus"),
        study["degrees"],
        study["relative_tau"],
    )
    rows = [dict(zip(_CASE, case, strict=True)) | _bent(*case) for case in cases or []]
    return pd.DataFrame(rows, columns=[*_CASE, "cell", "cells", "deflection", "warnings"])


def _bent(dim: int, width: float, method: str, degree: int, tau: float) -> dict[str, Any]:
    (cell, _, coefficient), mesh = _BODIES[dim], _thin_mesh(dim, width)
    conditions: dict[str, Any] = {"rim": hdg.Displacement([0] * dim), "top": hdg.Pressure(1)}
    problem = hdg.Problem(mesh, hdg.Material(1, 0), conditions)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        solution = hdg.solve(
            problem, degree, tau=tau / width, method=method, solver="direct", progress=False
        )
    sag = -solution.displacement([width / 2] * (dim - 1) + [0.5])[-1]
    return {
        "cell": cell,
        "cells": mesh.n_cells,
        "deflection": sag / (coefficient * width**4 / _RIGIDITY),
        "warnings": " | ".join(str(w.message) for w in caught if w.category is UserWarning),
    }


def _thin_mesh(dim: int, width: float) -> hdg.Mesh:
    """Each box is cut along its diagonal: a simplex for each order in which to walk its axes."""
    cell, count, _ = _BODIES[dim]
    counts = np.array([count] * (dim - 1) + [1])
    points = np.indices(counts + 1).reshape(dim, -1).T / counts * ([width] * (dim - 1) + [1])
    steps = np.eye(dim, dtype=int)
    walks = [
        np.cumsum([origin, *order], 0)
        for origin in np.ndindex(*counts)
        for order in permutations(steps)
    ]
    cells = np.array([np.ravel_multi_index(tuple(walk.T), counts + 1) for walk in walks])
    mesh = hdg.mesh_from_arrays(points, {cell: cells})
    mesh = mesh.with_face_group("top", lambda *x: x[-1] > 0.999)
    return mesh.with_face_group(
        "rim", lambda *x: np.abs(np.array(x[:-1]) / width - 0.5).max(axis=0) > 0.4999
    )
