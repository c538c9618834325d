"""A table of text, ready for Typst or LaTeX."""

import re
from dataclasses import dataclass

_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "]": "{]}", "*": "$^\\star$", "–": "--"},
    **{"τ": r"$\tau$", "ν": r"$\nu$", "σ": r"$\sigma$", "λ": r"$\lambda$", "μ": r"$\mu$"},
    **{"≥": r"$\geq$", "≤": r"$\leq$", "≈": r"$\approx$", "½": "$1/2$", "−": "$-$", "→": r"$\to$"},
    **{"\N{NO-BREAK SPACE}": "~", "₁": "$_1$", "₂": "$_2$", "₃": "$_3$", "₄": "$_4$"},
    **{"§": r"\S{}", "±": r"$\pm$", "ℓ": r"$\ell$"},
}
_CHARACTER, _GAP = 0.0082, 0.0125  # of a line of 17 cm, at the tables' size


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    header: list[str]
    rows: list[list[str]]  # a row of one cell is a heading, for LaTeX only
    align: str  # a letter for each column: l, r, or p for running text

    def latex(self) -> str:
        """Needs the packages booktabs and longtable."""
        full = [row for row in self.rows if len(row) == len(self.header)]
        lengths = [max(map(len, column)) for column in zip(self.header, *full, strict=True)]
        taken = sum(n for n, side in zip(lengths, self.align, strict=True) if side != "p")
        left = 1 - _CHARACTER * taken - _GAP * len(self.align)
        width = max(left, 0.2) / max(1, self.align.count("p"))
        columns = self.align.replace("p", f"p{{{width:.2f}\\linewidth}}")
        lines = [
            r"\begingroup\scriptsize\setlength{\tabcolsep}{2.5pt}",
            rf"\begin{{longtable}}{{{columns}}}",
            rf"\caption{{{escape(self.caption)}}}\label{{tab:{self.name}}}\\",
            *(r"\toprule", _line(self.header), r"\midrule", r"\endfirsthead"),
            *(r"\toprule", _line(self.header), r"\midrule", r"\endhead"),
            *(
                _line(row) if len(row) > 1 else _heading(row[0], len(self.header))
                for row in self.rows
            ),
            *(r"\bottomrule", r"\end{longtable}", r"\endgroup"),
        ]
        return "\n".join(lines) + "\n"


def escape(text: str) -> str:
    escaped = "".join(
        _LATEX.get(character, character) for character in re.sub("[\r\n]+", " ", text)
    )
    return re.sub(r"(?<!\\)\$\$", "", escaped)  # join neighbouring formulas


def _heading(text: str, columns: int) -> str:
    """The star keeps it on the page of its first row."""
    return rf"\addlinespace\multicolumn{{{columns}}}{{l}}{{{escape(text)}}} \\*"


def _line(cells: list[str]) -> str:
    return " & ".join(map(escape, cells)) + r" \\"
