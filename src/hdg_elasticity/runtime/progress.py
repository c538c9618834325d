"""Time the stages of a solve, and report on standard error once it proves long."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import inf
from time import monotonic

QUIET_SECONDS = 2.0
BEAT_SECONDS = 6.0  # well below ten, since a library may hold up the thread that prints


class OutOfTimeError(Exception):
    pass


@dataclass
class _Pulse:
    """There is one standard error, and so one of these."""

    doing: str = "working"
    start: float = 0.0  # by `monotonic`, as the next
    last_line: float = 0.0
    is_beating: threading.Lock = field(default_factory=threading.Lock)


_pulse = _Pulse()


def doing(message: str) -> None:
    """What the next line of a `heartbeat` will say."""
    _pulse.doing = message


def say(message: str, start: float) -> None:
    """With the seconds since `start`, or since that of the heartbeat if it is earlier."""
    _pulse.last_line = monotonic()
    elapsed = _pulse.last_line - (min(start, _pulse.start) if _pulse.is_beating.locked() else start)
    print(f"[{elapsed:6.1f} s] {message}\n", end="", file=sys.stderr, flush=True)


@contextmanager
def heartbeat(visible: bool = True, start: float | None = None) -> Iterator[None]:
    """Break every long silence within, by saying what is being done. Only the outermost beats."""
    if not visible or not _pulse.is_beating.acquire(blocking=False):
        yield
        return
    ended, now = threading.Event(), monotonic()
    _pulse.doing, _pulse.start, _pulse.last_line = "working", start or now, now

    def beat() -> None:
        while not ended.wait(_pulse.last_line + BEAT_SECONDS - monotonic()):
            if monotonic() >= _pulse.last_line + BEAT_SECONDS:
                say(_pulse.doing, now)

    thread = threading.Thread(target=beat, daemon=True)
    try:
        thread.start()
        yield
    finally:
        ended.set()
        _pulse.is_beating.release()
        thread.join()


@dataclass
class Progress:
    visible: bool = True
    deadline: float = inf  # by `monotonic`
    seconds: dict[str, float] = field(default_factory=dict)
    _start: float = field(default_factory=monotonic)
    _last_report: float = 0.0

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        self._report(name, since=0.0)
        start = monotonic()
        with heartbeat(self.visible, self._start):
            doing(name)
            yield
        self.seconds[name] = self.seconds.get(name, 0.0) + monotonic() - start

    def update(self, message: str) -> None:
        """Call as often as is convenient: at most one line is shown every few seconds."""
        self._report(message, since=self._last_report)

    def _report(self, message: str, since: float) -> None:
        if monotonic() > self.deadline:
            raise OutOfTimeError
        doing(message)
        elapsed = monotonic() - self._start
        if self.visible and elapsed - since > QUIET_SECONDS:
            self._last_report = elapsed
            say(message, self._start)
