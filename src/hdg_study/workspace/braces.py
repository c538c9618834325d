"""Snakemake takes braces in any path for a wildcard, and has no way to escape them."""

import os
import re
from pathlib import Path

from hdg_study.config.files import ConfigError
from hdg_study.workspace.fingerprint import digest


def without_braces(path: str | Path, links: Path = Path(".snakemake/links")) -> str:
    """The path, or else a link to it."""
    if not _has_braces(path):
        return str(path)
    link = links / digest([os.fsencode(path)])
    try:
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(Path(path).absolute())
    except FileExistsError:
        pass
    except OSError as error:
        raise ConfigError(f"cannot link to {path} ({error.strerror}): drop its braces") from None
    return str(link)


def workflow_root(root: Path) -> Path:
    """Snakemake makes the paths of rules absolute, so their link is kept outside the folder."""
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    linked = without_braces(root, Path(cache, "hdg-study/links"))
    if _has_braces(linked):
        raise ConfigError(f"Snakemake cannot run a workflow in {root}: drop the braces")
    return Path(linked)


def allow_dry_runs() -> None:
    """A dry run seeks Snakemake's locks, which we never set, by a pattern with the folder in it."""
    if _has_braces(Path.cwd()):
        from snakemake import persistence

        for store in vars(persistence).values():
            if hasattr(store, "lock_warn_only"):
                store.lock_warn_only = store.noop


def _has_braces(path: str | Path) -> bool:
    return bool(re.search("[{}]", str(path)))
