"""A cached property for threads: in Python 3.11 functools' has one lock for all instances."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class lazy(Generic[Value]):
    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self.compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> Value:
        if instance is None:
            raise AttributeError(f"{self.compute.__name__} is computed per instance")
        value = instance.__dict__[self.compute.__name__] = self.compute(instance)
        return value
