"""What tells the solves of one study apart, in words."""

from collections.abc import Collection

import pandas as pd

from hdg_study.planning.cases import CONTINUOUS_METHODS
from hdg_study.tables.labels import family_name

VARIED_COLUMN = {"mesh": "level", "degree": "degree", "tau": "tau"}
_PARTS = r"\1 normal, \2 tangential"
_FORMS = {
    "problem": "{}",
    "method": "{}",
    "space": "{}",
    "level": "level {}",
    "degree": "k = {}",
    "tau": "τ = {:g}",
    "young": "E = {:g}",
    "poisson": "ν = {}",
    "plane": "plane {}",
}


def settings_in_words(
    table: pd.DataFrame, without: Collection[str], only: Collection[str] | None = None
) -> pd.Series:
    """For each row: its family, and each other setting that takes several values in the table."""
    words = pd.DataFrame(
        {"family": table.family.map(family_name) if only is None else ""}, table.index
    )
    for key, form in _FORMS.items():
        if key in table and key not in without and (only is None or key in only):
            own = taus_in_words(table) if key == "tau" else _formatted(table[key], form)
            # A case file's own τ has no words, and differs from any that has.
            told = ~table.method.isin(CONTINUOUS_METHODS) if key == "tau" else own != ""
            if own[told].nunique() > 1:
                words[key] = own
    return pd.Series([", ".join(filter(None, row)) for row in words.to_numpy()], table.index, str)


def taus_in_words(table: pd.DataFrame) -> pd.Series:
    """Such as "τ = 3 E/ℓ". Empty for continuous elements."""
    words = _formatted(table.tau, _FORMS["tau"])
    if "relative_tau" in table:
        relative = _formatted(table.relative_tau, _FORMS["tau"] + " E/ℓ")
        words = words.mask(relative != "", relative)
    forms = table.tau_form.str.replace(r"^\{normal: (.*), tangential: (.*)\}$", _PARTS, regex=True)
    words = words.mask(forms != "", "τ = " + forms.astype(str))
    return words.mask(table.method.isin(CONTINUOUS_METHODS), "")


def _formatted(values: pd.Series, form: str) -> pd.Series:
    texts = ["" if pd.isna(value) or value == "" else form.format(value) for value in values]
    return pd.Series(texts, values.index, str)
