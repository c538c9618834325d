"""Make Snakemake end promptly, after a failure or a signal."""

import asyncio
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any
from unittest.mock import patch

import psutil
from snakemake.scheduling.job_scheduler import JobScheduler
from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor


class Stopped(KeyboardInterrupt):
    """By the signal in `args[0]`."""


@contextmanager
def prompt_stops() -> Iterator[None]:
    """SIGTERM acts as Ctrl-C does, which cancels the jobs. Snakemake would wait for them all."""
    received: list[int] = []

    def stop(number: int, _frame: object) -> None:
        received.append(number)
        for child in psutil.Process().children(recursive=True):  # the signal may have missed them
            with suppress(psutil.Error):
                child.terminate()
        raise Stopped(number)

    usual = {number: signal.signal(number, stop) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        with (
            patch.object(JobScheduler, "exit_gracefully", staticmethod(stop), create=True),
            patch.object(RemoteExecutor, "sleep", _light_sleep, create=True),
        ):
            yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
    if received:  # Snakemake reports it as a job that failed
        raise Stopped(received[0])


async def _light_sleep(executor: Any) -> None:
    """Before it ends, Snakemake waits for the thread that polls a cluster.

    That thread sleeps for 40 to 180 s between two polls, and nothing wakes it.
    """
    end = monotonic() + executor.next_seconds_between_status_checks
    while executor.wait and monotonic() < end:
        await asyncio.sleep(0.1)
