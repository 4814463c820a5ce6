"""The workbook of a standard's tables, with a look-up sheet whose live formulas read the table sheets."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from openpyxl.styles import Alignment, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from gearnorm import Entry, Grid, Style, Tables, Translator, say
from gearnorm_reports.workbook import Page, add_contents, add_grid_sheet, as_bytes, new_workbook, number_format

NAME = "Look-up"
NOTES = (
    "—: that grade does not exist at that size. Outside: the size is beyond the standard's intervals. "
    "Not issued: this workbook has no row for that grade, level or mating type.",
    "Local error is for an unloaded test at low speed.",
)
INPUT_FILL = PatternFill("solid", fgColor="FFFBCC")
# A table's sheet has three label columns (quantity, level, grade), then the intervals.
GRADE_COLUMN = "C"
FIRST_VALUE_COLUMN = 4


def tables_workbook(tables: Tables, style: Style) -> bytes:
    document = style.document(tables)
    book = new_workbook(document)
    words = style.words
    add_contents(book, document, style, [(words(NAME), words("The limits for a size, grade and level that you type"))])
    page = Page(book, words(NAME), [44, 16, 10, 10, 14], document.footer)
    places = [add_grid_sheet(book, grid, document.footer) for grid in document.grids]
    _fill(page, tables, dict(zip(tables.by_table(), places, strict=False)), words)
    page.notes([document.footer])
    book.calculation.fullCalcOnLoad = True
    return as_bytes(book)


def _inputs(page: Page, tables: Tables, words: Translator) -> dict[str, str]:
    """Write the cells to type in, and give their addresses."""
    rules = tables.standard.rules
    grades = sorted({row.grade for row in tables.rows})
    choices: dict[str, list[str]] = {
        "grade": [str(grade) for grade in grades],
        "level": list(dict.fromkeys(row.level for row in tables.rows if row.level)),
        "mating": list(dict.fromkeys(row.mating for row in tables.rows if row.mating)),
    }
    fields: dict[str, tuple[str, Entry]] = {}
    for by in dict.fromkeys(rules.tables[key].by for key in tables.by_table()):
        bounds = rules.intervals[by].bounds_mm
        fields[f"by {by}"] = (say("{title}, mm", title=rules.intervals[by].title), bounds[(len(bounds) - 1) // 2][1])
    fields["grade"] = ("Grade", grades[len(grades) // 2])
    if choices["level"]:
        fields["level"] = ("Level", choices["level"][0])
    if choices["mating"]:
        fields["mating"] = (
            "Mating type",
            rules.mating.default if rules.mating.default in choices["mating"] else choices["mating"][0],
        )
    first = page.grid(
        Grid("", "", [[words("Type here"), words("Value")]], [(words(name), value) for name, value in fields.values()])
    )
    addresses = {key: f"$B${row}" for row, key in enumerate(fields, first)}
    for key, address in addresses.items():
        cell = page.sheet[address.replace("$", "")]
        cell.fill = INPUT_FILL
        cell.alignment = Alignment("right")
        cell.number_format = "General"
        if key in choices:
            rule = DataValidation(type="list", formula1=_text(",".join(choices[key])), showErrorMessage=True)
        else:
            rule = DataValidation(type="decimal", operator="greaterThan", formula1="0", showErrorMessage=True)
        rule.add(cell.coordinate)
        page.sheet.add_data_validation(rule)
    return addresses


def _text(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


class _Formulas(NamedTuple):
    """One row of the look-up. `by` is the size that its table goes by."""

    quantity: str
    limit: str
    interval: str
    decimals: int
    by: str


class _TableSheet(NamedTuple):
    """Where a table stands: its sheet, its first row of limits, and the letter of its last column.

    The two rows over the limits hold the lower and the upper bound of each interval.
    """

    name: str
    body: int
    last_column: str

    def cells(self, first_row: int, last_row: int) -> str:
        return f"'{self.name}'!${get_column_letter(FIRST_VALUE_COLUMN)}${first_row}:${self.last_column}${last_row}"

    def grades(self, first_row: int, last_row: int) -> str:
        return f"'{self.name}'!${GRADE_COLUMN}${first_row}:${GRADE_COLUMN}${last_row}"

    def interval_formula(self, size: str, outside: str) -> str:
        """The number of the interval that holds the size in this cell."""
        lowest = f"'{self.name}'!${get_column_letter(FIRST_VALUE_COLUMN)}${self.body - 2}"
        uppers = self.cells(self.body - 1, self.body - 1)
        inside = f"AND(ISNUMBER({size}),{size}>{lowest},{size}<=MAX({uppers}))"
        return f"IF({inside},SUMPRODUCT(--({uppers}<{size}))+1,{outside})"


def _limit_formula(
    rows: Sequence[tuple[int, Any]], sheet: _TableSheet, typed: Mapping[str, str], interval: str, absent: str
) -> str:
    """One quantity's limit, from its numbered rows: an IF for each block of rows with one level and mating type."""
    formula = absent
    for (level, mating), block in groupby(rows, key=lambda item: (item[1].level, item[1].mating)):
        numbers = [number for number, _ in block]
        first, last = numbers[0], numbers[-1]
        grade_row = f"MATCH({typed['grade']},{sheet.grades(first, last)},0)"
        found = f"IFERROR(INDEX({sheet.cells(first, last)},{grade_row},{interval}),{absent})"
        tests = [f"{typed[name]}={_text(choice)}" for name, choice in (("level", level), ("mating", mating)) if choice]
        formula = f"IF(AND({','.join(tests)}),{found},{formula})" if tests else found
    return formula


def _fill(page: Page, tables: Tables, places: Mapping[str, tuple[str, int]], words: Translator) -> None:
    rules = tables.standard.rules
    outside = _text(words("outside"))
    absent = _text(words("not issued"))
    page.text(words("Look up the limits for one size and grade"), size=14, bold=True)
    page.notes(
        [words("Type in the yellow cells. If the limits are blank, enable editing so that the formulas can run.")]
    )
    typed = _inputs(page, tables, words)
    page.row += 1

    labels: list[list[Entry]] = []
    formulas = []
    for key, rows in tables.by_table().items():
        table = rules.tables[key]
        sheet = _TableSheet(*places[key], get_column_letter(FIRST_VALUE_COLUMN + len(rows[0].values) - 1))
        interval = sheet.interval_formula(typed[f"by {table.by}"], outside)
        for quantity, numbered in groupby(enumerate(rows, sheet.body), key=lambda item: item[1].quantity):
            if table.quantities[quantity].base_grade_only:
                continue
            own = list(numbered)
            first_row = own[0][1]
            interval_cell = f"$D${page.row + 1 + len(labels)}"
            limit = (
                f"IF(ISNUMBER({interval_cell}),{_limit_formula(own, sheet, typed, interval_cell, absent)},{outside})"
            )
            formulas.append(_Formulas(quantity, limit, interval, first_row.decimals, table.by))
            title = words(table.quantities[quantity].title)
            labels.append([title, None, words(first_row.unit), None, words(say("table {key}", key=key))])

    start = page.grid(Grid("", "", [list(map(words, ("Quantity", "Limit", "Unit", "Interval", "Clause")))], labels))
    _write_formulas(page, dict(enumerate(formulas, start)))
    extrapolated = ",".join(f"{typed['grade']}={grade}" for grade in rules.grades.extrapolated)
    page.text("", bold=True)
    if extrapolated:
        warning = _text(words("This grade is extrapolated: it continues the step beyond the printed tables."))
        page.sheet[f"A{page.row - 1}"] = f'=IF(OR({extrapolated}),{warning},"")'
    page.notes(list(map(words, NOTES)))


def _write_formulas(page: Page, by_row: Mapping[int, _Formulas]) -> None:
    row_of_f = next((row for row, one in by_row.items() if one.quantity == "kinematic_error"), None)
    for row, one in by_row.items():
        limit = one.limit
        if row_of_f and row != row_of_f and one.by == "size":
            # A grade that has no F at this size does not exist there, for any indicator.
            limit = f'IF($B${row_of_f}="—","—",{limit})'
        page.sheet[f"B{row}"] = f"={limit}"
        page.sheet[f"B{row}"].number_format = number_format(one.decimals)
        page.sheet[f"D{row}"] = f"={one.interval}"
