"""The time to an accuracy, beside that of the last release; and what further load cases cost."""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import yaml
from part import BRACKET, HERE
from timing import print_header, print_row, timed

RELEASE = "283b7a6"
PARTS = [BRACKET, *(HERE / f"parts/{n}.yaml" for n in ("cross_hole", "groove", "shoulder"))]
FLAT = BRACKET.with_name("nafems_le1.yaml")
_PULLS = {"down": [0, 0, -3], "along": [3, 0, 0], "across": [0, 2, 0], "skew": [1, 1, 2]}


def solved(case: Path, source: Path, limit: float, *flags: str) -> str:
    """By the package in the folder `source`."""
    command = ["env", f"PYTHONPATH={source}", sys.executable, "-m", "hdg_elasticity", "solve"]
    try:
        run = timed([*command, str(case), "--json", *flags], limit)
    except TimeoutError:
        return f"over {limit:.0f} s"
    except RuntimeError as error:
        return f"failed: {str(error).splitlines()[-1][:80]}"
    report = run.report
    found = report.get("governing") or report["peak"]
    stress = f"{found['von_mises']:.5g} ± {found['error']:.2g}" if found else "no peak"
    return f"{run.cost}, {stress}" + ", not converged" * (not report["converged"])


def changed(case: Path, folder: Path, **keys: object) -> Path:
    given = yaml.safe_load(case.read_text(encoding="utf-8"))
    given |= {"geometry": str(case.parent / given["geometry"])} | keys
    (folder / case.name).write_text(yaml.safe_dump(given), encoding="utf-8")
    return folder / case.name


def main(cases: Sequence[Path] = (), limit: float = 300, release: bool = True) -> None:
    ours = HERE.parent / "src"
    with tempfile.TemporaryDirectory() as scratch:
        folder, sources = Path(scratch), {"now": ours}
        if release:
            archive = ["git", "archive", RELEASE, "src"]
            files = subprocess.run(archive, cwd=HERE.parent, check=True, capture_output=True).stdout
            subprocess.run(["tar", "-x"], input=files, cwd=folder, check=True)
            sources[RELEASE] = folder / "src"
        print_header("part", *sources)
        for case in cases or [FLAT, *PARTS]:
            flags = () if cases else ("--accuracy", "0.01")
            print_row(case.stem, *(solved(case, own, limit, *flags) for own in sources.values()))
        if cases:
            return
        rubber = {"all": {"young": 210e3, "poisson": 0.4999}}
        for case in (BRACKET, PARTS[-1]):
            own = changed(case, folder, materials=rubber)
            print_row(f"{case.stem}, ν = 0.4999", solved(own, ours, limit))
        for names in (["down"], _PULLS):
            loads = {name: {"boundaries": {"pin": {"traction": _PULLS[name]}}} for name in names}
            wall = {"wall": {"displacement": [0, 0, 0]}}
            own = changed(BRACKET, folder, boundaries=wall, cases=loads, probes={})
            print_row(f"bracket, {len(loads)} case(s), no probes", solved(own, ours, limit))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", type=Path, help="case files, in place of our parts")
    parser.add_argument("--limit", type=float, default=300, help="for a run, in seconds")
    parser.add_argument("--no-release", dest="release", action="store_false")
    main(**vars(parser.parse_args()))
