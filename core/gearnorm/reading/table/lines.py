"""A recording whose rows are lines: those of a text file, of a sheet, or of a table that was turned round."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.units import canonical_unit, conversion
from gearnorm.reading.account import line_of
from gearnorm.reading.cells import CLOCK, DAY, split_line
from gearnorm.reading.headers import parse_header, way_of
from gearnorm.reading.recording import Recording, without_padding
from gearnorm.reading.table.layout import Layout
from gearnorm.reading.table.messages import Line
from gearnorm.reading.table.rows import Block, RowParser


def past_midnight(seconds: Array, latest: float = np.nan) -> Array:
    """Times of day that go on rising, from the `latest` time before them."""
    known = ~np.isnan(seconds)
    steps = np.diff(seconds[known], prepend=latest)
    seconds[known] += DAY * np.cumsum(np.nan_to_num(np.rint(-steps / DAY)))
    return seconds


@dataclass
class TableRecording(Recording):
    layout: Layout

    def __post_init__(self) -> None:
        self._take([Line(0, number, text, "title") for number, text in self.layout.titles], 0)

    @abstractmethod
    def parsed(self, parser: RowParser) -> Iterator[Block]:
        """The blocks of rows, through this parser."""

    def _parser(self, indices: Sequence[int]) -> RowParser:
        if self.layout.doubt and set(indices) == {0}:
            raise InputError(self.layout.doubt)
        places = [self.layout.fields[index] for index in indices]
        return RowParser(self.layout, self.name, places, [self.label(index) for index in indices])

    def blocks(self, indices: Sequence[int], ragged: bool = False) -> Iterator[list[Array]]:
        parser = replace(self._parser(indices), ragged=ragged)
        clocks = {n: np.nan for n, place in enumerate(parser.places) if self.layout.units.get(place) == CLOCK}
        rows, factors = 0, [1.0] * len(indices)
        for block in self.parsed(parser):
            self.notes += [note for note in block.notes if note not in self.notes]
            self._take(block.lines, rows)
            for n in clocks:
                clocks[n] = np.fmax.reduce(past_midnight(block.columns[n], clocks[n])[-1000:], initial=clocks[n])
            if self.layout.units_key:
                self._in_first_units(block, indices, factors)
            rows += block.columns[0].size
            yield block.columns

    def _take(self, lines: Sequence[Line], rows: int) -> None:
        for line in lines:
            cells = split_line(line.text, self.layout.delimiter)
            if line.kind == "format" and any(
                a != b for a, b in zip(self.layout.fixed_keys.get(cells[0], ()), cells, strict=False)
            ):
                raise InputError(
                    f"{self.name}, line {line.number}: {cells[0]} changes. Give each segment in a file of its own."
                )
            titled = line.kind in ("title", "text") and any(sign.isalpha() for sign in line.text)
            if line.kind == "header":
                headers = [parse_header(cell) for cell in cells]
                way = next((way for header in headers if header.role and (way := way_of(header.label))), 0)
            else:
                way = way_of(line.text) if titled else 0
            if way:
                self.account.ways[rows + line.row] = way
            elif line.kind not in ("header", "format"):
                self.account.text(line_of(line.number), line.text, among=line.kind != "title")

    def _in_first_units(self, block: Block, indices: Sequence[int], factors: list[float]) -> None:
        """Convert segments that state other units than the first. `factors` carry on to the next block."""
        scales = [np.full(column.size, factor) for column, factor in zip(block.columns, factors, strict=True)]
        for line in block.lines:
            if (cells := split_line(line.text, self.layout.delimiter))[:1] != [self.layout.units_key]:
                continue
            for n, index in enumerate(indices):
                first, place = self.channels[index].unit or "", self.layout.fields[index]
                now = "".join(cells[place : place + 1]) if place else first
                factor = conversion(canonical_unit(now) or now or first, canonical_unit(first) or first)
                if factor is None:
                    raise InputError(
                        f"{self.name}, line {line.number}: the unit changes from {quoted(first)} to {quoted(now)}. "
                        "Give each segment in a file of its own."
                    )
                scales[n][line.row :] = factors[n] = factor
                template = "From line {number} on, {column} is in {unit!s}, and was converted."
                note = say(template, number=line.number, column=self.label(index), unit=now)
                self.notes += [note] * (factor != 1 and note not in self.notes)
        block.columns = [column * scale for column, scale in zip(block.columns, scales, strict=True)]

    def read_with_gaps(self, indices: Sequence[int]) -> list[Array]:
        return self._whole(self.blocks(indices, ragged=True))

    def word_blocks(self, index: int) -> Iterator[list[str]]:
        parser = RowParser(self.layout, self.name, [self.layout.fields[index]], [self.label(index)], as_words=True)
        return (block.words for block in self.parsed(parser))

    def read_list(self, index: int) -> Array:
        values = np.concatenate([np.empty(0), *(block[0] for block in self.blocks([index], ragged=True))])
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
    """One table, or several with the same columns that follow each other."""

    parts: Sequence[Part]

    def parsed(self, parser: RowParser) -> Iterator[Block]:
        for part in self.parts:
            first = part.layout.first_line
            own = replace(parser, layout=part.layout, name=part.name)
            block = own.parse("\n".join(part.lines[first:]) + "\n", first + 1, len(part.lines) - first, True)
            titles = [*part.layout.titles, (0, part.title)]
            block.lines[:0] = [Line(0, number, text, "title") for number, text in titles]
            yield block
