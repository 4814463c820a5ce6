"""A recording whose rows are lines: those of a text file, of a sheet, or of a table that was turned round."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.units import canonical_unit, conversion
from gearnorm.reading.account import line_of, with_text
from gearnorm.reading.cells import CLOCK, SECONDS_IN_DAY, cell_at, split_line
from gearnorm.reading.headers import parse_header, way_of
from gearnorm.reading.recording import Recording, without_padding
from gearnorm.reading.table.among_rows import is_marked_row
from gearnorm.reading.table.layout import Layout, Line
from gearnorm.reading.table.rows import Block, Piece, RowParser

_CONVERTED = "From line {number} on, {column} is in {unit!s}, and was converted."
_MARKED_ROW = "{text} is a row of readings that was marked as a comment, and was not used"
# The latest time of a block is looked for in so many of its last rows, some of which may be gaps.
LAST_ROWS = 1000


def unwrap_midnight(seconds: Array, latest: float = np.nan) -> Array:
    """Add whole days to times of day, in place, so that they go on rising from the `latest` time before them."""
    known = ~np.isnan(seconds)
    steps = np.diff(seconds[known], prepend=latest)
    midnights = np.nan_to_num(np.rint(-steps / SECONDS_IN_DAY))
    seconds[known] += SECONDS_IN_DAY * np.cumsum(midnights)
    return seconds


@dataclass
class TableRecording(Recording):
    """Joins the blocks of rows that a subclass parses, and enters the other lines in the account."""

    layout: Layout

    def __post_init__(self) -> None:
        self.account.skipped_units.update(self.layout.skipped_units)
        for number, text in self.layout.titles:
            self._account_for(Line(0, number, text, "title"), 0)

    @abstractmethod
    def parsed(self, parser: RowParser) -> Iterator[Block]:
        """The blocks of rows, through this parser."""

    def blocks(self, indices: Sequence[int], gaps: bool = False) -> Iterator[list[Array]]:
        layout = self.layout
        if layout.doubt and set(indices) == {0}:
            raise InputError(layout.doubt)
        places = [layout.fields[index] for index in indices]
        parser = RowParser(layout, self.name, places, [self.label(index) for index in indices], gaps)
        # These carry on from block to block.
        latest_times = {n: np.nan for n, place in enumerate(places) if layout.units.get(place) == CLOCK}
        unit_factors = [1.0] * len(indices)
        rows = 0
        for block in self.parsed(parser):
            for note in block.notes:
                self._note_once(note)
            for line in block.lines:
                self._account_for(line, rows)
            for n, latest in latest_times.items():
                times = unwrap_midnight(block.columns[n], latest)
                latest_times[n] = np.fmax.reduce(times[-LAST_ROWS:], initial=latest)
            if layout.units_key:
                for n, index in enumerate(indices):
                    unit_factors[n] = self._convert_segments(block.columns[n], block.lines, index, unit_factors[n])
            rows += block.columns[0].size
            yield block.columns

    def _note_once(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def _account_for(self, line: Line, rows_before_block: int) -> None:
        """Enter a line that is no row: as the start of a direction, or as text to look through."""
        cells = split_line(line.text, self.layout.delimiter)
        if line.kind == "format":
            due = self.layout.fixed_keys.get(cells[0], ())
            if any(first != now for first, now in zip(due, cells, strict=False)):
                raise InputError(
                    f"{self.name}, line {line.number}: {cells[0]} changes. Give each segment in a file of its own."
                )
        elif way := self._way_from(line, cells):
            self.account.ways[rows_before_block + line.row] = way
        elif line.kind != "header":
            if line.kind != "title" and is_marked_row(line.text, self.layout):
                self.account.doubt("marked", say(_MARKED_ROW, text=with_text(line_of(line.number), line.text.strip())))
            self.account.text(line_of(line.number), line.text, among=line.kind != "title")

    def _way_from(self, line: Line, cells: list[str]) -> int:
        """The direction of the rows after a line: 1, −1, or 0 if it does not say."""
        if line.kind == "header":
            headers = (parse_header(cell, roles=self.layout.roles) for cell in cells)
            ways = (way_of(header.label) for header in headers if header.role)
            return next(filter(None, ways), 0)
        if line.kind in ("title", "text") and any(map(str.isalpha, line.text)):
            return way_of(line.text)
        return 0

    def _convert_segments(self, values: Array, lines: list[Line], index: int, factor: float) -> float:
        """Convert a block of one channel, in place, to the unit of the file's first segment.

        `factor` is that of the segment in which the block starts. Gives that of the one in which it ends.
        """
        first_unit = self.channels[index].unit or ""
        place = self.layout.fields[index]
        factors = np.full(values.size, factor)
        for line in lines:
            cells = split_line(line.text, self.layout.delimiter)
            if cell_at(cells, 0) != self.layout.units_key:
                continue
            unit = cell_at(cells, place) if place else first_unit  # the key stands in the first place
            found = conversion(canonical_unit(unit) or unit or first_unit, canonical_unit(first_unit) or first_unit)
            if found is None:
                raise InputError(
                    f"{self.name}, line {line.number}: the unit changes from {quoted(first_unit)} to {quoted(unit)}. "
                    "Give each segment in a file of its own."
                )
            factor = found
            factors[line.row :] = factor
            if factor != 1:
                self._note_once(say(_CONVERTED, number=line.number, column=self.label(index), unit=unit))
        values *= factors
        return factor

    def read_with_gaps(self, indices: Sequence[int]) -> list[Array]:
        return self._whole(self.blocks(indices, gaps=True))

    def word_blocks(self, index: int) -> Iterator[list[str]]:
        parser = RowParser(self.layout, self.name, [self.layout.fields[index]], [self.label(index)], as_words=True)
        return (block.words for block in self.parsed(parser))

    def read_list(self, index: int) -> Array:
        values = np.concatenate([np.empty(0), *(block[0] for block in self.blocks([index], gaps=True))])
        count = int(np.count_nonzero(~np.isnan(values)))
        if np.isnan(values[:count]).any():
            row = int(np.argmax(np.isnan(values))) + 1
            raise InputError(f"{self.name}: {self.label(index)} has a gap in data row {row}. Fill it or close it up.")
        return without_padding(self, index, values[:count])


@dataclass(frozen=True)
class Part:
    """A table in memory. `title` is the name of its sheet, where several are read as one."""

    name: str
    layout: Layout
    lines: list[str]
    title: str = ""


@dataclass
class LinesRecording(TableRecording):
    """One table in memory, or several with the same columns that follow each other."""

    parts: Sequence[Part]

    def parsed(self, parser: RowParser) -> Iterator[Block]:
        for part in self.parts:
            first = part.layout.first_line
            data = part.lines[first:]
            piece = Piece("".join(f"{line}\n" for line in data), first + 1, len(data), is_last=True)
            block = replace(parser, layout=part.layout, name=part.name).parse(piece)
            titles = [*part.layout.titles, (0, part.title)]
            block.lines[:0] = [Line(0, number, text, "title") for number, text in titles]
            yield block
