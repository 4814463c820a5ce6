"""A page of facts, tables and charts that any renderer can show: terminal, HTML or workbook."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from typing import Any, Literal

from gearnorm.base.messages import figure

Mark = Literal["undefined", "extrapolated", "aside"]
Tone = Literal["plain", "faint", "conditional_pass", "conditional_fail", "fail"]
Words = Callable[[str], str]

# A column of numbers may hold texts shorter than this, such as "≥ 12.5", and still be set to the right.
LONG_TEXT = 12


@dataclass(frozen=True)
class Cell:
    """A number with the decimals to show, or a marked cell.

    An ``aside`` is a long text in the last column that explains its row. A narrow page sets it apart from the columns.
    """

    value: float | str | None
    decimals: int | None = None
    mark: Mark | None = None


Entry = Cell | float | str | None


def as_cell(entry: Entry) -> Cell:
    return entry if isinstance(entry, Cell) else Cell(entry)


def shown(entry: Entry, decimal_mark: str = ".") -> str:
    """An entry as text."""
    cell = as_cell(entry)
    if cell.value is None:
        return "—" if cell.mark == "undefined" else ""
    if isinstance(cell.value, str):
        return cell.value
    text = figure(cell.value) if cell.decimals is None else f"{cell.value:z.{cell.decimals}f}"
    return text.replace(".", decimal_mark)


@dataclass(frozen=True)
class Grid:
    """A table. `name` is short, for a sheet's tab; the first `labels` columns say what a row is.

    One that is `for_paper`, such as a place to sign, is left out in the terminal.
    """

    name: str
    title: str
    header: Sequence[Sequence[Entry]]
    rows: Sequence[Sequence[Entry]]
    notes: Sequence[str] = ()
    labels: int = 1
    caption: str = ""
    for_paper: bool = False

    @cached_property
    def numeric_columns(self) -> list[bool]:
        """For each column, whether it holds numbers and no long text, and so is set to the right."""
        columns = ([as_cell(row[n]).value for row in self.rows] for n in range(len(self.header[0])))
        return [
            any(isinstance(value, int | float) for value in values)
            and all(len(value) < LONG_TEXT for value in values if isinstance(value, str))
            for values in columns
        ]

    def split_asides(self) -> tuple["Grid", list[str]]:
        """The grid less a last column of asides, and each row's aside, which may be empty."""
        if not any(as_cell(row[-1]).mark == "aside" for row in self.rows):
            return self, [""] * len(self.rows)
        return self.with_columns(range(len(self.header[0]) - 1)), [shown(row[-1]) for row in self.rows]

    def without_empty_columns(self) -> "Grid":
        return self.with_columns([n for n in range(len(self.header[0])) if any(shown(row[n]) for row in self.rows)])

    def with_columns(self, kept: Sequence[int]) -> "Grid":
        """Only those at these places, from 0."""
        header = [[row[n] for n in kept] for row in self.header]
        rows = [[row[n] for n in kept] for row in self.rows]
        return replace(self, header=header, rows=rows)

    def translated(self, words: Words) -> "Grid":
        def entry(item: Entry) -> Entry:
            if isinstance(item, Cell) and isinstance(item.value, str):
                return replace(item, value=words(item.value))
            return words(item) if isinstance(item, str) else item

        return replace(
            self,
            name=words(self.name),
            title=words(self.title),
            header=[list(map(entry, row)) for row in self.header],
            rows=[list(map(entry, row)) for row in self.rows],
            notes=list(map(words, self.notes)),
            caption=words(self.caption),
        )


@dataclass(frozen=True)
class Series:
    """Points that are drawn alike. An empty label keeps it out of the legend, in the colour of the series before it.

    ``line`` and ``dashed`` join the points, and a limit line is a ``dashed`` series of its two ends. ``points`` marks
    each point, ``stems`` joins each mark to zero as well, and ``limits`` draws a short level stroke at each. ``bars``
    rise from zero. ``cells`` fill a rectangle round each point, and each further series of cells is darker.

    A `tone` gives it a colour and a marker that mean the same in every chart. `tags` and `names` are empty, or have a
    text for each point: a tag is short and is written over its point, and a name is shown when a reader points at it.
    """

    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "points", "bars", "cells", "stems", "limits"] = "line"
    tone: Tone | None = None
    tags: Sequence[str] = ()
    names: Sequence[str] = ()

    def translated(self, words: Words) -> "Series":
        return replace(
            self, label=words(self.label), tags=list(map(words, self.tags)), names=list(map(words, self.names))
        )


@dataclass(frozen=True)
class Chart:
    """A chart that every renderer draws whole. `to_scale` makes it a drawing.

    With `categories`, x counts from 0 and these are its names. `rows` name y in the same way. In a chart of rows or of
    cells, y runs downwards, as in a table.
    """

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    to_scale: bool = False
    categories: Sequence[str] = ()
    rows: Sequence[str] = ()
    log_x: bool = False
    log_y: bool = False

    @property
    def like_a_table(self) -> bool:
        return bool(self.rows) or any(series.style == "cells" for series in self.series)

    def translated(self, words: Words) -> "Chart":
        return replace(
            self,
            title=words(self.title),
            x_label=words(self.x_label),
            y_label=words(self.y_label),
            series=[series.translated(words) for series in self.series],
            categories=list(map(words, self.categories)),
            rows=list(map(words, self.rows)),
        )


@dataclass(frozen=True)
class Document:
    """`footer` goes on every sheet and page. A `book` is set with a sheet for each grid, and contents."""

    title: str
    facts: Sequence[tuple[str, str]] = ()
    grids: Sequence[Grid] = ()
    notes: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    footer: str = ""
    book: bool = False

    def translated(self, words: Words) -> "Document":
        """The same page with every text passed through `words`."""
        return replace(
            self,
            title=words(self.title),
            facts=[(words(name), words(value)) for name, value in self.facts],
            grids=[grid.translated(words) for grid in self.grids],
            notes=list(map(words, self.notes)),
            charts=[chart.translated(words) for chart in self.charts],
            footer=words(self.footer),
        )


def as_data(part: Any) -> Any:
    """A document, or a part of one, as plain data for JSON."""
    if is_dataclass(part):
        return {one.name: as_data(getattr(part, one.name)) for one in fields(part)}
    if part is None or isinstance(part, str | int):
        return part
    return [as_data(item) for item in part] if isinstance(part, Iterable) else float(part)
