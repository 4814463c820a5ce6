"""Dataclasses that are quick to define and to make.

A frozen dataclass compiles six methods when its module is imported, and a usual check imports a hundred such classes.
These compile one, and it is mypy that holds them frozen. A class that a plugin may extend keeps to the usual kind,
since a frozen dataclass can have no other for its base.
"""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


def _shown(self: Any) -> str:
    parts = (f"{one.name}={getattr(self, one.name)!r}" for one in fields(self) if one.repr)
    return f"{type(self).__qualname__}({', '.join(parts)})"


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def holder(cls: type[T]) -> type[T]:
    """A class that holds arrays or the like, so that each instance equals only itself."""
    # Without a docstring, dataclass works one out from the signature.
    cls.__doc__ = cls.__doc__ or cls.__name__
    made: Any = dataclass(cls, eq=False, repr=False)
    made.__repr__ = vars(cls).get("__repr__", _shown)
    return cls


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """A class whose instances are equal if their fields are."""
    made: Any = holder(cls)
    key = attrgetter(*(one.name for one in fields(made) if one.compare))
    made.__eq__ = lambda self, other: key(self) == key(other) if type(other) is type(self) else NotImplemented
    made.__hash__ = lambda self: hash(key(self))
    return cls
