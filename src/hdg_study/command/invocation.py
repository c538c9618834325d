"""From the user's options to a call of Snakemake."""

import json
import shutil
import subprocess
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from snakemake import cli

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.runtime.atomic import atomic_path
from hdg_elasticity.runtime.cores import usable_cores
from hdg_study.config.assembly import STUDY_FILE
from hdg_study.config.files import overlay, read_config
from hdg_study.workspace.fingerprint import digest
from hdg_study.workspace.folder import only_reads
from hdg_study.workspace.root import ROOT

_PROFILES = ROOT / "workflow/profiles"
_JOB_LOGS = "--job-logs"
_TIDYING = ("delete_all_output", "delete_temp_output", "unlock", "cleanup_metadata", "touch")


@dataclass(frozen=True)
class Invocation:
    options: list[str]
    parsed: Namespace
    files: list[Path]  # of --configfile
    layers: list[dict[str, Any]]  # their content, and the name of the study file
    shows_logs: bool

    @classmethod
    def of(cls, study_file: Path | None, given: Sequence[str]) -> "Invocation":
        options = _with_profiles([option for option in given if option != _JOB_LOGS])
        parser = cli.get_argument_parser()
        parser.usage, parser.prog = "hdg-study {paper,run FILE.yaml} [options]", "hdg-study"
        parsed = parser.parse_args(options)
        files = [Path(name).absolute() for name in parsed.configfile or []]
        layers = list(map(read_config, files))
        if study_file:
            layers.append({STUDY_FILE: str(study_file.absolute())})
        shows_logs = _JOB_LOGS in given or parsed.verbose or parsed.printshellcmds
        return cls(options, parsed, files, layers, shows_logs)

    @property
    def folder(self) -> Path:
        folder = Path(self.parsed.directory or ".")
        try:
            (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot work in {folder.absolute()}: {error.strerror}") from None
        return folder

    @property
    def config(self) -> dict[str, Any]:
        """As Snakemake will hand it to the Snakefile."""
        try:
            return reduce(overlay, [*self.layers, cli.parse_config(self.parsed.config)])
        except ValueError as error:
            raise InputError(f"--config: {error}") from None

    @property
    def has_targets(self) -> bool:
        return bool(self.parsed.targets or self.parsed.until or self.parsed.omit_from)

    @property
    def only_reads(self) -> bool:
        return bool(self.parsed.dryrun or only_reads(self.options))

    @property
    def runs_jobs(self) -> bool:
        return not (self.only_reads or any(getattr(self.parsed, name) for name in _TIDYING))

    @property
    def is_local(self) -> bool:
        """As far as the options tell: a profile may name any executor."""
        return not self.parsed.profile and self.parsed.executor in (None, "local", "dryrun")

    def run(self) -> int:
        """In this process, so that a signal to the command is one to Snakemake."""
        ours = ["--configfile", *map(self._saved, self.layers)] if self.layers else []
        ours += ["--snakefile", str(ROOT / "Snakefile")]
        if not self.parsed.workflow_profile:
            ours += ["--workflow-profile", str(_PROFILES / "default")]
        if not (self.parsed.cores or self.parsed.jobs or self.parsed.profile):
            ours += ["--cores", str(usable_cores())]
        if self.runs_jobs and self._uses_slurm:
            ours += _slurm_options(self.options)
        end = [*self.options, "--"].index("--")  # the last of a repeated option counts
        try:
            cli.main([*self.options[:end], *ours, *self.options[end:]])
        except SystemExit as stop:
            return int(stop.code or 0)
        return 0

    @property
    def _uses_slurm(self) -> bool:
        return self.parsed.executor == "slurm" or str(_PROFILES / "slurm") in self.options

    def _saved(self, layer: dict[str, Any]) -> str:
        """Snakemake reads only UTF-8, and would take a study called `no` for False."""
        text = json.dumps(layer, ensure_ascii=False).encode(errors="replace")
        path = (self.folder / f".snakemake/configs/{digest([text])}.json").absolute()
        with atomic_path(path) as scratch:
            scratch.write_bytes(text)
        return str(path)


def _slurm_options(given: list[str]) -> list[str]:
    """Without accounting `sacct` fails, and Snakemake would wait for its answer for ever."""
    if not shutil.which("sbatch"):
        raise InputError("there is no sbatch here: run this on a login node of the cluster")
    if any(option.startswith("--slurm-status") for option in given) or not shutil.which("sacct"):
        return []
    try:
        subprocess.run(
            ["sacct", "-nX", "--starttime=now"], capture_output=True, timeout=20, check=True
        )
    except subprocess.SubprocessError:
        return ["--slurm-status-command", "squeue"]
    return []


def _with_profiles(options: list[str]) -> list[str]:
    """Let `--profile slurm` mean ours, unless the user has a profile of that name."""
    options = [
        part
        for option in options
        for part in (option.split("=", 1) if option.startswith("--profile=") else [option])
    ]
    for index, name in enumerate(options[1:], start=1):
        is_ours = options[index - 1] == "--profile" and (_PROFILES / name).is_dir()
        if is_ours and not cli.get_profile_dir(name):
            if name == "slurm" and not find_spec("snakemake_executor_plugin_slurm"):
                raise InputError(
                    "--profile slurm needs the extra [slurm]: "
                    "pip install snakemake-executor-plugin-slurm"
                )
            options[index] = str(_PROFILES / name)
    return options
