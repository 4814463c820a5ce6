"""Look through a sheet's XML before it is loaded: for its size, and for what calamine does not show.

calamine holds a sheet as one rectangle, so a single far cell would take all memory. It gives no hidden rows, and gives
an error or a formula that was never calculated as an empty cell.
"""

import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce
from xml.etree import ElementTree

MAX_CELLS = 10_000_000
CHUNK = 1 << 22

_TAG = rb"<(?:\w+:)?"
_PLACE = rb"""\br\s*=\s*["']([A-Za-z]+)(\d+)["']"""


@dataclass
class Markup:
    """`cells` is the rectangle that the sheet spans. `faults` has the text to show for a cell, by row and column."""

    cells: int = 0
    hidden: int = 0
    faults: dict[tuple[int, int], str] = field(default_factory=dict)


def _chunks(archive: zipfile.ZipFile, member: str, row_end: bytes) -> Iterator[bytes]:
    """Whole rows at a time."""
    with archive.open(member) as file:
        rest = b""
        while chunk := file.read(CHUNK):
            whole, end, after = chunk.rpartition(row_end)
            yield rest + whole + end if end else b""
            rest = after if end else rest + after
        yield rest


def _column(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters.upper()[:5], 0)


def excel_sheets(archive: zipfile.ZipFile) -> dict[str, str]:
    """The member that holds each sheet."""
    targets = {
        link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/")
        for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    return {
        sheet.get("name", ""): next(targets[value] for key, value in sheet.items() if key.endswith("}id"))
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    }


def excel_markup(archive: zipfile.ZipFile, member: str) -> Markup:
    found, height, width, rows = Markup(), 0, 0, 0
    for chunk in _chunks(archive, member, b"row>"):
        # A cell that closes at once has a style and no value.
        places = re.findall(_PLACE + rb"[^>/]*>", chunk)
        numbers = re.findall(_TAG + rb"""row\b[^>]*?\br\s*=\s*["'](\d+)""", chunk) if not places else []
        height = max(height, *map(int, {row for _, row in places}), *map(int, numbers), 0)
        width = max(width, *map(_column, {column for column, _ in places}), 0)
        rows += chunk.count(b"row>")
        if (chunk.count(b"c>") > len(places) or not places) and chunk:  # cells may leave their places out
            width = max(
                width, *(row.count(b"/c>") + row.count(b":c>") + row.count(b"<c/>") for row in chunk.split(b"row>"))
            )
        found.cells = max(height, rows) * width
        if found.cells > MAX_CELLS:
            break
        if b"hidden" in chunk:
            found.hidden += len(re.findall(_TAG + rb"""(?:row|col)\b[^>]*\bhidden=["'](?:1|true)""", chunk))
        if b"f>" in chunk or b't="e"' in chunk:
            found.faults |= _faults(chunk)
    return found


def _faults(chunk: bytes) -> dict[tuple[int, int], str]:
    faults = {}
    for match in re.finditer(rb"(?s)" + _PLACE + rb"([^>/]*)>(.{0,9000}?)</(?:\w+:)?c>", chunk):
        column, row, attributes, body = match.groups()
        value = re.search(rb"v>([^<]+)<", body)
        if value and b't="e"' in attributes:
            faults[int(row) - 1, _column(column) - 1] = value[1].decode(errors="replace")
        elif not value and re.match(_TAG + rb"f\b", body) and b't="str"' not in attributes:
            faults[int(row) - 1, _column(column) - 1] = "=formula"
    return faults


def open_document_markup(archive: zipfile.ZipFile) -> Markup:
    """All sheets together, since calamine loads them so. A row or a cell may say that it is repeated."""
    found = Markup()
    row = column = width = repeats = before = 0
    for chunk in _chunks(archive, "content.xml", b"table-row>"):
        found.hidden += len(re.findall(rb"""visibility=["'](?:collapse|filter)""", chunk))
        for kind, attributes in re.findall(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^>]*|/?)>", chunk):
            times = re.search(rb"""-repeated\s*=\s*["']\+?(\d+)""", attributes) if b"-repeated" in attributes else None
            count = int(times[1][:18]) if times else 1
            if kind == b"table":
                row, repeats, width, before = 0, 0, 0, found.cells
            elif kind == b"table-row":
                row, repeats, column = row + repeats, count, 0
            else:
                column += count
                if b"value" in attributes or not attributes.endswith(b"/"):
                    width = max(width, column)
                    found.cells = before + (row + repeats) * width
        if found.cells > MAX_CELLS:
            break
    return found


def old_excel_cells(content: bytes) -> int:
    """The cells that the sheets of an .xls file say they span, in their Dimensions records ([MS-XLS] 2.4.90)."""
    records = re.findall(rb"(?s)\x00\x02\x0e\x00(..\0\0..[\0\1]\0.\0.[\0\1])\0\0", content)
    spans = [struct.unpack("<IIHH", record) for record in records]
    return sum(rows * columns for top, rows, left, columns in spans if top < rows <= 65536 and left < columns <= 256)
