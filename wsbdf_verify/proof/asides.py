"""Values that stand beside a proof, and cost more than it: they are computed when they are first read."""

from dataclasses import field
from functools import partial
from typing import Any


class _Aside:
    """A field that may be given a `partial`, which the first reading calls and replaces by its result."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __set__(self, record: object, value: Any) -> None:
        vars(record)[self.name] = None if value is self else value

    def __get__(self, record: object, owner: type | None = None) -> Any:
        if record is None:
            return None
        if isinstance(value := vars(record)[self.name], partial):
            value = vars(record)[self.name] = value()
        return value


def aside() -> Any:
    return field(default=_Aside(), compare=False)


def later(function: Any, *arguments: Any) -> Any:
    """What to give an aside in place of `function(*arguments)`."""
    return partial(function, *arguments)
