"""Orders of convergence between successive meshes."""

from collections.abc import Sequence
from itertools import pairwise
from math import isnan, log, nan
from typing import Any

import pandas as pd

from hdg_study.planning.cases import CONTINUOUS, SERIES_COLUMNS
from hdg_study.tables.errors import in_study, series_places

_COLUMNS = [
    *("study", *SERIES_COLUMNS, "quantity", "n_coarse", "n_fine", "error_coarse", "error_fine"),
    *("rate", "round_off", "finest"),
]


def round_off_level(row: Any, quantity: str) -> float:
    """The error below which round-off and solver tolerance show. It grows with λ/μ."""
    nu = 0.0 if isnan(row.poisson) else row.poisson  # an anisotropic material has none
    mu = row.young / (2 * (1 + nu))
    lam = 2 * mu * nu / (1 - nu if row.plane == "stress" else 1 - 2 * nu)
    scale = {"error_L": row.norm_L, "error_stress": row.norm_L * (2 * mu) ** 0.5}
    share = max(3e-11, 1e-13 * lam / mu)
    if row.method == CONTINUOUS:  # with its condition number, as measured at degree 4 near ν = ½
        share = max(share, 1e-17 * lam / mu * row.trace_dofs ** (1 if row.plane else 2 / 3))
    return float(scale.get(quantity, row.norm_u) * share)


def rates_table(errors: pd.DataFrame, quantities: Sequence[str]) -> pd.DataFrame:
    """One row a pair of meshes. `finest` marks the last pair of a series that has a rate."""
    rows = []
    for study in sorted({name for names in errors.studies for name in names.split()}):
        own = in_study(errors, study)
        of_study = list(own.itertuples())
        for places in series_places(own):
            solves = [of_study[place] for place in places]
            labels = {"study": study} | {key: getattr(solves[-1], key) for key in SERIES_COLUMNS}
            for quantity in quantities:
                if not any(isnan(getattr(solve, quantity)) for solve in solves):
                    pairs = [labels | _pair(*both, quantity) for both in pairwise(solves)]
                    for pair in [pair for pair in pairs if not pair["round_off"]][-1:]:
                        pair["finest"] = True
                    rows += pairs
    return pd.DataFrame(rows, columns=_COLUMNS)


def _pair(coarse: Any, fine: Any, quantity: str) -> dict[str, Any]:
    before, after = getattr(coarse, quantity), getattr(fine, quantity)
    is_round_off = min(before, after) <= round_off_level(fine, quantity)
    # By the number of cells, since an unstructured mesh only roughly halves its h.
    refinement = log(fine.cells / coarse.cells) / (2 if fine.plane else 3)
    return {
        "quantity": quantity,
        "n_coarse": coarse.n,
        "n_fine": fine.n,
        "error_coarse": before,
        "error_fine": after,
        "rate": nan if is_round_off or not refinement else log(before / after) / refinement,
        "round_off": is_round_off,
        "finest": False,
    }


def finest_rates(rates: pd.DataFrame, studies: str) -> pd.DataFrame:
    return rates[rates.study.isin(studies.split()) & rates.finest.astype(bool)]
