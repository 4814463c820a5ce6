"""Validated models of users' files, with errors that name the line and the cure."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal, TypeVar, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainSerializer,
    PlainValidator,
    ValidationError,
)
from pydantic_core import core_schema

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.times import iso_date
from gearnorm.base.typed_limits import Bounds, typed_limit, written_limit
from gearnorm.base.units import Figure
from gearnorm.base.yamlfile import Location, UserData


class Model(BaseModel):
    """Immutable, with no unknown keys and no NaN."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )


def _typed_number(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("give a number, not true or false")
    if isinstance(value, str) and re.fullmatch(r"-?\d+,\d+", value):
        if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", value):
            raise ValueError(f"the comma in {value} may mark thousands. Use a decimal point, or no comma")
        return value.replace(",", ".")
    return value


def _known_format(value: object) -> object:
    if value not in (1, "1"):
        raise ValueError(f"this release reads format 1, not {quoted(value)}. Upgrade gearnorm")
    return value


Number = Annotated[float, BeforeValidator(_typed_number)]
Positive = Annotated[Number, Field(gt=0, le=1e9)]
NonNegative = Annotated[Number, Field(ge=0, le=1e9)]
Count = Annotated[int, Field(ge=1, le=10_000), BeforeValidator(_typed_number)]
Teeth = Annotated[Count, Field(ge=4)]
TypedFigure = Annotated[Figure, PlainValidator(Figure.parse, json_schema_input_type=str)]
AnyFigure = Annotated[
    Figure,
    PlainValidator(lambda text: Figure.parse(text, any_unit=True), json_schema_input_type=str),
    PlainSerializer(str),
]
TypedLimit = Annotated[
    Figure | Bounds,
    PlainValidator(
        typed_limit, json_schema_input_type=str | dict[Literal["least", "most", "label", "between", "at"], Any]
    ),
    PlainSerializer(lambda limit: written_limit(limit)),
]
TypedLimits = Annotated[dict[str, TypedLimit], Field(max_length=2000)]
# Text for people. Unlike a plain str, it keeps a Message's template.
Prose = Annotated[
    str,
    GetPydanticSchema(
        lambda *_: core_schema.json_or_python_schema(
            core_schema.str_schema(), core_schema.is_instance_schema(str), serialization=core_schema.str_schema()
        )
    ),
]
Date = Annotated[str, BeforeValidator(lambda value: iso_date(str(value).strip()))]
Format = Annotated[int, BeforeValidator(_known_format)]

M = TypeVar("M", bound=BaseModel)


def validate(
    model: type[M], data: object, source: UserData, at: Location = (), what: str = "", also: Iterable[str] = ()
) -> M:
    """Validate the part of a user's file that stands at `at`, or raise a one-line InputError.

    `also` are keys that were taken out of it, and may have been meant.
    """
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        # A misspelt key is also a missing one, and the misspelling is the better clue.
        error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
        location = error["loc"]
        path = ".".join(str(part + 1) if isinstance(part, int) else part for part in location)
        if error["type"] == "extra_forbidden":
            key = str(location[-1])
            cure = suggest(key, [*_keys_beside(model, location), *also])
            if key.isdigit() and error["input"] is None:
                cure = "Inside braces, write decimals with a point."
            problem = f"unknown key {quoted(key)}. {cure}"
        elif error["type"] == "missing":
            problem = f"'{path}' is missing. Add it."
        else:
            reason = error["msg"].removeprefix("Value error, ")
            if error["type"] != "value_error":
                reason = f"{reason.replace('Input should', 'it should')}, not {quoted(error['input'])}"
            problem = f"{path}: {reason}" if path else reason
        ending = "" if problem.endswith((".", "?")) else "."
        raise InputError(f"{source.where((*at, *location))}: {what}{problem}{ending}") from None


def _keys_beside(model: type[BaseModel], location: Location) -> list[str]:
    """The keys that are allowed where the last part of `location` stands."""
    fields = {info.alias or name: info for name, info in model.model_fields.items()}
    for index, part in enumerate(location[:-1]):
        if part in fields:
            for inner in _models_in(fields[str(part)].annotation):
                return _keys_beside(inner, location[index + 1 :])
    return list(fields)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


# pydantic leaves a bound that follows a validator under its own name for it.
BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


def with_bounds(node: Any) -> Any:
    """A schema of pydantic's, with every bound under the name that JSON Schema has for it."""
    if isinstance(node, list):
        return [with_bounds(item) for item in node]
    if not isinstance(node, dict):
        return node
    later = {key: value for key, value in node.items() if key in BOUNDS and isinstance(value, int | float)}
    rest = {key: with_bounds(value) for key, value in node.items() if key not in later}
    return rest | {BOUNDS[key]: value for key, value in later.items()}
