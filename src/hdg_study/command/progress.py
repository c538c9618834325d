"""Show a progress bar and the jobs' warnings, in place of all that Snakemake prints."""

import os
import re
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from hdg_study.solves.logs import BAD_INPUT, FAILURE, WARNING

_TOTAL = re.compile(r"total +(\d+)")
_DONE = re.compile(r"(\d+) of (\d+) steps .*")
_ON_SLURM = re.compile(r" +message: (SLURM.*?)\.? ?(Detailed failure|For further|$)")
_SLURM_LOG = re.compile(r" +log: results/\S+, (.*slurm_logs.*\.log) \(check log")
_PLANNING = "Building DAG of jobs"
_LOG = "Complete log"


@dataclass
class Seen:
    shown: set[str] = field(default_factory=set)
    last_lines: deque[str] = field(default_factory=lambda: deque(maxlen=40))

    def explain_failure(self, status: int) -> int:
        """The exit status. Where no job said what is wrong, Snakemake has the word."""
        if any(line.startswith(BAD_INPUT) for line in self.shown):
            return 2
        is_explained = any(line.startswith(FAILURE) for line in self.shown)
        for line in self.last_lines:
            if not is_explained or line.startswith(_LOG):
                print(line, file=sys.stderr)
        return status


@contextmanager
def quiet_progress(enabled: bool) -> Iterator[Seen]:
    seen = Seen()
    if not enabled:
        yield seen
        return
    # The jobs inherit the file descriptors, so those are what must be redirected.
    out, err = os.dup(1), os.dup(2)
    source, sink = os.pipe()
    with open(err, "w", encoding=sys.stderr.encoding, errors="backslashreplace") as terminal:
        console = Console(file=terminal, markup=False, highlight=False, emoji=False, soft_wrap=True)
        reader = threading.Thread(target=_follow, args=(source, console, seen), daemon=True)
        reader.start()
        _redirect(sink, sink)
        os.close(sink)
        try:
            yield seen
        finally:
            _redirect(out, err)
            os.close(out)
            reader.join(timeout=10)  # a job that outlives Snakemake holds the pipe open


def _redirect(out: int, err: int) -> None:
    for stream, source, target in ((sys.stdout, out, 1), (sys.stderr, err, 2)):
        stream.flush()
        os.dup2(source, target)


def _follow(source: int, console: Console, seen: Seen) -> None:
    columns = BarColumn(), MofNCompleteColumn(), "jobs", TimeElapsedColumn()
    bar = Progress(
        *columns,
        console=console,
        redirect_stdout=False,
        redirect_stderr=False,
        refresh_per_second=2,
    )
    task = bar.add_task("", visible=False)
    with open(source, encoding="utf-8", errors="replace") as lines, bar:
        for line in map(str.rstrip, lines):
            seen.last_lines.append(line)
            if line.startswith(_PLANNING):  # what came before is only a banner
                seen.last_lines.clear()
            elif total := _TOTAL.fullmatch(line):
                bar.update(task, total=int(total[1]), visible=True)
            elif done := _DONE.fullmatch(line):
                bar.update(task, completed=int(done[1]), total=int(done[2]), visible=True)
            for message in _messages(line):
                if message not in seen.shown:
                    seen.shown.add(message)
                    console.print(f"hdg-study: {message}")


def _messages(line: str) -> list[str]:
    """What a line of output has to say now. A job on a cluster has said it in Slurm's log."""
    lines = [line]
    if failure := _ON_SLURM.match(line):
        lines = [FAILURE + failure[1]]
    elif log := _SLURM_LOG.match(line):
        with suppress(OSError):
            lines = Path(log[1]).read_text(encoding="utf-8", errors="replace").splitlines()
    return [line for line in lines if line.startswith((WARNING, BAD_INPUT, FAILURE))]
