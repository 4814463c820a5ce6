"""What lies among measured files, in a folder or a zip file, without being one."""

import glob
import re
from pathlib import Path

from gearnorm.reading.cells import looks_numeric
from gearnorm.reading.headers import parse_header

_CHECKSUMS = {".md5", ".sha1", ".sha256", ".sha512"}
OTHER_SUFFIXES = {".yaml", ".yml", ".html", ".pdf", ".md", ".png", ".jpg", ".svg", ".py", ".tdms_index", *_CHECKSUMS}
_BACKUP_ENDING = re.compile(r"(?i)(\.(bak|backup|old|orig|tmp)|~)$")


def is_litter(name: str) -> bool:
    """What an operating system or an office program leaves behind."""
    return name.startswith((".", "~$")) or name.lower() in ("thumbs.db", "desktop.ini")


def is_backup(path: Path) -> bool:
    """Whether a file is an editor's copy of another beside it, as 1.csv.bak, 1.bak and 1.csv~ are of 1.csv."""
    original = _BACKUP_ENDING.sub("", path.name)
    if original == path.name:
        return False
    others = (other for other in path.parent.glob(f"{glob.escape(original)}*") if not _BACKUP_ENDING.search(other.name))
    return any(original in (other.name, other.stem) for other in others)


def is_prose(lines: list[str]) -> bool:
    """Whether a file has words, and no trace of a table: no header with a unit, and no two rows of numbers."""
    rows = 0
    for line in lines:
        cells = [cell.strip(' "') for cell in re.split(r"[,;\t|]", line)]
        if "\0" in line or any(header.role and header.unit for header in map(parse_header, cells)):
            return False
        if _is_row_of_numbers(cells, line.split()):
            rows += 1
    return rows < 2 and any(re.search(r"[^\W\d]{2}", line) for line in lines)


def _is_row_of_numbers(cells: list[str], words: list[str]) -> bool:
    """A line is tried both as delimited `cells` and as spaced `words`."""
    numbers = sum(map(looks_numeric, cells))
    return numbers > 1 or numbers >= len(cells) / 2 or sum(map(looks_numeric, words)) > len(words) / 2
