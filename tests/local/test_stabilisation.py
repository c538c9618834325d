"""The forms of τ, and degree 0."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from building import (
    FAMILIES,
    ROOT,
    assert_agree,
    cantilever,
    curved,
    smooth,
    unchecked,
)

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.writer import write_msh
from hdg_elasticity.mesh.building.families import distorted_mesh

with (ROOT / "tests/data/reference_stabilisations.csv").open(encoding="utf-8") as file:
    ROWS = list(csv.DictReader(file))
PARTS = {"normal": "20 * mu / l", "tangential": "E * k / sqrt(h)"}


def small(family):
    return distorted_mesh(family, 1 if family == "tet" else 2)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(list(row.values())[1:6]))
def test_the_reference_values(row, command):
    normal, tangential = row["tau_normal"], row["tau_tangential"]
    tau = f"{{normal: {normal}, tangential: {tangential}}}" if tangential else normal
    flags = [f"--{key}={row[key]}" for key in ("family", "n", "degree")]
    for given in {tau, normal if normal == tangential else tau}:
        report = command("verify", row["problem"], *flags, "--tau", given, "--json").json()
        share = 1e-2 if row["problem"] == "smooth3d" else 1e-3  # the data's quadrature shows
        for key in ("trace_dofs", "error_u", "error_L", "error_ustar_trace"):
            assert report[key] == (pytest.approx(float(row[key]), rel=share) if row[key] else None)


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_tensor_that_is_a_number_gives_the_same_as_the_number(family, method):
    mesh = distorted_mesh(family, 2).with_cell_group("stiff", lambda *x: x[0] > 0.6)
    problem = cantilever(mesh, {"all": hdg.Material(2, 0.3), "stiff": hdg.Material(9, 0.1)})
    degrees, text = 1 + np.arange(mesh.n_cells) % 2, "(E * k + 2 * mu + 3 * lam) / sqrt(h * l)"

    def function(sides):
        young = np.where(sides.material == "stiff", 9, 2)
        modulus = young * sides.degree + 2 * sides.mu + 3 * sides.lam
        return modulus / np.sqrt(sides.diameter * sides.length)

    expected = unchecked(problem, degrees, method=method, tau=text)
    for tau in ({"normal": text, "tangential": text}, function):
        assert_agree(expected, unchecked(problem, degrees, method=method, tau=tau), mesh.dim, 1e-9)


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
@pytest.mark.parametrize("family", FAMILIES)
def test_tensors_pass_the_patch_test_and_balance_the_loads(family, method):
    for tau in (PARTS, "christoffel"):
        report, _ = hdg.verify("patch", small(family), 1, tau=tau, method=method)
        assert report["error_L"] < 1e-11 * report["norm_L"]
        solution = unchecked(
            cantilever(small(family)), 1, tau=tau, method=method, solver="iterative"
        )
        applied = sum(solution.loads.values()) + solution.body_force
        np.testing.assert_allclose(solution.reactions["xmin"], -applied, atol=1e-8)


@pytest.mark.parametrize("family", ["tri", "prism"])
def test_a_function_sees_each_side_of_each_cell(family):
    mesh, seen = hdg.structured_mesh(family, 3), []

    def tau(sides):
        seen.append(np.hstack([sides.place, sides.normal]))
        return np.eye(mesh.dim)

    hdg.discretise(cantilever(mesh), 1, tau=tau)
    cells, sides = mesh.faces.cells, np.vstack(seen)
    centres = mesh.face_centres(np.nonzero(cells >= 0)[0])
    place, normal = np.split(sides, 2, axis=1)
    assert sorted(place.round(9).tolist()) == sorted(centres.round(9).tolist())
    assert (normal[np.isclose(place[:, 0], 1), 0] > 0.999).all()
    assert (normal[np.isclose(place[:, 1], 0), 1] < -0.999).all()


def test_a_tensor_on_curved_cells_and_at_loaded_pins():
    mesh = hdg.with_group(curved(hdg.structured_mesh("quad", 2)), "pin", point=[0, 0])
    mesh = mesh.with_face_group("base", lambda x, y: y == 0)
    held = {"pin": hdg.Displacement([0, None]), "base": hdg.Symmetry()}
    problem = hdg.Problem(mesh, hdg.Material(2, 0.3), held, body_force=[1, "x"])
    with pytest.warns(UserWarning, match="load passes"):
        number, tensor = (unchecked(problem, tau=t) for t in (5, {"normal": 5, "tangential": 5}))
    assert tensor.strain_energy == pytest.approx(number.strain_energy, rel=1e-10)


@pytest.mark.parametrize(
    ("tau", "words"),
    [
        (-1, "positive"),
        ("3/x", "'x' is not allowed; use numbers, h, k, E, mu, lam, l"),
        ("1 - 9*h", "is negative at"),
        ("k - 2", "is zero"),
        ("h / (k - 2)", "not finite"),
        ({"normal": 3}, "normal and tangential"),
        ({"normal": 3, "tangential": -1}, "tangential tau .* is negative"),
        ({"normal": "-h", "tangential": 1}, "is negative at"),
        ({"normal": 0, "tangential": 0}, "local problem .* singular"),
        ({"normal": 1, "tangential": 0}, "trace matrix singular"),
        (lambda sides: [[1, 1], [0, 1]], "not symmetric"),
        (lambda sides: [[1, 2], [2, 1]], "is negative"),
        (lambda sides: 1.0 * (sides.place[:, 0] < 0.2), "singular"),
        (lambda sides: np.eye(3), "2 × 2 matrix"),
        (lambda sides: None, "must return"),
        ([1, 2], "number"),
    ],
)
def test_a_bad_tau_is_refused(tau, words):
    with pytest.raises(hdg.InputError, match=words):
        hdg.solve(cantilever(hdg.structured_mesh("quad", 2)), tau=tau)


@pytest.mark.parametrize("method", ["voigt", "hdg-plus"])
def test_an_expression_that_forgets_the_modulus_is_noted(method):
    steel = cantilever(hdg.structured_mesh("quad", 2), hdg.Material(2e5, 0.3))
    with pytest.warns(UserWarning, match="τ = 4.24264 is far from E / ℓ = 200000"):
        hdg.discretise(steel, tau="3/h", method=method)
    assert hdg.discretise(steel, tau="3*E/h", method=method).notes == ()


def test_a_case_file_takes_every_form(command, tmp_path):
    mesh, case = hdg.structured_mesh("tri", 4), tmp_path / "case.yaml"
    write_msh(tmp_path / "a.msh", mesh)
    text = (
        "mesh: a.msh\nmaterials: {all: {young: 2, poisson: 0.3}}\nbody_force: [0.3, -1]\n"
        "boundaries: {xmin: {displacement: [0, 0]}}\ntau: "
    )
    problem = replace(cantilever(mesh), boundaries={"xmin": hdg.Displacement([0, 0])})
    for typed, tau in (
        ("1/3", 1 / 3),
        ("E/h", "2/h"),
        ("Christoffel", "christoffel"),
        (PARTS, PARTS),
    ):
        case.write_text(f"{text}{typed}", encoding="utf-8")
        energy = command("solve", case, "--json").json()["strain_energy"]
        assert energy == pytest.approx(unchecked(problem, tau=tau).strain_energy, rel=1e-12)
    case.write_text(f"{text}3/y", encoding="utf-8")
    command("solve", case).assert_refused("line 5, tau", "'y' is not allowed")


@pytest.mark.parametrize("family", FAMILIES)
def test_degree_zero_has_order_one(family):
    sizes = {"tet": (2, 4), "prism": (4, 8), "pyramid": (3, 6)}.get(family, (6, 12))
    meshes = (hdg.structured_mesh(family, n) for n in sizes)
    coarse, fine = (hdg.verify(smooth(mesh), mesh, 0)[0] for mesh in meshes)
    assert fine["error_ustar_trace"] is None
    for key in ("error_u", "error_L"):
        assert 0.7 < np.log2(coarse[key] / fine[key]) < 1.3


@pytest.mark.parametrize("family", FAMILIES)
def test_degree_zero_works_with_everything_else(family, tmp_path):
    problem = cantilever(distorted_mesh(family, 3 if family != "tet" else 2))
    problem.boundaries["ymin"] = hdg.Symmetry()
    for degrees in (0, np.arange(problem.mesh.n_cells) % 2):
        direct, iterated = (unchecked(problem, degrees, solver=s) for s in ("direct", "iterative"))
        assert_agree(direct, iterated, problem.mesh.dim)
        applied = sum(direct.loads.values()) + direct.body_force
        np.testing.assert_allclose(sum(direct.reactions.values()), -applied, atol=1e-10)
    with pytest.warns(UserWarning, match="second solve"):
        solution = hdg.solve(problem, 0)
    assert solution.max_von_mises > 0
    solution.save(tmp_path / "a.vtu")


def test_what_degree_zero_cannot_do_is_refused():
    problem = cantilever(hdg.structured_mesh("tri", 2))
    with pytest.raises(hdg.InputError, match="only voigt"):
        hdg.solve(problem, 0, method="hdg-plus")
    with pytest.raises(hdg.InputError, match="no free body"):
        hdg.solve(replace(problem, boundaries={}, body_force=None, free=True), 0)
