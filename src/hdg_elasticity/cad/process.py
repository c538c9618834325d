"""Gmsh's process, as its parent sees it."""

import os
import pickle
import subprocess
import sys
import tempfile
import weakref
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from time import monotonic
from typing import IO, Any

import psutil

from hdg_elasticity.base.exceptions import InputError, TooLargeError
from hdg_elasticity.runtime.memory import available_bytes


class MesherCrashedError(InputError):
    """The process has died."""


class Mesher:
    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "hdg_elasticity.cad.child.serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ
            | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for the parent to handle
        )
        self.close = weakref.finalize(self, _end, self._process, self._log)

    @property
    def is_alive(self) -> bool:
        return self.close.alive

    def call(self, name: str, *arguments: Any, seconds: float) -> Any:
        """The process is ended if it takes longer, or needs more memory than is at hand."""
        with ThreadPoolExecutor(1) as pool:
            exchange = pool.submit(self._exchange, name, arguments)
            try:
                self._watch(exchange, seconds)
                answer = exchange.result()
            except BaseException as error:
                _kill(self._process)
                wait([exchange])
                reason = self._last_words()
                self.close()
                if isinstance(error, EOFError | OSError | pickle.UnpicklingError):
                    raise MesherCrashedError(f"Gmsh crashed ({reason})") from None
                raise
        if isinstance(answer, InputError):
            raise answer
        return answer

    def _exchange(self, name: str, arguments: tuple[Any, ...]) -> Any:
        assert self._process.stdin and self._process.stdout
        pickle.dump((name, arguments), self._process.stdin)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)

    def _watch(self, exchange: Any, seconds: float) -> None:
        deadline, room = monotonic() + seconds, 0.8 * available_bytes()
        while not wait([exchange], timeout=0.1).done:
            if monotonic() > deadline:
                raise TooLargeError(
                    f"Gmsh did not finish within {seconds:.3g} s: raise time_limit, or remove "
                    "small features from the part"
                )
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


def _end(process: "subprocess.Popen[bytes]", log: IO[bytes]) -> None:
    _kill(process)
    for stream in (process.stdin, process.stdout, log):
        with suppress(OSError):
            assert stream
            stream.close()
