"""The ways in which the solver says no."""


class InputError(ValueError):
    """The input cannot be solved as given; the message names the cause."""


class TooLargeError(InputError):
    """The problem does not fit in the memory at hand."""


class SolverError(RuntimeError):
    """The input looks valid, but the linear solver did not reach a solution."""
