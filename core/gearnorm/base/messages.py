"""Sentences that keep their template and values, so that they can be shown in another language or front end."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from numbers import Rational, Real
from typing import Any, NamedTuple, Self, SupportsIndex

from gearnorm.base.option_names import Option

FIELD = re.compile(r"\{(\w+)(!s)?(?::([-+z#0-9,_.]*[a-zA-Z%]?))?\}")


class Verbatim(str):
    """A user's own text, such as a name, which is never translated."""


class Message(str):
    """English text, made by `say`. Code that must recognise one compares its `template`, never its words."""

    template: str
    arguments: Mapping[str, Any]

    def __new__(cls, template: str, arguments: Mapping[str, Any]) -> Self:
        opening, fields = parsed(template)
        rest = [written(arguments[field.name], field.spec) + field.words_after for field in fields]
        message = super().__new__(cls, opening + "".join(rest))
        message.template = template
        message.arguments = arguments
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.template, self.arguments)

    def __add__(self, other: str) -> str:
        return listed((self, other), "") if other else self

    def __radd__(self, other: str) -> str:
        return listed((other, self), "") if other else self

    def __mul__(self, times: SupportsIndex) -> str:
        return self if times == 1 else str(self) * times


class TemplateField(NamedTuple):
    """``{name}``, ``{name:spec}`` or ``{name!s}``. The last is `verbatim`: its text is never translated."""

    name: str
    verbatim: bool
    spec: str
    words_after: str


class Template(NamedTuple):
    """The words before the first field, and the fields."""

    opening: str
    fields: list[TemplateField]


@lru_cache(maxsize=10_000)
def parsed(template: str) -> Template:
    opening, *rest = FIELD.split(template)
    fields = []
    for start in range(0, len(rest), 4):
        name, conversion, spec, words_after = rest[start : start + 4]
        fields.append(TemplateField(name, bool(conversion), spec or "", words_after))
    return Template(opening, fields)


def figure(value: float) -> str:
    """A number for reading: whole if it is, else four digits, without an exponent where that is short.

    >>> figure(34.164), figure(294.0), figure(12345.6), figure(0.00001)
    ('34.16', '294', '12346', '1e-05')
    """
    return f"{value:.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"


def written(value: Any, spec: str) -> str:
    """A field's value as English text. Text stays as it is, whatever the format."""
    if isinstance(value, str):
        return value
    if not spec and isinstance(value, Real) and not isinstance(value, Rational):
        return figure(float(value))
    return format(value, spec)


def is_said(text: str, template: str) -> bool:
    """Whether a text was made from this template."""
    return getattr(text, "template", text) == template


def say(template: str, /, **arguments: Any) -> str:
    """A sentence for a result. Text in a field is translated in turn, unless the field is ``{name!s}``.

    A number takes any of Python's formats, and without one has four digits. Name an option with an `Option`.

    >>> say("{part} is {size} mm, {share:.0f} % over", part="the wheel", size=120.0, share=2.4)
    'the wheel is 120 mm, 2 % over'
    >>> say("Give {speed}.", speed=Option("speed_rpm", "RPM"))
    'Give --speed RPM.'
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


def options_in(text: object) -> Iterator[Option]:
    """The options that a text names, in order."""
    if isinstance(text, Option):
        yield text
    elif isinstance(text, Message):
        for field in parsed(text.template).fields:
            yield from options_in(text.arguments[field.name])


def with_options(text: str, change: Callable[[Option], str]) -> str:
    """The text with each of its options changed. One that names none is given back itself.

    >>> with_options(say("Give {speed}.", speed=Option("speed_rpm", "RPM")), Option.in_plan)
    'Give {speed_rpm: RPM}.'
    """
    if isinstance(text, Option):
        return change(text)
    if not isinstance(text, Message):
        return text
    changed = {}
    for name, value in text.arguments.items():
        if isinstance(value, Message | Option) and (other := with_options(value, change)) is not value:
            changed[name] = other
    return Message(text.template, {**text.arguments, **changed}) if changed else text
