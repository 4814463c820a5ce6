"""Answer a misspelt keyword of a public function with the nearest name."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from gearnorm.base.errors import InputError, quoted, suggest

P = ParamSpec("P")
R = TypeVar("R")


class UnknownKeyword(InputError, TypeError):
    """It is also the TypeError that Python would raise."""

    def __init__(self, key: str, known: Iterable[str]) -> None:
        super().__init__(key, tuple(known))

    def __str__(self) -> str:
        key, known = self.args
        return f"there is no option {quoted(key)}. {suggest(key, known) if known else 'Leave it out.'}"


def refuse_unknown(keys: Iterable[str], known: Iterable[str]) -> None:
    """For a function that takes ``**options``, once it knows which there can be."""
    names = list(known)
    for key in (key for key in keys if key not in names):
        raise UnknownKeyword(key, names)


def checked_keywords(function: Callable[P, R], home: str | None = None) -> Callable[P, R]:
    """A decorator. `home` is the module that hands the function out, if not its own: pickle looks for it there."""
    parameters = inspect.signature(function).parameters.values()
    names = [one.name for one in parameters if one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY)]
    takes_any = any(one.kind is one.VAR_KEYWORD for one in parameters)

    @wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> R:
        if keywords and not takes_any:
            refuse_unknown(keywords, names)
        try:
            return function(*arguments, **keywords)
        except UnknownKeyword as error:
            # What it hands its options on to does not know its own.
            key, known = error.args
            raise UnknownKeyword(key, dict.fromkeys([*names, *known] if key in keywords else known)) from None

    checked.__module__ = home or function.__module__
    return checked


def check_keywords_of(package: dict[str, Any]) -> None:
    """Do so for each function in a package's ``__all__``, given its ``globals()``."""
    for name in package["__all__"]:
        if inspect.isfunction(package.get(name)):
            package[name] = checked_keywords(package[name], package["__name__"])
