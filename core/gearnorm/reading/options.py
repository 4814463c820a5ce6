"""What a user may say about a file that does not say it itself."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gearnorm.base.flags import Flag
from gearnorm.base.models import Model, validate
from gearnorm.base.yamlfile import UserData


def _as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


class FileOptions(Model):
    """What a table does not say about itself. `ignore` names columns, sheets and words that do not matter."""

    sheet: Annotated[
        str | None, Flag("The sheet of a workbook, the table of a zip file, or the run of a guide log.", "NAME|N")
    ] = None
    delimiter: Annotated[
        str | None,
        Flag("What separates the columns, where the file is ambiguous: comma, semicolon, tab, space or bar.", "NAME"),
    ] = None
    decimal: Annotated[Literal[".", ","] | None, Flag("The decimal mark, where the file is ambiguous.")] = None
    encoding: Annotated[str | None, Flag("The text encoding, such as cp1251, if it is not recognised.", "NAME")] = None
    skip: Annotated[int, Field(ge=0, le=100_000), Flag("Skip the first N lines.", "N")] = 0
    ignore: Annotated[
        tuple[str, ...],
        BeforeValidator(_as_list),
        Field(max_length=1000),
        Flag("A column, sheet or word of the file that does not matter. Repeatable.", "NAME", repeatable=True),
    ] = ()


def file_options(options: Mapping[str, Any]) -> FileOptions:
    given = {key: value for key, value in options.items() if value is not None}
    return validate(FileOptions, given, UserData(given, "option"))
