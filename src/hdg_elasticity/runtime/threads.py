"""Run batches on threads. NumPy releases the GIL, and BLAS cannot split small matrices."""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

import numpy as np
from threadpoolctl import ThreadpoolController

from hdg_elasticity.runtime.cores import counts_in, usable_cores

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_THREADS = 8  # beyond this the interpreter lock and memory bandwidth limit the gain


@dataclass
class Workers:
    """They have threads only while `running`, so an object may keep them between its calls."""

    count: int
    pool: ThreadPoolExecutor | None = None

    @contextmanager
    def running(self) -> Iterator["Workers"]:
        """BLAS itself gets one thread."""
        # Once glibc has freed a block this large, it keeps smaller ones for reuse. Otherwise every
        # batch pays for the page faults of its temporaries: a tenth of a solve.
        np.empty(32_000_000, dtype=np.uint8)
        try:
            with _blas(len(sys.modules)).limit(limits=1), ThreadPoolExecutor(self.count) as pool:
                self.pool = pool
                yield self
        finally:
            self.pool = None

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """`function` of each item, in order. The calling thread takes its share."""
        if self.pool is None or len(items) < 2:
            return [function(item) for item in items]
        results: dict[int, Result] = {}
        pending = list(enumerate(items))[::-1]

        def drain() -> None:
            try:
                while True:
                    try:
                        index, item = pending.pop()
                    except IndexError:
                        return
                    results[index] = function(item)
            finally:
                pending.clear()  # an error or Ctrl-C stops the other threads too

        helpers = [self.pool.submit(drain) for _ in range(min(self.count, len(items)) - 1)]
        drain()
        for helper in helpers:
            helper.result()
        return [results[index] for index in range(len(items))]


ALONE = Workers(1, None)


def workers() -> AbstractContextManager[Workers]:
    return Workers(thread_count()).running()


def thread_count() -> int:
    """As many as BLAS would use, within the cores at hand."""
    return min(MAX_THREADS, usable_cores(), *_asked_threads(_blas(len(sys.modules))))


@lru_cache(maxsize=1)
def _blas(n_modules: int) -> ThreadpoolController:
    """Finding the libraries takes as long as a small solve, and only an import brings new ones."""
    return ThreadpoolController().select(user_api="blas")


def _asked_threads(blas: ThreadpoolController) -> list[int]:
    if libraries := blas.info():
        return [max(entry["num_threads"] for entry in libraries)]
    return counts_in("OMP_NUM_THREADS")  # some BLAS cannot be seen, such as Apple's Accelerate
