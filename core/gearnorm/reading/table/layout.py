"""Work out how a text table is laid out: delimiter, decimal mark, header, units row and first row of data."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.units import canonical_unit
from gearnorm.reading.cells import (
    CLOCK,
    DATE,
    SPACES,
    filled_width,
    holds_number,
    is_comment,
    is_no_value,
    looks_numeric,
    split_line,
    unit_in,
    unquoted,
)
from gearnorm.reading.headers import Header, parse_header
from gearnorm.reading.options import FileOptions
from gearnorm.reading.recording import MAX_COLUMNS, Channel
from gearnorm.reading.table.delimiters import decimal_mark, guessed_delimiter, may_be_one_column, typed_delimiter
from gearnorm.reading.table.header_rows import Heading, Top
from gearnorm.reading.table.margins import is_particular, side_cells, starts_with_statistic
from gearnorm.reading.table.reshaping import is_quoted, with_whole_cells

SAMPLE_ROWS = 40
PLAIN_NUMBER = r"-?[0-9]++(?:\.[0-9]++|)(?:e[-+][0-9]++|)"


@dataclass(frozen=True)
class Layout:
    """`fields` gives each channel's place in a row. A row has `width` to `widest` fields.

    `whole_numbers` holds the places that have no decimals. `doubt` is raised if only the first column is read.
    `passes_over` tells the lines among the data that the format puts there itself. `headings` are the fields
    of the header and its units row, by which they are known if they come again. `titles` are the other lines above
    the data, with their numbers. `units` holds the places whose cells carry a unit or a time of day. A line of the
    format's own that starts with `units_key` gives the units of the rows after it, and one that starts with any
    of `fixed_keys` must be as given there. In an `unlabelled` table no row starts with a word, and in a `quoted`
    one each line is in quotes.
    """

    delimiter: str
    decimal: str
    first_line: int
    channels: Sequence[Channel]
    fields: Sequence[int]
    width: int
    widest: int
    whole_numbers: frozenset[int] = frozenset()
    doubt: str | None = None
    passes_over: Callable[[list[str]], bool] | None = None
    headings: Sequence[list[str]] = ()
    titles: Sequence[tuple[int, str]] = ()
    units: Mapping[int, str] = field(default_factory=dict)
    units_key: str | None = None
    fixed_keys: Mapping[str, list[str]] = field(default_factory=dict)
    unlabelled: bool = False
    quoted: bool = False


def sniff(lines: list[str], options: FileOptions, name: str) -> Layout:
    """The layout of a table from its first lines."""
    if is_quoted(lines):
        return replace(_sniff(unquoted("\n".join(lines)).split("\n"), options, name), quoted=True)
    return _sniff(with_whole_cells(lines), options, name)


def plain_layout(text: str, options: FileOptions) -> Layout | None:
    """The layout of a header over rows of plain numbers and commas, from the whole lines at the start of a file."""
    header, *rows = text.split("\n", SAMPLE_ROWS)
    if options.skip or options.delimiter or options.decimal or len(rows) < SAMPLE_ROWS or "," not in header:
        return None
    rows[-1:] = rows[-1].rsplit("\n", SAMPLE_ROWS)[-SAMPLE_ROWS:]
    plain = rf"(?:{PLAIN_NUMBER}(?:,{PLAIN_NUMBER}){{{header.count(',')}}}\n)+\n?"
    return _under_header(header) if "." in rows[0] and re.fullmatch(plain, "\n".join([*rows, ""])) else None


@lru_cache(maxsize=16)
def _under_header(header: str) -> Layout | None:
    """Over plain rows only the header matters, and the files of a lot share theirs."""
    with suppress(InputError):
        return _sniff([header, *[",".join(["0.5"] * (header.count(",") + 1))] * 5], FileOptions(), "")
    return None


def _sniff(lines: list[str], options: FileOptions, name: str) -> Layout:
    start, delimiter = options.skip, typed_delimiter(options)
    if lines[start:] and (hint := re.fullmatch(r'"?sep=(.)"?[\s,;]*', lines[start])):
        start, delimiter = start + 1, delimiter or hint[1]
    sample = _sample(reversed(lines[start:]))[::-1]
    labelled = [line for line in sample if starts_with_statistic(line) or is_particular(line.lstrip('" \t')[:40])]
    if (
        len(sample) - len(labelled)
        < 2
        <= len(longer := _sample(line for line in reversed(lines[start:]) if line[:1].isdigit()))
    ):
        sample = longer[::-1]
    sample = [line for line in sample if line not in labelled] or sample
    if not sample:
        raise InputError(f"{name}: it has no rows of numbers. Is this the measured file?")
    if delimiter:
        return _layout(lines, start, sample, delimiter, options, name)
    # Where one column is much longer than the rest, only the first rows show the delimiter.
    delimiter = guessed_delimiter(sample, options.decimal) or guessed_delimiter(_sample(lines[start:]), options.decimal)
    return _layout(lines, start, sample, delimiter or ";", options, name, guessed=True)


def _sample(lines: Iterable[str]) -> list[str]:
    return list(islice((line for line in lines if re.search(r"\d", line) and not is_comment(line, ";")), SAMPLE_ROWS))


def _layout(
    lines: list[str],
    start: int,
    sample: list[str],
    delimiter: str,
    options: FileOptions,
    name: str,
    guessed: bool = False,
) -> Layout:
    width, numeric, unlabelled = _shape(sample, delimiter, name)
    heading = Top(lines, start, delimiter, width, numeric, name, unlabelled).heading()
    doubt = None
    if guessed and delimiter == "," and options.decimal is None and may_be_one_column(sample):
        if (one := _is_one_column(heading, lines, sample)) is None:
            doubt = (
                f"{name}: {quoted(sample[-1])} may be one number with a decimal comma, or two columns. "
                "Say which, with --decimal , or --delimiter comma."
            )
        elif one:
            return _layout(lines, start, sample, ";", options, name)
    rows = _spread(lines[heading.first :], delimiter, unlabelled)
    heading = _fitted(heading, width, rows, delimiter, name)
    widest = max(width, len(heading.names) or min(map(filled_width, rows[:5]), default=0))
    channels, units, columns = _channels(heading, rows, widest, numeric)
    decimal = options.decimal or decimal_mark(columns, delimiter, name)
    whole = frozenset(place for place, fields in columns.items() if decimal not in "".join(fields))
    layout = Layout(delimiter, decimal, heading.first, channels, range(widest), width, widest, whole, doubt)
    return _with_top(replace(layout, units=units, unlabelled=unlabelled), heading, lines, start)


def _spread(data: list[str], delimiter: str, unlabelled: bool) -> list[list[str]]:
    """The first rows, and some from all over. The stride is odd, lest it miss a channel that fills every second row."""
    lines = (*data[:5], *data[5 :: max(1, len(data) // 200) | 1])
    rows = (split_line(line, delimiter) for line in lines if not is_comment(line, delimiter))
    return [row for row in rows if any(row) and not (unlabelled and row[0][:1].isalpha())]


def _with_top(layout: Layout, heading: Heading, lines: list[str], start: int) -> Layout:
    first = heading.first
    stack = (split_line(line, layout.delimiter) for line in lines[min(heading.rows, default=first) : first])
    headings = [row[: filled_width(row)] for row in stack if filled_width(row) >= min(layout.width, 2)]
    above = (n for n in range(start, first) if n not in heading.rows)
    titles = [(n + 1, lines[n]) for n in above if any(map(str.isalnum, lines[n]))]
    return replace(layout, headings=headings, titles=titles)


def _shape(sample: list[str], delimiter: str, name: str) -> tuple[int, list[int], bool]:
    """A row's usual width, the places that nearly always hold numbers, and whether no row starts with a word."""
    rows = [row for row in (split_line(line, delimiter) for line in sample) if any(map(holds_number, row))]
    if not rows:
        raise InputError(f"{name}: no column holds numbers (a row reads {quoted(sample[-1])}). Check --delimiter.")
    if None in (ends := [side_cells(row) for row in rows]):
        rows = [row[:end] for row, end in zip(rows, ends, strict=True)]
    width = max(Counter(map(filled_width, rows)).items(), key=lambda item: (item[1], item[0]))[0]
    if width > MAX_COLUMNS:
        raise InputError(
            f"{name}: over {MAX_COLUMNS} columns. Give one row for each sample, one column for each channel."
        )
    counts = [sum(place < len(row) and holds_number(row[place]) for row in rows) for place in range(width)]
    if 2 * max(counts) < len(rows):
        raise InputError(f"{name}: no column holds mostly numbers. Check --delimiter and --skip.")
    numeric = [place for place, count in enumerate(counts) if count > 0.8 * max(counts)]
    few_words = 2 * sum(row[0][:1].isalpha() for row in rows) < len(rows)
    return width, numeric, few_words and (0 in numeric or all(row[0] for row in rows))


def _is_one_column(heading: Heading, lines: list[str], sample: list[str]) -> bool | None:
    """Whether rows such as ``1,25`` are one number each; None if that cannot be told."""
    names = heading.names
    cut_at_unit = len(names) == 2 and canonical_unit(names[1]) and not parse_header(names[0]).unit
    if len(names) == 1 or (cut_at_unit and ", " in lines[heading.first - 1]):
        return True
    if not names and any(re.search(r",0\d", line) for line in sample):
        return True
    return None if not names or cut_at_unit else False


def _fitted(heading: Heading, width: int, rows: list[list[str]], delimiter: str, name: str) -> Heading:
    """A header with a name for each column, or none."""
    names = heading.names
    if not 0 < len(names) < width:
        return heading
    dates = [place for place, cell in enumerate(rows[0] if rows else []) if re.fullmatch(DATE, cell)]
    if delimiter == SPACES and len(names) == width - 1 and dates and not heading.units:
        return replace(heading, names=[*names[: dates[0]], "date", *names[dates[0] :]])  # one name for date and time
    if len(heading.units) >= width:
        return replace(heading, names=[*names, *[""] * (width - len(names))])
    if any(parse_header(text).role for text in names) and len(names) > 1:
        raise InputError(
            f"{name}, line {heading.first + 1}: {width} fields under {len(names)} headers. If the commas are decimal, "
            "save the file with semicolons; else name every column."
        )
    return Heading(heading.first)


def _channels(
    heading: Heading, rows: list[list[str]], widest: int, numeric: list[int]
) -> tuple[list[Channel], dict[int, str], dict[int, list[str]]]:
    """The channels, the units of those whose cells carry their own, and the sampled cells of those with numbers."""
    channels, units, columns = [], {}, {}
    for place in range(widest):
        name, stated = ("".join(row[place : place + 1]) for row in (heading.names, heading.units))
        cells = [row[place] for row in rows if place < len(row) and not is_no_value(row[place])]
        header, carried = parse_header(name, stated or None), Counter(filter(None, map(unit_in, cells)))
        holds = 2 * (sum(map(looks_numeric, cells)) + carried.total()) > len(cells) or place in numeric
        if holds and (unit := _cell_unit(header, carried, len(cells))):
            units[place], stated = unit, "s" if unit == CLOCK else stated if header.unit else unit
        if holds and units.get(place) != CLOCK:
            columns[place] = cells
        channels.append(Channel(name, stated or None, numeric=holds, clock=units.get(place) == CLOCK))
    return channels, units, columns


def _cell_unit(header: Header, carried: Counter[str], count: int) -> str | None:
    """The unit in which to read a column of `count` cells, of which some have `carried` units."""
    if not carried:
        return None
    own, mostly = carried.most_common(1)[0][0], 2 * carried.total() > count
    if own == CLOCK and header.role not in ("error", "input_angle", "output_angle"):
        return CLOCK if mostly else None
    # Under an angle's header, 12:30:15 is degrees, minutes and seconds.
    return header.unit or (None if not mostly else "deg" if own == CLOCK else own)
