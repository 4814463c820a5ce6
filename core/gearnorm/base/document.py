"""A page of facts, tables and charts that any renderer can show: terminal, HTML or workbook."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from typing import Any, Literal

from gearnorm.base.messages import figure

Mark = Literal["undefined", "extrapolated"]


@dataclass(frozen=True)
class Cell:
    """A number with the decimals to show, or a marked cell."""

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
            and all(len(value) < 12 for value in values if isinstance(value, str))
            for values in columns
        ]

    def without_empty_columns(self) -> "Grid":
        kept = [n for n in range(len(self.header[0])) if any(shown(row[n]) for row in self.rows)]
        header, rows = ([[row[n] for n in kept] for row in part] for part in (self.header, self.rows))
        return replace(self, header=header, rows=rows)


@dataclass(frozen=True)
class Series:
    """An empty label keeps it out of the legend."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "points", "bars", "cells"] = "line"


@dataclass(frozen=True)
class Chart:
    """`to_scale` makes it a drawing. With `categories`, x counts from 0 and these are its names."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    to_scale: bool = False
    categories: Sequence[str] = ()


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

    def translated(self, words: Callable[[str], str]) -> "Document":
        """The same page with every text passed through `words`."""

        def entry(item: Entry) -> Entry:
            if isinstance(item, Cell) and isinstance(item.value, str):
                return replace(item, value=words(item.value))
            return words(item) if isinstance(item, str) else item

        def grid(old: Grid) -> Grid:
            header, rows = ([list(map(entry, row)) for row in part] for part in (old.header, old.rows))
            notes = list(map(words, old.notes))
            texts = {key: words(getattr(old, key)) for key in ("name", "title", "caption")}
            return Grid(header=header, rows=rows, notes=notes, labels=old.labels, for_paper=old.for_paper, **texts)

        def chart(old: Chart) -> Chart:
            series = [replace(one, label=words(one.label)) for one in old.series]
            texts = words(old.title), words(old.x_label), words(old.y_label)
            return Chart(*texts, series, old.to_scale, list(map(words, old.categories)))

        return Document(
            words(self.title),
            [(words(name), words(value)) for name, value in self.facts],
            list(map(grid, self.grids)),
            list(map(words, self.notes)),
            list(map(chart, self.charts)),
            words(self.footer),
            self.book,
        )


def as_data(part: Any) -> Any:
    """A document, or a part of one, as plain data for JSON."""
    if is_dataclass(part):
        return {one.name: as_data(getattr(part, one.name)) for one in fields(part)}
    if part is None or isinstance(part, str | int):
        return part
    return [as_data(item) for item in part] if isinstance(part, Iterable) else float(part)
