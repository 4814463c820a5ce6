"""How a table is laid out in its lines."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from gearnorm.reading.recording import Channel
from gearnorm.reading.roles import Roles


@dataclass(frozen=True)
class Layout:
    """`sniffing.py` works one out, and the reader of an instrument's files states its own."""

    delimiter: str
    decimal: str
    # The number of lines above the first row of data.
    first_line: int
    channels: Sequence[Channel]
    # Each channel's place in a row.
    fields: Sequence[int]
    # A row has `width` to `widest` cells.
    width: int
    widest: int
    # The places whose numbers have no decimals.
    whole_numbers: frozenset[int] = frozenset()
    # An error to raise if only the first column is read, since the table may be one column with decimal commas.
    doubt: str | None = None
    # Tells, by their cells, the lines among the data that the format puts there itself.
    passes_over: Callable[[list[str]], bool] | None = None
    # The cells of the header and of its units row, by which they are known if they come again.
    headings: Sequence[list[str]] = ()
    # The other lines above the data, with their numbers.
    titles: Sequence[tuple[int, str]] = ()
    # The units that a header among the skipped lines gives each place.
    skipped_units: Mapping[int, set[str]] = field(default_factory=dict)
    # The places whose cells carry a unit or a time of day, each with the unit to read it in.
    units: Mapping[int, str] = field(default_factory=dict)
    # A line of the format's own that starts with this gives the units of the rows after it.
    units_key: str | None = None
    # A line of the format's own that starts with one of these must be as given here.
    fixed_keys: Mapping[str, list[str]] = field(default_factory=dict)
    # In a table that commas part, the places of remarks. A decimal comma would push a number into one of them.
    remarks: Sequence[int] = ()
    # No row of data starts with a word.
    unlabelled: bool = False
    # Each line is in quotes, as one cell.
    quoted: bool = False
    # The test's own roles, by which a header is known.
    roles: Roles = ()

    @property
    def numeric_channels(self) -> dict[int, Channel]:
        """The channels that hold numbers, by their places."""
        return {place: channel for place, channel in zip(self.fields, self.channels, strict=True) if channel.numeric}


# A "header" is one that comes again, and a "format" line is one of the file format's own.
LineKind = Literal["title", "text", "header", "format", "footer"]


class Line(NamedTuple):
    """A line that is no row of data. It stands before the data row `row` of its block."""

    row: int
    number: int
    text: str
    kind: LineKind
