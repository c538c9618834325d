"""Groups by place."""

import numpy as np
import pytest
from building import saved

import hdg_elasticity as hdg
from hdg_elasticity.problem.inequalities import parse_inequality

SQUARE, CUBE = hdg.structured_mesh("tri", 4), hdg.structured_mesh("hex", 2)


@pytest.mark.parametrize(
    ("text", "python"),
    [
        ("x < 0.5", "x < 0.5"),
        ("x <= 0.5", "x <= 0.5"),
        ("0.25 < x ≤ 0.75", "(0.25 < x) & (x <= 0.75)"),
        ("x > 0.5 or y > 0.5 and x < 0.25", "(x > 0.5) | ((y > 0.5) & (x < 0.25))"),
        ("(x > 0.5 or y > 0.5) and (x < 0.75)", "((x > 0.5) | (y > 0.5)) & (x < 0.75)"),
        ("not x >= 0.5 and not(y < 0.5 or y > 0.8)", "(x < 0.5) & (y >= 0.5) & (y <= 0.8)"),
        ("(x - 1)² + (y)^2 < (0.6)", "(x - 1)**2 + y**2 < 0.6"),
        ("sqrt(x - 0.5) < max(y, 0.1)", "(x >= 0.5) & (abs(x - 0.5)**0.5 < np.maximum(y, 0.1))"),
        ("1 > z", "x > -1"),
    ],
)
def test_conditions_mean_what_they_say(text, python):
    x, y = SQUARE.points.T
    holds, _ = parse_inequality(text, 2)(SQUARE.points)
    assert (holds == eval(python, {"x": x, "y": y, "np": np})).all()


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"faces": "x == 0"}, "abs"),
        ({"faces": "x"}, "expected a comparison"),
        ({"faces": "x < 1 && y < 1"}, "and, or and not"),
        ({"faces": "x < 1 and"}, "expected a comparison"),
        ({"faces": "open('f') < 1"}, "not allowed"),
        ({"faces": "not " * 99 + "x < 1"}, "nested"),
        ({"faces": "x > 1.2 and y < 0.3"}, r"empty.*nearest is at \(1, 0.125\), and misses by 0.2"),
        ({"cells": "hypot(x, y - 0.1) < 0.01"}, r"nearest is at \(0.0416667, 0.125\)"),
        ({"point": [0.26, 0]}, r"the nearest is \(0.25, 0\), 0.01 away"),
        ({"faces_at": [[1.1, 0.4]]}, r"nearest point on one is \(1, 0.4\), 0.1 away"),
        ({"faces_at": [[1, 0.4, 0]]}, "2 coordinates"),
        ({"faces": [3]}, "entity number 3; it has none"),
        ({"faces": "x < 1", "cells": "x < 1"}, "exactly one"),
    ],
)
def test_bad_places_are_refused(where, message):
    with pytest.raises(hdg.InputError, match=message):
        hdg.with_group(SQUARE, "a", **where)


def test_faces_count_by_vertices_and_cells_by_centres():
    mesh = hdg.with_group(SQUARE, "a", faces="x < 0.2")  # the centres of two more lie there
    assert (mesh.face_groups.find("a") == SQUARE.face_groups.find("xmin")).all()
    assert len(hdg.with_group(SQUARE, "a", cells="x < 0.2").cell_groups.find("a")) == 12
    rim = hdg.with_group(CUBE, "xmin", edges="abs(z - 0.5) < 1e-6")
    assert len(rim.edge_groups.find("xmin")) == 8  # none inside
    assert "xmin" not in rim.face_groups.members


@pytest.mark.parametrize("version", [2.2, 4.1])
def test_gmsh_entities_and_small_groups(gmsh, tmp_path, version):
    occ = gmsh.model.occ
    occ.cut([(3, occ.addBox(0, 0, 0, 4, 3, 1))], [(3, occ.addCylinder(2, 1.5, 0, 0, 0, 1, 0.8))])
    occ.fragment(occ.getEntities(3), [(3, occ.addBox(4, 0, 0, 1, 3, 1))])
    occ.synchronize()

    def within(dim, *box):
        return [tag for _, tag in gmsh.model.getEntitiesInBoundingBox(*box, dim)]

    (bore,), (solid,) = within(2, 1, 0.5, -1, 3, 2.5, 2), within(3, 3.9, -1, -1, 6, 4, 2)
    (line,), (corner,) = within(1, 4.9, -1, -1, 6, 4, 0.1), within(0, 4.9, 2.9, 0.9, 6, 4, 2)
    gmsh.option.setNumber("Mesh.MeshSizeMax", 0.6)
    gmsh.model.mesh.generate(3)
    mesh = saved(gmsh, tmp_path / "a.msh", MshFileVersion=version)

    def members(mesh, kind, **where):
        return getattr(hdg.with_group(mesh, "a", **where), f"{kind}_groups").find("a").tolist()

    in_bore = members(mesh, "face", faces=[bore])
    on_bore = [[2 + 0.8 * np.cos(1), 1.5 + 0.8 * np.sin(1), 0.4]]
    assert members(mesh, "face", faces_at=on_bore) == in_bore
    assert np.allclose(np.hypot(*(mesh.face_centres(in_bore)[:, :2] - [2, 1.5]).T), 0.78, atol=0.04)
    assert members(mesh, "cell", cells=[solid]) == members(mesh, "cell", cells="x > 4")
    assert members(mesh, "edge", edges=[line]) == members(mesh, "edge", edges="x - z > 4.999")
    assert members(mesh, "point", points=[corner]) == members(mesh, "point", point=[5, 3, 1])
    top = members(mesh, "face", faces_at=[[4.5, 1, 1]])
    assert top == members(mesh, "face", faces="z > 0.999 and x > 3.999")

    for dim, tags, name in (
        (0, [corner], "pin"),
        (1, [line], "rim"),
        (3, within(3, *[-9] * 3, *[9] * 3), "body"),
    ):
        gmsh.model.addPhysicalGroup(dim, tags, name=name)
    bare = saved(gmsh, tmp_path / "b.msh", MshFileVersion=version)  # it has no surface now
    assert bare.points[bare.point_groups.find("pin")].tolist() == [[5, 3, 1]]
    assert bare.edge_groups.find("rim").tolist() == members(bare, "edge", edges="x - z > 4.999")
    assert len(members(bare, "face", faces_at=on_bore)) == len(in_bore)
    assert members(bare, "face", faces_at=[[4.5, 1, 1]]) == members(bare, "face", faces="z > 0.999")
