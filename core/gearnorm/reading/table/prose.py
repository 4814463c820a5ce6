"""What lies among measured files, in a folder or a zip file, without being one."""

import re

from gearnorm.reading.cells import looks_numeric
from gearnorm.reading.headers import parse_header

OTHER_SUFFIXES = {".yaml", ".yml", ".html", ".pdf", ".md", ".png", ".jpg", ".svg", ".py", ".tdms_index"}


def is_litter(name: str) -> bool:
    """What an operating system or an office program leaves behind."""
    return name.startswith((".", "~$")) or name.lower() in ("thumbs.db", "desktop.ini")


def is_prose(lines: list[str]) -> bool:
    """Whether a file has words, and no trace of a table: no header with a unit, and no two rows of numbers."""
    rows = 0
    for line in lines:
        cells, words = [cell.strip(' "') for cell in re.split(r"[,;\t|]", line)], line.split()
        if "\0" in line or any(header.role and header.unit for header in map(parse_header, cells)):
            return False
        numbers = sum(map(looks_numeric, cells))
        rows += numbers > 1 or 2 * numbers >= len(cells) or 2 * sum(map(looks_numeric, words)) > len(words)
    return rows < 2 and any(re.search(r"[^\W\d]{2}", line) for line in lines)
