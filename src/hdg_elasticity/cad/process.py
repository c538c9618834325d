"""Gmsh's process, as its parent sees it."""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from importlib import import_module
from time import monotonic
from typing import IO, Any

import psutil

from hdg_elasticity.base.exceptions import InputError, TooLargeError
from hdg_elasticity.cad.records import Source
from hdg_elasticity.runtime.memory import available_bytes
from hdg_elasticity.runtime.progress import OutOfTimeError

_LATE = "Gmsh did not finish within time_limit: raise that, or remove small features from the part"


class MesherCrashedError(InputError):
    """The process has died."""


class MeshingTimeError(TooLargeError, OutOfTimeError):
    """Bad input for a first mesh, and the end of the rounds for a later one."""


class Mesher:
    """Calls the functions of `child` on one model, in a process that starts when it is needed.

    Threads take turns. A copy, whether forked or unpickled, starts a process of its own.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self._by_owner: dict[int, _Turns] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Mesher, (self._source,)

    def call(self, name: str, *arguments: Any, deadline: float) -> Any:
        if monotonic() > deadline:
            raise MeshingTimeError(_LATE)
        with self._turn() as own:
            try:
                if own.process is None:
                    own.process = _Process()
                    own.process.call("open", (self._source,), deadline)
                return own.process.call(name, arguments, deadline)
            except BaseException:
                self.close()  # after one error, Gmsh leaves every later mesh empty
                raise

    def close(self) -> None:
        with self._turn() as own:
            if own.process is not None:
                own.process.close()
            own.process = None

    @contextmanager
    def _turn(self) -> Iterator["_Turns"]:
        own = self._by_owner.setdefault(os.getpid(), _Turns())
        with own.lock:
            yield own


class _Turns:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.process: _Process | None = None


class _Process:
    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        paths = [entry for entry in sys.path if entry and isinstance(entry, str)]  # as `import`
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "hdg_elasticity.cad.child.serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for the parent to handle
        )
        self.close = weakref.finalize(self, _end, self._process, self._log, os.getpid())

    def call(self, name: str, arguments: tuple[Any, ...], deadline: float) -> Any:
        """The process is ended if it takes longer, or needs more memory than is at hand."""
        with ThreadPoolExecutor(1) as pool:
            exchange = pool.submit(self._exchange, name, arguments)
            try:
                if name == "open":  # Gmsh is slow to start, and so is what its meshes need
                    import_module("scipy.spatial")
                self._watch(exchange, deadline)
                answer = exchange.result()
            except BaseException as error:
                _kill(self._process)
                wait([exchange])
                if isinstance(error, EOFError | OSError | pickle.UnpicklingError):
                    raise MesherCrashedError(f"Gmsh crashed ({self._last_words()})") from None
                raise
        if isinstance(answer, InputError):
            raise answer
        return answer

    def _exchange(self, name: str, arguments: tuple[Any, ...]) -> Any:
        assert self._process.stdin and self._process.stdout
        pickle.dump((name, arguments), self._process.stdin)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)

    def _watch(self, exchange: Any, deadline: float) -> None:
        room = 0.8 * available_bytes()
        while not wait([exchange], timeout=0.1).done:
            if monotonic() > deadline:
                raise MeshingTimeError(_LATE)
            with suppress(psutil.Error):
                if psutil.Process(self._process.pid).memory_info().rss > room:
                    raise TooLargeError(
                        f"Gmsh needs more than the {room / 1e9:.2g} GB of memory at hand: remove "
                        "small features from the part"
                    )

    def _last_words(self) -> str:
        self._log.seek(0)
        lines = self._log.read().decode(errors="replace").strip().splitlines()
        return lines[-1][:200] if lines else f"status {self._process.returncode}"


def _kill(process: "subprocess.Popen[bytes]") -> None:
    """With whatever a script has started."""
    with suppress(psutil.Error):
        for child in psutil.Process(process.pid).children(True) if process.poll() is None else []:
            child.kill()
    process.kill()
    process.wait()


def _end(process: "subprocess.Popen[bytes]", log: IO[bytes], owner: int) -> None:
    if os.getpid() != owner:  # a forked copy
        return
    _kill(process)
    for stream in (process.stdin, process.stdout, log):
        with suppress(OSError):
            assert stream
            stream.close()
