import numpy as np
import pytest
from building import FAMILIES, FAMILIES_2D, curved, in_perspective, smooth

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh

FINE = {"tri": 16, "quad": 32, "hex": 12, "prism": 12, "tet": 6, "pyramid": 8}


def rates(make_mesh, n, degree, **options):
    coarse, fine = (
        hdg.verify(smooth(m), m, degree, **options)[0] for m in map(make_mesh, (n // 2, n))
    )
    assert fine["error_u"] < 0.03 * fine["norm_u"]
    return {key: np.log2(coarse[key] / fine[key]) for key in ("error_u", "error_L")}


@pytest.mark.parametrize(
    ("family", "degree"), [(f, 1) for f in FAMILIES] + [(f, 2) for f in FAMILIES_2D]
)
def test_distorted_meshes(family, degree):
    measured = rates(lambda n: distorted_mesh(family, n), FINE[family], degree)
    assert measured["error_u"] > degree + 0.75
    assert measured["error_L"] > degree + 0.5  # what theory guarantees on a general mesh


@pytest.mark.parametrize("family", FAMILIES_2D)
def test_curved_meshes(family):
    measured = rates(lambda n: curved(hdg.structured_mesh(family, n)), 16, 2)
    assert measured["error_u"] > 2.75
    assert measured["error_L"] > 2.5


@pytest.mark.parametrize(
    ("make_mesh", "n"),
    [
        (lambda n: distorted_mesh("quad", n), 32),
        (lambda n: distorted_mesh("tri", n), 16),
        (lambda n: in_perspective(hdg.structured_mesh("hex", n)), 8),
    ],
)
def test_hdg_plus_gains_an_order_on_distorted_meshes(make_mesh, n):
    measured = rates(make_mesh, n, 1, method="hdg-plus")
    assert measured["error_u"] > 2.75
    assert measured["error_L"] > 1.75


@pytest.mark.parametrize(("family", "n", "degree"), [("quad", 32, 2), ("hex", 12, 1)])
def test_complete_spaces_keep_their_order_on_distorted_meshes(family, n, degree):
    measured = rates(lambda n: distorted_mesh(family, n), n, degree, space="complete")
    assert measured["error_u"] > degree + 0.75
    assert measured["error_L"] > degree + 0.5
