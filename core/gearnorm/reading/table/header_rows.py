"""Tell the title lines, the header with its further rows, and the first row of data of a table."""

import re
from dataclasses import dataclass, field
from itertools import islice, takewhile, zip_longest
from typing import NamedTuple

from gearnorm.base.errors import InputError
from gearnorm.base.option_names import Option
from gearnorm.base.words import meanings
from gearnorm.reading.cells import (
    SPACES,
    cell_at,
    filled,
    holds_number,
    is_comment,
    is_no_value,
    split_line,
    starts_with_letter,
    without_comment_mark,
)
from gearnorm.reading.headers import Header, known_unit, parse_header, way_of
from gearnorm.reading.roles import Roles
from gearnorm.reading.table.margins import is_particular

MOST_TITLE_LINES = 2000
MOST_HEADER_ROWS = 50
# Lines with known names that stand so close together are rows of one header.
NEAR_LINES = 4

_RULE = re.compile(r"[\s,;|]*-[-\s,;|]*")
_SETTING = re.compile(r"\W*[^\W\d][^,;\t]*[:=]")
# Ways to find the names in a header whose columns, like its words, are parted by spaces.
_SPACED_NAMES = (
    r"\S+(?: \S+)*",  # two spaces part the names
    r"\S[^\[\]()]*[\[(][^\[\]()]*[\])]",  # each name ends with its unit in brackets
    r"\S+(?:\s+[\[(][^\[\]()]*[\])])?",  # each is one word, and may have a unit in brackets
    r"[^\s,][^,]*",  # commas part the names
)


class RowShape(NamedTuple):
    """A row's usual width, the places that nearly always hold numbers, and whether no row starts with a word."""

    width: int
    numeric: list[int]
    unlabelled: bool


@dataclass
class Heading:
    """`rows` are the indices of the lines that gave the names and units, and `first` that of the first row of data."""

    first: int
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class HeaderFinder:
    """Looks through the lines from the index `start` on. A broken first row must be taken for data, never for a title.

    Its methods take and give indices into `lines`. `name` is the file's, and `roles` are the test's own.
    """

    lines: list[str]
    start: int
    delimiter: str
    shape: RowShape
    name: str
    roles: Roles

    def header(self, text: str, unit: str | None = None) -> Header:
        return parse_header(text, unit, self.roles)

    def heading(self) -> Heading:
        above, from_data = self._lines_around_first_numbers()
        line = self._known_header(above, from_data)
        if line is None:
            line = self._unknown_header(above)
            if line is None or len(self._names(line)) < self.shape.width:
                comment = self._header_in_comment(before=from_data[0])
                if comment is not None:
                    return Heading(comment + 1, self._names(comment), rows=[comment])
        if line is None:
            return Heading(self._first_after_settings([*above, from_data[0]]))
        below = [index for index in (*above, *from_data) if index > line]
        if not below:
            raise InputError(f"{self.name}: there are no rows below the header on line {line + 1}.")
        before = [index for index in (*above, *from_data) if index < line]
        return self._with_further_rows(line, [index for index in before[-1:] if self._is_text(index)], below)

    def _lines_around_first_numbers(self) -> tuple[list[int], list[int]]:
        """The lines that hold anything: those above the first row of numbers, and some from that row on."""
        with_content = (index for index in range(self.start, len(self.lines)) if self._has_content(index))
        above: list[int] = []
        for index in islice(with_content, MOST_TITLE_LINES):
            if self._is_data(index):
                return above, [index, *islice(with_content, MOST_HEADER_ROWS)]
            above.append(index)
        raise InputError(
            "{name!s}: no row has a number in every column. Check {delimiter} and {skip}.",
            name=self.name,
            delimiter=Option("delimiter"),
            skip=Option("skip"),
        )

    def _known_header(self, above: list[int], from_data: list[int]) -> int | None:
        """The line whose names show the most roles, among the last that show any."""
        known = [index for index in above if self._is_text(index) and self._shows_roles(index, 1)]
        if not known:
            # Numbers in a block of settings may come before the real header.
            return next((index for index in from_data if self._shows_roles(index, 2)), None)
        last = known[-1]
        width = len(self._names(last))
        near = [index for index in known if index > last - NEAR_LINES and len(self._names(index)) >= width]
        return max(reversed(near), key=lambda index: self._count_roles(self._names(index), []))

    def _unknown_header(self, above: list[int]) -> int | None:
        """The last line of text that is no row of units, or better, one that starts with "Channel" or "Name"."""
        texts = [index for index in above if self._is_text(index)]
        candidates = [index for index in texts if not self._units(index)] or texts
        of_channels = [
            index
            for index in candidates
            if "channel" in meanings(self._cells(index)[0]) and len(self._names(index)) == self.shape.width
        ]
        return max(of_channels or candidates, default=None)

    def _header_in_comment(self, before: int) -> int | None:
        for index in reversed(range(self.start, before)):
            commented = is_comment(self.lines[index], self.delimiter)
            if commented and len(self._names(index)) == self.shape.width and self._shows_roles(index, 1):
                return index
        return None

    def _with_further_rows(self, line: int, above: list[int], below: list[int]) -> Heading:
        """The names on a line, with the units and the further words that the rows around it give."""
        if _RULE.fullmatch(cell_at(self.lines, line + 1)):  # a rule, or a units row with no units
            return Heading(line + 2, self._names(line), rows=[line, line + 1])
        heading = Heading(line + 1, self._names(line), rows=[line])
        worded = []
        for place, index in enumerate(below[:-1]):
            if not heading.units and (units := self._units(index)):
                heading.units = units
                heading.rows.append(index)
            elif self.shape.width > 1 and self._is_text(index):
                worded.append(index)
            elif not self._is_property(index, below[place + 1 :]):
                break
            heading.first = index + 1
        # A further row of words belongs to the header if it tells more columns apart.
        for index in (*worded, *above):
            other = self._names(index)
            names = _join_rows(other, heading.names) if index < line else _join_rows(heading.names, other)
            if self._count_roles(names, heading.units) > self._count_roles(heading.names, heading.units):
                heading.names = names
                heading.rows.append(index)
        if len(heading.names) < self.shape.width and not heading.units:
            heading.first = self._first_after_settings([index for index in below if index >= heading.first])
        return heading

    def _is_property(self, index: int, following: list[int]) -> bool:
        """Whether a row under the header, such as ``Step;10;10``, gives a property of each channel."""
        label = self._cells(index)[0]
        if not starts_with_letter(label) or is_no_value(label):
            return False
        labelled = list(takewhile(lambda one: starts_with_letter(self._cells(one)[0]), (index, *following)))
        units_follow = any(map(self._units, labelled))
        if not self.shape.unlabelled:
            return units_follow and is_particular(label)  # the rows of data start with words too
        blank_follows = not cell_at(self.lines, labelled[-1] + 1).strip(" ,;\t")
        return units_follow or blank_follows or is_particular(label)

    def _first_after_settings(self, indices: list[int]) -> int:
        """The first of these lines that is not plainly a setting, such as ``Speed: 1500``."""
        for index in indices:
            if not _SETTING.match(self.lines[index]) or self._is_data(index):
                return index
        return indices[-1]

    def _cells(self, index: int) -> list[str]:
        return split_line(self.lines[index], self.delimiter)

    def _has_content(self, index: int) -> bool:
        line = self.lines[index]
        return bool(re.search(r"[^\s,;|\"=_*+-]", line)) and not is_comment(line, self.delimiter)

    def _is_data(self, index: int) -> bool:
        cells = self._cells(index)
        return all(holds_number(cell_at(cells, place)) for place in self.shape.numeric)

    def _is_text(self, index: int) -> bool:
        cells = self._cells(index)
        starts_with_word = re.match(r"\W*[^\W\d]{2}", self.lines[index])
        is_sentence = self.delimiter == SPACES and starts_with_word and len(cells) != self.shape.width
        if is_sentence or self._shows_roles(index, 2):
            return True
        return not any(map(holds_number, cells)) and not all(map(is_no_value, cells))

    def _shows_roles(self, index: int, least: int) -> bool:
        """Whether a line has the names of at least so many roles, or of as many as the table has columns."""
        names = [name for name in self._names(index) if name]
        roles = {self.header(name).role for name in names if not holds_number(name)} - {None}
        return len(roles) >= min(least, self.shape.width) and len(names) >= min(2, self.shape.width)

    def _count_roles(self, names: list[str], units: list[str]) -> int:
        """How many roles a header shows, each direction counting for itself."""
        headers = (self.header(name, unit) for name, unit in zip_longest(names, units, fillvalue=""))
        return len({(header.role, header.backward) for header in headers if header.role})

    def _units(self, index: int) -> list[str]:
        """The units on a line; none if it is no row of units."""
        cells = self._cells(index)
        in_brackets = all(re.fullmatch(r"[\[(].*[\])]|", cell) for cell in cells)
        if self.delimiter == SPACES and len(cells) != self.shape.width:
            cells = self._names(index)
        cells = [cell.strip("[]() ") for cell in cells]
        if any(self.header("", cell).unit for cell in cells if cell != "in" and not holds_number(cell)):
            cells = ["" if cell == "1" else cell for cell in cells]  # the unit of a pure number
        elif not in_brackets:
            return []
        if any(map(self._is_surely_no_unit, cells)):
            return []
        return ["" if is_no_value(cell) or "unit" in meanings(cell) else cell for cell in cells]

    def _is_surely_no_unit(self, cell: str) -> bool:
        is_name = self.header(cell).role or (len(cell) > 1 and way_of(cell))
        return holds_number(cell) or bool(is_name and not known_unit(cell, self.roles))

    def _names(self, index: int) -> list[str]:
        """The cells of a line, put together again where the delimiter has cut names in two."""
        line = self.lines[index]
        if is_comment(line, self.delimiter):
            line = without_comment_mark(line)
        cells = filled(split_line(line, self.delimiter))
        if len(cells) == self.shape.width or self.delimiter not in (SPACES, ","):
            return cells
        if self.delimiter == ",":
            return self._rejoin_units(cells)
        for pattern in _SPACED_NAMES:
            names = re.findall(pattern, line.strip())
            if len(names) == self.shape.width:
                return names
        return cells if all(self.header(cell).role for cell in cells) else self._cut_after_units(cells)

    def _rejoin_units(self, cells: list[str]) -> list[str]:
        """An unquoted "Угол, град" has been cut at its own comma."""
        names: list[str] = []
        for cell in cells:
            if names and known_unit(cell, self.roles) and not self.header(names[-1]).unit:
                names[-1] += f", {cell}"
            else:
                names.append(cell)
        return names

    def _cut_after_units(self, words: list[str]) -> list[str]:
        """Regroup the words of headers such as ``Угол, град Погрешность, угл. мин``."""
        names: list[str] = []
        name = ""
        for word in words:
            name = f"{name} {word}".strip()
            header = self.header(name)
            if header.unit or header.quantity == "order":
                names.append(name)
                name = ""
        return [*names, name] if name else names


def _join_rows(upper_row: list[str], lower_row: list[str]) -> list[str]:
    """Two rows of a header as one. An upper cell reaches over the blank ones after it, as a merged one does."""
    names = []
    over = ""
    for upper, lower in zip_longest(upper_row, lower_row, fillvalue=""):
        if upper or not lower:
            over = upper
        names.append(f"{over} {lower}".strip())
    return names
