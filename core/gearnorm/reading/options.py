"""What a user may say about a file that does not say it itself."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gearnorm.base.flags import Flag
from gearnorm.base.models import Model, validate
from gearnorm.base.yamlfile import UserData


def _as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


class LayoutColumn(Model):
    """A column as the file gives it. An unused one may have one `value` in every row: a number, none, or ``{any}``."""

    header: str = ""
    unit: str | None = None
    used: bool = True
    value: Annotated[str, BeforeValidator(str)] | None = None


class FileLayout(Model):
    """What a person has confirmed that a stand's files hold: columns, unused lines of `text`, and `other` parts."""

    columns: Annotated[list[LayoutColumn], Field(min_length=1)]
    text: list[str] = Field(default_factory=list)
    other: list[str] = Field(default_factory=list)


# A file's layout is "confirmed" if it is that of its stand file, "changed" if it is not, and "guessed" without one.
LayoutStatus = Literal["confirmed", "changed", "guessed"]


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
    layout: FileLayout | None = None

    def standing_keys(self) -> frozenset[str]:
        """The keys whose values were written down for every file of a stand, and not typed for this one."""
        return frozenset()


def file_options(options: Mapping[str, Any]) -> FileOptions:
    given = {key: value for key, value in options.items() if value is not None}
    return validate(FileOptions, given, UserData(given, "option"))
