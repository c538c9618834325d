"""The factored sum of problems that differ only in their loads and prescribed values.

It sums the load fields, and so its solution is the same sum of theirs.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from hdg_elasticity.base.arrays import Floats
from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.base.values import finite_number
from hdg_elasticity.problem import voigt
from hdg_elasticity.problem.boundaries import listed
from hdg_elasticity.problem.conditions import (
    Bearing,
    Condition,
    Displacement,
    Force,
    Load,
    Mean,
    Pressure,
    StressTraction,
)
from hdg_elasticity.problem.fields import ScalarData, VectorData, scalar_function
from hdg_elasticity.problem.loads.rotation import rotations_of
from hdg_elasticity.problem.problem import Problem
from hdg_elasticity.problem.statics import numbers

T = TypeVar("T")
Terms = Sequence[tuple[float, T]]
_SHARED = ("mesh", "materials", "plane", "thickness", "free")


@dataclass(frozen=True)
class Sum:
    """Of scalar fields. It keeps its terms, so that a caption can show them."""

    terms: Terms[ScalarData]
    functions: Sequence[Callable[..., Any]]

    def __call__(self, *x: Floats) -> Any:
        pairs = zip(self.terms, self.functions, strict=True)
        return sum(factor * function(*x) for (factor, _), function in pairs)


def combine(terms: Iterable[tuple[float, Problem]]) -> Problem:
    """From pairs of a factor and a Problem, all with one mesh, materials and supports.

    A factor acts on the load itself: on a bearing's pressure, and on a rotation's force.
    """
    pairs = _checked(terms)
    first, dim = pairs[0][1], pairs[0][1].mesh.dim
    for key in _SHARED:
        if any(getattr(problem, key) != getattr(first, key) for _, problem in pairs):
            raise InputError(f"problems that are combined must have the same {key}")
    groups = dict.fromkeys(key for _, problem in pairs for key in problem.boundaries)
    body_force, gravity = (
        _vector([(factor, getattr(own, key)) for factor, own in pairs], key, dim, dim)
        for key in ("body_force", "gravity")
    )
    rotations = [
        replace(rotation, factor=factor * rotation.factor)
        for factor, own in pairs
        for rotation in rotations_of(own.rotation)
    ]
    return replace(
        first,
        boundaries={key: _on_group(pairs, key, dim) for key in groups},
        body_force=body_force,
        gravity=gravity,
        temperature=_scalar([(f, own.temperature) for f, own in pairs], "temperature", dim),
        rotation=rotations or None,
    )


def _checked(terms: Any) -> Terms[Problem]:
    try:
        pairs = [(factor, problem) for factor, problem in terms]
    except (TypeError, ValueError):
        pairs = []
    if not pairs or not all(isinstance(problem, Problem) for _, problem in pairs):
        raise InputError("combine needs a list of pairs, each a factor and a Problem")
    return [(finite_number(factor, "a factor"), problem) for factor, problem in pairs]


def _on_group(pairs: Terms[Problem], key: Any, dim: int) -> list[Condition]:
    given = [(factor, listed(problem.boundaries.get(key, []))) for factor, problem in pairs]
    name, factors = f"a condition on '{key}'", [factor for factor, _ in pairs]
    supports = [[c for c in own if not isinstance(c, Load)] for _, own in given]
    if any(list(map(_pattern, own)) != list(map(_pattern, supports[0])) for own in supports):
        raise InputError(f"problems that are combined must have the same supports on '{key}'")
    held = [
        _support(list(zip(factors, alike, strict=True)), name, dim)
        for alike in zip(*supports, strict=True)
    ]
    return held + [_load(f, c, name, dim) for f, own in given for c in own if isinstance(c, Load)]


def _pattern(support: Condition) -> object:
    """What it holds, apart from its values."""
    if not isinstance(support, Displacement | Mean):
        return support
    values = vars(support).values()
    return [[i for i, entry in enumerate(_entries(own)) if entry is None] for own in values]


def _entries(value: Any) -> list[Any]:
    return list(np.ravel(np.array(value, dtype=object)))


def _support(terms: Terms[Any], name: str, dim: int) -> Any:
    first = terms[0][1]
    if not isinstance(first, Displacement | Mean):
        return first
    sums = {}
    for key in vars(first):
        size = 2 * dim - 3 if key == "rotation" else dim
        sums[key] = _vector([(f, getattr(own, key)) for f, own in terms], name, size, dim)
    return type(first)(**sums)


def _load(factor: float, load: Load, name: str, dim: int) -> Any:
    match load:
        case Bearing():
            return replace(load, factor=factor * load.factor)
        case Force(value, moment, at):
            force, torque = (
                None if own is None else (factor * numbers(own, size, name)).squeeze().tolist()
                for own, size in ((value, dim), (moment, 2 * dim - 3))
            )
            return Force(force, torque, at)
        case Pressure(value):
            return Pressure(_scalar([(factor, value)], name, dim))
    size = voigt.n_components(dim) if isinstance(load, StressTraction) else dim
    return replace(load, value=_vector([(factor, load.value)], name, size, dim))


def _vector(terms: Terms[VectorData | None], name: str, size: int, dim: int) -> Any:
    """None if all are, and likewise each component."""
    given = [(factor, _split(data, name, size)) for factor, data in terms if data is not None]
    parts = [_scalar([(f, own[i]) for f, own in given], name, dim) for i in range(size)]
    return parts if given else None


def _split(data: VectorData, name: str, size: int) -> list[Any]:
    if callable(data):
        return [lambda *x, i=i: data(*x)[i] for i in range(size)]
    if len(entries := _entries(data)) != size:
        raise InputError(f"{name} must be a list of {size} components, not {data!r:.80}")
    return entries


def _scalar(terms: Terms[ScalarData | None], name: str, dim: int) -> Any:
    given = [(factor, data) for factor, data in terms if data is not None]
    total = Sum(given, [scalar_function(data, name, dim) for _, data in given])
    is_number = not any(callable(data) or isinstance(data, str) for _, data in given)
    return None if not given else total() if is_number else total
