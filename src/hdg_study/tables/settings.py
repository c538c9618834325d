"""What tells the solves of one study apart, in words."""

from collections.abc import Collection

import pandas as pd

from hdg_study.tables.labels import family_name

VARIED_COLUMN = {"mesh": "level", "degree": "degree", "tau": "tau"}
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


def settings_in_words(table: pd.DataFrame, without: Collection[str]) -> pd.Series:
    """For each row: its family, and each other setting that takes several values in the table."""
    words = pd.DataFrame({"family": table.family.map(family_name)})
    for key, form in _FORMS.items():
        if key in table and key not in without:
            own = _formatted(table[key], form)
            if key == "tau":
                own = own.mask(
                    table.relative_tau.notna(), _formatted(table.relative_tau, form + " E/ℓ")
                )
            if own[own != ""].nunique() > 1 or (key == "tau" and own.nunique() > 1):
                words[key] = own
    return pd.Series([", ".join(filter(None, row)) for row in words.to_numpy()], table.index, str)


def _formatted(values: pd.Series, form: str) -> pd.Series:
    texts = ["" if pd.isna(value) or value == "" else form.format(value) for value in values]
    return pd.Series(texts, values.index, str)
