"""Stream a text table, a block of rows at a time."""

import codecs
import io
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import MAX_POINTS, Array
from gearnorm.base.decoding import detect_encoding
from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.reading.account import line_of
from gearnorm.reading.cells import split_line, unquoted
from gearnorm.reading.recording import SIMULATED
from gearnorm.reading.source import HEAD_BYTES, Source
from gearnorm.reading.table.delimiters import DELIMITERS
from gearnorm.reading.table.footer import cut_short
from gearnorm.reading.table.layout import plain_layout, sniff
from gearnorm.reading.table.lines import LinesRecording, Part, TableRecording
from gearnorm.reading.table.reshaping import MOST_SERIES_LINES, turned
from gearnorm.reading.table.rows import Block, RowParser

# Blocks hold about this many rows, within these sizes: fewer cost time, and more cost memory.
BLOCK_ROWS = 150_000
BLOCK_CHARACTERS = (1 << 19, 1 << 22)
LONG_FROM_BYTES = 10_000_000
MAX_LINE = 100_000
MAX_SERIES_BYTES = 4_000_000
PARSING_THREADS = 2


def encoding_of(source: Source) -> str:
    typed = source.options.encoding
    try:
        return codecs.lookup(typed).name if typed and b"a".decode(typed, "replace") else detect_encoding(source.head)
    except LookupError:
        raise InputError(f"{quoted(typed)} is not an encoding. Try utf-8, utf-16, cp1251 or cp1252.") from None


def _head_text(source: Source) -> str:
    text = source.head.decode(encoding_of(source), errors="replace").lstrip("\ufeff")
    text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    # A line that long covers one of these stretches whole, which is quicker to see.
    bare = any(text.find("\n", at, at + MAX_LINE // 2) < 0 for at in range(0, len(text) - MAX_LINE // 2, MAX_LINE // 2))
    if bare and max(map(len, text.split("\n"))) > MAX_LINE:
        raise _line_too_long(source)
    return text if len(source.head) < HEAD_BYTES else text.rpartition("\n")[0]


def head_lines(source: Source) -> list[str]:
    """The whole lines at the start of a text file."""
    return _head_text(source).split("\n")


def _line_too_long(source: Source) -> InputError:
    return InputError(f"{source.name}: a line is over {MAX_LINE:,} characters long. Give one row for each sample.")


@dataclass
class TextRecording(TableRecording):
    """A text table whose layout is known."""

    source: Source

    def read(self, indices: Sequence[int]) -> list[Array]:
        # Going by the rows at its ends, a file that is too long is refused unread.
        head, size = self.source.head, self.source.path.stat().st_size
        if size > MAX_POINTS:
            with self.source.path.open("rb") as file:
                packed = file.read(len(head)) != head
                file.seek(-HEAD_BYTES, io.SEEK_END)
                ends = (head,) if packed else (head, file.read())
            self._refuse_over(0.98 * size * min(end.count(b"\n") / len(end) for end in ends))
        return super().read(indices)

    def vocabulary(self, index: int) -> Iterator[set[str]]:
        # Many times quicker than the parser, since a line that is no row does no harm here.
        mark, place = self.layout.delimiter, self.layout.fields[index]
        for text, *_ in self._pieces():
            lines, quick = (unquoted(text) if self.layout.quoted else text).split("\n"), '"' not in text and mark != " "
            rows = (line.split(mark) if quick else split_line(line, mark) for line in lines)
            yield {row[place] for row in rows if len(row) > place}

    def parsed(self, parser: RowParser) -> Iterator[Block]:
        pieces = self._pieces()
        first = next(pieces, None)
        if first is None:
            return
        if first[-1]:
            yield parser.parse(*first)
            return
        from concurrent.futures import ThreadPoolExecutor

        # The first block may be unlike the rest, as times near zero have exponents, so it is not worth pandas.
        later = replace(parser, long=self.source.path.stat().st_size > LONG_FROM_BYTES)
        # The parser gives up the interpreter's lock, so the next blocks are read while this one is used.
        with ThreadPoolExecutor(PARSING_THREADS) as pool:
            waiting = deque([pool.submit(parser.parse, *first)])
            for piece in pieces:
                waiting.append(pool.submit(later.parse, *piece))
                if len(waiting) > PARSING_THREADS:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()

    def _pieces(self) -> Iterator[tuple[str, int, int, bool]]:
        """Whole lines of text, the number of the first, their count, and whether they end the file."""
        head = self.source.head
        # A short file is in memory already.
        short = len(head) < HEAD_BYTES
        opened = nullcontext((io.BytesIO(head), lambda: 1.0)) if short else self.source.open_with_share()
        with opened as (file, share):
            reader = io.TextIOWrapper(file, encoding_of(self.source), errors="replace")
            for _ in range(self.layout.first_line):
                reader.readline()
            number = self.layout.first_line + 1
            least, most = BLOCK_CHARACTERS
            size = len(head) if short else min(max(BLOCK_ROWS * len(head) // (head.count(b"\n") + 1), least), most)
            text = self._lines(reader, size)
            while text:
                following = self._lines(reader, size)
                if len(following) < MAX_LINE:
                    text, following = text + following, ""
                count = int(np.count_nonzero(np.frombuffer(text.encode(), np.uint8) == ord("\n")))
                if not text.endswith("\n"):
                    self._check_ending(text[-10_000:], number + count)
                    text, count = text + "\n", count + 1
                if self.source.progress:
                    self.source.progress(share())
                yield text, number, count, not following
                text, number = following, number + count

    def _lines(self, reader: io.TextIOWrapper, size: int) -> str:
        text = reader.read(size)
        rest = reader.readline(MAX_LINE)
        if len(rest) == MAX_LINE:
            raise _line_too_long(self.source)
        return text + rest

    def _check_ending(self, tail: str, number: int) -> None:
        where = say("{name!s}, line {number}", name=self.name, number=number)
        match cut_short(tail, self.layout):
            case "surely":
                raise InputError(
                    f"{where}: the last row is cut off in the middle of a number. "
                    "Complete or remove it; if it is whole, end it with a line break."
                )
            case "perhaps":
                template = "{where}: the last number is shorter than the rest, and may be cut off."
                self.notes.append(say(template, where=where))


def _read_across(source: Source) -> LinesRecording | None:
    """A table that has a row for each channel. Its lines may be of any length, so the file must be small."""
    if any(source.head.count(b"\n", 0, end) > 10 * MOST_SERIES_LINES for end in (10_000, 100_000)):
        return None
    with source.open() as file:
        content = source.head if len(source.head) < HEAD_BYTES else file.read(MAX_SERIES_BYTES)
    lines = content.decode(encoding_of(source), errors="replace").lstrip("\ufeff").splitlines()
    options, name = source.options, f"{source.name} (read across)"
    marks = DELIMITERS.get(options.delimiter or "", ";\t|, ")
    if len(content) == MAX_SERIES_BYTES or not (series := turned(lines[options.skip :], marks)):
        return None
    layout = sniff(series[0][:5000], options.model_copy(update={"delimiter": "tab", "skip": 0}), name)
    details = {"encoding": encoding_of(source), "decimal": layout.decimal, "shape": "one row for each channel"}
    parts = [Part(name, layout, series[0])]
    recording = LinesRecording(source.name, "text table", layout.channels, layout, parts, details=details)
    for number, text in series[1]:
        recording.account.text(line_of(options.skip + number), text)
    return recording


def read_text(source: Source) -> TableRecording:
    """A delimited table, as people and spreadsheets save them."""
    if across := _read_across(source):
        return across
    text = _head_text(source)
    start = "".join(text[:3000].split("\n", 20)[:20])[:2000]
    if start.count("\0") + start.count("\ufffd") > max(len(start) / 20, 1) and not source.options.encoding:
        raise InputError(f"{source.name}: not a kind of file that gearnorm reads. Save it as CSV or .xlsx.")
    layout = plain_layout(text, source.options) or sniff(text.split("\n"), source.options, source.name)
    details = {
        "encoding": encoding_of(source),
        "delimiter": next((name for name, mark in DELIMITERS.items() if mark == layout.delimiter), layout.delimiter),
        "decimal": layout.decimal,
        "first_data_line": str(layout.first_line + 1),
    }
    simulated = any("SIMULATED" in line for line in text.split("\n", layout.first_line)[:-1])
    notes = [SIMULATED] * simulated
    recording = TextRecording(source.name, "text table", layout.channels, layout, source, details=details, notes=notes)
    if source.options.skip:
        recording.account.leave(say("the first {count} lines, as told", count=source.options.skip))
    return recording
