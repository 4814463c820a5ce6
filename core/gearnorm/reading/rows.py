"""Parse a block of a text table's rows. No row is padded or skipped in silence."""

import io
import re
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.reading.cells import (
    LARGEST,
    SPACES,
    filled_width,
    is_comment,
    looks_numeric,
    split_line,
    to_number,
)
from gearnorm.reading.digits import plain_columns
from gearnorm.reading.footer import line_numbers, without_footer
from gearnorm.reading.headers import parse_header
from gearnorm.reading.layout import Layout
from gearnorm.reading.margins import side_cells, starts_with_statistic
from gearnorm.reading.source import REPEATED_HEADER, Recording, without_padding

_PADDING = ("", "nan", "-nan", "na", "n/a", "#n/a", "#н/д", "#nv", "-")


class EmptyCell(InputError):
    """A gap in a column, which may be only the end of a shorter list."""


@dataclass(frozen=True)
class RowParser:
    """Reads the fields at `places`. `labels` name them in messages. With `ragged`, an empty field or "NaN" is NaN.

    Only in a `long` file does the parser of pandas save more than importing it costs.
    """

    layout: Layout
    name: str
    places: Sequence[int]
    labels: Sequence[str]
    ragged: bool = False
    long: bool = False

    def parse(self, text: str, first_line: int, lines: int, last: bool, notes: list[str]) -> list[Array]:
        """`text` is `lines` whole lines, the first of which has the number `first_line`."""
        if last:
            text, lines = without_footer(text, first_line, lines, self.layout, self.name, notes)
        return (lines and self._quickly(text, lines)) or self._line_by_line(text, first_line, notes)

    def _quickly(self, text: str, lines: int) -> list[Array] | None:
        """A library's parser, for a block with nothing unusual in it; None if there is any doubt."""
        layout, delimiter = self.layout, self.layout.delimiter
        first = text[: text.find("\n")]
        width = len(first.split(None if delimiter == SPACES else delimiter))
        if not text.isascii() or any(sign in text for sign in '"\0#%!') or max(self.places) >= width:
            return None
        # Fields beyond the table's own may only be the empty ones after trailing separators.
        spare = delimiter * max(width - layout.widest, 0)
        if width < layout.width or (spare and text.count(f"{spare}\n") != lines):
            return None
        if delimiter != SPACES:
            content = text.encode()
            if columns := plain_columns(content, lines, width, delimiter, layout.decimal, self.places):
                return columns
            if np.count_nonzero(np.frombuffer(content, np.uint8) == ord(delimiter)) != lines * (width - 1):
                return None
        if layout.decimal == "," and "." in text:
            return None
        try:
            columns = self._by_pandas(text, width) if self.long else self._by_numpy(text, width)
        except ValueError:
            return None
        return (
            columns
            if all(column.size == lines and -LARGEST < column.min() <= column.max() < LARGEST for column in columns)
            else None
        )

    def _by_numpy(self, text: str, width: int) -> list[Array]:
        spaced = self.layout.delimiter == SPACES
        text = text.replace(",", ".") if self.layout.decimal == "," != self.layout.delimiter else text
        table = np.loadtxt(
            text.split("\n"),
            delimiter=None if spaced else self.layout.delimiter,
            usecols=None if spaced else self.places,
            comments=None,
            ndmin=2,
        )
        return [np.ascontiguousarray(table[:, place]) for place in (self.places if spaced else range(len(self.places)))]

    def _by_pandas(self, text: str, width: int) -> list[Array]:
        import pandas

        # Spaces cannot be counted as delimiters can, so there every column is read and must be full.
        spaced = self.layout.delimiter == SPACES
        frame = pandas.read_csv(
            io.BytesIO(text.encode()),
            sep=r"\s+" if spaced else self.layout.delimiter,
            decimal=self.layout.decimal,
            header=None,
            usecols=None if spaced else sorted(set(self.places)),
            dtype=dict.fromkeys(self.places, "float64"),
            na_filter=spaced,
            low_memory=False,
        )
        if spaced and (frame.shape[1] != width or frame.iloc[:, -1].isna().any()):
            raise ValueError("a row is short")
        return [frame[place].to_numpy() for place in self.places]

    def _line_by_line(self, text: str, first_line: int, notes: list[str]) -> list[Array]:
        layout = self.layout
        lines = text.split("\n")[:-1]
        rows: list[list[float]] = []
        blank, gaps = None, []
        repeats: list[int] = []
        beside: list[int] = []
        for number, line in enumerate(lines, first_line):
            line = line.lstrip("\ufeff")
            fields = split_line(line, layout.delimiter)
            # A lone column has no angle or clock to show where a new run begins, so its runs are not joined.
            if layout.widest > 1 and fields[: filled_width(fields)] in layout.headings:
                repeats.append(number)
                continue
            if is_comment(line, layout.delimiter):
                self._refuse_other_units(line, number)
                fields = []
            if not any(fields) or (layout.passes_over and layout.passes_over(fields)):
                blank = blank or (number if fields and rows and layout.width == 1 else None)
                continue
            if len(fields) > layout.widest and self._has_side_cells(fields, bool(beside)):
                beside.append(number)
                fields = fields[: layout.widest]
            gaps += [blank] if blank else []
            blank = None
            rows.append(self._row(fields, line, number))
        if repeats:
            notes.append(say(REPEATED_HEADER, file=self.name, lines=line_numbers(repeats)))
        if beside:
            notes.append(
                say(
                    "{name}: cells beside the table were passed over ({lines}).",
                    name=self.name,
                    lines=line_numbers(beside),
                )
            )
        if gaps:
            notes.append(
                say(
                    "{name} has one column, and {n} blank stretches in it were passed over, the first at "
                    "line {line}. If they are missing readings, the angles after them are off.",
                    name=self.name,
                    n=len(gaps),
                    line=gaps[0],
                )
            )
        return [np.ascontiguousarray(column) for column in np.array(rows).reshape(-1, len(self.places)).T]

    def _refuse_other_units(self, comment: str, number: int) -> None:
        """The header of an appended run may be written as a comment."""
        names = split_line(comment.lstrip("#/%!; \t"), self.layout.delimiter)
        for name, channel in zip(names, self.layout.channels, strict=False):
            now, first = parse_header(name), parse_header(channel.name, channel.unit)
            if now.label == first.label and now.unit and first.unit and now.unit != first.unit:
                raise InputError(
                    f"{self.name}, line {number}: the unit changes from {first.unit} to {now.unit}. "
                    "Give each run in a file of its own."
                )

    def _has_side_cells(self, fields: list[str], below_others: bool) -> bool:
        """Cells past the table's end that have a label, or stand apart from it below some that do."""
        width = self.layout.width
        if filled_width(fields) <= self.layout.widest:
            return False
        return (below_others and not fields[width]) or side_cells(["0", *fields[width:]]) is not None

    def _row(self, fields: list[str], line: str, number: int) -> list[float]:
        layout, where = self.layout, say("{name}, line {number}", name=self.name, number=number)
        if len(fields) < layout.width and not (self.ragged and looks_numeric(fields[0])):
            if not any(map(looks_numeric, fields)):
                raise InputError(
                    f"{where}: the text {quoted(line)} stands among numbers. Remove it, or start it with #."
                )
            raise InputError(
                f"{where}: the row is cut off, at {len(fields)} of {layout.width} fields. Complete or remove it."
            )
        if filled_width(fields) > layout.widest:
            raise InputError(
                f"{where}: {filled_width(fields)} fields where the table has {layout.widest}. Mend or remove the row."
            )
        values = []
        for place, label in zip(self.places, self.labels, strict=True):
            field = fields[place] if place < len(fields) else ""
            value = to_number(field, layout.decimal, place in layout.whole_numbers)
            if value is None and not ((padding := field.lower() in _PADDING) and self.ragged):
                raise (EmptyCell if padding else InputError)(f"{where}: {label} {self._fault(field)}")
            values.append(np.nan if value is None else value)
        return values

    def _fault(self, field: str) -> str:
        if not field:
            return "is empty. Fill the gap or remove the row."
        if looks_numeric(field) and re.search(r"[eE]\+?0*([3-9]\d|\d{3})|\d{30}", field):
            return f"holds {quoted(field)}, which marks a reading out of range. Mend or remove the row."
        if looks_numeric(field):
            return (
                f"holds {quoted(field)}, but the table's decimal mark is '{self.layout.decimal}'. "
                "Mend it, or give --decimal."
            )
        return f"holds {quoted(field)}, not a number. Mend or remove the row (--skip N passes over title lines)."


@dataclass
class TableRecording(Recording):
    """A recording whose rows are lines of text."""

    layout: Layout

    @abstractmethod
    def parsed(self, parser: RowParser) -> Iterator[list[Array]]:
        """The blocks of rows, through this parser."""

    def blocks(self, indices: Sequence[int], ragged: bool = False) -> Iterator[list[Array]]:
        if self.layout.doubt and set(indices) == {0}:
            raise InputError(self.layout.doubt)
        places = [self.layout.fields[index] for index in indices]
        return self.parsed(RowParser(self.layout, self.name, places, [self.label(n) for n in indices], ragged))

    def read_list(self, index: int) -> Array:
        values = np.concatenate([np.empty(0), *(block[0] for block in self.blocks([index], ragged=True))])
        count = int(np.count_nonzero(~np.isnan(values)))
        if np.isnan(values[:count]).any():
            row = int(np.argmax(np.isnan(values))) + 1
            raise InputError(f"{self.name}: {self.label(index)} has a gap in data row {row}. Fill it or close it up.")
        return without_padding(self, index, values[:count])


def cut_short(tail: str, layout: Layout) -> str | None:
    """For a file that ends without a line break: "surely" or "perhaps" if its last number has lost digits."""
    if starts_with_statistic(tail.rpartition("\n")[2]):
        return None
    rows = [split_line(line, layout.delimiter) for line in tail.split("\n")[1:]]
    if len(rows) < 9 or len({len(row) for row in rows[-9:]}) > 1 or not rows[-1] or not looks_numeric(rows[-1][-1]):
        return None

    def shape(field: str) -> tuple[int, int]:
        mantissa, _, exponent = field.lower().partition("e")
        return len(mantissa.partition(layout.decimal)[2]), len(exponent)

    *before, final = [shape(row[-1]) for row in rows[-60:] if row and looks_numeric(row[-1])]
    if len(set(before)) == 1 and sum(final) < sum(before[0]):
        return "surely"
    return "perhaps" if sum(final) + 2 < min(map(sum, before), default=0) else None
