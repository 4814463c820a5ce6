"""Work out a table's Layout from its first lines: delimiter, header, channels, decimal mark and first row of data."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import canonical_unit
from gearnorm.base.words import phrase
from gearnorm.reading.cells import (
    CLOCK,
    DATE,
    SPACES,
    cell_at,
    filled,
    filled_width,
    holds_number,
    is_comment,
    is_no_value,
    looks_numeric,
    split_line,
    starts_with_letter,
    unit_in,
)
from gearnorm.reading.headers import Header, parse_header
from gearnorm.reading.options import FileOptions
from gearnorm.reading.recording import MAX_COLUMNS, Channel
from gearnorm.reading.roles import Roles
from gearnorm.reading.table.delimiters import decimal_mark, guessed_delimiter, may_be_one_column, typed_delimiter
from gearnorm.reading.table.header_rows import HeaderFinder, Heading, RowShape
from gearnorm.reading.table.layout import Layout
from gearnorm.reading.table.margins import is_particular, side_cells_start, starts_with_statistic
from gearnorm.reading.table.reshaping import is_quoted, join_broken_header, unquoted
from gearnorm.reading.table.skipped import skipped_texts, skipped_units

# The delimiter and a row's shape are judged by so many of the last lines, and the columns by so many from all over.
SAMPLE_ROWS = 40
SPREAD_ROWS = 200
FIRST_ROWS = 5
# A place holds numbers if it has this share of as many as the place with the most.
NUMERIC_SHARE = 0.8


class _Column(NamedTuple):
    """A channel, a sample of its cells, and the unit to read them in if they carry their own."""

    channel: Channel
    cells: list[str]
    cell_unit: str | None


def sniff(lines: list[str], options: FileOptions, name: str, roles: Roles = ()) -> Layout:
    """The layout of a table. `name` is for messages, and `roles` are the test's own."""
    in_quotes = is_quoted(lines)
    lines = unquoted("\n".join(lines)).split("\n") if in_quotes else join_broken_header(lines)
    start = options.skip
    delimiter = typed_delimiter(options)
    if lines[start:] and (hint := re.fullmatch(r'"?sep=(.)"?[\s,;]*', lines[start])):  # Excel's own
        start += 1
        delimiter = delimiter or hint[1]
    sample = _last_rows(lines[start:])
    if not sample:
        raise InputError(f"{name}: it has no rows of numbers. Is this the measured file?")

    def finder_for(delimiter: str) -> HeaderFinder:
        return HeaderFinder(lines, start, delimiter, _row_shape(sample, delimiter, name), name, roles)

    # Where one column is much longer than the rest, only the first rows show the delimiter.
    finder = finder_for(
        delimiter
        or guessed_delimiter(sample, options.decimal)
        or guessed_delimiter(_with_digits(lines[start:]), options.decimal)
        or ";"
    )
    heading = finder.heading()
    doubt = None
    if not delimiter and finder.delimiter == "," and not options.decimal and may_be_one_column(sample):
        one_column = _is_one_column(heading, lines, sample)
        if one_column is None:
            doubt = say(
                "{name!s}: {row!s} may be one number with a decimal comma, or two columns. "
                "Say which, with {decimal} or {delimiter}.",
                name=name,
                row=quoted(sample[-1]),
                decimal=Option("decimal", ","),
                delimiter=Option("delimiter", "comma"),
            )
        elif one_column:
            finder = finder_for(";")
            heading = finder.heading()
    layout = _layout(finder, heading, options.decimal)
    skipped = skipped_texts(lines, options.skip)
    units = {} if heading.names else skipped_units(skipped, layout.delimiter, layout.width, roles)
    return replace(layout, doubt=doubt, quoted=in_quotes, titles=[*skipped, *layout.titles], skipped_units=units)


def _with_digits(lines: Iterable[str]) -> list[str]:
    """The first of these lines that may be rows of data."""
    found = (line for line in lines if re.search(r"\d", line) and not is_comment(line, ";"))
    return list(islice(found, SAMPLE_ROWS))


def _last_rows(lines: list[str]) -> list[str]:
    """The last lines that may be rows of data, less any statistics and particulars below the table."""
    last = _with_digits(reversed(lines))
    rows = [line for line in last if not (starts_with_statistic(line) or is_particular(line.lstrip('" \t')[:40]))]
    if len(rows) < 2:
        above_footer = _with_digits(line for line in reversed(lines) if line[:1].isdigit())
        if len(above_footer) >= 2:
            rows = above_footer
    return (rows or last)[::-1]


def _row_shape(sample: list[str], delimiter: str, name: str) -> RowShape:
    rows = [split_line(line, delimiter) for line in sample]
    rows = [row for row in rows if any(map(holds_number, row))]
    if not rows:
        raise InputError(
            "{name!s}: no column holds numbers (a row reads {text}). Check {delimiter}.",
            name=name,
            text=quoted(sample[-1]),
            delimiter=Option("delimiter"),
        )
    # Labelled cells beside every row are columns of the table. Beside only some, they are not.
    ends = [side_cells_start(row) for row in rows]
    if None in ends:
        rows = [row[:end] for row, end in zip(rows, ends, strict=True)]
    widths = Counter(map(filled_width, rows))
    width = max(widths, key=lambda width: (widths[width], width))
    if width > MAX_COLUMNS:
        raise InputError(
            f"{name}: over {MAX_COLUMNS} columns. Give one row for each sample, one column for each channel."
        )
    counts = [sum(holds_number(cell_at(row, place)) for row in rows) for place in range(width)]
    if max(counts) < len(rows) / 2:
        raise InputError(
            "{name!s}: no column holds mostly numbers. Check {delimiter} and {skip}.",
            name=name,
            delimiter=Option("delimiter"),
            skip=Option("skip"),
        )
    numeric = [place for place, count in enumerate(counts) if count > NUMERIC_SHARE * max(counts)]
    few_labels = sum(starts_with_letter(row[0]) for row in rows) < len(rows) / 2
    first_is_filled = 0 in numeric or all(row[0] for row in rows)
    return RowShape(width, numeric, unlabelled=few_labels and first_is_filled)


def _is_one_column(heading: Heading, lines: list[str], sample: list[str]) -> bool | None:
    """Whether rows such as ``1,25`` are one number each; None if that cannot be told."""
    names = heading.names
    if not names:
        has_leading_zero = any(re.search(r",0\d", line) for line in sample)
        return True if has_leading_zero else None
    if len(names) == 2 and canonical_unit(names[1]) and not parse_header(names[0]).unit:  # such as "error,arcsec"
        return True if ", " in lines[heading.first - 1] else None
    return len(names) == 1


def _layout(finder: HeaderFinder, heading: Heading, decimal: str | None) -> Layout:
    lines, delimiter, shape = finder.lines, finder.delimiter, finder.shape
    rows = _spread_rows(lines[heading.first :], delimiter, shape.unlabelled)
    heading = _name_every_column(heading, rows, finder)
    widest = max(shape.width, len(heading.names) or min(map(filled_width, rows[:FIRST_ROWS]), default=0))
    columns = [_column(place, heading, rows, finder) for place in range(widest)]
    numbers = {place: one.cells for place, one in enumerate(columns) if one.channel.numeric and not one.channel.clock}
    may_have_decimal_commas = delimiter == "," and not decimal
    remarks = [place for place, one in enumerate(columns) if place not in shape.numeric and _is_remark(one.channel)]
    decimal = decimal or decimal_mark(list(numbers.values()), delimiter, finder.name)

    header_lines = lines[min(heading.rows, default=heading.first) : heading.first]
    header_rows = [filled(split_line(line, delimiter)) for line in header_lines]
    other_lines = [index for index in range(finder.start, heading.first) if index not in heading.rows]
    return Layout(
        delimiter=delimiter,
        decimal=decimal,
        first_line=heading.first,
        channels=[column.channel for column in columns],
        fields=range(widest),
        width=shape.width,
        widest=widest,
        whole_numbers=frozenset(place for place, cells in numbers.items() if decimal not in "".join(cells)),
        headings=[row for row in header_rows if len(row) >= min(shape.width, 2)],
        titles=[(index + 1, lines[index]) for index in other_lines if any(map(str.isalnum, lines[index]))],
        units={place: column.cell_unit for place, column in enumerate(columns) if column.cell_unit},
        remarks=remarks if may_have_decimal_commas else (),
        unlabelled=shape.unlabelled,
        roles=finder.roles,
    )


def _is_remark(channel: Channel) -> bool:
    return not channel.numeric or bool(phrase("remark").search(channel.name))


def _spread_rows(data: list[str], delimiter: str, unlabelled: bool) -> list[list[str]]:
    """The first rows, and some from all over. The stride is odd, lest it miss a channel that fills every second row."""
    stride = max(1, len(data) // SPREAD_ROWS) | 1
    lines = [*data[:FIRST_ROWS], *data[FIRST_ROWS::stride]]
    rows = [split_line(line, delimiter) for line in lines if not is_comment(line, delimiter)]
    return [row for row in rows if any(row) and not (unlabelled and starts_with_letter(row[0]))]


def _name_every_column(heading: Heading, rows: list[list[str]], finder: HeaderFinder) -> Heading:
    """A header with a name for each column, or none."""
    names, width = heading.names, finder.shape.width
    if not 0 < len(names) < width:
        return heading
    first_row = rows[0] if rows else []
    dates = [place for place, cell in enumerate(first_row) if re.fullmatch(DATE, cell)]
    if finder.delimiter == SPACES and len(names) == width - 1 and dates and not heading.units:
        return replace(heading, names=[*names[: dates[0]], "date", *names[dates[0] :]])  # one name for date and time
    # R's write.table starts each row with its name in quotes, and gives that column no header.
    quoted_starts = (line.startswith('"') for line in finder.lines[heading.first - 1 :][:FIRST_ROWS] if line.strip())
    last_cell_is_bare = not cell_at(finder.lines, heading.first).rstrip().endswith('"')
    has_row_names = all(quoted_starts) and (last_cell_is_bare or width - 1 not in finder.shape.numeric)
    if len(names) == width - 1 and has_row_names and not heading.units:
        return replace(heading, names=["row", *names])
    if len(heading.units) >= width:
        return replace(heading, names=[cell_at(names, place) for place in range(width)])
    if len(names) > 1 and any(finder.header(text).role for text in names):
        raise InputError(
            f"{finder.name}, line {heading.first + 1}: {width} fields under {len(names)} headers. "
            "If the commas are decimal, save the file with semicolons; else name every column."
        )
    return Heading(heading.first)


def _column(place: int, heading: Heading, rows: list[list[str]], finder: HeaderFinder) -> _Column:
    name = cell_at(heading.names, place)
    stated_unit = cell_at(heading.units, place) or None
    cells = [row[place] for row in rows if place < len(row)]
    not_numbers = [cell for cell in cells if not looks_numeric(cell)]
    no_values = set(filter(is_no_value, not_numbers))
    cells = [cell for cell in cells if cell not in no_values]
    others = [cell for cell in not_numbers if cell not in no_values]
    carried = Counter(filter(None, map(unit_in, others)))
    words = len(others) - carried.total()
    if place not in finder.shape.numeric and words >= len(cells) / 2:
        return _Column(Channel(name, stated_unit, numeric=False), cells, None)
    header = finder.header(name, stated_unit)
    cell_unit = _cell_unit(header, carried, len(cells))
    if cell_unit == CLOCK:
        return _Column(Channel(name, "s", clock=True), cells, CLOCK)
    if cell_unit and not header.unit:
        stated_unit = cell_unit
    return _Column(Channel(name, stated_unit), cells, cell_unit)


def _cell_unit(header: Header, carried: Counter[str], count: int) -> str | None:
    """The unit in which to read a column of `count` cells, of which some have `carried` units."""
    if not carried:
        return None
    [(commonest, _)] = carried.most_common(1)
    most_carry_one = carried.total() > count / 2
    if commonest == CLOCK:
        if header.quantity not in ("deviation", "position"):
            return CLOCK if most_carry_one else None
        commonest = "deg"  # under an angle's header, 12:30:15 is degrees, minutes and seconds
    return header.unit or (commonest if most_carry_one else None)
