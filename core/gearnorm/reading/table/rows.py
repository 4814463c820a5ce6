"""Parse a block of lines into cells, and the cells into numbers. No row is padded or skipped in silence."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.reading.account import lines_of
from gearnorm.reading.cells import (
    SPACES,
    cell_at,
    filled,
    filled_width,
    is_gap,
    looks_numeric,
    read_cell,
    split_line,
    starts_with_letter,
    to_number,
)
from gearnorm.reading.recording import REPEATED_HEADER, EmptyCell
from gearnorm.reading.table.among_rows import kind_of_line
from gearnorm.reading.table.digits import RegularRows
from gearnorm.reading.table.footer import split_footer
from gearnorm.reading.table.layout import Layout, Line
from gearnorm.reading.table.margins import side_cells_start, starts_with_statistic
from gearnorm.reading.table.reshaping import unquoted

SUMMARY_ROWS = "{file!s}: summary rows below the table were passed over ({lines})."
_SIDE_CELLS = "{file!s}: cells beside the table were passed over ({lines})."
_BLANKS_IN_ONE_COLUMN = (
    "{name!s} has one column, and {n} blank stretches in it were passed over, the first at "
    "line {line}. If they are missing readings, the angles after them are off."
)
# So many numbers may stand singly beside a table, as someone's sums do. More may be a column of readings.
MOST_LONE_NUMBERS = 3
# A block with a quote, a comment's mark or a control character needs a look at each line.
_IRREGULAR_SIGNS = '"#%!\0\x1a'
_DIGITS = list(b"0123456789")


class Piece(NamedTuple):
    """`lines` whole lines of text, the number of the first, and whether they end the table."""

    text: str
    first_line: int
    lines: int
    is_last: bool


@dataclass
class Block:
    """The columns of some rows, and what stood among them. `words` are the cells of a column read as text."""

    columns: list[Array] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class RowParser:
    """Reads the cells at `places`. `labels` name them in messages, and `name` the file.

    With `gaps`, an empty cell or "NaN" is NaN, where it would be an error. `as_words` reads one place as text.
    """

    layout: Layout
    name: str
    places: Sequence[int]
    labels: Sequence[str]
    gaps: bool = False
    as_words: bool = False

    def parse(self, piece: Piece) -> Block:
        text = unquoted(piece.text) if self.layout.quoted else piece.text
        text, footer = split_footer(text, self.layout) if piece.is_last else (text, [])
        lines = piece.lines - len(footer)
        block = self._all_at_once(text, lines) or self._line_by_line(text, piece.first_line)

        numbered = list(enumerate(footer, piece.first_line + lines))
        block.lines += [Line(0, number, line.text, "footer") for number, line in numbered if line.kind != "blank"]
        if summaries := [number for number, line in numbered if line.kind == "summary"]:
            block.notes.insert(0, say(SUMMARY_ROWS, file=self.name, lines=lines_of(summaries)))
        return block

    def _line_by_line(self, text: str, first_line: int) -> Block:
        """The general way, which understands every line or says what is wrong with it."""
        layout = self.layout
        block = Block()
        rows: list[list[float]] = []
        side_cells: list[int] = []  # the numbers of the lines that have any
        lone_numbers: list[int] = []  # likewise
        lines = text.split("\n")[:-1]
        blanks: list[int] = []  # in a lone column, the first line of each blank stretch between rows
        blank_from = None
        for number, line in enumerate(lines, first_line):
            line = line.lstrip("\ufeff")
            cells = split_line(line, layout.delimiter)
            if not any(cells):
                if rows and layout.width == 1:
                    blank_from = blank_from or number
                continue
            if kind := kind_of_line(line, cells, layout, f"{self.name}, line {number}"):
                block.lines.append(Line(len(rows), number, line, kind))
                continue
            if blank_from:
                blanks.append(blank_from)
                blank_from = None
            if len(lone_numbers) < MOST_LONE_NUMBERS and self._has_lone_number(cells, lines):
                lone_numbers.append(number)
                block.lines.append(Line(len(rows), number, filled(cells)[-1], "text"))
                cells = cells[: layout.widest]
            cells, remarks = self._split_remarks(line, cells, number, side_cells)
            block.lines += [Line(len(rows), number, remark, "text") for remark in remarks]
            if self.as_words:
                block.words.append(cell_at(cells, self.places[0]))
            rows.append([] if self.as_words else self._numbers(line, cells, number))

        if repeats := [line.number for line in block.lines if line.kind == "header"]:
            block.notes.append(say(REPEATED_HEADER, file=self.name, lines=lines_of(repeats)))
        if beside := sorted(side_cells + lone_numbers):
            block.notes.append(say(_SIDE_CELLS, file=self.name, lines=lines_of(beside)))
        if blanks:
            block.notes.append(say(_BLANKS_IN_ONE_COLUMN, name=self.name, n=len(blanks), line=blanks[0]))
        if not self.as_words:
            table = np.array(rows).reshape(-1, len(self.places))
            block.columns = [np.ascontiguousarray(column) for column in table.T]
        return block

    def _has_lone_number(self, cells: list[str], lines: list[str]) -> bool:
        """Whether one number stands beside a whole row, with a gap between them.

        A spreadsheet then gives the other `lines` as many cells. Two rows of a log that ran together do not.
        """
        own, further = cells[: self.layout.width], filled(cells[self.layout.widest :])
        if not (len(further) > 1 and all(own) and not any(further[:-1]) and looks_numeric(further[-1])):
            return False
        return all(len(split_line(line, self.layout.delimiter)) == len(cells) for line in lines[:2])

    def _split_remarks(
        self, line: str, cells: list[str], number: int, side_cells: list[int]
    ) -> tuple[list[str], list[str]]:
        """A row's own cells, and the texts after them. A line with cells beside the table is added to `side_cells`.

        Further cells that are neither stay in the row, which is then too long.
        """
        layout = self.layout
        remarks = []
        if further := [cell for cell in cells[layout.widest :] if cell]:
            continues_side_cells = bool(side_cells) and not cells[layout.width]
            is_beside = continues_side_cells or side_cells_start(["0", *cells[layout.width :]]) is not None
            is_remark = all(map(starts_with_letter, further)) and not starts_with_statistic(further[0])
            if is_beside:
                side_cells.append(number)
            if is_beside or is_remark:
                remarks.append(" ".join(further))
                cells = cells[: layout.widest]
        elif " #" in line and "#" not in "".join(cells):
            remarks.append(line.partition(" #")[2])
        # A format may have a column of comments after its last channel.
        comments = cells[layout.fields[-1] + 1 : layout.widest]
        if any(comments):
            remarks.append(" ".join(comments))
        return cells, remarks

    def _numbers(self, line: str, cells: list[str], number: int) -> list[float]:
        self._check_width(line, cells, number)
        self._refuse_spill(cells, number)
        values = []
        for place, label in zip(self.places, self.labels, strict=True):
            cell = cell_at(cells, place)
            value = self._value(cell, place)
            if value is None and self.gaps and is_gap(cell):
                value = np.nan
            if value is None:
                fault = say(
                    "{where}: {column} {fault}", where=self._where(number), column=label, fault=self._fault(cell)
                )
                raise EmptyCell(fault, self._where(number), cell) if is_gap(cell) else InputError(fault)
            values.append(value)
        return values

    def _value(self, cell: str, place: int) -> float | None:
        layout = self.layout
        if place in layout.units:
            return read_cell(cell, layout.units[place], layout.decimal)
        return to_number(cell, layout.decimal, place in layout.whole_numbers)

    def _check_width(self, line: str, cells: list[str], number: int) -> None:
        layout = self.layout
        if len(cells) < layout.width and not (self.gaps and looks_numeric(cells[0])):
            where = self._where(number)
            if not any(map(looks_numeric, cells)):
                raise InputError(
                    f"{where}: the text {quoted(line)} stands among numbers. Remove it, or start it with #."
                )
            raise InputError(
                f"{where}: the row is cut off, at {len(cells)} of {layout.width} fields. Complete or remove it."
            )
        if filled_width(cells) > layout.widest:
            raise InputError(
                f"{self._where(number)}: {filled_width(cells)} fields where the table has {layout.widest}. "
                "Mend or remove the row."
            )

    def _refuse_spill(self, cells: list[str], number: int) -> None:
        """A decimal comma moves the cells after it along, and the last of them into a column of remarks."""
        spilled_to = max((place for place in self.layout.remarks if looks_numeric(cell_at(cells, place))), default=0)
        for place in range(min(spilled_to, max(self.places) + 1)):
            pair = ",".join(cells[place : place + 2])
            if re.fullmatch(r"[-+]?\d+,\d+([eE][-+]?\d+)?", pair):
                raise InputError(
                    "{where}: {pair!s} may be one number with a decimal comma. Mend it, or else give {decimal}.",
                    where=self._where(number),
                    pair=quoted(pair),
                    decimal=Option("decimal", "."),
                )

    def _where(self, number: int) -> str:
        return say("{name!s}, line {number}", name=self.name, number=number)

    def _fault(self, cell: str) -> str:
        if not cell:
            return "is empty. Fill the gap or remove the row."
        if cell.startswith("="):
            return "holds a formula that was never calculated. Recalculate the file in a spreadsheet, and save it."
        if looks_numeric(cell) and re.search(r"[eE]\+?0*([3-9]\d|\d{3})|\d{30}", cell):
            return f"holds {quoted(cell)}, which marks a reading out of range. Mend or remove the row."
        if looks_numeric(cell):
            return say(
                "holds {cell!s}, but the table's decimal mark is '{mark!s}'. Mend it, or give {decimal}.",
                cell=quoted(cell),
                mark=self.layout.decimal,
                decimal=Option("decimal"),
            )
        return say(
            "holds {cell!s}, not a number. Mend or remove the row ({skip} passes over title lines).",
            cell=quoted(cell),
            skip=Option("skip", "N"),
        )

    def _all_at_once(self, text: str, lines: int) -> Block | None:
        """The fast path, for a block that holds sound rows and nothing else; None if there is any doubt."""
        rows = self._regular_rows(text, lines)
        if rows is None:
            return None
        # Only its numbers show that a line is a row, so they are read even where words are wanted.
        places = list(self.layout.numeric_channels) if self.as_words else self.places
        columns = []
        for place in places:
            column = self._column(rows, place)
            if column is None:
                return None
            columns.append(column)
        return Block(words=rows.cells(self.places[0])) if self.as_words else Block(columns)

    def _regular_rows(self, text: str, lines: int) -> RegularRows | None:
        layout = self.layout
        if not lines or not text.isascii() or any(sign in text for sign in _IRREGULAR_SIGNS):
            return None
        if layout.delimiter == SPACES:
            text = "".join([" ".join(line.split()) + "\n" for line in text.split("\n")[:-1]])
        rows = RegularRows.split(text, lines, layout.delimiter)
        if rows is None or rows.width < max(layout.width, max(self.places) + 1, layout.fields[-1] + 1):
            return None
        # Cells beyond the table's own may only be the empty ones after trailing separators.
        if not all(rows.is_empty(place) for place in range(layout.widest, rows.width)):
            return None
        # A row such as "Speed,500" has a number where the others have, and shows only by its first cell.
        if layout.unlabelled and 0 not in self.places and rows.first_characters(0).max() >= ord("A"):
            return None
        for place in layout.remarks:
            may_be_number = (
                min(self.places) < place < rows.width and np.isin(rows.first_characters(place), _DIGITS).any()
            )
            if may_be_number and any(map(looks_numeric, set(rows.cells(place)))):
                return None
        return rows

    def _column(self, rows: RegularRows, place: int) -> Array | None:
        if place not in self.layout.units:
            return rows.numbers(place, self.layout.decimal)
        values = [self._value(cell, place) for cell in rows.cells(place)]
        return None if None in values else np.array(values)
