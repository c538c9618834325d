"""Put the config together, and check it and the claims before any job runs."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from hdg_elasticity.base.values import did_you_mean
from hdg_elasticity.formats.common.text import decode
from hdg_study.config.combinations import check_combinations
from hdg_study.config.files import (
    ConfigError,
    located,
    number_or_text,
    overlay,
    read_config,
    typed,
    with_paths,
)
from hdg_study.planning.cases import SCOPES, Config
from hdg_study.workspace.root import DEFAULT_CONFIG, SCHEMAS

STUDY_FILE = "study_file"  # the key that asks for the studies of that file, and nothing else
# The default config may be one of an earlier format, left in place. What it lacks is not run.
_LEFT_OUT: Config = {
    "choices": {"tau": [], "levels_left_out": [0], "meshes": {}, "trend": None},
    **dict.fromkeys(("tensor_form", "suboptimal", "bending", "adaptivity", "adaptivity_3d")),
}


def assembled_config(given: Config, files: Sequence[Path] = ()) -> dict[str, Any]:
    """`given` is what Snakemake made of `--config` and of the `files` of `--configfile`."""
    top, default = typed(given), read_config(DEFAULT_CONFIG)
    study_file = top.pop(STUDY_FILE, None)
    if study_file is None:
        base, name = overlay(_LEFT_OUT, default), "config"
    else:
        bare = {
            "postprocesses": default["postprocesses"],
            "studies": {},
            "extended": {},
            "fields": {},
        }
        path = Path(str(study_file))
        base, name = bare | read_config(path), path.name
    layers = [base, *map(read_config, files)]

    def anchored(path: str) -> str:
        """Snakemake does not tell which file a path came from."""
        for file, layer in reversed(list(zip(files, layers[1:], strict=True))):
            if (candidate := located(path, file.absolute().parent)) in _paths_in(layer):
                return candidate
        return located(path, Path.cwd())

    merged = overlay(base, with_paths(top, anchored))
    config = checked_config(merged, SCHEMAS / "config.schema.yaml", name)
    for scope in SCOPES:
        defined = [name for layer in layers for name in _defined(layer, scope)]
        for study, grids in config[scope].items():
            if grids is None and study not in defined and study not in base[scope]:
                hint = did_you_mean(study, defined, "; did you mean {}?")
                raise ConfigError(f"{name}: {scope}.{study}: there is no such study to drop{hint}")
    has_studies = any(any(config[scope].values()) for scope in SCOPES)
    if study_file is not None and not has_studies and not config.get("sweeps"):
        raise ConfigError(f"{name}: studies: there is no study to run")
    return config


def checked_config(config: Config, schema: Path, name: str = "config") -> dict[str, Any]:
    checked = _validated(typed(config), schema, name)
    try:
        check_combinations(checked)
    except ConfigError as error:
        raise ConfigError(f"{name}: {error}") from None
    return checked


def checked_claims(path: Path, schema: Path) -> dict[str, Any]:
    ledger = _validated(_load(path), schema, path.name)
    ids = [claim["id"] for claim in ledger["claims"]]
    for claim in ledger["claims"]:
        if ids.count(claim["id"]) > 1:
            raise ConfigError(f"{path.name}: the id {claim['id']} is used twice")
        claim.setdefault("kind", "main" if claim.get("headline") else "detail")  # as before `kind`
    return ledger


def _load(path: Path) -> Any:
    try:
        text = decode(path.read_bytes())
        return _with_exponents(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
    except yaml.YAMLError as error:
        raise ConfigError(f"{path}: not valid YAML: {error}") from None


def _with_exponents(value: Any) -> Any:
    """PyYAML takes 1e3 for text."""
    if isinstance(value, dict):
        return {key: _with_exponents(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return list(map(_with_exponents, value))
    return number_or_text(value) if isinstance(value, float) or "e" in str(value).lower() else value


def _validated(data: Any, schema: Path, name: str) -> dict[str, Any]:
    validator = jsonschema.Draft202012Validator(_load(schema))
    # A misspelt key is also a missing one; the misspelling is the better message.
    errors = sorted(validator.iter_errors(data), key=lambda error: error.validator == "required")
    if errors:
        error, message = errors[0], errors[0].message
        if error.validator == "additionalProperties":
            message += f"; known keys: {', '.join(error.schema['properties'])}"
        elif error.validator == "pattern" and "propertyNames" in error.schema_path:
            message = f"the name {error.instance!r} may hold only A-Z, a-z, 0-9, - and _"
        elif error.validator == "pattern" and "tau" in error.absolute_path:
            message = f"{error.instance!r} is neither a number nor an expression"
        elif error.validator == "type" and "array" in error.validator_value:
            message = f"expected a list, such as [{error.instance}]"
        key = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in error.absolute_path)
        raise ConfigError(f"{name}: {key[1:] or 'top level'}: {message}")
    return dict(data)


def _paths_in(layer: Config) -> list[str]:
    found: list[str] = []

    def noted(path: str) -> str:
        found.append(path)
        return path

    with_paths(layer, noted)
    return found


def _defined(layer: Config, scope: str) -> list[str]:
    studies = layer.get(scope)
    return [name for name in studies if studies[name]] if isinstance(studies, dict) else []
