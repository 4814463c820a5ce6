"""Work out how a text table is laid out: delimiter, decimal mark, header, units row and first row of data."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.units import canonical_unit
from gearnorm.reading.cells import SPACES, decimal_evidence, filled_width, is_comment, looks_numeric, split_line
from gearnorm.reading.headers import parse_header
from gearnorm.reading.margins import side_cells, starts_with_statistic
from gearnorm.reading.options import FileOptions
from gearnorm.reading.preamble import Top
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
    of the header and its units row, by which they are known if they come again.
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


def sniff(lines: list[str], options: FileOptions, name: str) -> Layout:
    """The layout of a table from its first lines."""
    rows = "\n".join([*lines[1:SAMPLE_ROWS], *lines[SAMPLE_ROWS:][-SAMPLE_ROWS:], ""])
    told = options.skip or options.delimiter or options.decimal
    if not told and len(lines) > SAMPLE_ROWS and (width := lines[0].count(",") + 1) > 1:
        plain = rf"(?:(?:{PLAIN_NUMBER},){{{width - 1}}}{PLAIN_NUMBER}\n)+\n?"
        if "." in lines[1] and re.fullmatch(plain, rows) and (layout := _plain_layout(lines[0])):
            return layout
    return _sniff(lines, options, name)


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
    sample = [line for line in sample if not starts_with_statistic(line)] or sample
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
        hits = sum(mark in line.strip(" ") and any(map(looks_numeric, split_line(line, mark))) for line in sample)
        # "1.5,\t2.5" is divided by its commas; the tab only lines it up.
        if hits > len(sample) / 2 and not (mark == "\t" and re.search(r"\d,\t", sample[-1])):
            if mark == "\t" and re.search(r"\d +[-+]?\d+[.,]\d.*", sample[-1]) and "." in sample[-1]:
                return SPACES
            return mark

    def numeric_share(mark: str) -> float:
        fields = [field for line in sample for field in split_line(line, mark) if field]
        clean = [looks_numeric(f) and not re.search(r"\s|,$|,.*,|\..*[.,]|,.*\.", f) for f in fields]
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
    rows = [row for row in (split_line(line, delimiter) for line in sample) if any(map(looks_numeric, row))]
    if not rows:
        raise InputError(
            f"{name}: no column holds plain numbers (a row reads {quoted(sample[-1])}). "
            "Check --delimiter, and keep units out of the cells."
        )
    if None in (ends := [side_cells(row) for row in rows]):
        rows = [row[:end] for row, end in zip(rows, ends, strict=True)]
    width = max(Counter(map(filled_width, rows)).items(), key=lambda item: (item[1], item[0]))[0]
    if width > MAX_COLUMNS:
        raise InputError(
            f"{name}: over {MAX_COLUMNS} columns. Give one row for each sample, one column for each channel."
        )
    numeric = [
        place
        for place in range(width)
        if 2 * sum(place < len(row) and looks_numeric(row[place]) for row in rows) > len(rows)
    ]
    if not numeric:
        raise InputError(f"{name}: no column holds mostly numbers. Check --delimiter and --skip.")
    names, units, at, first = Top(lines, start, delimiter, width, numeric, name).header()

    doubt = None
    if guessed and delimiter == "," and options.decimal is None and _may_be_one_column(sample):
        cut_at_unit = len(names) == 2 and canonical_unit(names[1]) and not parse_header(names[0]).unit
        if (
            len(names) == 1
            or (cut_at_unit and ", " in lines[first - 1])
            or (not names and any(re.search(r",0\d", line) for line in sample))
        ):
            return _layout(lines, start, sample, ";", options, name)
        if not names or cut_at_unit:
            doubt = (
                f"{name}: {quoted(sample[-1])} may be one number with a decimal comma, or two columns. "
                "Say which, with --decimal , or --delimiter comma."
            )
    if 0 < len(names) < width:
        if any(parse_header(text).role for text in names) and len(names) > 1:
            raise InputError(
                f"{name}, line {first + 1}: {width} fields under {len(names)} headers. If the commas are decimal, "
                "save the file with semicolons; else name every column."
            )
        names, units = [], []
    opening = [split_line(line, delimiter) for line in lines[first : first + 5]]
    widest = max(width, len(names) or min(map(filled_width, opening), default=0))
    # A list of edge times may have ended before the rows that were sampled.
    numeric += [
        p for p in range(widest) if p not in numeric and all(looks_numeric("".join(row[p : p + 1])) for row in opening)
    ]
    channels = [
        Channel(names[p] if p < len(names) else "", units[p] or None if p < len(units) else None, numeric=p in numeric)
        for p in range(widest)
    ]
    data = lines[first:]
    spread = [
        split_line(line, delimiter) for line in data[:: max(1, len(data) // 200)] if not is_comment(line, delimiter)
    ]
    columns = {place: [row[place] for row in spread if place < len(row)] for place in numeric}
    decimal = options.decimal or _decimal(columns, delimiter, name)
    whole = frozenset(place for place, fields in columns.items() if not any(decimal in field for field in fields))
    above = (split_line(line, delimiter) for line in lines[at:first] if names)
    headings = [row[: filled_width(row)] for row in above if any(row)]
    return Layout(delimiter, decimal, first, channels, range(widest), width, widest, whole, doubt, None, headings)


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
