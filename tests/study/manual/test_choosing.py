"""Each result in docs/choosing.md, from the baselines."""

import numpy as np
import pytest
from building import ROOT
from recorded import assert_quoted, last_rate, recorded_extended, recorded_study

import hdg_elasticity as hdg
from hdg_elasticity.case.reader import read_case
from hdg_study.meshes.geo import mesh_geo
from hdg_study.tables.errors import in_study, stacked
from hdg_study.tables.estimator import effectivity_table
from hdg_study.tables.labels import POSTPROCESSES
from hdg_study.tables.rates import round_off_level

PAGE = "docs/choosing.md"
BEST = {"voigt": "error_ustar_trace", "hdg-plus": "error_u"}
FAMILIES = ["tri-diagonal", "gmsh-tri", "gmsh-quad", "prism", "gmsh-tet"]


@pytest.fixture(scope="module")
def rates():
    return stacked([recorded_study()[1], recorded_extended()[1]])


def solves(study):
    """With the error of each method's best displacement."""
    rows = in_study(recorded_extended()[0], study)
    return rows.assign(best=rows.error_ustar_trace.fillna(rows.error_u))


def span(values, digits=1):
    return f"{np.min(values):.{digits}f} to {np.max(values):.{digits}f}"


def row(*cells):
    return f"| {' | '.join(cells)} |"


def test_the_orders_of_both_methods(rates):
    def both(family, k, method):
        return " / ".join(last_rate(rates, family, k, q, method) for q in (BEST[method], "error_L"))

    rows = [row(f"`{f}`", *(both(f, k, m) for k in (1, 2) for m in BEST)) for f in FAMILIES]
    assert_quoted(PAGE, "\n".join(rows))


def test_the_gain_of_hdg_plus():
    finest = solves("unstructured").sort_values("n").groupby(["method", "family", "degree"]).last()
    u, L = (finest[key]["voigt"] / finest[key]["hdg-plus"] for key in ("best", "error_L"))
    assert_quoted(PAGE, f"{span(u)} times smaller errors in the displacement, and {span(L)} times")


def test_the_gain_of_a_degree():
    own = solves("degree").query("problem == 'smooth2d'").sort_values("degree")
    is_trusted = own.best > [round_off_level(solve, "error_u") for solve in own.itertuples()]
    gains = own[is_trusted].groupby(["method", "family"]).best.transform(lambda e: e.shift() / e)
    assert_quoted(PAGE, f"gains a factor of {span(gains.dropna(), 0)}")


def test_the_effect_of_tau():
    errors = solves("stabilisation").set_index(["method", "family", "degree", "tau"])
    u, L = (errors[key].unstack() for key in ("best", "error_L"))
    best = [*u.loc["voigt"].idxmin(axis=1), *L.loc["voigt"].idxmin(axis=1)]
    stiff = (L[1000] / L.min(axis=1))["voigt"]
    flat = L.loc["hdg-plus", 3:]
    assert_quoted(
        PAGE,
        f"best for u* and L between {min(best):g} and {max(best):g} E/ℓ",
        f"At 1000 its L is {span(stiff, 0)} times worse",
        f"its L changes by a factor of {(flat.max(axis=1) / flat.min(axis=1)).max():.1f} at most",
    )


def test_the_corner_of_cooks_membrane(needs_gmsh, tmp_path):
    mesh_geo(ROOT / "examples/cook.geo", tmp_path / "cook.msh")
    mesh = hdg.read_mesh(tmp_path / "cook.msh")
    case = read_case(ROOT / "examples/cook_incompressible.yaml", mesh)
    default, large = (
        hdg.solve(case.problem, 3, tau=tau).displacement(case.probes["tip"])[1]
        for tau in (None, case.options["tau"])
    )
    assert_quoted(PAGE, f"the default τ gives {default:.3f}, and τ = E/h gives {large:.3f}")


def test_the_orders_of_the_post_processes(rates):
    rows = [
        row(f"`{f}`", *(last_rate(rates, f, 1, f"error_ustar_{o}", "voigt") for o in POSTPROCESSES))
        for f in ("quad", "tri", "tri-diagonal", "prism")
    ]
    assert_quoted(PAGE, "\n".join(rows))


def test_the_quality_of_the_estimate():
    table = effectivity_table(recorded_extended()[0]).sort_values("n")
    finest = table.groupby(["method", "degree", "postprocess", "family"]).effectivity.last()
    assert_quoted(PAGE, f"{span(finest['hdg-plus', :, 'trace'], 2)} times the true error")
