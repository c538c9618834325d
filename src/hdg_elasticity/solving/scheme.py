"""The choices that define the method, apart from its degrees."""

from dataclasses import dataclass

from hdg_elasticity.base.arrays import Ints
from hdg_elasticity.base.values import choice
from hdg_elasticity.local.batches import Batch, make_batches
from hdg_elasticity.local.spaces import METHODS, SPACES
from hdg_elasticity.local.stabilisation import Tau, stabilisation
from hdg_elasticity.postprocess.u_star import POSTPROCESSES
from hdg_elasticity.problem.model import Model


@dataclass(frozen=True)
class Scheme:
    """The spaces, τ and the post-process, as `solve` describes them."""

    method: str = "voigt"
    space: str = "nodal"
    tau: Tau = None
    postprocess: str = "trace"
    # For the rounds towards an accuracy, whose bars judge the result: u* waits for
    # `post_processed` unless it is the displacement, and an iteration estimates its error.
    is_for_rounds: bool = False

    def __post_init__(self) -> None:
        choice(self.method, "method", METHODS)
        choice(self.space, "space", SPACES)
        choice(self.postprocess, "postprocess", POSTPROCESSES)
        object.__setattr__(self, "tau", stabilisation(self.tau).given)

    @property
    def has_u_star(self) -> bool:
        return not (self.is_for_rounds and self.method == "hdg-plus")

    def batches(self, model: Model, degrees: Ints, groups: Ints | int = 0) -> list[Batch]:
        return make_batches(model, self.method, degrees, self.tau, self.space, groups)
