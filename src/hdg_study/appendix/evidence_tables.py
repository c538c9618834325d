"""The tables on the central claim and on the remedies."""

import pandas as pd

from hdg_elasticity.mesh.building.families import FAMILIES
from hdg_study.appendix.results import Results
from hdg_study.appendix.wording import rate_text
from hdg_study.claims.measures.unknowns import local_unknowns
from hdg_study.planning.cases import SERIES_COLUMNS
from hdg_study.tables.labels import family_rank
from hdg_study.tables.latex import Table
from hdg_study.tables.rates import finest_rates


def tensor_table(results: Results) -> Table:
    rows = []
    for _, solves in results.tensor_form.groupby(["problem", "family", "degree"]):
        shown = solves[solves.is_default].sort_values("n").iloc[-1]
        errors = [shown[f"{form}error_{q}"] for q in "uL" for form in ("", "tensor_")]
        where = [
            shown.family,
            str(shown.poisson),
            str(shown.degree),
            str(shown.n),
            f"{shown.tau:g}",
        ]
        gap = [str(len(solves)), f"{solves.stress_gap.max():.0e}"]
        rows.append([*where, *(f"{error:.7e}" for error in errors), *gap])
    header = ["Family", "ν", "k", "n", "τ", "u, Voigt", "u, tensor", "L, Voigt", "L, tensor"]
    caption = (
        "The errors of the two programs on the finest mesh. Gap is the largest difference between "
        "their stresses over the largest stress, in all the solves of that row: every mesh and τ."
    )
    return Table("tensor-form", caption, [*header, "Solves", "Gap"], rows, "l" + "r" * 10)


def unknowns_table() -> Table:
    rows, degrees = [], (1, 2, 3)
    for family in ("tri", "quad", "tet", "pyramid", "prism", "hex"):
        counts = [
            [local_unknowns(family, k, is_symmetric=is_symmetric) for is_symmetric in (True, False)]
            for k in degrees
        ]
        saved = f"{1 - counts[0][0] / counts[0][1]:.0%}"
        rows.append([FAMILIES[family].cell.name, *(f"{a} / {b}" for a, b in counts), saved])
    caption = "The unknowns of one cell: with a Voigt vector or symmetric tensor / with a full one."
    header = ["Cell", *(f"k = {k}" for k in degrees), "Saved"]
    return Table("unknowns", caption, header, rows, "lrrrr")


def boundary_table(results: Results) -> Table:
    rates = finest_rates(results.rates, "refinement convergence3d")
    trace, boundary = (rates[rates.quantity == f"error_ustar_{o}"] for o in ("trace", "boundary"))
    both = trace.merge(boundary, on=["study", *SERIES_COLUMNS, "n_fine"], suffixes=("", "_new"))
    rows = [
        [
            *(row.family, str(row.poisson), f"{row.tau:g}", str(row.degree), str(row.n_fine)),
            *(rate_text(row.rate), rate_text(row.rate_new)),
            f"{row.error_fine / row.error_fine_new:.2f}",
        ]
        for row in _by_degree(both[both.degree <= 2]).itertuples()
    ]
    header = ["Family", "ν", "τ", "k", "n", "Rate, trace", "Rate, boundary", "Gain"]
    caption = (
        "Option 3 (trace) against boundary on the finest meshes. Gain is the error of the first "
        "over that of the second."
    )
    return Table("boundary", caption, header, rows, "l" + "r" * 7)


def _by_degree(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(place=table.family.map(family_rank)).sort_values(["degree", "place"])
