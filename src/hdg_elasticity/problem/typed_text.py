"""Turn mathematics as people type or paste it into Python's notation."""

import re
import unicodedata

from hdg_elasticity.base.exceptions import InputError

_SIGNS = str.maketrans({"^": "**", "−": "-", "×": "*", "∗": "*", "⋅": "·", "∙": "·"})
_EXPONENT = re.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+")
# Between digits a raised dot may be a decimal point, unless a power of ten follows.
_TIMES_DOT = re.compile(r"(?<!\d)·|·(?!\d)|·(?=10 ?\*\*)")
# Normalising would put these in line with their neighbours: 1½ would become 11/2.
_NOT_IN_LINE = ("<super>", "<sub>", "<fraction>", "<circle>")


def plain_text(text: str) -> str:
    """On one line, and without comments, each of which ends with its line."""
    text = " ".join(line.partition("#")[0] for line in text.splitlines()).replace("log₁₀", "log10")
    text = _EXPONENT.sub(lambda raised: f"**({unicodedata.normalize('NFKC', raised[0])})", text)
    for character in text:
        if unicodedata.decomposition(character).startswith(_NOT_IN_LINE):
            raise InputError(f"{character!r} is not allowed; write powers with ^, fractions with /")
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    return " ".join(_TIMES_DOT.sub("*", text).split())
