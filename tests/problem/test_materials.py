from dataclasses import replace

import numpy as np
import pytest
from building import cantilever
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.problem.materials.keys import material_from_keys

SQUARE = distorted_mesh("quad", 2)
LAMINA = {"young_1": 14.0, "young_2": 1.0, "shear_12": 0.5, "poisson_pull1_shrink2": 0.3}
WOOD = LAMINA | {"young_3": 2.0, "shear_13": 0.7, "shear_23": 0.2}
WOOD |= {"poisson_pull1_shrink3": 0.4, "poisson_pull3_shrink2": 0.5}
TENSOR = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])


def random_stiffness(size, seed=0):
    factor = np.random.default_rng(seed).normal(size=(size, size))
    return factor @ factor.T + np.eye(size)


def isotropic_stiffness(young, poisson):
    lam, mu = hdg.Material(young, poisson).lame(None)
    normal = np.arange(6) < 3
    return lam * np.outer(normal, normal) + mu * np.diag(1.0 + normal)


def pulled(mesh, material, plane=None):
    """σ11 = 1 where the material allows it, held so that it can shear."""
    free = [None] * (mesh.dim - 1)
    conditions = {"xmin": hdg.Displacement([0, *free]), "xmax": hdg.Pressure(-1)}
    conditions |= {f"{axis}min": hdg.Symmetry() for axis in "xyz"[1 : mesh.dim]}
    return hdg.solve(hdg.Problem(mesh, material, conditions, plane=plane), 1)


@pytest.mark.parametrize("constants", [LAMINA, WOOD])
def test_off_axis_plate_has_the_exact_shear_coupling(constants):
    c, s = np.cos(np.radians(30)), np.sin(np.radians(30))
    s11, s22, s12, s66 = 1 / 14, 1, -0.3 / 14, 2
    along = s11 * c**4 + (2 * s12 + s66) * s**2 * c**2 + s22 * s**4
    across = s12 * (c**4 + s**4) + (s11 + s22 - s66) * s**2 * c**2
    shear = (2 * s11 - 2 * s12 - s66) * s * c**3 - (2 * s22 - 2 * s12 - s66) * s**3 * c
    conditions = {
        "xmin": hdg.Displacement([0, f"{across} * y"]),
        "xmax": hdg.Traction([1, 0]),
    }
    material = hdg.Orthotropic(**constants, angle=30)
    solution = hdg.solve(hdg.Problem(SQUARE, material, conditions, plane="stress"), 1)
    np.testing.assert_allclose(solution.displacement([1, 0]), [along, shear], rtol=1e-10)
    np.testing.assert_allclose(solution.stress([0.3, 0.8]), [1, 0, 0], atol=1e-11)


@pytest.mark.parametrize(
    ("axes", "strains"),
    [
        (None, [1 / 14, -0.3 / 14, -0.4 / 14]),
        ([[0, 2, 0], [0, 1, 1]], [1 / 2, -0.4 / 14, -0.5 / 2]),  # x1 is the material's axis 3
    ],
)
def test_each_poisson_ratio_means_what_its_name_says(axes, strains):
    solution = pulled(hdg.structured_mesh("hex", 1), hdg.Orthotropic(**WOOD, axes=axes))
    np.testing.assert_allclose(solution.displacement([1, 1, 1]), strains)


def test_plane_strain_follows_from_a_3d_material():
    s33 = 0.4 / 14 * 2  # which cancels ε33
    solution = pulled(SQUARE, hdg.Orthotropic(**WOOD), "strain")
    strains = [(1 - 0.4 * s33) / 14, -0.3 / 14 - 0.5 / 2 * s33]
    np.testing.assert_allclose(solution.displacement([1, 1]), strains)
    assert solution.von_mises([0.4, 0.4]) == pytest.approx(np.sqrt(1 - s33 + s33**2))


def test_a_2d_matrix_has_no_third_stress():
    with pytest.warns(UserWarning, match="cannot give σ33"):
        solution = pulled(SQUARE, hdg.Anisotropic([[9, 2, 0], [2, 3, 0], [0, 0, 1.2]]))
    np.testing.assert_allclose(solution.displacement([1, 1]), [3 / 23, -2 / 23])
    assert solution.von_mises([0.4, 0.4]) == pytest.approx(1)


@pytest.mark.parametrize("poisson", [0.3, 0.49999])
@pytest.mark.parametrize(("family", "plane"), [("tri", "strain"), ("tri", "stress"), ("hex", None)])
def test_an_isotropic_matrix_gives_the_isotropic_result(family, plane, poisson):
    mesh = distorted_mesh(family, 2)
    usual, general = (
        hdg.solve(replace(cantilever(mesh, material), plane=plane), solver="iterative")
        for material in (hdg.Material(7, poisson), hdg.Anisotropic(isotropic_stiffness(7, poisson)))
    )
    x = [0.7] * mesh.dim
    np.testing.assert_allclose(general.displacement(x), usual.displacement(x), rtol=1e-6)
    assert general.von_mises(x) == pytest.approx(usual.von_mises(x), rel=1e-6)
    assert general.solver == usual.solver


def test_a_nearly_incompressible_anisotropic_material_iterates():
    normal = np.arange(6) < 3
    material = hdg.Anisotropic(random_stiffness(6) + 1e5 * np.outer(normal, normal))
    problem = cantilever(distorted_mesh("hex", 2), material)
    direct, iterative = (hdg.solve(problem, 1, solver=s) for s in ("direct", "iterative"))
    assert iterative.solver != "direct"
    np.testing.assert_allclose(iterative.stress([0.7] * 3), direct.stress([0.7] * 3), atol=1e-5)


@given(st.integers(0, 2**31))
def test_turning_body_and_material_turns_the_stress(seed):
    turn = Rotation.random(random_state=seed).as_matrix()
    mesh, x, load = distorted_mesh("hex", 2), np.array([0.3, 0.6, 0.8]), np.array([1, -2, 0.5])

    def stress(turn):
        material = hdg.Anisotropic(random_stiffness(6, seed), axes=turn.T[:2])
        conditions = {"xmin": hdg.Displacement([0, 0, 0]), "xmax": hdg.Traction(turn @ load)}
        problem = hdg.Problem(replace(mesh, points=mesh.points @ turn.T), material, conditions)
        return hdg.solve(problem, 1, tau=9).stress(turn @ x)[TENSOR]

    np.testing.assert_allclose(stress(turn), turn @ stress(np.eye(3)) @ turn.T, atol=1e-9)


@pytest.mark.parametrize(
    ("family", "n", "degree"), [("tri", 8, 1), ("tri", 8, 2), ("quad", 8, 2), ("tet", 2, 2)]
)
def test_fully_anisotropic_convergence(family, n, degree):
    dim = 3 if family == "tet" else 2
    x = "xyz"[:dim]
    u = [f"sin({x[i]} + 2*{x[i - 1]}) * exp({x[i - 2]}/2)" for i in range(dim)]
    material = hdg.Anisotropic(random_stiffness(3 * dim - 3))
    problem = hdg.Manufactured(u, material, traction_on=[f"{x[-1]}min"])
    plane = "stress" if dim == 2 else None
    coarse, fine = (
        hdg.verify(problem, hdg.structured_mesh(family, m), degree, plane=plane)[0]
        for m in (n, 2 * n)
    )
    for key in ("error_u", "error_stress"):
        assert np.log2(coarse[key] / fine[key]) == pytest.approx(degree + 1, abs=0.2)
    assert fine["error_u"] < 1e-2 * fine["norm_u"]


def test_each_material_has_its_own_weight():
    mesh = hdg.structured_mesh("tri", 2).with_cell_group("top", lambda x, y: y > 0.5)
    materials = {"all": hdg.Material(2, 0, density=3), "top": hdg.Material(5, 0, density=1)}
    held = {"ymin": hdg.Displacement([0, 0])}
    solution = hdg.solve(hdg.Problem(mesh, materials, held, [0, -1], gravity=[0, -10]))
    np.testing.assert_allclose(solution.reactions["ymin"], [0, 21], atol=1e-11)
    np.testing.assert_allclose(solution.body_force, [0, -21])
    np.testing.assert_allclose(solution.stress([[0.3, 0.6], [0.3, 0.1]])[:, 1], [-4.4, -17.9])
    materials["top"] = hdg.Material(5, 0)
    with pytest.raises(hdg.InputError, match=r"density.*'top' has none"):
        hdg.solve(hdg.Problem(mesh, materials, held, gravity=[0, -10]))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"stiffness": [[9, 2, 0], [2.1, 3, 0], [0, 0, 1]]}, "symmetric.*row 1, column 2"),
        ({"stiffness": [[1, 2, 0], [2, 1, 0], [0, 0, 1]]}, "positive definite"),
        ({"stiffness": [[1, 0], [0, 1]]}, "3 rows of 3"),
        ({"stiffness": [1, 2, 3]}, "list of rows"),
        ({"stiffness": np.eye(3), "young": 1}, "do not go together"),
        ({"young": 1, "poisson": 0, "density": -1}, "negative"),
        ({"young": 1}, "'poisson' is missing"),
        (LAMINA | {"poisson_pull2_shrink1": 0.02}, "exactly one of"),
        (LAMINA | {"young_1": 1, "young_2": 14}, "directions swapped"),
        (LAMINA | {"young_3": 1}, "also needs shear_13, shear_23"),
        (LAMINA, "plane stress only"),
        (WOOD | {"axes": [[1, 1, 0], [2, 2, 0]]}, "parallel"),
        (WOOD | {"axes": np.eye(3)[:2], "angle": 5}, "not by both"),
    ],
)
def test_bad_materials_are_refused(keys, message):
    with pytest.raises(hdg.InputError, match=message):
        pulled(SQUARE, material_from_keys(keys))
