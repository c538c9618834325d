"""Where the Snakefile, workflow/ and config/ are: in the package if installed, else above it."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_INSTALLED = _PACKAGE / "pipeline"

ROOT = _INSTALLED if (_INSTALLED / "Snakefile").is_file() else _PACKAGE.parents[1]
DEFAULT_CONFIG = ROOT / "config/config.yaml"
SCHEMAS = ROOT / "workflow/schemas"
