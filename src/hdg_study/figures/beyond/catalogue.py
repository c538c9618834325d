"""The figures that the appendix adds to the paper's. Only data."""

from hdg_study.figures.spec import SLOPES, FigureSpec, plot

FURTHER_FIGURES = {
    "further_summary": plot(
        "Beyond the paper",
        "Measured orders; the grey lines are the claimed ones. (a) At our default "
        "settings, for each degree k from left to right. (b) For u* at k = 1, with up to n squares "
        "along a side. The locking mesh has diagonal triangles, and ν near ½.",
        "beyond.summary.summary",
        "convergence2d convergence3d locking refinement refinement-choices",
    ),
    "further_refinement": plot(
        "Beyond the paper",
        "Rates of u* (option 3) and L between successive meshes at k = 1, for each τ. The solid "
        "line is the order that the paper claims; the dashed one is k+1 for u*, and k+½ for L. "
        "The default τ is 3, or 9 on the locking mesh, where E = 3.",
        "beyond.trends.refinement",
        "refinement refinement-choices",
    ),
    "further_suboptimal": plot(
        "Beyond the paper",
        "Rates of L between successive meshes. The solid line is k+1, and the dashed one k+½.",
        "beyond.trends.suboptimal",
        "suboptimal",
        study="suboptimal",
    ),
    "further_bending": FigureSpec(
        "Beyond the paper",
        "The deflection of a clamped strip and plate under pressure, over that of thin-plate "
        "theory. That leaves out shear, which adds a little on the left.",
        "beyond.comparisons.bending",
        ("evidence/bending.csv",),
    ),
    "further_boundary": plot(
        "Beyond the paper",
        "Rates of u* between successive meshes at k = 1 and the default τ, by option 3 (trace) "
        "and by boundary.",
        "beyond.trends.boundary",
        "refinement",
        study="refinement",
    ),
    "further_adaptivity": FigureSpec(
        "Beyond the paper",
        "Degree adaptivity with each post-process. Above: the degrees at the tightest tolerance. "
        "Below: a point for each tolerance, against a point for each uniform degree.",
        "beyond.adaptivity.adaptivity",
        ("evidence/adaptivity.csv", "evidence/adaptivity_degrees.csv"),
    ),
    "further_printed_solution": plot(
        "Beyond the paper",
        "Errors against λ/μ on the finest locking mesh, with the exact solution as printed and "
        "with the divergence-free one.",
        "replicas.errors.printed_solution",
        "printed locking",
    ),
    "further_methods_2d": plot(
        "Beyond the paper",
        "The best displacement of each method (u* by option 3 for the paper's, u for the others) "
        "and L in 2D, against h and against the global unknowns." + SLOPES,
        "beyond.comparisons.methods",
        "methods",
        dim=2,
    ),
    "further_methods_3d": plot(
        "Beyond the paper",
        "The best displacement of each method and L in 3D, against h and against the global "
        "unknowns." + SLOPES,
        "beyond.comparisons.methods",
        "methods",
        dim=3,
    ),
}
