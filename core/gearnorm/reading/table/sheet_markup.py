"""Look through a sheet's XML before it is loaded: for its size, and for what calamine does not show.

calamine holds a sheet as one rectangle, so a single far cell would take all memory. It gives no hidden rows and no
number formats, and gives an error or a formula that was never calculated as an empty cell.
"""

import html
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from xml.etree import ElementTree

from gearnorm.reading.headers import parse_header

MAX_CELLS = 10_000_000
CHUNK = 1 << 22

_TAG = rb"<(?:\w+:)?"
_PLACE = rb"""\br\s*=\s*["']([A-Za-z]+)(\d+)["']"""


@dataclass
class Markup:
    """`cells` is the rectangle that the sheet spans. `faults` has the text to show for a cell, by row and column.

    `units` has those that a cell's number format shows.
    """

    cells: int = 0
    hidden: int = 0
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    units: dict[tuple[int, int], tuple[str, ...]] = field(default_factory=dict)


@lru_cache(maxsize=1024)
def _units_in(shown: str) -> tuple[str, ...]:
    """The units among digits, which are given as 0."""
    words = (part.strip(" ()[]+-") for part in shown[:255].split("0"))
    return tuple(filter(None, (parse_header("", one).unit or parse_header(f"error {one}").unit for one in words)))


def _format_units(code: str) -> tuple[str, ...]:
    """Of a format such as ``0.0" arcmin"``. One of hours, minutes and seconds counts in the first of its units."""
    signs = re.findall(r""""([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|([^ -~]|[ '])|\[[^]]*]|[_*].|(.)""", code[:255])
    units = _units_in("".join("0" if sign[-1] else "".join(sign) for sign in signs))
    return units[:1] if any(sign[-1].lower() in ("m", "s") for sign in signs) else units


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


def excel_styles(archive: zipfile.ZipFile) -> dict[int, tuple[str, ...]]:
    """The units of each cell style that shows any."""
    root = ElementTree.fromstring(archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else "<a/>")
    units = {one.get("numFmtId"): _format_units(one.get("formatCode", "")) for one in root.iterfind("{*}numFmts/*")}
    return {n: own for n, one in enumerate(root.iterfind("{*}cellXfs/*")) if (own := units.get(one.get("numFmtId")))}


def excel_markup(archive: zipfile.ZipFile, member: str, styles: dict[int, tuple[str, ...]]) -> Markup:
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
        styled = re.findall(_TAG + rb"c\b(?=[^>]*" + _PLACE + rb""")[^>]*\bs=["'](\d+)""", chunk) if styles else []
        found.units |= {(int(row) - 1, _column(at) - 1): styles[int(n)] for at, row, n in styled if int(n) in styles}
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


def open_document_markup(archive: zipfile.ZipFile) -> list[Markup]:
    """Each sheet's `cells` include those before it, since calamine loads them all. Rows and cells may be repeated."""
    found, sheets = Markup(), []
    tags = rb"<table:(table|table-row|table-column|(?:covered-)?table-cell)(\s[^>]*|/?)>(?:\s*<text:p>([^<]*))?"
    row = column = width = repeats = before = 0
    for chunk in _chunks(archive, "content.xml", b"table-row>"):
        for kind, attributes, text in re.findall(tags, chunk.replace(b"<text:s/>", b" ")):
            found.hidden += b"visibility" in attributes and bool(re.search(rb"""y=["'](collapse|filter)""", attributes))
            times = re.search(rb"""-repeated\s*=\s*["']\+?(\d+)""", attributes) if b"-repeated" in attributes else None
            count = int(times[1][:18]) if times else 1
            if kind == b"table":
                row, repeats, width, before = 0, 0, 0, found.cells
                sheets.append(found := Markup(before))
            elif kind == b"table-row":
                row, repeats, column = row + repeats, count, 0
            elif kind != b"table-column":
                if text.strip(b"0123456789.,-E") and b"string" not in attributes:
                    shown = re.sub(r"\d[\d.,]*", "0", html.unescape(text.decode(errors="replace")))
                    found.units |= {(row, n): _units_in(shown)[:1] for n in range(column, column + min(count, 9))}
                column += count
                if b"value" in attributes or not attributes.endswith(b"/"):
                    width = max(width, column)
                    found.cells = before + (row + repeats) * width
        if found.cells > MAX_CELLS:
            break
    return sheets


def old_excel_cells(content: bytes) -> int:
    """The cells that the sheets of an .xls file say they span, in their Dimensions records ([MS-XLS] 2.4.90)."""
    records = re.findall(rb"(?s)\x00\x02\x0e\x00(..\0\0..[\0\1]\0.\0.[\0\1])\0\0", content)
    spans = [struct.unpack("<IIHH", record) for record in records]
    return sum(rows * columns for top, rows, left, columns in spans if top < rows <= 65536 and left < columns <= 256)


def _workbook_stream(content: bytes) -> bytes:
    """The records of an .xls file, put together from its sectors ([MS-CFB] 2.2 to 2.6)."""

    def numbers(data: bytes) -> tuple[int, ...]:
        return struct.unpack_from(f"<{len(data) // 4}I", data)

    def chain(data: bytes, size: int, following: tuple[int, ...], at: int) -> bytes:
        parts: dict[int, bytes] = {}
        while at < len(following) and at not in parts:
            parts[at], at = data[at * size : (at + 1) * size], following[at]
        return b"".join(parts.values())

    size, head = 1 << content[30], numbers(content[:512])
    body, listed, more = content[size:], list(head[19:]), head[17]
    for _ in range(min(head[18], len(body) // size)):
        *further, more = numbers(body[more * size : (more + 1) * size])
        listed += further
    table = numbers(b"".join(body[n * size : (n + 1) * size] for n in listed[: len(body) // size]))
    folder = chain(body, size, table, head[12])
    entries = {folder[n : n + 16].upper(): numbers(folder[n + 116 : n + 124]) for n in range(0, len(folder), 128)[::-1]}
    start, length = entries.get("WORKBOOK".encode("utf-16-le")) or entries[b"B\0O\0O\0K".ljust(16, b"\0")]
    if length < head[14]:  # a short stream lies in small sectors, within that of the root
        small = numbers(chain(body, size, table, head[15]))
        body, size, table = chain(body, size, table, numbers(folder[116:120])[0]), 64, small
    return chain(body, size, table, start)[:length]


def old_excel_markup(content: bytes) -> list[Markup]:
    """Each sheet's hidden rows and columns, and the units in its number formats ([MS-XLS] 2.4)."""
    stream, at, found = _workbook_stream(content), 0, Markup()
    sheets, formats, styles = dict[int, Markup](), dict[int, tuple[str, ...]](), list[int]()
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        found, data, at = sheets.get(at, found), stream[at + 4 : at + 4 + size], at + 4 + size
        words = struct.unpack_from(f"<{len(data) // 2}H", data)
        if kind == 0x85:  # BoundSheet8
            sheets[words[0] + (words[1] << 16)] = Markup()
        elif kind in (0x208, 0x7D):  # Row, ColInfo
            found.hidden += bool(words[6] & 0x20 if kind == 0x208 else words[4] & 1)
        elif kind == 0x41E:  # Format, which before Excel 97 had a shorter head
            code = data[3:] if stream[5] < 6 else data[5:]
            formats[words[0]] = _format_units(code.decode("utf-16-le" if data[4:5] == b"\1" else "latin-1", "replace"))
        elif kind == 0xE0:  # XF
            styles.append(words[1])
        elif kind in (0x203, 0x27E, 0x06, 0xBD):  # Number, RK, Formula, MulRk
            for column, style in enumerate(words[2:-1:3] if kind == 0xBD else words[2:3], words[1]):
                if style < len(styles) and (units := formats.get(styles[style])):
                    found.units[words[0], column] = units
    return list(sheets.values())
