"""The errors that gearnorm raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from gearnorm.base.messages import Message, options_in, say

LOCATED = "{where}: {problem}"


class GearnormError(Exception):
    """A fault that the user can mend. The message names the cause and the cure.

    With keywords, the message is a template and they are its values, as for `say`.

    >>> from gearnorm import Option
    >>> str(InputError("it has no speed. Give {speed}.", speed=Option("speed_rpm", "RPM")))
    'it has no speed. Give --speed RPM.'
    """

    def __init__(self, *args: object, **values: Any) -> None:
        if values:
            [template] = args
            args = (Message(str(template), values),)
        super().__init__(*args)

    @property
    def message(self) -> str:
        """The error's text, which still has its template and values if it was made from them."""
        if len(self.args) == 1 and isinstance(self.args[0], Message):
            return self.args[0]
        return str(self)


class InputError(GearnormError, ValueError):
    """A file, flag or argument that cannot be used."""


class PluginError(GearnormError):
    """Installed plugins that clash or break their contract."""


@contextmanager
def located(where: str, unless: str | None = None) -> Iterator[None]:
    """Put a file, line or Option in front of any InputError raised inside, `unless` it starts with that place.

    A message that has a template keeps it, as the value ``problem`` beside the value ``where``.
    """
    try:
        yield
    except InputError as error:
        if not where or str(error).startswith((where, unless or where)):
            raise
        if isinstance(error.message, Message) or any(options_in(where)):
            raise InputError(say(LOCATED, where=where, problem=error.message)) from error
        raise InputError(f"{where}: {error}") from error


def suggest(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else the choices."""
    from difflib import get_close_matches

    names = list(known)
    by_folded = {name.casefold(): name for name in names}
    near = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.6)
    if near:
        return f"Did you mean '{by_folded[near[0]]}'?"
    return f"Choose from: {', '.join(names[:30])}{', …' if len(names) > 30 else ''}."


def quoted(text: object) -> str:
    """A user's text for a message: on one line, and short."""
    line = str(text)[:200].strip()
    line = line if line.isprintable() else "".join(sign if sign.isprintable() else "?" for sign in line)
    return f"'{line[:57]}…'" if len(line) > 60 else f"'{line}'"


def warn(template: str, *values: object) -> None:
    """Log a warning, as ``logging`` formats it. That library is slow to import, and few runs need it."""
    import logging

    log = logging.getLogger("gearnorm")
    log.warning(template if log.hasHandlers() else f"gearnorm: {template}", *values)
