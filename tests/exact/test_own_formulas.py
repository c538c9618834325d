from dataclasses import replace

import numpy as np
import pytest

import hdg_elasticity as hdg
from hdg_elasticity.exact.own import derivative_cache
from hdg_elasticity.mesh.mesh import Groups
from hdg_elasticity.problem.expressions import parse_expression

SMOOTH = {
    "smooth2d": ["y * sin(pi*x) / 100", "(x^3 + cos(pi*y)) / 100"],
    "smooth3d": [
        f"({a}*sin(2*pi*{b}) + {b}*cos(2*pi*{c})) / 100" for a, b, c in ("xyz", "yzx", "zxy")
    ],
}
SQUARE = hdg.structured_mesh("tri", 2)


@pytest.mark.parametrize(
    ("name", "family", "base", "options"),
    [
        ("smooth2d", "tri", "ymin", {}),
        ("smooth2d", "quad", "ymin", {"plane": "stress", "young": 7, "poisson": 0.4}),
        ("smooth3d", "prism", "zmin", {}),
    ],
)
def test_the_papers_formula_gives_the_papers_errors(name, family, base, options):
    mesh = hdg.structured_mesh(family, 2)
    own = hdg.verify(hdg.Manufactured(SMOOTH[name], traction_on=[base]), mesh, 2, **options)[0]
    built_in = hdg.verify(name, mesh, 2, **options)[0]
    for key in ("trace_dofs", "tau", "norm_L", "error_u", "error_stress", "error_ustar_trace"):
        assert own[key] == pytest.approx(built_in[key], rel=1e-9)


def test_every_function_is_differentiated_as_differences_say():
    texts = (
        "tan(x*y) + sinh(x)*cosh(2*y) - tanh(x - y) + log(x + 2*y) / log10(3 + x) + x^y + -e^x",
        "asin(x/2) * acos(y/3) + atan(x*y) + atan2(y, -x) * hypot(x, 2*y) + sqrt(+x) + z + 2^y",
    )
    first, second = derivative_cache.derivatives_of(texts, None)
    x, shifts = np.array([[0.3, 0.7], [0.9, 0.4]]), 1e-6 * np.eye(2)[:, :, None]

    def differences(function):
        parts = [np.subtract(function(*x + h), function(*x - h)) / 2e-6 for h in shifts]
        return np.stack(parts, axis=1).reshape(-1, 2)

    def u(*x):
        return [parse_expression(text, 2)(*x) for text in texts]

    np.testing.assert_allclose(first(*x), differences(u), rtol=1e-7)
    np.testing.assert_allclose(second(*x), differences(first), rtol=1e-7)


def test_a_mesh_without_groups_has_the_sides_of_its_box():
    problem = hdg.Manufactured(SMOOTH["smooth2d"], traction_on=["xmax", "ymin"])
    named, bare = (
        hdg.verify(problem, mesh, 1)[0]
        for mesh in (SQUARE, replace(SQUARE, face_groups=Groups("face")))
    )
    assert bare["error_u"] == named["error_u"]
    assert bare["trace_dofs"] == 4 * (20 + 4)


@pytest.mark.parametrize(
    ("displacement", "keys", "message"),
    [
        (["__import__('os').getcwd()", "y"], {}, "is not allowed"),
        (["abs(x - 0.5)", "y"], {}, "abs has no second derivative"),
        (["x * 9^9^9", "y"], {}, "not a finite number"),
        (["x+" * 1000 + "x", "y"], {}, "2000 characters"),
        (["x / (y - y)", "y"], {}, "not real and finite"),
        (["x"], {}, "2 or 3 expressions"),
        ("xy", {}, "2 or 3 expressions"),
        (SMOOTH["smooth3d"], {}, "is 3D, but the mesh is 2D"),
        (SMOOTH["smooth2d"], {"traction_on": ["top"]}, "unknown face group 'top'"),
        (SMOOTH["smooth2d"], {"traction_on": ["xmin", "xmax", "ymin", "ymax"]}, "nothing holds"),
    ],
)
def test_refusals(displacement, keys, message):
    with pytest.raises(hdg.InputError, match=message):
        hdg.verify(hdg.Manufactured(displacement, **keys), SQUARE, 1)


def test_the_cache_spares_the_derivation_unless_it_is_damaged(tmp_path, monkeypatch):
    derive, texts = derivative_cache.derivatives_of.__wrapped__, ("x^3", "0")
    expected = derive(texts, tmp_path)
    monkeypatch.setattr(derivative_cache, "MAX_SECONDS", 0)
    assert derive(texts, tmp_path) == expected

    (kept,) = tmp_path.iterdir()
    kept.write_text(kept.read_text().replace("6.0", "7.0"))
    with pytest.raises(hdg.InputError, match="takes more than 0 s"):
        derive(texts, tmp_path)
