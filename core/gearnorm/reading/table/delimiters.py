"""Tell a table's delimiter and decimal mark from a sample of its lines."""

import re
from itertools import zip_longest

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.option_names import Option
from gearnorm.reading.cells import SPACES, decimal_votes, holds_number, looks_numeric, split_line, unit_in
from gearnorm.reading.options import FileOptions

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": SPACES, "bar": "|"}
# So many numbers like 6.214, and none like 0.5 or 6.21, hardly come by chance.
THOUSANDS_FROM_CELLS = 20
# A decimal mark is the table's once so many more cells need it than need the other.
DECIDING_LEAD = 30
# What shows that a cell is two numbers, or a part of one: a space, a comma at its end, or two marks.
_BADLY_CUT = re.compile(r"\s|,$|,.*,|\..*[.,]|,.*\.")


def typed_delimiter(options: FileOptions) -> str | None:
    typed = options.delimiter
    if typed is None or typed in DELIMITERS.values():
        return typed
    if typed.lower() not in (*DELIMITERS, "\\t"):
        raise InputError(f"{quoted(typed)} is not a delimiter. Choose from: {', '.join(DELIMITERS)}.")
    return DELIMITERS.get(typed.lower(), "\t")


def guessed_delimiter(sample: list[str], decimal: str | None) -> str | None:
    """The mark that parts most lines. Commas and spaces come last, since numbers hold them too."""
    half = len(sample) / 2
    for mark in ";\t|":
        parted = [line for line in sample if mark in line.strip(" ") and any(map(holds_number, split_line(line, mark)))]
        if len(parted) <= half:
            continue
        if mark == "\t" and re.search(r"\d,\t", sample[-1]):
            continue  # "1.5,\t2.5" is parted by its commas; the tab only lines it up
        if mark == "\t" and "." in sample[-1] and re.search(r"\d +[-+]?\d+[.,]\d", sample[-1]):
            return SPACES  # tabs and spaces are mixed
        return mark
    if sum("," in line for line in sample) > half:
        if '"' in sample[-1]:
            return ","
        if decimal != "," and _commas_part_numbers(sample):
            return ","
    return SPACES if sum(len(line.split()) > 1 for line in sample) > half else None


def _commas_part_numbers(sample: list[str]) -> bool:
    """Whether commas cut the lines into numbers at least as well as spaces do."""
    share = _share_of_numbers(sample, ",")
    return share == 1 or share >= _share_of_numbers(sample, SPACES)


def _share_of_numbers(sample: list[str], delimiter: str) -> float:
    """The share of the cells that are one whole number each, if the lines are cut at this delimiter."""
    cells = [cell for line in sample for cell in split_line(line, delimiter) if cell]
    numbers = [cell for cell in cells if (looks_numeric(cell) and not _BADLY_CUT.search(cell)) or unit_in(cell)]
    return len(numbers) / max(len(cells), 1)


def may_be_one_column(sample: list[str]) -> bool:
    """Whether every row could be one number with a decimal comma. Two logic signals, as in ``0,1``, are not."""
    rows = [line.strip() for line in sample if re.match(r"\s*[-+]?\d", line)]
    if all(re.fullmatch(r"[01],[01]", row) for row in rows):
        return False
    return all(re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?", row) for row in rows)


def decimal_mark(columns: list[list[str]], delimiter: str, name: str) -> str:
    """The mark that most cells need. Where each, like 1,234, could go either way, it is asked for if in doubt."""
    cells = [cell for row in zip_longest(*columns, fillvalue="") for cell in row]
    votes = decimal_votes(cells, DECIDING_LEAD)
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    with_comma = [cell for cell in cells if "," in cell and looks_numeric(cell)]
    with_point = [cell for cell in cells if "." in cell and looks_numeric(cell)]
    if delimiter == ";" and len(with_point) >= THOUSANDS_FROM_CELLS:
        raise InputError(
            "{name!s}: the point in {cell!s} may mark decimals or thousands. Give {point} or {comma}",
            name=name,
            cell=quoted(with_point[0]),
            point=Option("decimal", "."),
            comma=Option("decimal", ","),
        )
    if not with_comma:
        return "."
    columns_with_commas = [column for column in columns if "," in "".join(column)]
    if delimiter == ";" and all("," in cell for column in columns_with_commas for cell in column):
        return ","
    raise InputError(
        "{name!s}: the comma in {cell!s} may mark decimals or thousands. Give {comma} or {point}",
        name=name,
        cell=quoted(with_comma[0]),
        point=Option("decimal", "."),
        comma=Option("decimal", ","),
    )
