"""A small table of words and numbers under one header, such as the readings of a gauge study."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.output import PathLike
from gearnorm.reading.cells import decimal_votes, to_number
from gearnorm.reading.options import FileOptions
from gearnorm.reading.source import Source
from gearnorm.reading.table.grid import FIRST_LINES, Cell, Row, read_grids


@dataclass(frozen=True)
class NamedRows:
    """Each of the `rows` has its `line`, and one of its `cells` under each header. A cell is `shown` as a text."""

    name: str
    headers: list[str]
    rows: list[Row]

    def texts(self, column: int) -> list[str]:
        return [row.cells[column].shown for row in self.rows]

    def numbers(self, column: int) -> list[float] | None:
        """None for a column of words. One that has numbers must have one in every row."""
        cells = [row.cells[column] for row in self.rows]
        votes = decimal_votes(cell.text for cell in cells if cell.number is None)
        has_commas_only = any("," in cell.text for cell in cells) and not any("." in cell.text for cell in cells)
        mark = "," if votes[","] > votes["."] or has_commas_only else "."
        numbers = [to_number(cell.text, mark) if cell.number is None else cell.number for cell in cells]
        found = [number for number in numbers if number is not None]
        if found and None in numbers:
            row = self.rows[numbers.index(None)]
            raise InputError(
                f"{self.name}, line {row.line}: {quoted(row.texts[column])} under {quoted(self.headers[column])} is "
                "not a number. Mend the row."
            )
        return found or None


def read_named_rows(name: PathLike, is_key: Callable[[str], bool]) -> NamedRows:
    """From text or from a workbook. The header is the first row that has a cell for which `is_key` holds."""
    path = Path(name)
    for grid in read_grids(Source(os.fspath(name), path, FileOptions()), is_name=is_key):
        for place, header in enumerate(grid.rows[:FIRST_LINES]):
            if any(map(is_key, header.texts)):
                body = [row for row in grid.rows[place + 1 :] if row.texts != header.texts]
                return NamedRows(str(path), header.texts, [_under(header, row, path) for row in body])
    raise InputError(f"{path}: no header names the units. Head a column 'serial'.")


def _under(header: Row, row: Row, path: Path) -> Row:
    width = len(header.cells)
    if any(row.texts[width:]):
        raise InputError(f"{path}, line {row.line}: {len(row.cells)} fields under {width} headers. Mend the row.")
    return Row(row.line, [*row.cells, *[Cell("")] * width][:width])
