"""Count the iterations, report them, and give up on an iteration that is losing."""

from dataclasses import dataclass, field
from math import log

from hdg_elasticity.base.exceptions import SolverError
from hdg_elasticity.runtime.progress import Progress

MAX_ITERATIONS = 20_000


@dataclass
class Monitor:
    """The callback of the Krylov methods."""

    patience: float  # the most iterations that may seem to remain
    progress: Progress
    method: str = "cg"
    count: int = 0
    goal: float = 0.0
    _least: list[float] = field(default_factory=list)  # residuals so far, on this right side

    _is_trial: bool = False

    def begin(self, norm: float, goal: float, is_trial: bool = False) -> None:
        """A trial is about a third of the work."""
        self._least, self.goal, self._is_trial = [norm], goal, is_trial

    def __call__(self, norm: float) -> None:
        self.count += 1
        self._least.append(min(self._least[-1], norm))
        reached, wanted = self._least[-1] / self._least[0], self.goal / self._least[0]
        state = f"the relative residual is {reached:.1e}, and must reach {wanted:.0e}"
        if self._is_trial:
            state = f"on a trial load, {state}"
        self.progress.update(f"{self.method} iteration {self.count}: {state}")
        patience = self.patience / 3 if self._is_trial else self.patience
        if self.count >= MAX_ITERATIONS or is_losing(self._least, self.goal, patience):
            raise SolverError(
                f"the iterative solver did not converge: after {self.count} iterations "
                f"{state}. Thin walls and extreme materials need the direct solver"
            )


def is_losing(least: list[float], goal: float, patience: float) -> bool:
    """Whether more than `patience` iterations seem to remain, from the least residuals so far."""
    count, half = len(least), len(least) // 2
    if least[-1] <= goal or count < max(4, min(patience / 6, 100)):  # it may stall at first
        return False
    rate = log(least[half] / least[-1]) / half
    if count < patience / 2:  # later, a quick start must not excuse a plateau, as on thin walls
        rate = max(rate, log(least[0] / least[-1]) / count)
    return rate * patience < log(least[-1] / goal)
