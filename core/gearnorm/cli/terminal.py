"""A Document as text for the terminal."""

import re
import shutil
import sys
from functools import partial

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gearnorm.base.document import Document, Entry, Grid, as_cell, shown

STYLES = {"pass": "green", "fail": "bold red", "error": "bold red", "undecided": "yellow", "not assessed": "yellow"}
# Columns of text, where the output is no terminal.
PIPE_WIDTH = 140
PIPE_WIDTH_OF_A_BOOK = 200


def _text(text: str, style: str = "") -> Text:
    """Users' text stays text: no markup, and no control codes."""
    return Text(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text), style)


def _cell(entry: Entry, decimal_mark: str) -> Text:
    text = shown(entry, decimal_mark)
    if as_cell(entry).mark == "extrapolated":
        text += "*"
    return _text(text, STYLES.get(text, ""))


def _table(grid: Grid, decimal_mark: str) -> Table:
    cell = partial(_cell, decimal_mark=decimal_mark)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=len(grid.header[0]) > 10)
    for numeric, titles in zip(grid.numeric_columns, zip(*grid.header, strict=True), strict=True):
        table.add_column(Text("\n").join(map(cell, titles)), justify="right" if numeric else "left", overflow="fold")
    for row in grid.rows:
        table.add_row(*map(cell, row))
    return table


def as_text(document: Document, decimal_mark: str = ".") -> str:
    if sys.stdout.isatty():
        width = shutil.get_terminal_size().columns
    else:
        width = PIPE_WIDTH_OF_A_BOOK if document.book else PIPE_WIDTH
    console = Console(width=width, highlight=False)
    with console.capture() as capture:
        style = STYLES.get(document.title.partition(":")[0].lower(), "")
        console.print(_text(document.title, f"bold {style}"), soft_wrap=True)
        facts = Table.grid(padding=(0, 2))
        facts.add_column(style="dim", no_wrap=True)
        facts.add_column(overflow="fold")
        for name, value in document.facts:
            facts.add_row(_text(name), _text(value))
        console.print(facts)
        for grid in (grid for grid in document.grids if not grid.for_paper):
            console.print()
            if grid.title:
                console.print(_text(f"{grid.title}. {grid.caption}" if grid.caption else grid.title, "bold"))
            columns, asides = grid.split_asides()
            console.print(_table(columns, decimal_mark))
            names = [shown(row[0]) for row in grid.rows]
            for name, aside in dict.fromkeys(zip(names, asides, strict=True)):
                if aside:
                    console.print(_text(f"{name}: {aside}.", "dim"), soft_wrap=True)
            for note in grid.notes:
                console.print(_text(note), soft_wrap=True)
        console.print()
        for note in document.notes:
            console.print(_text(f"- {note}"), soft_wrap=True)
        console.print(_text(document.footer, "dim"), soft_wrap=True)
    return re.sub(r"(?m) +$", "", capture.get()).rstrip() + "\n"
