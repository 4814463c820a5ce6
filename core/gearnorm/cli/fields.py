"""Make a command's options from the fields of a model, so that each option is declared once."""

from collections.abc import Callable, Iterable, Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

import click
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.flags import Flag
from gearnorm.base.option_names import flag_of
from gearnorm.measure.options import Options

F = TypeVar("F", bound=Callable[..., Any])


def stacked(*decorators: Callable[[Any], Any], heading: str | None = None) -> Callable[[F], F]:
    """Several options as one decorator. In ``--help`` they stand under the `heading`, unless they have their own."""

    def apply(function: F) -> F:
        before = len(getattr(function, "__click_params__", ()))
        for decorator in reversed(decorators):
            function = decorator(function)
        if heading:
            for option in getattr(function, "__click_params__", [])[before:]:
                vars(option).setdefault("heading", heading)
        return function

    return apply


def flags_for(model: type[BaseModel], *keys: str, heading: str | None = None) -> Callable[[F], F]:
    """A decorator that gives a command an option for each of these fields of the model.

    Without `keys`, it takes every field that has a `Flag`, but for those that a test kind's options have from
    `Options`: `file_options` and `judging_options` give them. The command gets each value under its field's key, and
    None for an option that was left out, so that a stand file or the field's default applies.
    """
    fields = model.model_fields
    inherited = Options.model_fields if issubclass(model, Options) else {}
    chosen = keys or [key for key, field in fields.items() if Flag.on(field) and key not in inherited]
    return stacked(*(_option(key, fields[key]) for key in chosen), heading=heading)


def _option(key: str, field: FieldInfo) -> Callable[[F], F]:
    flag = Flag.on(field)
    if flag is None:
        raise TypeError(f"the field '{key}' has no Flag. Put one in its Annotated.")
    settings: dict[str, Any] = {"metavar": flag.metavar, "help": flag.help, "multiple": flag.repeatable}
    if field.default and isinstance(field.default, int | float | str):
        settings["help"] += f"  [default: {field.default}]"

    names = flag.names(key, field)
    annotation = _bare_type(field.annotation)
    container = get_origin(annotation)
    if annotation is bool:
        settings |= {"is_flag": True, "default": None}
        if field.default is True:
            names[0] += "/" + flag_of(f"no_{names[0].removeprefix('--')}")
    elif annotation in (int, float):
        settings["type"] = annotation
    elif container is Literal:
        settings["type"] = click.Choice(get_args(annotation))
    elif flag.repeatable and container is dict:
        settings["callback"] = _as_mapping
    elif flag.repeatable and container in (list, tuple):
        settings["callback"] = lambda context, option, items: items or None
    return click.option(*names, key, **settings)


def _bare_type(annotation: Any) -> Any:
    """The type without its constraints, and without None."""
    if get_origin(annotation) is Annotated:
        return _bare_type(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        others = [one for one in get_args(annotation) if one is not NoneType]
        return _bare_type(others[0]) if len(others) == 1 else str
    return annotation


def _as_mapping(context: click.Context, option: click.Parameter, texts: Sequence[str]) -> dict[str, str] | None:
    """A value without a name stands under ``default``."""
    pairs = [text if "=" in text else f"default={text}" for text in texts]
    return assignments(pairs, option.opts[0]) or None


def assignments(texts: Iterable[str], flag: str) -> dict[str, str]:
    """Repeated ``NAME=VALUE`` flags as a mapping."""
    found: dict[str, str] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not equals:
            raise InputError(f"{flag} {quoted(name)} has no '='. Write NAME=VALUE, with a unit.")
        if name in found:
            raise InputError(f"{flag} {quoted(name)} is given twice. Keep one.")
        found[name] = value
    return found
