"""The picture of a solve to an accuracy."""

from dataclasses import replace

import numpy as np
import pytest
from building import FAMILIES_3D, cantilever
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import hdg_elasticity as hdg
from hdg_elasticity.output.averaging import averaged_skin
from hdg_elasticity.output.labels import Units
from hdg_elasticity.output.plotting import plot_quantity, view_from
from hdg_elasticity.output.skin import Marks, Skin, sample_skin
from hdg_elasticity.policy.accuracy.singular.places import REMEDIES
from hdg_elasticity.policy.handover.pictured import skin_of

NOWHERE = np.zeros(0, dtype=int)


def plotted(skin, quantity="von_mises", **options):
    return plot_quantity(skin, quantity, Figure().add_subplot(), **options)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def half_held(family, n):
    mesh = hdg.structured_mesh(family, n).with_face_group(
        "foot", lambda x, y, *_: (y < 1e-9) & (x < 0.5)
    )
    boundaries = {"foot": hdg.Displacement([0] * mesh.dim), "ymax": hdg.Pressure(-1)}
    return hdg.Problem(mesh, hdg.Material(1, 0.3), boundaries)


def test_ripples_at_a_singular_place_make_no_hot_spot():
    problem = half_held("tri-diagonal", 4)
    fields = hdg.solve(problem, 4, method="hdg-plus", tau=30).fields
    tip = np.flatnonzero((fields.model.mesh.points == [0.5, 0]).all(axis=1))
    raw, even = sample_skin(fields), averaged_skin(fields, tip)
    distance = np.linalg.norm(raw.x - [0.5, 0], axis=1)
    away = (distance > 0.15) & (distance < 0.4)
    fine = hdg.solve(half_held("tri-diagonal", 24), 3).von_mises(raw.x[away])
    before, after = ((skin.quantity("von_mises")[away] - fine).max() for skin in (raw, even))
    assert after < before / 2
    assert after < (averaged_skin(fields, NOWHERE).quantity("von_mises")[away] - fine).max()
    assert even.quantity("von_mises")[distance == 0].min() > 2 * fine.max()


@pytest.mark.parametrize("family", ["tri", "quad", *FAMILIES_3D])
def test_a_bending_stress_is_drawn_in_full_in_singular_cells(family):
    mesh = hdg.structured_mesh(family, 1)
    pull = hdg.Pressure(lambda x, y, *_: 1 - 2 * y)
    problem = hdg.Problem(mesh, hdg.Material(1, 0.3), {"xmin": pull, "xmax": pull}, free=True)
    skin = averaged_skin(hdg.solve(problem, 2).fields, np.array([0]))
    np.testing.assert_allclose(skin.quantity("s11"), 2 * skin.x[:, 1] - 1, atol=1e-5)


def jumps(skin, where):
    _, place = np.unique(skin.x[where].round(9), axis=0, return_inverse=True)
    values = skin.quantity("s11")[where]
    return np.abs(values - (np.bincount(place, values) / np.bincount(place))[place]).max()


def test_only_materials_and_cracks_keep_their_jumps():
    mesh = hdg.structured_mesh("quad", 4).with_cell_group("top", lambda x, y: y > 0.5)
    materials = {"all": hdg.Material(1, 0.3), "top": hdg.Material(5, 0.3)}
    fields = hdg.solve(cantilever(mesh, materials), 1 + np.arange(16) % 2).fields
    raw, even = sample_skin(fields), averaged_skin(fields, NOWHERE)
    on_joint = np.isclose(raw.x[:, 1], 0.5)
    assert jumps(even, ~on_joint) < 1e-9 * jumps(raw, ~on_joint)
    assert jumps(even, on_joint) > jumps(raw, on_joint) / 2

    points = [[0, 0], [1, 0], [1, 1], [0, 1], [1, 1], [1, 2], [0, 2]]
    with pytest.warns(UserWarning, match="coinci|crack"):
        slit = hdg.mesh_from_arrays(points, {"quadrilateral": [[0, 1, 2, 3], [3, 4, 5, 6]]})
    slit = slit.with_face_group("wall", lambda x, y: x < 1e-9)
    slit = slit.with_face_group("end", lambda x, y: (x > 0.99) & (y > 1))
    boundaries = {"wall": hdg.Displacement([0, 0]), "end": hdg.Pressure(-1)}
    fields = hdg.solve(hdg.Problem(slit, hdg.Material(1, 0), boundaries), 1).fields
    skin = averaged_skin(fields, NOWHERE)
    assert jumps(skin, skin.x[:, 0] > 0.5) == pytest.approx(0.5)


def test_the_findings_are_marked_and_stored(tmp_path):
    with pytest.warns(UserWarning, match="max_degree|singular|mesh"):
        result = hdg.solve_to_accuracy(half_held("hex", 2), 1e-4, max_degree=3, progress=False)
    skin_of(result).save(tmp_path / "skin.npz")
    skin = Skin.load(tmp_path / "skin.npz")
    lengths = np.linalg.norm(np.diff(skin.marks.lines, axis=1), axis=2)
    assert lengths.sum() == pytest.approx(sum(own.length for own in result.singularities))
    assert lengths.sum() == pytest.approx(3)
    ax = plotted(skin, deformed=True)
    assert legend(ax)[-1].startswith("singular: end of a support")
    assert ax.get_legend().get_title().get_text() == "not converged"
    assert plotted(skin, "u1").get_legend() is None


@pytest.mark.parametrize("at", [(0, 0.4, 0.6), (0.3, 0, 0.5), (0.6, 0.5, 0)])
def test_the_view_shows_the_peak_or_the_legend_says_so(at):
    _, solution = hdg.verify("patch", hdg.structured_mesh("hex", 1), 1)
    marks = Marks(np.array([at]), "peak", np.zeros((0, 2, 3)), np.array([], dtype=str), True)
    skin = replace(sample_skin(solution.fields), marks=marks)
    assert legend(plotted(skin)) == ["peak"]
    assert legend(plotted(skin, view=(32, 24))) == ["peak, hidden"]


def marked_cube(captions=()):
    """Its stress rises along x3, up to a plateau."""
    _, solution = hdg.verify("patch", hdg.structured_mesh("hex", 1), 1)
    skin, lines = sample_skin(solution.fields), np.tile(np.eye(2, 3), (len(captions), 1, 1))
    marks = Marks(np.array([[1, 0.5, 0.9]]), "peak", lines, np.array(captions, dtype=str), True)
    marks = replace(marks, principal=np.ones((1, 3)), principal_caption="s1", highest_principal=0.8)
    return replace(skin, stress=np.minimum(skin.x[:, 2:], 0.85) * np.eye(6)[0], marks=marks)


def test_the_hot_spot_is_neither_covered_nor_shaded():
    ax = plotted(marked_cube(), view=(60, 24))
    canvas = FigureCanvasAgg(ax.figure)
    canvas.draw()
    across, up = ax.transData.transform(([1, 0.5, 0.9] @ view_from(60, 24))[:2]).round().astype(int)
    patch = np.asarray(canvas.buffer_rgba())[::-1][up - 3 : up + 4, across - 3 : across + 4] / 255
    assert np.abs(patch - colormaps["viridis"](1.0)).max() < 0.01


def test_s1_marks_its_own_peak_and_the_title_names_the_stress():
    ax = plotted(marked_cube(), "s1", deformed=2, units=Units(stress="MPa"))
    assert legend(ax) == ["s1"]
    assert ax.collections[0].get_clim() == pytest.approx((0, 0.8))
    assert ax.get_title() == "largest principal stress, deformed × 2"
    assert ax.figure.axes[1].get_ylabel().endswith("(MPa)")


def test_each_kind_of_singular_place_has_one_colour():
    kinds = list(REMEDIES)
    forward, backward = (
        [line.get_color() for line in plotted(marked_cube(own)).get_legend().get_lines()[1:]]
        for own in (kinds, kinds[::-1])
    )
    assert forward == backward[::-1]
    assert len(set(forward)) == len(kinds)
