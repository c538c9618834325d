"""What a further load costs, beside the first, on one discretisation."""

import time
from dataclasses import replace

from timing import print_header, print_row

import hdg_elasticity as hdg
from hdg_elasticity.mesh.building.families import distorted_mesh

CASES = [("tri", 48, 2, True), ("tet", 4, 2, True), ("hex", 6, 2, True), ("hex", 6, 2, False)]
CASES += [("tri", 128, 2, False), ("tri", 32, 1, False)]


def two_loads(mesh: hdg.Mesh) -> tuple[hdg.Problem, hdg.Problem]:
    """The second has the dearer kinds: a body force, and a prescribed displacement."""
    d = mesh.dim
    first = {"xmin": hdg.Displacement([0] * d), "xmax": hdg.Traction([0, -1, 0][:d])}
    second = {"xmin": hdg.Displacement(["y^2", 0, 0][:d]), "ymax": hdg.Pressure("x")}
    problem = hdg.Problem(mesh, hdg.Material(1, 0.3), first)
    return problem, replace(problem, boundaries=second, body_force=["x * y", -1, 0][:d])


def main() -> None:
    print_header("mesh", "unknowns", "solver", "first load", "a further one", "share", "iterations")
    hdg.discretise(two_loads(distorted_mesh("tri", 2))[0], solver="iterative").solve()  # imports
    for family, n, degree, is_distorted in CASES:
        first, second = two_loads(
            (distorted_mesh if is_distorted else hdg.structured_mesh)(family, n)
        )
        for solver in ("direct", "iterative"):
            start = time.process_time()
            discrete = hdg.discretise(first, degree, solver=solver, progress=False)
            one, middle = discrete.solve(), time.process_time()
            two, end = discrete.solve(second), time.process_time()
            print_row(
                f"{family} n={n}, k={degree}{', distorted' * is_distorted}",
                f"{one.trace_dofs:,}",
                solver,
                f"{middle - start:.2f} s",
                f"{end - middle:.2f} s",
                f"{(end - middle) / (middle - start):.2f}",
                f"{one.iterations}, then {two.iterations}" if one.iterations else "",
            )
