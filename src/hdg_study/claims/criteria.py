"""From a measured value to a verdict, and from many verdicts to one."""

from collections.abc import Sequence
from math import log

from hdg_study.planning.cases import Config

VERDICTS = REPRODUCED, PARTLY, NOT_REPRODUCED = ("reproduced", "partly", "not reproduced")
ROBUSTNESS = HOLDS, DEPENDS, FAILS = ("holds", "depends", "fails")
MOSTLY, UNDETERMINED = "mostly", "undetermined"
STANDINGS = (REPRODUCED, MOSTLY, UNDETERMINED, PARTLY, NOT_REPRODUCED)
NOT_TESTED = "not tested"
_AT_A_LIMIT = 1e-12  # a value exactly at a limit is within it


def judge(measured: float, relation: str, claimed: float, criterion: str, criteria: Config) -> str:
    if criterion == "count":
        return REPRODUCED if _count_is_right(measured, relation, claimed) else NOT_REPRODUCED
    if criterion == "rate":
        excess, margin = measured - claimed, criteria["rate"]["reproduced"]
        limits = [criteria["rate"][verdict] for verdict in (REPRODUCED, PARTLY)]
    else:
        excess, margin = log(measured / claimed), log(criteria["gain"])
        limits = [log(criteria["ratio"][verdict]) for verdict in (REPRODUCED, PARTLY)]
    if relation == "above":  # a tie is no win, not even in part
        limits = [-margin, -margin]
    miss = {"about": abs(excess), "at_most": excess}.get(relation, -excess) - _AT_A_LIMIT
    return REPRODUCED if miss <= limits[0] else PARTLY if miss <= limits[1] else NOT_REPRODUCED


def _count_is_right(measured: float, relation: str, claimed: float) -> bool:
    """The boundary shifts a ratio of counts a little, so `about` rounds it."""
    return {
        "about": round(measured) == claimed,
        "at_least": measured >= claimed,
        "at_most": measured <= claimed,
        "above": measured > claimed,
    }[relation]


def overall(verdicts: Sequence[str]) -> str:
    """A claim is reproduced if all its cases are, and not if at least half of them fail."""
    if not verdicts:
        return NOT_TESTED
    if 2 * verdicts.count(NOT_REPRODUCED) >= len(verdicts):
        return NOT_REPRODUCED
    return REPRODUCED if set(verdicts) == {REPRODUCED} else PARTLY


def standing(verdicts: Sequence[str], is_reproduced_otherwise: bool = False) -> str:
    """Of a claim whose cases have these verdicts under the default choice.

    The default is our guess, so a miss stands only if no other choice reproduces the claim.
    """
    if 0.75 * len(verdicts) <= verdicts.count(REPRODUCED) < len(verdicts):
        return MOSTLY
    word = overall(verdicts)
    return UNDETERMINED if word != REPRODUCED and is_reproduced_otherwise else word


def robustness(verdicts: Sequence[str]) -> str:
    """Of a claim with these verdicts, one for each choice."""
    if not verdicts:
        return NOT_TESTED
    if REPRODUCED not in verdicts:
        return FAILS
    return HOLDS if set(verdicts) == {REPRODUCED} else DEPENDS
