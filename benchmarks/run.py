"""Run the benchmarks, and print the tables of docs/performance.md. Keep the machine idle."""

import argparse
from importlib.util import find_spec

import against_ngsolve
import hard_cases
import scaling

from hdg_study.appendix.provenance import machine

PARTS = {"ngsolve": against_ngsolve.main, "scaling": scaling.main, "hard": hard_cases.main}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS)
    only = parser.parse_args().only
    if only in (None, "ngsolve") and not find_spec("ngsolve"):
        parser.error("NGSolve is missing: pip install '.[benchmark]', or run `make benchmark`")
    print(machine())
    for name, part in PARTS.items():
        if only in (None, name):
            part()
