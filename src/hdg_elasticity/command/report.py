"""What `solve` reports (docs/case-files.md)."""

from typing import Any

import numpy as np

from hdg_elasticity.case.reader import Case
from hdg_elasticity.postprocess.paths import values_along
from hdg_elasticity.postprocess.probes import probe
from hdg_elasticity.problem.voigt import principal, von_mises
from hdg_elasticity.solving.solution import Solution


def of_probes(solution: Solution, case: Case) -> dict[str, dict[str, Any]]:
    if not case.probes:
        return {}
    samples = probe(solution.fields, list(case.probes.values()), case.hits)
    columns = {
        "displacement": samples.displacement,
        "stress": samples.voigt_stress,
        "von_mises": von_mises(samples.stress),
        "principal_stresses": principal(np.nan_to_num(samples.stress)),
    }
    return {
        name: {key: values[index].tolist() for key, values in columns.items()}
        for index, name in enumerate(case.probes)
    }


def where_they_apply(solution: Solution, case: Case) -> dict[str, Any]:
    """The keys that only some cases have."""
    paths = {name: values_along(solution.fields, line) for name, line in case.paths.items()}
    report = {
        "mass": solution.mass,
        "rigid_motions": {
            name: {key: value.tolist() for key, value in motion.items()}
            for name, motion in solution.rigid_motions.items()
        }
        or None,
        "paths": {
            name: {
                f"max_{key}": float(np.nanmax(columns[key]))
                for key in ("displacement", "von_mises")
            }
            for name, columns in paths.items()
        }
        or None,
    }
    return {key: value for key, value in report.items() if value is not None}
