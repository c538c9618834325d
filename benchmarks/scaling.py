"""Time and memory against size, and the start-up that every run pays."""

from pathlib import Path

from matplotlib.figure import Figure
from timing import COMMAND, median, print_header, print_row, timed, verify_command

from hdg_elasticity.runtime.atomic import atomic_path

SIZES = (6, 8, 12, 16, 24, 32)
PICTURE = Path("figures/benchmark_scaling.png")


def main() -> None:
    print_header("command", "time")
    for name, command in (
        ("`--help`", [COMMAND, "--help"]),
        ("`verify`, tri n=2, k=1", verify_command("tri", 2, 1)),
    ):
        print_row(name, f"{median([timed(command) for _ in range(5)]).seconds:.2f} s")

    print_header("hex, k=3", "unknowns", "iterations", "time", "memory", "error of u*")
    points = []
    for n in SIZES:
        run = timed(verify_command("hex", n, 3))
        unknowns, error = run.report["trace_dofs"], f"{run.report['error_ustar_trace']:.2e}"
        cost = f"{run.seconds:.1f} s", f"{run.gigabytes:.2f} GB"
        print_row(f"n={n}", f"{unknowns:,}", run.report["iterations"], *cost, error)
        points.append((unknowns, run.seconds, run.gigabytes))

    sizes, *costs = zip(*points, strict=True)
    figure = Figure(figsize=(7, 3), layout="constrained")
    for ax, cost, label in zip(
        figure.subplots(1, 2), costs, ("time (s)", "memory (GB)"), strict=True
    ):
        ax.loglog(sizes, cost, "o-", color="#0072B2", label="hexahedra, k = 3")
        ax.loglog(sizes, [cost[-1] * size / sizes[-1] for size in sizes], "k:", label="linear")
        ax.set(xlabel="trace unknowns", ylabel=label)
        ax.legend(frameon=False)
    with atomic_path(PICTURE) as scratch:
        figure.savefig(scratch, dpi=130)
