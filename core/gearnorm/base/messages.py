"""Sentences that keep their template and arguments, so that they can be shown in another language."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from numbers import Rational, Real
from typing import Any, Self, SupportsIndex

FIELD = re.compile(r"\{(\w+)(!s)?(?::([-+z#0-9,_.]*[a-zA-Z%]?))?\}")


class Verbatim(str):
    """A user's own text, such as a name, which is never translated."""


class Message(str):
    """English text, made by `say`. Code that must recognise one compares its `template`, never its words."""

    template: str
    arguments: Mapping[str, Any]

    def __new__(cls, template: str, arguments: Mapping[str, Any]) -> Self:
        first, fields = parsed(template)
        text = first + "".join([written(arguments[name], spec) + words for name, _, spec, words in fields])
        message = super().__new__(cls, text)
        message.template, message.arguments = template, arguments
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.template, self.arguments)

    def __add__(self, other: str) -> str:
        return listed((self, other), "") if other else self

    def __radd__(self, other: str) -> str:
        return listed((other, self), "") if other else self

    def __mul__(self, times: SupportsIndex) -> str:
        return self if times == 1 else str(self) * times


@cache
def parsed(template: str) -> tuple[str, list[tuple[str, str, str, str]]]:
    """A template's first words, and then each field's name, ``!s`` and format, with the words that follow it."""
    first, *rest = (part or "" for part in FIELD.split(template))
    return first, list(zip(rest[::4], rest[1::4], rest[2::4], rest[3::4], strict=True))


def figure(value: float) -> str:
    """A number for reading: whole if it is, else four digits, without an exponent where that is short.

    >>> figure(34.164), figure(294.0), figure(12345.6), figure(0.00001)
    ('34.16', '294', '12346', '1e-05')
    """
    return f"{value:.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"


def written(value: Any, spec: str) -> str:
    if isinstance(value, str):
        return value
    return (
        figure(float(value))
        if not spec and isinstance(value, Real) and not isinstance(value, Rational)
        else format(value, spec)
    )


def is_said(text: str, template: str) -> bool:
    """Whether a text was made from this template."""
    return getattr(text, "template", text) == template


def say(template: str, /, **arguments: Any) -> str:
    """A sentence for a result. Text in a field is translated in turn, unless the field is ``{name!s}``.

    A number takes any of Python's formats, and without one has four digits.

    >>> say("{part} is {size} mm, {share:.0f} % over", part="the wheel", size=120.0, share=2.4)
    'the wheel is 120 mm, 2 % over'
    """
    return Message(template, arguments)


def listed(items: Iterable[Any], separator: str = ", ", most: int | None = None) -> str:
    """Texts or numbers joined, each to be translated by itself. Those past `most` are counted and not named.

    >>> listed(["A1", "A2", "A3"], most=2)
    'A1, A2 and 1 more'
    """
    every = list(items)
    if most is not None and len(every) > most:
        return say("{names} and {count} more", names=listed(every[:most], separator), count=len(every) - most)
    arguments = {f"_{place}": item for place, item in enumerate(every)}
    return Message(separator.join(f"{{{name}}}" for name in arguments), arguments)
