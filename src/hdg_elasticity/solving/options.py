"""How to solve: the checked arguments of `solve`."""

from dataclasses import dataclass
from math import inf

from hdg_elasticity.base.values import choice, positive_number
from hdg_elasticity.local.spaces import METHODS, SPACES
from hdg_elasticity.postprocess.u_star import POSTPROCESSES
from hdg_elasticity.trace.solver_choice import SOLVERS


@dataclass(frozen=True)
class Options:
    tau: float | None = None
    method: str = "voigt"
    postprocess: str = "trace"
    solver: str = "auto"
    progress: bool = True
    tolerance: float | None = None
    max_degree: int | None = None
    space: str = "nodal"
    to_round_off: bool = False  # iterate as far as can be, whatever the discretisation error
    is_doubted: bool = True  # look for signs of a wrong result; needless if its error is measured
    stiffer: float = 1.0  # a factor on τ
    deadline: float = inf  # by `time.monotonic`; past it the solve raises OutOfTimeError

    def __post_init__(self) -> None:
        choice(self.method, "method", METHODS)
        choice(self.space, "space", SPACES)
        choice(self.postprocess, "postprocess", POSTPROCESSES)
        choice(self.solver, "solver", SOLVERS)
        for key, name in (("tau", "tau (τ)"), ("tolerance", "tolerance")):
            if (value := getattr(self, key)) is not None:
                object.__setattr__(self, key, positive_number(value, name))

    @property
    def accuracy(self) -> float:
        """The largest relative error at which an iteration may stop."""
        if self.to_round_off:
            return 0.0
        return 1.0 if self.tolerance is None else self.tolerance / 1e3
