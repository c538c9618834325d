"""The quick part of the sweep: the plane bodies among its first."""

from collections import Counter

import pytest
from bodies import BODIES, PATTERNS
from parts import PARTS
from sweep import draw, judge


@pytest.mark.parametrize(("bodies", "seeds"), [(BODIES, 100), (PARTS, 30)], ids=["bodies", "parts"])
def test_each_result_is_right_or_flagged(bodies, seeds):
    drawn = (draw(seed, bodies) for seed in range(seeds))
    trials = [trial for trial in drawn if PATTERNS[trial.shape[0]][0].dim == 2]
    verdicts = [judge(trial)[0] for trial in trials]
    wrong = [t for t, verdict in zip(trials, verdicts, strict=True) if verdict == "silently wrong"]
    assert wrong == []
    assert Counter(verdicts)["right"] >= len(trials) / 2
