"""The errors that gearnorm raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class GearnormError(Exception):
    """A fault that the user can mend. The message names the cause and the cure."""


class InputError(GearnormError, ValueError):
    """A file, flag or argument that cannot be used."""


class PluginError(GearnormError):
    """Installed plugins that clash or break their contract."""


@contextmanager
def located(where: str, unless: str | None = None) -> Iterator[None]:
    """Put a file, line or flag in front of any InputError raised inside, `unless` it starts with that place."""
    try:
        yield
    except InputError as error:
        if not where or str(error).startswith((where, unless or where)):
            raise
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
