import numpy as np
import pytest
from building import FAMILIES_3D, cantilever
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import hdg_elasticity as hdg
from hdg_elasticity.output.numbered_faces import numbered_faces
from hdg_elasticity.output.plotting import VIEW


def plotted(solution, *arguments, **options):
    return solution.plot(*arguments, ax=Figure().add_subplot(), **options)


def drawn_length(lines):
    return np.linalg.norm(np.diff(lines.get_segments(), axis=1), axis=2).sum()


@pytest.mark.parametrize("family", FAMILIES_3D)
def test_a_cube_shows_nine_edges_and_three_shades(family):
    _, solution = hdg.verify("patch", hdg.structured_mesh(family, 1), 1)
    surface, lines = plotted(solution, "s12").collections
    assert drawn_length(lines) == pytest.approx(3 * np.linalg.norm(VIEW[:, :2], axis=1).sum())
    colours = surface.to_rgba(surface.get_array())[surface._triangulation.triangles]
    assert len(np.unique(colours[..., 1].round(2))) == 3


def test_edges_behind_the_body_are_hidden():
    """From the front, a wall hides the step behind it, and only its square remains."""
    cube = hdg.structured_mesh("hex", 2)
    x, _, z = cube.cell_centres.T
    cells = {"hexahedron": cube.blocks[0].corners[(x > 0.5) | (z < 0.5)]}
    mesh = hdg.mesh_from_arrays(cube.points, cells)
    _, solution = hdg.verify("patch", mesh, 1)
    lines = plotted(solution, view=(0, 10)).collections[1]
    heights = np.array(lines.get_segments())[..., 1]
    level = np.unique(heights[np.ptp(heights, axis=1) < 1e-9].round(6))
    cos, sin = np.cos(np.radians(10)), np.sin(np.radians(10))
    np.testing.assert_allclose(level, [-sin, cos - sin, cos - sin / 2], atol=1e-6)


@pytest.mark.parametrize(("deformed", "scale"), [(True, 2), (1, 1), (7.5, 7.5)])
def test_the_deformed_shape(deformed, scale):
    mesh = hdg.structured_mesh("quad", 2)
    conditions = {"xmin": hdg.Displacement([0, 0]), "xmax": hdg.Displacement([0.05, None])}
    ax = plotted(hdg.solve(hdg.Problem(mesh, hdg.Material(1, 0), conditions)), deformed=deformed)
    assert ax.dataLim.x1 == pytest.approx(1 + 0.05 * scale)
    assert ax.get_title().endswith(f" {scale}")
    assert drawn_length(ax.collections[1]) == pytest.approx(4)


def test_the_map_of_degrees():
    mesh = hdg.structured_mesh("quad", 2)
    solution = hdg.solve(cantilever(mesh), np.where(mesh.cell_centres[:, 0] < 0.5, 4, 2))
    (image,) = plotted(solution, "degree").collections
    x = image._triangulation.x
    assert set(image.get_array()[x < 0.49]) == {4}
    assert set(image.get_array()[x > 0.51]) == {2}


def square(y, z, side, x=0.0):
    corners = np.array([[x, y, z], [x, y + side, z], [x, y + side, z + side], [x, y, z + side]])
    return corners[[[0, 1, 2], [0, 2, 3]]]


def test_numbers_of_faces_neither_pile_up_nor_stand_on_another_face():
    """A plate has a large face and 64 tiny ones before its middle, and one that it hides."""
    facets = {1: square(0, 0, 1), 2: square(0, 0, 1, x=-1), 3: square(0.4, 0.4, 0.1, x=-0.5)}
    facets |= {4 + i: square(0.42 + i % 8 / 50, 0.42 + i // 8 / 50, 0.02, 0.1) for i in range(64)}
    figure = numbered_faces(facets, (0, 0))
    FigureCanvasAgg(figure).draw()
    labels = {int(own.get_text()): own for own in figure.axes[0].texts if own.get_text().isdigit()}
    assert set(labels) == set(facets) - {2, 3}
    boxes = [own.get_bbox_patch().get_window_extent() for own in labels.values()]
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    offsets = {n: np.abs(np.subtract(own.get_position(), 0.5)).max() for n, own in labels.items()}
    assert 0.1 < offsets.pop(1) < 0.5 < min(offsets.values())
    assert figure.texts[0].get_text().startswith("Not seen from these sides: 3.")
