"""Read config files, however they were saved, and lay one over another."""

import math
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, ClassVar

import yaml

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import decode, read_bytes

MAX_BYTES = 1_000_000
_MAX_VALUES = 100_000  # aliases can make a small file stand for a huge one
# How a constant expression begins. In a list, 0.3-0.5 is meant as a range, and is refused.
_CONSTANT = re.compile(r"(?![\d.]+ *[-−] *[\d.]+$)([-+−.\d]|\w*\(|(pi|e)\b)")
_NUMBER = re.compile(r"[-+]?(\d[\d_]*\.?\d*|\.\d+)([eE][-+]?\d+)?")
_TEXT_KEYS = {
    "problem",
    "case",
    "families",
    "family",
    "files",
    "geo",
    "displacement",
    "traction_on",
    "study_file",
    "authors",
    "repository",
}
_WORD_KEYS = {
    "plane",
    "vary",
    "methods",
    "space",
    "postprocesses",
    "axis",
    "record",
}  # in capitals too
_NAMING_KEYS = {"studies", "extended", "problems", "meshes", "numbers", "sweeps", "parameters"}


class ConfigError(InputError):
    pass


class _TextLoader(yaml.SafeLoader):
    """Leaves every value as text, as `--config` does, so that a study may be called `no`."""

    yaml_implicit_resolvers: ClassVar[Any] = {"<": yaml.SafeLoader.yaml_implicit_resolvers["<"]}  # type: ignore[misc]

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        keys = [key.value for key, _ in node.value]
        for index, (key, _) in enumerate(node.value):
            if key.value in keys[:index] and key.value != "<<":
                problem = f"the key '{key.value}' is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        return super().construct_mapping(node, deep)


def read_config(path: Path) -> dict[str, Any]:
    """With its paths made absolute."""
    try:
        given = decode(read_bytes(path, MAX_BYTES))
        # Tabs and no-break spaces arrive by copy and paste, and mean a space.
        text = given.replace("\xa0", " ").expandtabs(2)
        data = typed(yaml.load(text, _TextLoader))
    except InputError as error:
        raise ConfigError(f"{path}: {error}") from None
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        hint = "; indent with spaces, not tabs" if "\n\t" in given else ""
        raise ConfigError(f"{path}: {line}not valid YAML: {error.problem}{hint}") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise ConfigError(f"{path}: not valid YAML: {str(error).splitlines()[0]}") from None
    if not isinstance(data, dict):
        raise ConfigError(f"{path}: expected lines of the form 'key: value'")
    return dict(with_paths(data, lambda name: located(name, path.absolute().parent)))


def located(name: str, folder: Path) -> str:
    path = folder / Path(name).expanduser()
    return str(path if path.exists() else folder / name.replace("\\", "/"))  # written on Windows


def typed(data: Any) -> Any:
    """Text becomes a number or null, and a number text, as its key requires."""
    budget = iter(range(_MAX_VALUES))

    def convert(value: Any, is_text: bool, holds_names: bool) -> Any:
        if next(budget, None) is None:
            raise ConfigError(f"a config may hold {_MAX_VALUES:,} values")
        if isinstance(value, Mapping):
            return {
                str(key): convert(entry, False, False)
                if holds_names
                else convert(
                    _lowered(entry) if key in _WORD_KEYS else entry,
                    key in _TEXT_KEYS,
                    key in _NAMING_KEYS,
                )
                for key, entry in value.items()
            }
        if isinstance(value, list):
            return [convert(entry, is_text, False) for entry in value]
        if value is None or value in ("", "~", "null", "Null", "NULL"):
            return None
        return str(value) if is_text else _evaluated(number_or_text(value))

    return convert(data, False, False)


def _lowered(value: Any) -> Any:
    if isinstance(value, list):
        return [entry.lower() if isinstance(entry, str) else entry for entry in value]
    return value.lower() if isinstance(value, str) else value


def _evaluated(value: Any) -> Any:
    """As in a case file, 1/3 and 2.1×10¹¹ are numbers. Other text is left to the schema."""
    if not isinstance(value, str) or not _CONSTANT.match(value):
        return value
    from hdg_elasticity.problem.expressions import constant  # planning seldom needs NumPy

    try:
        return number_or_text(f"{constant(value):.15g}")  # so that 1.2·10⁻⁵ equals 1.2e-5
    except InputError:
        return value


def number_or_text(value: Any) -> Any:
    if isinstance(value, str) and _NUMBER.fullmatch(text := value.replace("−", "-")):
        number = float(text.replace("_", ""))
        value = int(number) if text.lstrip("+-").isdigit() and abs(number) < 1e15 else number
    # A NaN would pass every bound, so it becomes text.
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def with_paths(value: Any, change: Callable[[str], str], is_path: bool = False) -> Any:
    if isinstance(value, Mapping):
        return {
            key: with_paths(entry, change, key in ("case", "files", "geo"))
            for key, entry in value.items()
        }
    if isinstance(value, list):
        return [with_paths(entry, change, is_path) for entry in value]
    return change(value) if is_path and isinstance(value, str) else value


def overlay(base: Any, top: Any) -> Any:
    """As Snakemake merges: mappings key by key, and anything else whole."""
    if not (isinstance(base, Mapping) and isinstance(top, Mapping)):
        return top
    return {**base, **{key: overlay(base.get(key), value) for key, value in top.items()}}
