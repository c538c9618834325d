import numpy as np
import pytest
from building import (
    FAMILIES,
    FAMILIES_2D,
    FAMILIES_3D,
    curved,
    in_perspective,
    random_polynomial,
    relative_errors,
)

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh

DEGREES = [(f, k) for f in FAMILIES_2D for k in range(1, 6)] + [
    (f, k) for f in FAMILIES_3D for k in range(1, 5)
]


def assert_exact(errors):
    assert np.max(list(errors.values())) < 1e-10, errors


@pytest.mark.parametrize(("family", "degree"), DEGREES)
def test_polynomials_of_degree_k_are_reproduced(family, degree):
    mesh = hdg.structured_mesh(family, 1 if family == "tet" else 2)
    assert_exact(relative_errors(mesh, random_polynomial(mesh.dim, degree), degree))


@pytest.mark.parametrize("family", FAMILIES)
def test_one_degree_more_is_not(family):
    mesh = hdg.structured_mesh(family, 2)
    assert relative_errors(mesh, random_polynomial(mesh.dim, 3), 2)["error_u"] > 1e-6


def test_plane_stress():
    assert_exact(
        relative_errors(hdg.structured_mesh("tri", 2), random_polynomial(2, 3), 3, "stress")
    )


@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize("family", FAMILIES)
def test_linear_fields_are_reproduced_on_distorted_cells(family, degree):
    mesh = distorted_mesh(family, 2)
    assert_exact(relative_errors(mesh, random_polynomial(mesh.dim, 1), degree))


@pytest.mark.parametrize("degree", [2, 3])
@pytest.mark.parametrize("family", FAMILIES)
def test_linear_fields_are_reproduced_on_curved_cells(family, degree):
    mesh = curved(hdg.structured_mesh(family, 2))
    assert mesh.is_curved
    assert_exact(relative_errors(mesh, random_polynomial(mesh.dim, 1), degree))


def test_degree_one_uses_the_corners_and_says_so():
    with pytest.warns(UserWarning, match="only the corners"):
        errors = relative_errors(curved(hdg.structured_mesh("tri", 2)), random_polynomial(2, 1), 1)
    assert_exact(errors)


@pytest.mark.parametrize("degree", [1, 2])
@pytest.mark.parametrize("family", FAMILIES)
def test_hdg_plus_reproduces_one_degree_more_on_flat_faced_cells(family, degree):
    mesh = in_perspective(hdg.structured_mesh(family, 2))
    assert_exact(
        relative_errors(mesh, random_polynomial(mesh.dim, degree + 1), degree, method="hdg-plus")
    )


@pytest.mark.parametrize("degree", [1, 3])
@pytest.mark.parametrize("family", ["quad", "hex", "prism-crossed", "pyramid"])
def test_complete_spaces_hold_their_degree_on_any_straight_edged_cell(family, degree):
    flat, warped = in_perspective(hdg.structured_mesh(family, 2)), distorted_mesh(family, 2)
    for mesh in (flat, warped):
        formulas = random_polynomial(mesh.dim, degree)
        assert_exact(relative_errors(mesh, formulas, degree, space="complete"))


@pytest.mark.parametrize("family", FAMILIES)
def test_complete_spaces_pass_the_patch_test_on_curved_cells(family):
    mesh = curved(hdg.structured_mesh(family, 2))
    assert_exact(relative_errors(mesh, random_polynomial(mesh.dim, 1), 2, space="complete"))
