"""The lists of libraries agree with each other."""

import re
import tomllib

import yaml
from building import ROOT
from packaging.requirements import Requirement

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
ONLY_FOR_THE_COMMAND = {"rich", "snakemake", "snakemake-interface-executor-plugins"}


def by_name(lines):
    found = [Requirement(text) for line in lines if (text := line.partition("#")[0].strip())]
    return {own.name.lower(): own for own in found if own.name != PROJECT["name"]}


def declared(*extras):
    lists = [PROJECT["optional-dependencies"].get(extra, []) for extra in extras]
    return by_name(line for own in [PROJECT["dependencies"], *lists] for line in own)


PINNED = by_name((ROOT / "requirements.txt").read_text().splitlines())


def test_the_jobs_conda_environment_has_every_library_as_pinned():
    environment = yaml.safe_load((ROOT / "workflow/envs/study.yaml").read_text())
    listed = by_name(environment["dependencies"][-1]["pip"])
    wanted = declared("study", "formats", "cad").keys() - ONLY_FOR_THE_COMMAND
    assert listed == {name: PINNED[name] for name in wanted}


def test_every_library_has_a_floor_that_its_pin_meets():
    for name, requirement in declared("study", "formats", "cad").items():
        (pin,) = PINNED[name].specifier
        assert ">=" in str(requirement.specifier), name
        assert pin.version in requirement.specifier, name


def test_the_snakefile_asks_for_the_declared_snakemake():
    (asked,) = re.findall(r'min_version\("(.*)"\)', (ROOT / "Snakefile").read_text())
    assert declared("study")["snakemake"].specifier == f">={asked}"
