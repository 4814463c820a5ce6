"""What a user may say about a file that does not say it itself."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from gearnorm.base.models import Model, validate
from gearnorm.base.yamlfile import UserData


class FileOptions(Model):
    """What a table does not say about itself."""

    sheet: str | None = None
    delimiter: str | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    skip: Annotated[int, Field(ge=0, le=100_000)] = 0


def file_options(options: Mapping[str, Any]) -> FileOptions:
    given = {key: value for key, value in options.items() if value is not None}
    return validate(FileOptions, given, UserData(given, "option"))
