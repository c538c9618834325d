"""docs/results.md: the appendix's first page, for a reader who runs nothing."""

import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.appendix import abstract, reach
from hdg_study.appendix.results import Results
from hdg_study.figures.catalogue import FIGURES, KEY_FIGURES
from hdg_study.tables.latex import Table


def write_page(results: Results, figures: Sequence[Path], page: Path) -> None:
    for figure in figures:
        with atomic_path(page.parent / "images" / figure.name) as scratch:
            shutil.copyfile(figure, scratch)
    with atomic_path(page) as scratch:
        scratch.write_text(results_page(results), encoding="utf-8")


def results_page(results: Results) -> str:
    table = reach.main_table(results)
    blocks = [
        "# Does the paper hold?",
        "<!-- Written by `snakemake docs/results.md`: do not edit. -->",
        _text(abstract.INTRODUCTION),
        *(
            "\n".join([f"**{question}** {_text(opening)}".strip(), *[""] * bool(points)])
            + "".join(f"\n- {_text(point)}" for point in points)
            for question, opening, points in abstract.page_one(results)
        ),
        "## The main claims",
        f"{_text(table.caption)} Standing, Cases and Measured answer the first question, and the "
        "other columns the second.",
        _markdown(table),
        _text((meshes := reach.meshes_table(results)).caption),
        _markdown(_unnumbered(meshes)),
        "## Figures",
        *(
            f"![{name}](images/{name}.png)\n\n{_text(FIGURES[name].caption)}"
            for name in KEY_FIGURES
        ),
        "`make` writes the whole article to `paper/appendix.pdf`. [Claims](claims.md) explains how "
        "they are judged, and [what to look up](claims.md#if-you-have-the-paper) if you have the "
        "paper's pictures.",
    ]
    return "\n\n".join(blocks) + "\n"


def _unnumbered(table: Table) -> Table:
    """Only the appendix lists the claims by number."""
    rows = [row[1:] for row in table.rows]
    return replace(table, header=table.header[1:], rows=rows, align=table.align[1:])


def _markdown(table: Table) -> str:
    rule = ["--:" if side == "r" else "---" for side in table.align]
    return "\n".join(
        f"| {' | '.join(map(_text, row))} |" for row in (table.header, rule, *table.rows)
    )


def _text(text: str) -> str:
    return "".join(f"\\{c}" if c in "\\*_|<[`" else c for c in " ".join(text.split()))
