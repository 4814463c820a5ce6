"""Dataclasses that are quick to define, since a usual check imports a hundred of them.

A frozen dataclass compiles six methods when its module is imported. These share those that compare and show it.
`frozen` and `holder` are also quick to make, because it is mypy that holds them frozen. A class that users make or
extend is `sealed`, which holds when the program runs too.
"""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


def _shown(self: Any) -> str:
    parts = (f"{one.name}={getattr(self, one.name)!r}" for one in fields(self) if one.repr)
    return f"{type(self).__qualname__}({', '.join(parts)})"


def _made(given: type[T], by_fields: bool, refuses_changes: bool = False) -> type[T]:
    cls: Any = given
    # Without a docstring, dataclass works one out from the signature.
    cls.__doc__ = cls.__doc__ or cls.__name__
    dataclass(eq=False, repr=False, frozen=refuses_changes)(cls)
    cls.__repr__ = vars(cls).get("__repr__", _shown)
    if by_fields:
        key = attrgetter(*(one.name for one in fields(cls) if one.compare))
        cls.__eq__ = lambda self, other: key(self) == key(other) if type(other) is type(self) else NotImplemented
        cls.__hash__ = lambda self: hash(key(self))
    return given


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def holder(cls: type[T]) -> type[T]:
    """For a class that holds arrays or the like, so that each instance equals only itself."""
    return _made(cls, False)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """For a class whose instances are equal if their fields are."""
    return _made(cls, True)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def sealed(cls: type[T]) -> type[T]:
    """The same as ``dataclass(frozen=True)``."""
    return _made(cls, True, True)
