"""Answer the parent's calls, which come pickled on standard input, until it closes that."""

import os
import pickle
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.cad.child import meshing
from hdg_elasticity.cad.child.axis import axis_of
from hdg_elasticity.cad.child.opening import open_model
from hdg_elasticity.cad.child.revolving import revolved
from hdg_elasticity.cad.child.session import gmsh_session
from hdg_elasticity.cad.child.survey import survey
from hdg_elasticity.cad.records import FacetError

_CALLS: dict[str, Callable[..., object]] = {
    "outline": lambda model: model.outline,
    "natural_sizes": meshing.natural_sizes,
    "scripted_sizes": meshing.scripted_sizes,
    "as_scripted": meshing.as_scripted,
    "simplices": meshing.simplices,
    "axis": axis_of,
    "revolved": revolved,
    "survey": survey,
}


def serve() -> None:
    # OpenCASCADE prints, and a script's commands may read and print too.
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    threading.Thread(target=_leave_with, args=(os.getppid(),), daemon=True).start()
    with ExitStack() as stack:
        while calls.peek(1):
            name, arguments = pickle.load(calls)
            try:
                if name == "open":
                    model = open_model(stack.enter_context(gmsh_session()), *arguments)
                    answer: object = None
                else:
                    answer = _CALLS[name](model, *arguments)
            except InputError as error:
                answer = error if isinstance(error, FacetError) else InputError(str(error))
            pickle.dump(answer, answers)
            answers.flush()


def _leave_with(parent: int) -> None:
    """A parent that is killed cannot stop us."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


if __name__ == "__main__":
    serve()
