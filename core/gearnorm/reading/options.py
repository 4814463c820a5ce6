"""What a user may say about a file that does not say it itself."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gearnorm.base.models import Model, validate
from gearnorm.base.yamlfile import UserData


def _as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


class FileOptions(Model):
    """What a table does not say about itself. `ignore` names columns, sheets and words that do not matter."""

    sheet: str | None = None
    delimiter: str | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    skip: Annotated[int, Field(ge=0, le=100_000)] = 0
    ignore: Annotated[tuple[str, ...], BeforeValidator(_as_list), Field(max_length=1000)] = ()


def file_options(options: Mapping[str, Any]) -> FileOptions:
    given = {key: value for key, value in options.items() if value is not None}
    return validate(FileOptions, given, UserData(given, "option"))
