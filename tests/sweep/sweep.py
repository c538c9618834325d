"""Solve seeded random bodies with known answers: each result must be right, or be flagged.

`make sweep` runs this file, whose argument is the number of solves of `bodies`; `parts` gets a
third as many.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from unittest.mock import patch

import numpy as np
from bodies import BODIES, PATTERNS
from parts import PARTS

import hdg_elasticity as hdg
from hdg_elasticity.base.notes import gathering_notes
from hdg_elasticity.trace import solver_choice
from hdg_elasticity.trace.iterative import monitor

SLENDERNESS = [1, 3, 10, 30, 100, 300, 2000]
POISSON = [0, 0.3, 0.3, 0.499, 0.49999]
CONTRAST = [1, 1, 1e3, 1e6]
SAG = [0, 0, 1, 0.01]  # over the stretch; 0 for bending alone


@dataclass(frozen=True)
class Trial:
    body: str
    shape: tuple  # the arguments of the body
    options: dict

    def bound(self, quantity):
        """What counts as right. A tolerance is a root mean square, which a tip exceeds."""
        if quantity == "stress":
            return 0.2 if self.options["degree"] == 1 else 0.1
        is_weak = self.body == "beam" and self.shape[-1] == 0.01
        return 0.05 if is_weak or not self.options["tolerance"] else 3 * self.options["tolerance"]


def draw(seed, bodies=BODIES):
    rng = np.random.default_rng(seed)

    def pick(options):
        return options[rng.integers(len(options))]

    body = pick(list(bodies))
    family = pick([f for f, (cell, _) in PATTERNS.items() if body != "plate" or cell.dim == 3])
    is_flat = PATTERNS[family][0].dim == 2
    along = [2, 4, 8, 20 if is_flat else 6]
    shape = (family, *map(pick, (SLENDERNESS, POISSON, CONTRAST, along, [1, 1, 2], SAG)))
    options = {
        "degree": max(pick([1, 2, 2, 3]), 2 if body in ("pipe", "shrink_fit") else 1),
        "method": pick(["voigt", "hdg-plus"]),
        "solver": pick(["direct", "iterative"]),
        "tolerance": pick([None, None, None, None, 1e-2, 1e-3]),
    }
    if options["tolerance"]:
        options["max_degree"] = 8 if is_flat else 3
    return Trial(body, shape, options)


def judge(trial):
    """The verdict, the largest error over its bound, and what the user was told."""
    problem, answers = (BODIES | PARTS)[trial.body](*trial.shape)
    large_stop = patch.object(solver_choice, "LOOSE_FROM", 0)
    sooner_refusal = patch.object(monitor, "MAX_ITERATIONS", 3000)
    with large_stop, sooner_refusal, gathering_notes():
        try:
            solution = hdg.solve(problem, **trial.options, progress=False)
        except (hdg.SolverError, hdg.InputError) as error:
            return "refused", np.nan, str(error)
    excess = max(answer.error(solution) / trial.bound(answer.quantity) for answer in answers)
    if notes := [own for own in solution.notes if own.code != "loaded-pins"]:  # no excuse here
        return "right, with a note" if excess <= 1 else "flagged", excess, notes[0].text
    return "right" if excess <= 1 else "silently wrong", excess, ""


if __name__ == "__main__":
    trials, counts = [draw(seed) for seed in range(int(sys.argv[1]))], Counter()
    trials += [draw(seed, PARTS) for seed in range(len(trials) // 3)]
    with ProcessPoolExecutor() as pool:
        for trial, (verdict, excess, _) in zip(trials, pool.map(judge, trials), strict=True):
            counts[verdict] += 1
            if verdict == "silently wrong":
                print(f"{excess:.3g} times the bound: {trial}", flush=True)
    print(dict(counts))
    sys.exit(counts["silently wrong"] > 0)
