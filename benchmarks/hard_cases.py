"""Extreme τ, ν and stiffness contrast in 3D. With an argument, solves one contrast case."""

import json
import sys

from timing import print_header, print_row, timed, verify_command

import hdg_elasticity as hdg

STIFF_PARTS = {
    "half": lambda x, y, z: x > 0.5,  # it floats on the soft half
    "inclusions": lambda x, y, z: (
        (abs(x % 0.5 - 0.25) < 0.13) & (abs(y % 0.5 - 0.25) < 0.13) & (abs(z - 0.5) < 0.25)
    ),
}


def solve_contrast(part: str, n: int) -> None:
    mesh = hdg.structured_mesh("hex", n).with_cell_group("stiff", STIFF_PARTS[part])
    materials = {"all": hdg.Material(1, 0.25), "stiff": hdg.Material(1e6, 0.25)}
    conditions = {"xmin": hdg.Displacement([0, 0, 0]), "xmax": hdg.Traction([0, 0, -1])}
    solution = hdg.solve(hdg.Problem(mesh, materials, conditions), 2)
    print(json.dumps({"solver": solution.solver, "iterations": solution.iterations}))


def main() -> None:
    sizes = (8, 16)
    cases = {
        f"{symbol} = {value}": [verify_command("hex", n, 2, option, value) for n in sizes]
        for symbol, option, values in (
            ("τ", "--tau", ("0.1", "1", "3", "10", "100", "1000")),
            ("ν", "--poisson", ("0.45", "0.49", "0.499", "0.49999")),
        )
        for value in values
    }
    for part in STIFF_PARTS:
        cases[f"contrast 1e6, stiff {part}"] = [
            [sys.executable, __file__, part, str(n)] for n in sizes
        ]
    print_header("hex, k=2", *(f"n={n}" for n in sizes))
    for name, commands in cases.items():
        runs = [timed(command) for command in commands]
        print_row(
            name,
            *(f"{r.seconds:.1f} s, {r.report['iterations']} {r.report['solver']}" for r in runs),
        )


if __name__ == "__main__":
    solve_contrast(sys.argv[1], int(sys.argv[2]))
