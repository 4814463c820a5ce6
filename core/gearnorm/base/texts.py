"""Find or change every text in a result: in its models, dataclasses, mappings and lists, however deep."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from pydantic import BaseModel

T = TypeVar("T")


def texts_in(part: object) -> list[str]:
    """The texts among its values, level by level."""
    texts = []
    parts: list[object] = [[part]]
    for one in parts:  # the list grows as the loop runs
        for value in _values(one):
            if isinstance(value, str):
                texts.append(value)
            elif value is not None and not isinstance(value, float | int):
                parts.append(value)
    return texts


def with_texts(part: T, change: Callable[[str], str]) -> T:
    """A copy with each text changed. Whatever holds no text that changes is shared with the original."""
    result: Any = part
    if isinstance(part, str):
        result = change(part)
    elif isinstance(part, list | tuple):
        if changes := _changes(dict(enumerate(_values(part))), change):
            result = type(part)(changes.get(place, item) for place, item in enumerate(part))
    elif isinstance(part, dict):
        if changes := _changes(part, change):
            result = part | changes
    elif isinstance(part, BaseModel):
        if changes := _changes(vars(part), change):
            result = part.model_copy(update=changes)
    elif is_dataclass(part) and not isinstance(part, type):
        values = {field.name: getattr(part, field.name) for field in fields(part)}
        if changes := _changes(values, change):
            result = replace(part, **changes)
    return result  # type: ignore[no-any-return]


def _values(part: Any) -> Any:
    if isinstance(part, list | tuple):
        is_curve = len(part) > 100 and isinstance(part[0], float)
        return () if is_curve else part
    if isinstance(part, dict):
        return part.values()
    if isinstance(part, BaseModel):
        return vars(part).values()
    if is_dataclass(part):
        return [getattr(part, field.name) for field in fields(part)]
    return ()


def _changes(values: dict[Any, Any], change: Callable[[str], str]) -> dict[Any, Any]:
    changes = {}
    for key, value in values.items():
        if value is not None and not isinstance(value, float | int):
            other = with_texts(value, change)
            if other is not value:
                changes[key] = other
    return changes
