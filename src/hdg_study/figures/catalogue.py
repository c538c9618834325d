"""Every figure of the paper, of `extended` and of a single study. Only data."""

from collections.abc import Mapping, Sequence
from typing import Any

from hdg_study.figures.beyond.catalogue import FURTHER_FIGURES
from hdg_study.figures.spec import SLOPES, FigureSpec, plot
from hdg_study.planning.studies import Study
from hdg_study.tables.labels import PAPER_POSTPROCESSES


def _meshes(caption: str, families: str, levels: tuple[int, ...]) -> FigureSpec:
    panels = [(family, level) for family in families.split() for level in levels]
    return FigureSpec("Meshes", caption, "replicas.meshes.mesh_pictures", (), {"panels": panels})


def _field(caption: str, problem: str) -> FigureSpec:
    files = f"fields/{problem}.npz", f"fields/{problem}.json"
    return FigureSpec("Solutions", caption, "replicas.fields.field_pictures", files)


def _convergence(caption: str, study: str, quantities: str, **options: Any) -> FigureSpec:
    category = "Locking" if study == "locking" else "Convergence"
    options |= {"study": study, "quantities": [f"error_{name}" for name in quantities.split()]}
    return plot(
        category, caption + SLOPES, "replicas.errors.convergence", options["study"], **options
    )


def _star(dim: int, option: str, **options: Any) -> FigureSpec:
    number = PAPER_POSTPROCESSES.index(option) + 1
    caption = f"Error of u* against h in {dim}D, with option {number} ({option})."
    return _convergence(caption, f"convergence{dim}d", f"ustar_{option}", **options)


def _tau(dim: int) -> FigureSpec:
    caption = f"Errors of u, L and u* (option 3) against τ in {dim}D, on a fixed mesh."
    study = f"tau{dim}d"
    return plot("Stabilisation", caption, "replicas.errors.tau_sensitivity", study, study=study)


def _extended(caption: str, draw: str, **options: Any) -> FigureSpec:
    return plot("Extended", caption, f"beyond.comparisons.{draw}", options["study"], **options)


PAPER_FIGURES = {
    "fig01_meshes_2d": _meshes("Our first two meshes of each 2D family.", "quad tri", (1, 2)),
    "fig02_solution_2d": _field(
        "Computed displacement (u*) and von Mises stress in 2D.", "smooth2d"
    ),
    "fig03_convergence_2d": _convergence(
        "Errors of u and L against h in 2D.", "convergence2d", "u L"
    ),
    "fig04_meshes_3d": _meshes(
        "Our mesh 3 of each 3D family, with the cells of one corner removed; the cut is orange.",
        "hex tet prism-crossed pyramid",
        (3,),
    ),
    "fig05_solution_3d": _field(
        "Computed displacement (u*) and von Mises stress on the surface of the cube.", "smooth3d"
    ),
    "fig06_convergence_3d": _convergence(
        "Errors of u and L against h in 3D.", "convergence3d", "u L"
    ),
    "fig07_ustar_moment_2d": _star(2, "moment"),
    "fig08_ustar_curl_2d": _star(2, "curl"),
    "fig09_ustar_trace_2d": _star(2, "trace"),
    "fig10_ustar_moment_3d": _star(3, "moment"),
    "fig11_ustar_curl_3d": _star(3, "curl", omit=["prism", "prism-crossed", "pyramid"]),
    "fig12_ustar_trace_3d": _star(3, "trace"),
    "fig13_tau_2d": _tau(2),
    "fig14_tau_3d": _tau(3),
    "fig15_meshes_locking": _meshes("Our first three locking meshes.", "tri-diagonal", (1, 2, 3)),
    "fig16_solution_incompressible": _field(
        "Computed displacement (u*) and von Mises stress in a nearly incompressible material.",
        "incompressible",
    ),
    "fig17_locking": _convergence("Errors of u and L against h as ν nears ½.", "locking", "u L"),
    "fig18_locking_ustar": _convergence(
        "Error of u* (option 3) against h as ν nears ½.", "locking", "ustar_trace"
    ),
}

EXTENDED_FIGURES = {
    "extended_unstructured": _extended(
        "Both methods on Gmsh's meshes." + SLOPES, "by_family", study="unstructured"
    ),
    "extended_distorted": _extended(
        "Both methods on randomly distorted meshes." + SLOPES, "by_family", study="distorted"
    ),
    "extended_locking_3d": _extended(
        "A divergence-free problem in 3D as ν nears ½." + SLOPES, "by_family", study="locking3d"
    ),
    "extended_degree": _extended(
        "Errors against the degree on a fixed mesh.", "by_family", study="degree", x="degree"
    ),
    "extended_stabilisation": _extended(
        "Errors against τ on Gmsh's meshes.", "by_family", study="stabilisation", x="tau"
    ),
    "extended_estimator": FigureSpec(
        "Extended",
        "The estimate ‖u* − u‖ over the true error of u, on the finest mesh of each family.",
        "beyond.comparisons.estimator",
        ("extended/effectivity.csv",),
    ),
    "extended_examples": FigureSpec(
        "Extended",
        "The size of the displacement in each engineering benchmark.",
        "replicas.fields.example_pictures",
        ("extended/examples.csv",),
    ),
    "extended_example_targets": FigureSpec(
        "Extended",
        "How far each benchmark's probe is from its target.",
        "beyond.comparisons.example_deviations",
        ("extended/examples.csv",),
    ),
}

FIGURES = PAPER_FIGURES | FURTHER_FIGURES | EXTENDED_FIGURES
KEY_FIGURES = ("further_summary", "fig12_ustar_trace_3d", "further_refinement", "further_bending")


def study_figure(folder: str, study: Study, postprocesses: Sequence[str]) -> FigureSpec:
    if folder == "locking_other" and study.vary == "mesh" and study.is_joined:
        caption = "Errors of u and L against h near ν = ½, on the meshes of figure 1."
        return _convergence(caption, folder, "u L", omit=["tri-diagonal"])
    against = {"mesh": "under refinement", "degree": "as the degree rises", "tau": "against τ"}
    if study.has_probes:
        what, tables, options = "probes", ["probes", "limits"], {}
    else:
        what, tables, options = (
            "errors",
            ["errors"],
            {"postprocesses": postprocesses, "record": study.record},
        )
    return FigureSpec(
        "Studies",
        f"The {what} of the study {against[study.vary]}.",
        f"own.{what}.{what}",
        tuple(f"studies/{folder}/{table}.csv" for table in tables),
        {"vary": study.vary, "axes": study.axes, **options},
    )


def drawn_studies(figures: Mapping[str, FigureSpec]) -> list[str]:
    inputs = [name.split("/") for spec in figures.values() for name in spec.inputs]
    return list(dict.fromkeys(parts[1] for parts in inputs if parts[0] == "studies"))


def undrawn_studies(studies: Mapping[str, Study], scope: str) -> list[str]:
    """Those that no figure above shows, and that therefore get one of their own."""
    drawn = drawn_studies(FIGURES)
    return [
        folder
        for folder, study in studies.items()
        if study.scope == scope and study.cases and folder not in drawn and not study.is_twin
    ]
