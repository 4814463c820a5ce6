"""Tell the title lines, the header with its further rows, and the first row of data of a table."""

import re
from dataclasses import dataclass, field
from itertools import islice, takewhile, zip_longest

from gearnorm.base.errors import InputError
from gearnorm.base.units import canonical_unit
from gearnorm.base.words import meanings
from gearnorm.reading.cells import SPACES, filled_width, holds_number, is_comment, is_no_value, split_line
from gearnorm.reading.headers import parse_header, way_of
from gearnorm.reading.table.margins import is_particular

MOST_TITLE_LINES = 2000
MOST_HEADER_ROWS = 50


@dataclass
class Heading:
    """`rows` are the indices of the lines that gave the names and units, and `first` that of the first row of data."""

    first: int
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Top:
    """The lines above the data. A broken first row must be taken for data, never for a title.

    Rows of data have numbers at the places `numeric`. In an `unlabelled` table none starts with a word.
    """

    lines: list[str]
    start: int
    delimiter: str
    width: int
    numeric: list[int]
    name: str
    unlabelled: bool

    def heading(self) -> Heading:
        content, data = self._content()
        at, known = self._header_line(content, data)
        if at is None or (not known and len(self._names(at)) < self.width):
            comments = [n for n in range(self.start, content[data]) if is_comment(self.lines[n], self.delimiter)]
            if named := [n for n in comments if len(self._names(n)) == self.width and self._is_known(n)]:
                return Heading(named[-1] + 1, self._names(named[-1]), [], named[-1:])
        if at is None:
            return Heading(self._past_settings(content[: data + 1]))
        if not (below := [n for n in content if n > at]):
            raise InputError(f"{self.name}: there are no rows below the header on line {at + 1}.")
        return self._stacked(at, list(filter(self._is_text, [n for n in content if n < at][-1:])), below)

    def _content(self) -> tuple[list[int], int]:
        """The lines that hold anything, to some way past the first row of numbers, and that row's place among them."""
        lines = (n for n in range(self.start, len(self.lines)) if self._has_content(n))
        content: list[int] = []
        for number in islice(lines, MOST_TITLE_LINES):
            content.append(number)
            if self._is_data(number):
                data = len(content) - 1
                return [*content, *islice(lines, MOST_HEADER_ROWS)], data
        raise InputError(f"{self.name}: no row has a number in every column. Check --delimiter and --skip.")

    def _header_line(self, content: list[int], data: int) -> tuple[int | None, bool]:
        """The line with the names, and whether any is known."""
        above = [n for n in content[:data] if self._is_text(n)]
        known = [n for n in above if self._is_known(n)]
        # Numbers in a block of settings may come before the real header.
        later = (n for n in content[data:] if self._is_text(n) and self._is_known(n, 2))
        if known := known or list(islice(later, 1)):
            near = [n for n in known if n > known[-1] - 4 and len(self._names(n)) >= len(self._names(known[-1]))]
            return max(reversed(near), key=lambda n: len(_told_apart(self._names(n), []))), True
        plain = [n for n in above if not self._units(n)] or above
        named = [n for n in plain if "channel" in meanings(self._fields(n)[0]) and len(self._names(n)) == self.width]
        return next(reversed(named or plain), None), False

    def _stacked(self, at: int, above: list[int], below: list[int]) -> Heading:
        """The names, with the units and the further words that the rows around them give."""
        heading, further = Heading(at + 1, self._names(at), [], [at]), list[int]()
        if re.fullmatch(r"[\s,;|]*-[-\s,;|]*", "".join(self.lines[at + 1 : at + 2])):
            return Heading(at + 2, heading.names, [], [at, at + 1])  # a rule, or a units row with no units
        for place, number in enumerate(below[:-1]):
            if not heading.units and (units := self._units(number)):
                heading.units = units
                heading.rows.append(number)
            elif self.width > 1 and self._is_text(number):
                further.append(number)
            elif not self._is_property(number, below[place + 1 :]):
                break
            heading.first = number + 1
        for number in (*further, *above):
            names = _joined(self._names(number), heading.names, number < at)
            if len(_told_apart(names, heading.units)) > len(_told_apart(heading.names, heading.units)):
                heading.names = names
                heading.rows.append(number)
        if len(heading.names) < self.width and not heading.units:
            heading.first = self._past_settings([n for n in below if n >= heading.first])
        return heading

    def _is_property(self, number: int, following: list[int]) -> bool:
        """Whether a row under the header, such as ``Step;10;10``, gives a property of each channel."""
        if not (label := self._fields(number)[0])[:1].isalpha() or is_no_value(label):
            return False
        labelled = list(takewhile(lambda n: self._fields(n)[0][:1].isalpha(), (number, *following)))
        units_follow = any(map(self._units, labelled))
        if not self.unlabelled:
            return units_follow and is_particular(label)  # the rows of data start with words too
        set_apart = not "".join(self.lines[labelled[-1] + 1 : labelled[-1] + 2]).strip(" ,;\t")
        return units_follow or set_apart or is_particular(label)

    def _past_settings(self, numbers: list[int]) -> int:
        """The first of these lines that is not plainly a setting, such as ``Speed: 1500``."""
        return next(
            (n for n in numbers if not re.match(r"\W*[^\W\d][^,;\t]*[:=]", self.lines[n]) or self._is_data(n)),
            numbers[-1],
        )

    def _fields(self, number: int) -> list[str]:
        return split_line(self.lines[number], self.delimiter)

    def _has_content(self, number: int) -> bool:
        line = self.lines[number]
        return bool(re.search(r"[^\s,;|\"=_*+-]", line)) and not is_comment(line, self.delimiter)

    def _is_data(self, number: int) -> bool:
        fields = self._fields(number)
        return len(fields) > self.numeric[-1] and all(holds_number(fields[place]) for place in self.numeric)

    def _is_text(self, number: int) -> bool:
        fields = self._fields(number)
        if self._is_known(number, 2) or (
            self.delimiter == SPACES and re.match(r"\W*[^\W\d]{2}", self.lines[number]) and len(fields) != self.width
        ):
            return True
        return not any(map(holds_number, fields)) and not all(map(is_no_value, fields))

    def _is_known(self, number: int, least: int = 1) -> bool:
        names = self._names(number)
        roles = {parse_header(text).role for text in names} - {None}
        return len(roles) >= min(least, self.width) and sum(map(bool, names)) >= min(2, self.width)

    def _units(self, number: int) -> list[str]:
        fields = [field.strip("[]() ") for field in self._fields(number)]
        if self.delimiter == SPACES and len(fields) != self.width:
            fields = [field.strip("[]() ") for field in self._names(number)]
        has_unit = any(parse_header("", field).unit for field in fields if field != "in" and not holds_number(field))
        fields = ["" if has_unit and field == "1" else field for field in fields]  # the unit of a pure number
        if any(map(_is_no_unit, fields)):
            return []
        bracketed = all(re.fullmatch(r"[\[(].*[\])]|", field) for field in self._fields(number))
        blank = [is_no_value(field) or "unit" in meanings(field) for field in fields]
        return ["" if none else field for field, none in zip(fields, blank, strict=True)] * (bracketed or has_unit)

    def _names(self, number: int) -> list[str]:
        line = self.lines[number]
        line = line.lstrip("#/%!; \t") if is_comment(line, self.delimiter) else line
        fields = split_line(line, self.delimiter)
        fields = fields[: filled_width(fields)]
        if len(fields) == self.width or self.delimiter not in (SPACES, ","):
            return fields
        if self.delimiter == ",":
            # An unquoted "Угол, град" has been cut at its own comma.
            glued: list[str] = []
            for cell in fields:
                if glued and canonical_unit(cell) and not parse_header(glued[-1]).unit:
                    glued[-1] += f", {cell}"
                else:
                    glued.append(cell)
            return glued
        for pattern in (
            r"\S+(?: \S+)*",
            r"\S[^\[\]()]*[\[(][^\[\]()]*[\])]",
            r"\S+(?:\s+[\[(][^\[\]()]*[\])])?",
            r"[^\s,][^,]*",
        ):
            if len(glued := re.findall(pattern, line.strip())) == self.width:
                return glued
        return fields if all(parse_header(cell).role for cell in fields) else _cut_after_units(fields)


def _cut_after_units(words: list[str]) -> list[str]:
    """Regroup the words of headers such as ``Угол, град Погрешность, угл. мин``."""
    names: list[str] = []
    rest = ""
    for word in words:
        rest = f"{rest} {word}".strip()
        header = parse_header(rest)
        if header.unit or header.role == "order":
            names.append(rest)
            rest = ""
    return [*names, rest] if rest else names


def _is_no_unit(cell: str) -> bool:
    named = parse_header(cell).role or (cell[1:] and way_of(cell))
    return holds_number(cell) or bool(named and not canonical_unit(cell))


def _joined(cells: list[str], names: list[str], above: bool) -> list[str]:
    """Two rows of a header as one. An upper cell reaches over the blank ones after it, as a merged one does."""
    joined, spread = [], ""
    for upper, lower in zip_longest(*((cells, names) if above else (names, cells)), fillvalue=""):
        spread = upper or (spread if lower else "")
        joined.append(f"{spread} {lower}".strip())
    return joined


def _told_apart(names: list[str], units: list[str]) -> set[tuple[str, bool]]:
    """The roles that a header shows, each direction counting for itself."""
    headers = (parse_header(name, unit or None) for name, unit in zip_longest(names, units, fillvalue=""))
    return {(header.role, header.backward) for header in headers if header.role}
