"""Thermal strain, against closed forms and a manufactured solution."""

import numpy as np
import pytest
from building import FAMILIES, curved

import hdg_elasticity as hdg

STEEL = hdg.Material(200, 0.3, expansion=0.01)
WOOD = {"young_1": 12, "young_2": 1, "young_3": 2, "shear_12": 0.8, "shear_13": 0.7}
WOOD |= {"shear_23": 0.3, "poisson_pull1_shrink2": 0.4, "poisson_pull1_shrink3": 0.3}
WOOD |= {"poisson_pull2_shrink3": 0.2, "expansion": [0.1, 0.7, 0.4]}


def walled(mesh):
    return {name: hdg.Displacement([0] * mesh.dim) for name in mesh.face_groups.members}


@pytest.mark.parametrize(
    ("family", "plane", "stress", "von_mises", "energy"),
    [
        ("tri", "stress", -20 / 0.7, 20 / 0.7, 2 / 0.7),
        ("quad", "strain", -50, 0, 7.5),
        ("prism", None, -50, 0, 7.5),
    ],
)
def test_a_walled_body(family, plane, stress, von_mises, energy):
    mesh = hdg.structured_mesh(family, 2)
    solution = hdg.solve(
        hdg.Problem(mesh, STEEL, walled(mesh), plane=plane, temperature=10), tolerance=1e-6
    )
    assert solution.converged
    assert solution.stress([0.3] * mesh.dim)[: mesh.dim] == pytest.approx([stress] * mesh.dim)
    assert solution.max_von_mises == pytest.approx(von_mises, abs=1e-9)
    assert solution.strain_energy == pytest.approx(energy)
    assert solution.reactions["xmax"][0] == pytest.approx(stress)
    assert solution.error_estimate < 1e-13


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_linear_temperature_causes_no_stress(family, method):
    mesh = hdg.structured_mesh(family, 2 if family != "tet" else 1)
    d = mesh.dim
    u = ["(x^2 - y^2 - z^2) / 2 + 2*x", "x*y + 2*y", "x*z + 2*z"][:d]
    problem = hdg.Problem(
        mesh,
        STEEL,
        {"xmin": hdg.Displacement(u)},
        plane="stress" if d == 2 else None,
        temperature="100 * (x + 2)",
    )
    solution = hdg.solve(problem, 2 + np.arange(mesh.n_cells) % 2, method=method)
    assert solution.max_von_mises < 1e-8
    assert solution.displacement([1] * d) == pytest.approx([3 - d / 2, 3, 3][:d])
    assert solution.error_estimate < 1e-10


def test_an_orthotropic_body_expands_along_its_own_axes():
    axes = np.array([[2, 1, 2], [-2, 2, 1], [-1, -2, 2]]) / 3
    strain = axes.T @ np.diag(WOOD["expansion"]) @ axes
    mesh = hdg.with_group(curved(hdg.structured_mesh("hex", 1)), "wall", faces="x < 0.2")
    held = {"wall": hdg.Displacement(lambda *x: strain @ x)}
    solution = hdg.solve(
        hdg.Problem(mesh, hdg.Orthotropic(**WOOD, axes=axes[:2]), held, temperature=1)
    )
    assert solution.max_von_mises < 1e-10
    assert solution.displacement([0.8, 0.5, 0.6]) == pytest.approx(strain @ [0.8, 0.5, 0.6])


@pytest.mark.parametrize("material", [STEEL, hdg.Orthotropic(**WOOD, angle=25)])
def test_plane_strain_is_a_slab_between_smooth_walls(material):
    def solved(family, **walls):
        mesh = hdg.structured_mesh(family, 1)
        held = {"xmin": hdg.Displacement([0] * mesh.dim), **walls}
        return hdg.solve(hdg.Problem(mesh, material, held, temperature="1 + x*y^2"), 3, tau=9)

    flat, slab = solved("quad"), solved("hex", zmin=hdg.Symmetry(), zmax=hdg.Symmetry())
    assert flat.strain_energy == pytest.approx(slab.strain_energy, rel=1e-9)
    assert flat.von_mises([0.7, 0.4]) == pytest.approx(slab.von_mises([0.7, 0.4, 0.5]), rel=1e-9)


@pytest.mark.parametrize(
    ("family", "method"), [("tri", "voigt"), ("quad", "voigt"), ("tri-diagonal", "hdg-plus")]
)
def test_the_orders_hold_near_incompressibility(family, method):
    heated = hdg.Manufactured(
        ["sin(2*x) * exp(y)", "x^2 * y"],
        hdg.Material(1, 0.49999, expansion=1 / 3),
        traction_on=["ymin"],
        temperature="2 * cos(2*x) * exp(y) + x^2",
    )
    coarse, fine = (
        hdg.verify(heated, hdg.structured_mesh(family, n), 2, method=method)[0] for n in (4, 8)
    )
    best = "error_ustar_trace" if method == "voigt" else "error_u"
    assert np.log2(coarse["error_L"] / fine["error_L"]) > 2.7
    assert np.log2(coarse[best] / fine[best]) > 3.6
    assert fine["error_stress"] < 2e-3


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: hdg.Material(1, 0.3), "needs an expansion for every material"),
        (lambda: hdg.Material(1, 0.3, expansion=[1, 2, 3]), "isotropic"),
        (lambda: hdg.Orthotropic(**WOOD | {"expansion": [1, 2]}), "or 3"),
        (lambda: hdg.Anisotropic(np.eye(3), expansion=1), "6 by 6"),
    ],
)
def test_bad_expansions_are_refused(make, message):
    mesh = hdg.structured_mesh("quad", 1)
    with pytest.raises(hdg.InputError, match=message):
        hdg.solve(hdg.Problem(mesh, make(), walled(mesh), temperature=1))
