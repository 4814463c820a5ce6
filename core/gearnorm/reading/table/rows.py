"""Parse a block of a table's rows. No row is padded or skipped in silence."""

import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.reading.cells import (
    LARGEST,
    SPACES,
    filled_width,
    is_comment,
    is_gap,
    looks_numeric,
    read_cell,
    split_line,
    to_number,
    unquoted,
)
from gearnorm.reading.recording import REPEATED_HEADER, EmptyCell
from gearnorm.reading.table.digits import plain_columns
from gearnorm.reading.table.footer import line_numbers, without_footer
from gearnorm.reading.table.layout import Layout
from gearnorm.reading.table.margins import side_cells, starts_with_statistic
from gearnorm.reading.table.messages import Line, is_message, repeated_header


@dataclass
class Block:
    """The columns of some rows, and what stood among them. `words` are the cells of a column read as text."""

    columns: list[Array] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class RowParser:
    """Reads the fields at `places`. `labels` name them in messages. With `ragged`, an empty field or "NaN" is NaN.

    `as_words` reads one place as text. Only in a `long` file does the parser of pandas save more than importing it
    costs.
    """

    layout: Layout
    name: str
    places: Sequence[int]
    labels: Sequence[str]
    ragged: bool = False
    long: bool = False
    as_words: bool = False

    def parse(self, text: str, first_line: int, lines: int, last: bool) -> Block:
        """`text` is `lines` whole lines, the first of which has the number `first_line`."""
        block, footer = Block(), list[Line]()
        text = unquoted(text) if self.layout.quoted else text
        if last:
            text, lines, footer = without_footer(text, first_line, lines, self.layout, self.name, block.notes)
        if lines and not self.as_words and (columns := self._quickly(text, lines)):
            block.columns = columns
        else:
            self._line_by_line(text, first_line, block)
        block.lines += footer
        return block

    def _quickly(self, text: str, lines: int) -> list[Array] | None:
        """A library's parser, for a block with nothing unusual in it; None if there is any doubt."""
        layout, delimiter = self.layout, self.layout.delimiter
        width = len(text[: text.find("\n")].split(None if delimiter == SPACES else delimiter))
        if not self._is_plain(text, lines, width):
            return None
        worded = any(place in layout.units for place in self.places)
        if delimiter != SPACES:
            content = text.encode()
            if not worded and (columns := plain_columns(content, lines, width, delimiter, layout.decimal, self.places)):
                return columns
            if np.count_nonzero(np.frombuffer(content, np.uint8) == ord(delimiter)) != lines * (width - 1):
                return None
        if layout.decimal == "," and "." in text:
            return None
        try:
            columns = self._by_pandas(text, width) if self.long and not worded else self._by_numpy(text)
        except (ValueError, TypeError):
            return None
        sound = all(column.size == lines and -LARGEST < column.min() <= column.max() < LARGEST for column in columns)
        return columns if sound else None

    def _is_plain(self, text: str, lines: int, width: int) -> bool:
        layout = self.layout
        if (
            not text.isascii()
            or any(sign in text for sign in '"\0#%!')
            or width < max(layout.width, max(self.places) + 1)
        ):
            return False
        # A row such as "Speed,500" has a number where the others have, and may be seen only by its first cell.
        if 0 not in self.places and layout.unlabelled and _starts_with_letter(text):
            return False
        # Fields beyond the table's own may only be the empty ones after trailing separators.
        spare = layout.delimiter * max(width - layout.widest, 0)
        return not spare or text.count(f"{spare}\n") == lines

    def _by_numpy(self, text: str) -> list[Array]:
        layout = self.layout
        spaced = layout.delimiter == SPACES
        text = text.replace(",", ".") if layout.decimal == "," != layout.delimiter else text

        def reader(unit: str) -> Callable[[str], Any]:
            return lambda cell: float(read_cell(cell.strip(), unit, "."))  # type: ignore[arg-type]

        table = np.loadtxt(
            text.split("\n"),
            delimiter=None if spaced else layout.delimiter,
            usecols=None if spaced else self.places,
            converters={p: reader(unit) for p, unit in layout.units.items() if spaced or p in self.places} or None,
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

    def _line_by_line(self, text: str, first_line: int, block: Block) -> None:
        layout = self.layout
        rows: list[list[float]] = []
        blank, gaps, beside = None, list[int](), list[int]()
        for number, line in enumerate(text.split("\n")[:-1], first_line):
            line = line.lstrip("\ufeff")
            fields = split_line(line, layout.delimiter)
            if kind := self._not_a_row(fields, line, number):
                block.lines += [Line(len(rows), number, line, kind)] * (kind != "blank")
                blank = blank or (number if kind == "blank" and rows and layout.width == 1 else None)
                continue
            if filled_width(fields) > layout.widest or " #" in line:
                block.lines += self._remarks(fields, line, Line(len(rows), number, "", "text"), beside)
            if any(comment := fields[layout.fields[-1] + 1 : layout.widest]):
                block.lines.append(Line(len(rows), number, " ".join(comment), "text"))
            gaps += [blank] if blank else []
            blank = None
            if self.as_words:
                block.words += fields[self.places[0] : self.places[0] + 1] or [""]
            rows.append([] if self.as_words else self._row(fields, line, number))
        block.notes += self._notes([one.number for one in block.lines if one.kind == "header"], beside, gaps)
        if not self.as_words:
            block.columns = [np.ascontiguousarray(one) for one in np.array(rows).reshape(-1, len(self.places)).T]

    def _not_a_row(self, fields: list[str], line: str, number: int) -> str | None:
        layout = self.layout
        if not any(fields):
            return "blank"
        if layout.passes_over and layout.passes_over(fields):
            return "format"
        if all(map(looks_numeric, fields)):
            return None
        comment = is_comment(line, layout.delimiter)
        names = split_line(line.lstrip("#/%!; \t"), layout.delimiter) if comment else fields
        if repeated_header(fields, names, layout, f"{self.name}, line {number}"):
            # A lone column has no angle or clock to show where a new run begins, so its runs are not joined.
            return "header" if layout.widest > 1 else "text" if comment else None
        return "text" if comment or is_message(fields, layout) else None

    def _remarks(self, fields: list[str], line: str, blank: Line, beside: list[int]) -> list[Line]:
        """Take what follows a row's own cells off it: a comment, a remark, or cells beside the table."""
        width, extra = self.layout.width, [cell for cell in fields[self.layout.widest :] if cell]
        if not extra:
            return [blank._replace(text=line.partition(" #")[2])] * ("#" not in "".join(fields))
        if (beside and not fields[width]) or side_cells(["0", *fields[width:]]) is not None:
            beside.append(blank.number)
        elif not all(cell[0].isalpha() for cell in extra) or starts_with_statistic(extra[0]):
            return []
        del fields[self.layout.widest :]
        return [blank._replace(text=" ".join(extra))]

    def _notes(self, repeats: list[int], beside: list[int], gaps: list[int]) -> list[str]:
        notes = [say(REPEATED_HEADER, file=self.name, lines=line_numbers(repeats))] if repeats else []
        if beside:
            lines = line_numbers(beside)
            notes.append(
                say("{file!s}: cells beside the table were passed over ({lines}).", file=self.name, lines=lines)
            )
        if gaps:
            notes.append(
                say(
                    "{name!s} has one column, and {n} blank stretches in it were passed over, the first at "
                    "line {line}. If they are missing readings, the angles after them are off.",
                    name=self.name,
                    n=len(gaps),
                    line=gaps[0],
                )
            )
        return notes

    def _where(self, number: int) -> str:
        return say("{name!s}, line {number}", name=self.name, number=number)

    def _row(self, fields: list[str], line: str, number: int) -> list[float]:
        layout = self.layout
        if len(fields) < layout.width and not (self.ragged and looks_numeric(fields[0])):
            where = self._where(number)
            if not any(map(looks_numeric, fields)):
                raise InputError(
                    f"{where}: the text {quoted(line)} stands among numbers. Remove it, or start it with #."
                )
            raise InputError(
                f"{where}: the row is cut off, at {len(fields)} of {layout.width} fields. Complete or remove it."
            )
        if filled_width(fields) > layout.widest:
            raise InputError(
                f"{self._where(number)}: {filled_width(fields)} fields where the table has {layout.widest}. "
                "Mend or remove the row."
            )
        values = []
        for place, label in zip(self.places, self.labels, strict=True):
            cell = fields[place] if place < len(fields) else ""
            if place in layout.units:
                value = read_cell(cell, layout.units[place], layout.decimal)
            else:
                value = to_number(cell, layout.decimal, place in layout.whole_numbers)
            if value is None and not ((gap := is_gap(cell)) and self.ragged):
                fault = f"{self._where(number)}: {label} {self._fault(cell)}"
                raise EmptyCell(fault, self._where(number), cell) if gap else InputError(fault)
            values.append(np.nan if value is None else value)
        return values

    def _fault(self, cell: str) -> str:
        if not cell:
            return "is empty. Fill the gap or remove the row."
        if cell.startswith("="):
            return "holds a formula that was never calculated. Open the file in a spreadsheet, and save it again."
        if looks_numeric(cell) and re.search(r"[eE]\+?0*([3-9]\d|\d{3})|\d{30}", cell):
            return f"holds {quoted(cell)}, which marks a reading out of range. Mend or remove the row."
        if looks_numeric(cell):
            return (
                f"holds {quoted(cell)}, but the table's decimal mark is '{self.layout.decimal}'. "
                "Mend it, or give --decimal."
            )
        return f"holds {quoted(cell)}, not a number. Mend or remove the row (--skip N passes over title lines)."


def _starts_with_letter(text: str) -> bool:
    """Whether any line of an ASCII text does. Most long files have no letter at all, which is quicker to see."""
    signs = np.frombuffer(text.encode(), np.uint8)
    if signs.max() < ord("A"):
        return False
    return bool(signs[0] >= ord("A") or ((signs[:-1] == ord("\n")) & (signs[1:] >= ord("A"))).any())
