"""Time the stages of a solve, and report on standard error once it proves long."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import inf
from time import monotonic, perf_counter

QUIET_SECONDS = 2.0


class OutOfTimeError(Exception):
    pass


@dataclass
class Progress:
    visible: bool = True
    deadline: float = inf  # by `monotonic`
    seconds: dict[str, float] = field(default_factory=dict)
    _start: float = field(default_factory=perf_counter)
    _last_report: float = 0.0

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        self._report(name, since=0.0)
        start = perf_counter()
        yield
        self.seconds[name] = self.seconds.get(name, 0.0) + perf_counter() - start

    def update(self, message: str) -> None:
        """Call as often as is convenient: at most one line is shown every few seconds."""
        self._report(message, since=self._last_report)

    def _report(self, message: str, since: float) -> None:
        if monotonic() > self.deadline:
            raise OutOfTimeError
        elapsed = perf_counter() - self._start
        if self.visible and elapsed - since > QUIET_SECONDS:
            self._last_report = elapsed
            print(f"[{elapsed:6.1f} s] {message}", file=sys.stderr, flush=True)
