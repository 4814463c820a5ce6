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
    decimal_evidence,
    filled_width,
    holds_number,
    is_comment,
    is_no_value,
    looks_numeric,
    split_line,
    unit_in,
    unquoted,
)
from gearnorm.reading.headers import parse_header
from gearnorm.reading.margins import is_particular, side_cells, starts_with_statistic
from gearnorm.reading.options import FileOptions
from gearnorm.reading.preamble import Heading, Top
from gearnorm.reading.reshaping import is_quoted, with_whole_cells
from gearnorm.reading.source import MAX_COLUMNS, Channel

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": SPACES, "bar": "|"}
SAMPLE_ROWS = 40
# So many numbers like 6.214, and none like 0.5 or 6.21, hardly come by chance.
THOUSANDS_FROM_FIELDS = 20
PLAIN_NUMBER = r"-?[0-9]+(?:\.[0-9]+)?(?:e[-+][0-9]+)?"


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
    rows = "\n".join([*lines[1:SAMPLE_ROWS], *lines[SAMPLE_ROWS:][-SAMPLE_ROWS:], ""])
    told = options.skip or options.delimiter or options.decimal
    if not told and len(lines) > SAMPLE_ROWS and (width := lines[0].count(",") + 1) > 1:
        plain = rf"(?:(?:{PLAIN_NUMBER},){{{width - 1}}}{PLAIN_NUMBER}\n)+\n?"
        if "." in lines[1] and re.fullmatch(plain, rows) and (layout := _plain_layout(lines[0])):
            return layout
    if is_quoted(lines):
        return replace(_sniff(unquoted("\n".join(lines)).split("\n"), options, name), quoted=True)
    return _sniff(with_whole_cells(lines), options, name)


@lru_cache(maxsize=16)
def _plain_layout(header: str) -> Layout | None:
    """Over plain rows only the header matters, and the files of a lot share theirs."""
    with suppress(InputError):
        return _sniff([header, *[",".join(["0.5"] * (header.count(",") + 1))] * 5], FileOptions(), "")
    return None


def _sniff(lines: list[str], options: FileOptions, name: str) -> Layout:
    start, delimiter = options.skip, _typed_delimiter(options)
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
    delimiter = _delimiter(sample, options.decimal) or _delimiter(_sample(lines[start:]), options.decimal)
    return _layout(lines, start, sample, delimiter or ";", options, name, guessed=True)


def _sample(lines: Iterable[str]) -> list[str]:
    return list(islice((line for line in lines if re.search(r"\d", line) and not is_comment(line, ";")), SAMPLE_ROWS))


def _typed_delimiter(options: FileOptions) -> str | None:
    typed = options.delimiter
    if typed is None or typed in DELIMITERS.values():
        return typed
    if typed.lower() not in (*DELIMITERS, "\\t"):
        raise InputError(f"{quoted(typed)} is not a delimiter. Choose from: {', '.join(DELIMITERS)}.")
    return DELIMITERS.get(typed.lower(), "\t")


def _delimiter(sample: list[str], decimal: str | None) -> str | None:
    for mark in ";\t|":
        hits = sum(mark in line.strip(" ") and any(map(holds_number, split_line(line, mark))) for line in sample)
        # "1.5,\t2.5" is divided by its commas; the tab only lines it up.
        if hits > len(sample) / 2 and not (mark == "\t" and re.search(r"\d,\t", sample[-1])):
            if mark == "\t" and re.search(r"\d +[-+]?\d+[.,]\d.*", sample[-1]) and "." in sample[-1]:
                return SPACES
            return mark

    def numeric_share(mark: str) -> float:
        fields = [field for line in sample for field in split_line(line, mark) if field]
        clean = [
            bool(unit_in(f)) or (looks_numeric(f) and not re.search(r"\s|,$|,.*,|\..*[.,]|,.*\.", f)) for f in fields
        ]
        return sum(clean) / max(len(fields), 1)

    commas = sum("," in line for line in sample) > len(sample) / 2
    if (
        commas
        and (decimal != "," or '"' in sample[-1])
        and ('"' in sample[-1] or numeric_share(",") >= numeric_share(SPACES))
    ):
        return ","
    return SPACES if sum(len(line.split()) > 1 for line in sample) > len(sample) / 2 else None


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
    if guessed and delimiter == "," and options.decimal is None and _may_be_one_column(sample):
        if (one := _is_one_column(heading, lines, sample)) is None:
            doubt = (
                f"{name}: {quoted(sample[-1])} may be one number with a decimal comma, or two columns. "
                "Say which, with --decimal , or --delimiter comma."
            )
        elif one:
            return _layout(lines, start, sample, ";", options, name)
    data = [line for line in lines[heading.first :][:: max(1, (len(lines) - heading.first) // 200) | 1] if line]
    opening = [split_line(line, delimiter) for line in lines[heading.first : heading.first + 5]]
    rows = [split_line(line, delimiter) for line in data if not is_comment(line, delimiter)]
    rows = [row for row in (*opening, *rows) if row and not (unlabelled and row[0][:1].isalpha())]
    heading = _fitted(heading, width, rows, delimiter, name)
    widest = max(width, len(heading.names) or min(map(filled_width, opening), default=0))
    cells = [
        [row[place] for row in rows if place < len(row) and not is_no_value(row[place])] for place in range(widest)
    ]
    channels, units = _channels(heading, cells, numeric)
    columns = {place: cells[place] for place, channel in enumerate(channels) if channel.numeric and not channel.clock}
    decimal = options.decimal or _decimal(columns, delimiter, name)
    whole = frozenset(place for place, fields in columns.items() if not any(decimal in field for field in fields))
    stack = (split_line(line, delimiter) for line in lines[min(heading.rows, default=heading.first) : heading.first])
    return Layout(
        *(delimiter, decimal, heading.first, channels, range(widest), width, widest, whole, doubt),
        headings=[row[: filled_width(row)] for row in stack if filled_width(row) >= min(width, 2)],
        titles=[
            (n + 1, line)
            for n, line in enumerate(lines[: heading.first])
            if n >= start and n not in heading.rows and any(map(str.isalnum, line))
        ],
        units=units,
        unlabelled=unlabelled,
    )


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
    return (
        width,
        numeric,
        2 * sum(row[0][:1].isalpha() for row in rows) < len(rows) and (0 in numeric or all(row[0] for row in rows)),
    )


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


def _channels(heading: Heading, cells: list[list[str]], numeric: list[int]) -> tuple[list[Channel], dict[int, str]]:
    """A channel for each column of sampled cells, and the units of those whose cells carry their own."""
    channels, units = [], {}
    for place, column in enumerate(cells):
        name, stated = ("".join(row[place : place + 1]) for row in (heading.names, heading.units))
        header = parse_header(name, stated or None)
        carried = Counter(filter(None, map(unit_in, column)))
        own = carried.most_common(1)[0][0] if carried else None
        holds = 2 * (sum(map(looks_numeric, column)) + carried.total()) > len(column) or (place in numeric)
        if own == CLOCK and header.role in ("error", "input_angle", "output_angle"):
            own = "deg"  # degrees:minutes:seconds
        if own == CLOCK and 2 * carried[CLOCK] > len(column):
            units[place], stated = CLOCK, "s"
        elif own and own != CLOCK and holds and (header.unit or 2 * carried.total() > len(column)):
            units[place], stated = header.unit or own, stated if header.unit else own
        channels.append(Channel(name, stated or None, numeric=holds, clock=units.get(place) == CLOCK))
    return channels, units


def _may_be_one_column(sample: list[str]) -> bool:
    rows = [line.strip() for line in sample if re.match(r"\s*[-+]?\d", line)]
    return all(re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?", row) for row in rows) and not all(
        re.fullmatch(r"[01],[01]", row) for row in rows
    )


def _decimal(columns: dict[int, list[str]], delimiter: str, name: str) -> str:
    votes = decimal_evidence(field for fields in columns.values() for field in fields)
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    with_comma = [field for fields in columns.values() for field in fields if "," in field and looks_numeric(field)]
    with_point = [field for fields in columns.values() for field in fields if "." in field and looks_numeric(field)]
    if delimiter == ";" and len(with_point) >= THOUSANDS_FROM_FIELDS:
        raise InputError(
            f"{name}: the point in {quoted(with_point[0])} may mark decimals or thousands. "
            "Give --decimal . or --decimal ,"
        )
    if not with_comma:
        return "."
    if delimiter == ";" and all(all("," in f for f in fields) for fields in columns.values() if "," in "".join(fields)):
        return ","
    raise InputError(
        f"{name}: the comma in {quoted(with_comma[0])} may mark decimals or thousands. Give --decimal , or --decimal ."
    )
