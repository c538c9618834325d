"""Both programs on the same meshes, in turns, after checking that their errors agree."""

import sys
import tempfile
from math import isclose
from pathlib import Path

import numpy as np
from timing import Run, median, print_header, print_row, timed, verify_command

from hdg_elasticity.mesh.building.families import distorted_mesh, structured_mesh

# The family, n, k, and whether it is distorted.
CASES = [
    ("tri", 64, 3, False),
    ("hex", 8, 3, False),
    ("tet", 4, 3, False),
    ("tet", 4, 3, True),
    ("hex", 8, 2, True),
]
PEER_SOLVERS = ("bddc-linear", "sparsecholesky", "bddc")
REPEATS = 3


def save_mesh(path: Path, family: str, n: int, is_distorted: bool) -> None:
    mesh = (distorted_mesh if is_distorted else structured_mesh)(family, n)
    (block,), boundary = mesh.blocks, mesh.faces.boundary
    corners = np.array(block.cell.faces)[mesh.faces.local[boundary, 0]]
    faces = np.take_along_axis(block.nodes[mesh.faces.cells[boundary, 0]], corners, axis=1)
    is_loaded = mesh.face_centres(boundary)[:, -1] == 0
    np.savez(
        path, points=mesh.points, cells=block.nodes, held=faces[~is_loaded], loaded=faces[is_loaded]
    )


def run_peer(mesh: Path, degree: int, solver: str, limit: float = 1800) -> Run:
    script = str(Path(__file__).with_name("ngsolve_peer.py"))
    # NGSolve runs its own threads, and BLAS threads would only compete with them.
    return timed([sys.executable, script, str(mesh), str(degree), solver], limit, blas_threads=1)


def fastest_peer_solver(mesh: Path, degree: int) -> str:
    best, limit = "", 1800.0
    for solver in PEER_SOLVERS:
        try:
            seconds = run_peer(mesh, degree, solver, limit).seconds
        except TimeoutError:
            continue
        if seconds < limit:
            best, limit = solver, seconds
    return best


def main() -> None:
    print_header(
        "case", "unknowns", "NGSolve", "its solver", "ours", "speed-up", "errors differ by"
    )
    splits = {}
    for family, n, degree, is_distorted in CASES:
        command = verify_command(family, n, degree, *["--distort"] * is_distorted)
        with tempfile.TemporaryDirectory() as folder:
            mesh = Path(folder, "mesh.npz")
            save_mesh(mesh, family, n, is_distorted)
            solver = fastest_peer_solver(mesh, degree)
            turns = [(timed(command), run_peer(mesh, degree, solver)) for _ in range(REPEATS)]
        ours, peer = map(median, zip(*turns, strict=True))
        name = f"{family} n={n}, k={degree}" + ", distorted" * is_distorted
        keys = ("trace_dofs", "error_u", "error_L")
        if not all(isclose(ours.report[key], peer.report[key], rel_tol=1e-3) for key in keys):
            sys.exit(f"{name}: the two programs disagree:\n{ours.output}{peer.output}")
        difference = max(abs(ours.report[key] / peer.report[key] - 1) for key in keys)
        print_row(
            name,
            f"{ours.report['trace_dofs']:,}",
            peer.cost,
            solver,
            f"{ours.seconds:.2f} s, {ours.gigabytes:.2f} GB",
            f"{peer.seconds / ours.seconds:.1f}×",
            f"{difference:.0e}",
        )
        stages = ours.report["seconds"]
        splits[name] = {"start-up and mesh": ours.seconds - sum(stages.values()), **stages}

    print_header("our seconds", *next(iter(splits.values())))
    for name, stages in splits.items():
        print_row(name, *(f"{seconds:.2f}" for seconds in stages.values()))
