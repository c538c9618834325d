"""One zip of the article and all behind it, for Zenodo or a journal."""

import hashlib
import json
import zipfile
from collections.abc import Iterable
from pathlib import Path

import yaml

from hdg_elasticity.runtime.atomic import atomic_path
from hdg_study.planning.cases import Config
from hdg_study.workspace.provenance import pinned_versions, provenance

_README = """\
# A replication of an HDG method for linear elasticity

The paper is that of Sevilla, Giacomini, Karkoulias and Huerta, arXiv:1802.02123. We had its text
only: the figures here follow its captions, and no curve was compared with an original.

{origin}

| file | holds |
|---|---|
| `paper/appendix.pdf` | the article: start here |
| `paper/tables/` | its tables, errors and rates, for LaTeX with `booktabs` and `longtable` |
| `figures/` | `figNN_*` follow the paper's captions; `further_*` go beyond them |
| `results/errors.csv`, `rates.csv` | the absolute L2 errors of each solve, and their orders |
| `results/claims.csv` | each claim and case, with the measured value and the verdict |
| `results/claims_*.csv`, `settings.csv` | the same under other settings, and those ranked |
| `results/evidence/` | the further solves behind these |
| `config/` | the settings of this run, and the claims as they were judged |
| `requirements.txt` | the version of every Python package that was installed |
| `provenance.json` | the commit, the BLAS library and the machine |
| `SHA256SUMS` | checksums: `sha256sum --check SHA256SUMS` |

To repeat the run, get the code at that commit, and in this folder do:

    pip install --requirement requirements.txt PATH/TO/THE/CODE
    hdg-study paper --configfile config/config.yaml --directory again
"""


def write_archive(path: Path, files: Iterable[Path], settings: Config, ledger: Path) -> None:
    """`files` keep their paths, which are relative. A folder stands for the files in it."""
    found = [own for file in files for own in (sorted(file.iterdir()) if file.is_dir() else [file])]
    origin = provenance()
    texts = {
        "README.md": _README.format(origin=_origin_in_words(origin, settings.get("article") or {})),
        "config/config.yaml": yaml.safe_dump(
            dict(settings), sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
        "requirements.txt": "".join(f"{line}\n" for line in pinned_versions()),
        "provenance.json": json.dumps(origin, indent=1) + "\n",
    }
    content = {name: text.encode() for name, text in texts.items()}
    content["config/claims.yaml"] = ledger.read_bytes()
    content |= {own.as_posix(): own.read_bytes() for own in found if not own.name.startswith(".")}
    sums = (f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in content.items())
    content["SHA256SUMS"] = "".join(sums).encode()
    with atomic_path(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        for name, data in content.items():
            entry = zipfile.ZipInfo(name)  # undated, so that equal results give equal bytes
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)


def _origin_in_words(origin: Config, article: Config) -> str:
    commit = origin["commit"] and f"{origin['commit']}, of {origin['date']}"
    facts = {
        "Authors": ", ".join(article.get("authors") or []),
        "Code": article.get("repository"),
        "Commit": commit or "unknown",
    }
    return "\n".join(f"- {key}: {text}" for key, text in facts.items() if text)
