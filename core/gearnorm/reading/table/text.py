"""Read a text table. It is streamed, a block of rows at a time, so its length costs no memory."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TextIO

import numpy as np

from gearnorm.base.arrays import MAX_POINTS, Array
from gearnorm.base.decoding import decode_text
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.reading.account import line_of
from gearnorm.reading.recording import SIMULATED
from gearnorm.reading.roles import Roles
from gearnorm.reading.source import HEAD_BYTES, Source
from gearnorm.reading.table.delimiters import DELIMITERS
from gearnorm.reading.table.footer import cut_short
from gearnorm.reading.table.lines import LinesRecording, Part, TableRecording
from gearnorm.reading.table.reshaping import MOST_SERIES_LINES, transposed
from gearnorm.reading.table.rows import Block, Piece, RowParser
from gearnorm.reading.table.skipped import skipped_texts
from gearnorm.reading.table.sniffing import sniff

# Blocks hold about this many rows, within these sizes: fewer cost time, and more cost memory.
BLOCK_ROWS = 150_000
BLOCK_CHARACTERS = (1 << 19, 1 << 22)
MAX_LINE = 100_000
MAX_SERIES_BYTES = 4_000_000
# The layout of a table in memory is worked out from so many lines.
SNIFFED_LINES = 5000
# Enough of a file's end to compare its last row with those before.
TAIL_CHARACTERS = 10_000
# The line that gearnorm writes over its own simulated data. Such data have no sensor, so the checks of one are skipped.
SIMULATED_MARK = re.compile(r'"?# SIMULATED, not measured')
_MAY_BE_CUT = "{where}: the last number is shorter than the rest, and may be cut off."


def head_lines(source: Source) -> list[str]:
    """The whole lines at the start of a text file."""
    text = source.head_text
    lines = text.split("\n")
    if len(text) > MAX_LINE and max(map(len, lines)) > MAX_LINE:
        raise _line_too_long(source)
    return lines if len(source.head) < HEAD_BYTES else lines[:-1] or [""]


def _line_too_long(source: Source) -> InputError:
    return InputError(f"{source.name}: a line is over {MAX_LINE:,} characters long. Give one row for each sample.")


@dataclass
class TextRecording(TableRecording):
    """A text table whose layout is known."""

    source: Source

    def read(self, indices: Sequence[int]) -> list[Array]:
        self._refuse_over(self._least_rows())
        return super().read(indices)

    def _least_rows(self) -> float:
        """How many rows a large file has at least, going by those at its ends; 0 for a small one."""
        head = self.source.head
        size = self.source.path.stat().st_size
        if size <= MAX_POINTS:
            return 0
        ends = [head]
        with self.source.path.open("rb") as file:
            is_packed = file.read(len(head)) != head
            if not is_packed:
                file.seek(-HEAD_BYTES, io.SEEK_END)
                ends.append(file.read())
        rows_per_byte = min(end.count(b"\n") / len(end) for end in ends)
        return 0.98 * size * rows_per_byte  # the rest allows for longer rows in between

    def parsed(self, parser: RowParser) -> Iterator[Block]:
        return map(parser.parse, self._pieces())

    def _pieces(self) -> Iterator[Piece]:
        head = self.source.head
        least, most = BLOCK_CHARACTERS
        size = min(max(BLOCK_ROWS * len(head) // (head.count(b"\n") + 1), least), most)
        with self.source.open_with_share() as (file, share_read):
            reader = self.source.as_text(file)
            for _ in range(self.layout.first_line):
                reader.readline()
            number = self.layout.first_line + 1
            text = self._whole_lines(reader, size)
            while text:
                following = self._whole_lines(reader, size)
                if len(following) < MAX_LINE:  # a short end joins this piece, so that a footer is not cut in two
                    text += following
                    following = ""
                count = int(np.count_nonzero(np.frombuffer(text.encode(), np.uint8) == ord("\n")))
                if not text.endswith("\n"):
                    self._check_ending(text[-TAIL_CHARACTERS:], number + count)
                    text += "\n"
                    count += 1
                if self.source.progress:
                    self.source.progress(share_read())
                yield Piece(text, number, count, is_last=not following)
                text = following
                number += count

    def _whole_lines(self, reader: TextIO, size: int) -> str:
        text = reader.read(size)
        rest_of_line = reader.readline(MAX_LINE)
        if len(rest_of_line) == MAX_LINE:
            raise _line_too_long(self.source)
        return text + rest_of_line

    def _check_ending(self, tail: str, number: int) -> None:
        where = say("{name!s}, line {number}", name=self.name, number=number)
        match cut_short(tail, self.layout):
            case "surely":
                raise InputError(
                    f"{where}: the last row is cut off in the middle of a number. "
                    "Complete or remove it; if it is whole, end it with a line break."
                )
            case "perhaps":
                self.notes.append(say(_MAY_BE_CUT, where=where))


def read_text(source: Source, roles: Roles = ()) -> TableRecording:
    """A delimited table, as people and spreadsheets save them."""
    if across := _read_across(source, roles):
        return across
    lines = head_lines(source)
    if _is_binary(lines) and not source.options.encoding:
        raise InputError(f"{source.name}: not a kind of file that gearnorm reads. Save it as CSV or .xlsx.")
    layout = sniff(lines, source.options, source.name, roles)
    delimiter_names = {mark: name for name, mark in DELIMITERS.items()}
    details = {
        "encoding": source.encoding,
        "delimiter": delimiter_names.get(layout.delimiter, layout.delimiter),
        "decimal": layout.decimal,
        "first_data_line": str(layout.first_line + 1),
    }
    recording = TextRecording(source.name, "text table", layout.channels, layout, source, details=details)
    if any(SIMULATED_MARK.match(line) for line in lines[: layout.first_line]):
        recording.notes.append(SIMULATED)
    if source.options.skip:
        recording.account.leave(say("the first {count} lines, as told", count=source.options.skip))
    return recording


def _is_binary(lines: list[str]) -> bool:
    """Whether over a twentieth of the start is no text."""
    start = "".join(lines[:20])[:2000]
    return start.count("\0") + start.count("\ufffd") > max(len(start) / 20, 1)


def _read_across(source: Source, roles: Roles) -> LinesRecording | None:
    """A table that has a row for each channel. Its lines may be of any length, so the file must be small."""
    if source.head.count(b"\n") > 10 * MOST_SERIES_LINES:  # most of them would have to be blank
        return None
    with source.open() as file:
        content = file.read(MAX_SERIES_BYTES)
    if len(content) == MAX_SERIES_BYTES:
        return None
    options = source.options
    lines = decode_text(content, source.encoding).splitlines()
    table = transposed(lines[options.skip :], DELIMITERS.get(options.delimiter or "", ";\t|, "), roles)
    if table is None:
        return None
    name = f"{source.name} (read across)"
    layout = sniff(table.lines[:SNIFFED_LINES], options.model_copy(update={"delimiter": "tab", "skip": 0}), name, roles)
    details = {"encoding": source.encoding, "decimal": layout.decimal, "shape": "one row for each channel"}
    parts = [Part(name, layout, table.lines)]
    recording = LinesRecording(source.name, "text table", layout.channels, layout, parts, details=details)
    for number, text in skipped_texts(lines, options.skip):
        recording.account.text(line_of(number), text)
    for index, text in table.others.items():
        recording.account.text(line_of(options.skip + index + 1), text)
    return recording
