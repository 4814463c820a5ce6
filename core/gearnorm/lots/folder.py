"""Which files in a lot's folder are its units."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from gearnorm.base.errors import InputError
from gearnorm.base.output import PathLike
from gearnorm.lots.manifest import Unit
from gearnorm.reading.cells import looks_numeric
from gearnorm.reading.headers import parse_header
from gearnorm.reading.options import FileOptions
from gearnorm.reading.source import Source
from gearnorm.reading.text import head_lines

# What lies in a folder of measurements without being one.
OTHER_SUFFIXES = {".yaml", ".yml", ".json", ".html", ".pdf", ".md", ".png", ".jpg", ".svg", ".py", ".tdms_index"}
# A name with a number in it, such as unit7.log, may be a unit's.
_PROSE_NAME = (
    r"(?i)(?:(?:test|stand|lot|batch|operator|my)[ _.-]?)?"
    r"(?:notes?|read[ _-]?me|logs?|logbook|changelog|licen[cs]e|copying|comments?|remarks?|todo|info|"
    r"notiz(?:en)?|liesmich|заметки|примечани[ея]|журнал|прочти)(?:\.(?:txt|text|log|rst))?"
)


def units_in(names: Iterable[PathLike | Unit], ignored: Sequence[str], notes: list[str]) -> Iterator[Unit]:
    """A folder gives its files in natural order, less those `ignored`. What it leaves out goes into `notes`."""
    skip = {os.path.abspath(name) for name in ignored}
    for name in names:
        if isinstance(name, Unit) or not os.path.isdir(name):
            yield name if isinstance(name, Unit) else Unit(os.fspath(name))
            continue
        left_out = []
        for entry in sorted(os.scandir(name), key=lambda entry: _natural(entry.name)):
            if entry.name.startswith((".", "~$")) or entry.name.lower() in ("thumbs.db", "desktop.ini"):
                continue
            other = not entry.is_file() or Path(entry.name).suffix.lower() in OTHER_SUFFIXES
            named_as_prose = not entry.name.endswith(".csv") and re.fullmatch(_PROSE_NAME, entry.name)
            if other or os.path.abspath(entry.path) in skip or (named_as_prose and _is_prose(entry.path)):
                left_out.append(entry.name)
            else:
                yield Unit(entry.path)
        if left_out:
            notes.append(
                f"Left out of the lot, as no measured files: {', '.join(left_out[:10])}{', …' * (len(left_out) > 10)}."
            )


def _natural(name: str) -> list[int | str]:
    return [int(part) if n % 2 else part.casefold() for n, part in enumerate(re.split(r"([0-9]{1,18})", name))]


def _is_prose(name: str) -> bool:
    """Whether a file has words, and no trace of a table: no header with a unit, and no two rows of numbers."""
    try:
        lines = head_lines(Source(name, Path(name), FileOptions()))
    except InputError:
        return False
    rows = 0
    for line in lines:
        cells, words = [cell.strip(' "') for cell in re.split(r"[,;\t|]", line)], line.split()
        if "\0" in line or any(header.role and header.unit for header in map(parse_header, cells)):
            return False
        numbers = sum(map(looks_numeric, cells))
        rows += numbers > 1 or 2 * numbers >= len(cells) or 2 * sum(map(looks_numeric, words)) > len(words)
    return rows < 2 and any(re.search(r"[^\W\d]{2}", line) for line in lines)
