"""Run the benchmarks, and print the tables of docs/performance.md. Keep the machine idle."""

import argparse
from importlib import import_module
from importlib.util import find_spec

from hdg_study.workspace.provenance import machine

WITH_NGSOLVE = {"bracket": "bracket", "parts": "other_parts", "ngsolve": "against_ngsolve"}
WITH_NGSOLVE |= {"accuracy": "time_to_accuracy"}
ALONE = {"direct": "direct_solvers", "scaling": "scaling", "hard": "hard_cases"}
ALONE |= {"meshing": "first_mesh", "loads": "further_loads", "release": "against_release"}
ON_REQUEST = {"reference": "bracket_reference", "cook": "cook_reference", "lug": "lug_reference"}

if __name__ == "__main__":
    modules = WITH_NGSOLVE | ALONE | ON_REQUEST
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=modules)
    only = parser.parse_args().only
    if only not in (*ALONE, "lug") and not find_spec("ngsolve"):
        parser.error("NGSolve is missing: pip install '.[benchmark]', or run `make benchmark`")
    print(machine())
    for name in [only] if only else WITH_NGSOLVE | ALONE:
        import_module(modules[name]).main()
