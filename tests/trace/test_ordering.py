from dataclasses import replace

import numpy as np
from building import assert_agree, cantilever

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh
from hdg_elasticity.trace.direct import dissection


def test_a_coil_is_cut_across_its_wire_and_not_through_every_turn(monkeypatch, capfd):
    monkeypatch.setattr(dissection, "_WORTH_METIS", 0)
    strip = hdg.structured_mesh("quad", 32)
    angle, radius = 6 * np.pi * strip.points[:, 0], 1 + strip.points @ [3, 0.5]
    points = radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
    mesh = hdg.mesh_from_arrays(points, {"quadrilateral": strip.blocks[0].corners})
    given = [(block.indices, block.faces) for block in mesh.blocks], np.full(len(mesh.faces), 50)
    planes = dissection.dissect(mesh, 1)
    tree, cost = dissection.cheapest(mesh, planes, *given)
    assert cost.flops < 0.5 * dissection.factor_cost(planes, *given).flops
    assert tree.depth == planes.depth and capfd.readouterr().out == ""


def test_the_order_leaves_the_solution_as_it_is(monkeypatch):
    problem = cantilever(distorted_mesh("tet", 3))
    by_planes, used = hdg.solve(problem, 1, solver="direct"), []

    def cost_that_favours_metis(tree, *given, usual=dissection.factor_cost):
        used.append(tree)
        return replace(usual(tree, *given), flops=1e12 / len(used))

    monkeypatch.setattr(dissection, "factor_cost", cost_that_favours_metis)
    assert_agree(hdg.solve(problem, 1, solver="direct"), by_planes, 3)
    assert (used[0].leaf_of_cell != used[1].leaf_of_cell).any()
