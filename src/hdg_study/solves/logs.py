"""Send a job's output to its log file, and its warnings and errors to the terminal too."""

import gc
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout

from hdg_elasticity.base.exceptions import InputError

WARNING, BAD_INPUT, FAILURE = "warning: ", "error: ", "failure: "  # hdg-study looks for these


@contextmanager
def logged(path: str) -> Iterator[None]:
    """A failure leaves its traceback in the log, and its message on the terminal."""
    gc.set_threshold(200_000)  # Matplotlib and pandas would trigger many futile collections
    with open(path, "w", encoding="utf-8", buffering=1) as log:
        try:
            with redirect_stdout(log), redirect_stderr(log):
                yield
        except Exception as error:
            traceback.print_exc(file=log)
            message = " ".join(str(error).split())
            if isinstance(error, InputError):
                sys.exit(f"{BAD_INPUT}{message}")
            sys.exit(f"{FAILURE}{type(error).__name__}: {message} (see {path})")
    gc.freeze()  # the job is done: spare it the collections of a tidy exit


def warn(message: str) -> None:
    for stream in dict.fromkeys([sys.stderr, sys.__stderr__]):
        print(f"{WARNING}{message}\n", end="", file=stream, flush=True)
