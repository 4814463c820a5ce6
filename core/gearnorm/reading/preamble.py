"""Tell the title lines, header and units row of a text table from its first row of data."""

import re
from dataclasses import dataclass
from itertools import islice

from gearnorm.base.errors import InputError
from gearnorm.base.units import canonical_unit
from gearnorm.reading.cells import SPACES, filled_width, is_comment, is_no_value, looks_numeric, split_line
from gearnorm.reading.headers import parse_header

MOST_TITLE_LINES = 2000


@dataclass(frozen=True)
class Top:
    """The lines above the data. A broken first row must be taken for data, never for a title."""

    lines: list[str]
    start: int
    delimiter: str
    width: int
    numeric: list[int]
    name: str

    def header(self) -> tuple[list[str], list[str], int, int]:
        """The names, the units, and the indices of the header's line and of the first line of data."""
        lines = (n for n in range(self.start, len(self.lines)) if self._has_content(n))
        content: list[int] = []
        data = None
        for number in islice(lines, MOST_TITLE_LINES):
            content.append(number)
            if self._is_data(number):
                data = len(content) - 1
                break
        content += islice(lines, 50)
        if data is None:
            raise InputError(f"{self.name}: no row has a number in every column. Check --delimiter and --skip.")
        above = [n for n in content[:data] if self._is_text(n)]
        known = [n for n in above if self._is_known(n)]
        # Numbers in a block of settings may come before the real header.
        known = known or [n for n in content[data : data + 50] if self._is_text(n) and self._is_known(n, 2)][:1]
        plain = [n for n in above if not self._units(n)] or above
        at = known[-1] if known else plain[-1] if plain else None
        if at is None or (not known and len(self._names(at)) < self.width):
            comments = [n for n in range(self.start, content[data]) if is_comment(self.lines[n], self.delimiter)]
            named = [n for n in comments if len(self._names(n)) == self.width and self._is_known(n, 1)]
            if named:
                return self._names(named[-1]), [], named[-1], named[-1] + 1
        if at is None:
            first = self._past_settings(content[: data + 1])
            return [], [], first, first
        if re.fullmatch(r"[\s,;|]*-[-\s,;|]*", "".join(self.lines[at + 1 : at + 2])):
            return self._names(at), [], at, at + 2  # a rule under the header, or a units row with no units
        below = [n for n in content if n > at]
        if not below:
            raise InputError(f"{self.name}: there are no rows below the header on line {at + 1}.")
        if units := self._units(below[0]):
            return self._names(at), units, at, below[0] + 1
        return self._names(at), [], at, at + 1 if len(self._names(at)) >= self.width else self._past_settings(below)

    def _past_settings(self, numbers: list[int]) -> int:
        """The first of these lines that is not plainly a setting, such as ``Speed: 1500``."""
        return next((n for n in numbers if not re.match(r"\W*[^\W\d][^,;\t]*[:=]", self.lines[n])), numbers[-1])

    def _fields(self, number: int) -> list[str]:
        return split_line(self.lines[number], self.delimiter)

    def _has_content(self, number: int) -> bool:
        line = self.lines[number]
        return bool(re.search(r"[^\s,;|\"=_*+-]", line)) and not is_comment(line, self.delimiter)

    def _is_data(self, number: int) -> bool:
        fields = self._fields(number)
        return len(fields) > self.numeric[-1] and all(looks_numeric(fields[place]) for place in self.numeric)

    def _is_text(self, number: int) -> bool:
        fields = self._fields(number)
        if self._is_known(number, 2) or (
            self.delimiter == SPACES and re.match(r"\W*[^\W\d]{2}", self.lines[number]) and len(fields) != self.width
        ):
            return True
        return not any(map(looks_numeric, fields)) and not all(map(is_no_value, fields))

    def _is_known(self, number: int, least: int = 1) -> bool:
        names = self._names(number)
        roles = {parse_header(text).role for text in names} - {None}
        return len(roles) >= min(least, self.width) and sum(map(bool, names)) >= min(2, self.width)

    def _units(self, number: int) -> list[str]:
        fields = [field.strip("[]() ") for field in self._fields(number)]
        if self.delimiter == SPACES and len(fields) != self.width:
            fields = [field.strip("[]() ") for field in self._names(number)]
        has_unit = any(parse_header("", field).unit for field in fields if not looks_numeric(field))
        fields = ["" if has_unit and field == "1" else field for field in fields]  # the unit of a pure number
        if any(map(looks_numeric, fields)) or any(parse_header(field).role for field in fields):
            return []
        bracketed = all(re.fullmatch(r"[\[(].*[\])]|", field) for field in self._fields(number))
        return [("" if is_no_value(f) else f) for f in fields] if bracketed or has_unit else []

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
            for field in fields:
                if glued and canonical_unit(field) and not parse_header(glued[-1]).unit:
                    glued[-1] += f", {field}"
                else:
                    glued.append(field)
            return glued
        for pattern in (
            r"\S+(?: \S+)*",
            r"\S[^\[\]()]*[\[(][^\[\]()]*[\])]",
            r"\S+(?:\s+[\[(][^\[\]()]*[\])])?",
            r"[^\s,][^,]*",
        ):
            if len(glued := re.findall(pattern, line.strip())) == self.width:
                return glued
        return _cut_after_units(fields)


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
