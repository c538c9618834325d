"""Say in words which choices reproduce a claim."""

from collections.abc import Sequence

from hdg_study.claims.choices import DEFAULT, LEFT_OUT, PRISMS, READINGS, SPACE, TAU, Choice, Value
from hdg_study.tables.labels import family_name

_PLACES = ("finest", "second finest", "third finest")
_SWEEPS = {"tau2d": "the 2D sweep", "tau3d": "the 3D sweep"}


def dependence(reproducing: Sequence[Choice], tried: Sequence[Choice]) -> str:
    """Such as "only with τ = 10 or 30". Empty if all of the choices reproduce it, or none."""
    combined = [choice for choice in tried if not set(choice) & set(READINGS)]
    passing = [choice for choice in combined if choice in reproducing]
    text = _of_combinations(passing, combined)
    # A reading is named where its verdict is not that of the default, from which it starts.
    gained: list[str] = []
    lost: list[str] = []
    for choice in tried:
        for axis in set(choice) & set(READINGS):
            default = {other: value for other, value in choice.items() if other != axis}
            if (choice in reproducing) != (default in reproducing):
                (gained if choice in reproducing else lost).append(words(axis, [choice[axis]]))
    if gained:
        return (f"{text}; also" if text else "only") + f" with {_either(gained)}"
    if lost:
        return (f"{text}; not" if text else "except") + f" with {_either(lost)}"
    return text


def _of_combinations(reproducing: Sequence[Choice], tried: Sequence[Choice]) -> str:
    others = [choice for choice in tried if choice not in reproducing]
    if not reproducing or not others:
        return ""
    only, unless = _subset(reproducing, tried), _subset(others, tried)
    is_plainer = len(reproducing) > len(others) and len(unless) < len(only)
    return f"except with {unless}" if is_plainer else f"only with {only}"


def _subset(chosen: Sequence[Choice], tried: Sequence[Choice]) -> str:
    if len(chosen) == len(tried):
        return ""
    first = next(iter(tried[0]))
    # Values of the first axis that leave the same demands on the others share one clause.
    clauses: dict[str, list[Value]] = {}
    for value in dict.fromkeys(choice[first] for choice in chosen):
        rest = _subset(_given(chosen, first, value), _given(tried, first, value))
        clauses.setdefault(rest, []).append(value)
    n_values = len({choice[first] for choice in tried})
    link = " on " if first == TAU else " and "
    return "; or ".join(
        link.join(filter(None, [words(first, values) * (len(values) < n_values), rest]))
        for rest, values in clauses.items()
    )


def words(axis: str, values: Sequence[Value]) -> str:
    if axis == SPACE:
        return f"{_either(list(map(str, values)))} spaces"
    if axis == PRISMS:
        return family_name(str(values[0]))
    if axis in LEFT_OUT:
        return f"the {_either([_PLACES[int(value)] for value in values])} {LEFT_OUT[axis]}D mesh"
    if list(values) == [DEFAULT]:
        return "the default τ" if axis == TAU else f"{_SWEEPS[axis]} on its default mesh"
    listed = _either(["the default" if v == DEFAULT else f"{v:g}" for v in values])
    return f"τ = {listed}" if axis == TAU else f"{_SWEEPS[axis]} on mesh {listed}"


def described(choice: Choice) -> str:
    return ", ".join(words(axis, [value]) for axis, value in choice.items()) or "any"


def _given(choices: Sequence[Choice], axis: str, value: Value) -> list[Choice]:
    return [{a: v for a, v in c.items() if a != axis} for c in choices if c[axis] == value]


def _either(items: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
