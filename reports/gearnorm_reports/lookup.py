"""The workbook of a standard's tables, with a look-up sheet whose live formulas read the table sheets."""

from collections.abc import Mapping
from itertools import groupby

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
GRADE_COLUMN, FIRST_VALUE_COLUMN = "C", 4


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
        cell.fill, cell.alignment, cell.number_format = INPUT_FILL, Alignment("right"), "General"
        if key in choices:
            rule = DataValidation(type="list", formula1=_text(",".join(choices[key])), showErrorMessage=True)
        else:
            rule = DataValidation(type="decimal", operator="greaterThan", formula1="0", showErrorMessage=True)
        rule.add(cell.coordinate)
        page.sheet.add_data_validation(rule)
    return addresses


def _text(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _fill(page: Page, tables: Tables, places: Mapping[str, tuple[str, int]], words: Translator) -> None:
    rules = tables.standard.rules
    outside, absent = _text(words("outside")), _text(words("not issued"))
    page.text(words("Look up the limits for one size and grade"), size=14, bold=True)
    page.notes(
        [words("Type in the yellow cells. If the limits are blank, enable editing so that the formulas can run.")]
    )
    typed = _inputs(page, tables, words)
    page.row += 1

    labels: list[list[Entry]] = []
    formulas = []
    for key, rows in tables.by_table().items():
        table, (sheet, body) = rules.tables[key], places[key]
        first, last = (get_column_letter(FIRST_VALUE_COLUMN + n) for n in (0, len(rows[0].values) - 1))
        size, uppers = typed[f"by {table.by}"], f"'{sheet}'!${first}${body - 1}:${last}${body - 1}"
        inside = f"AND(ISNUMBER({size}),{size}>'{sheet}'!${first}${body - 2},{size}<=MAX({uppers}))"
        interval = f"=IF({inside},SUMPRODUCT(--({uppers}<{size}))+1,{outside})"
        for quantity, numbered in groupby(enumerate(rows, body), key=lambda item: item[1].quantity):
            own = list(numbered)
            if table.quantities[quantity].base_grade_only:
                continue
            at = f"$D${page.row + 1 + len(labels)}"
            value = absent
            for (level, mating), block in groupby(own, key=lambda item: (item[1].level, item[1].mating)):
                numbers = [number for number, _ in block]
                grades = f"'{sheet}'!${GRADE_COLUMN}${numbers[0]}:${GRADE_COLUMN}${numbers[-1]}"
                cells = f"'{sheet}'!${first}${numbers[0]}:${last}${numbers[-1]}"
                tests = [
                    f"{typed[name]}={_text(choice)}"
                    for name, choice in (("level", level), ("mating", mating))
                    if choice
                ]
                found = f"IFERROR(INDEX({cells},MATCH({typed['grade']},{grades},0),{at}),{absent})"
                value = f"IF(AND({','.join(tests)}),{found},{value})" if tests else found
            labels.append(
                [
                    words(table.quantities[quantity].title),
                    None,
                    words(own[0][1].unit),
                    None,
                    words(say("table {key}", key=key)),
                ]
            )
            formulas.append((quantity, f"IF(ISNUMBER({at}),{value},{outside})", interval, own[0][1].decimals, table.by))

    start = page.grid(Grid("", "", [list(map(words, ("Quantity", "Limit", "Unit", "Interval", "Clause")))], labels))
    largest = next((row for row, item in enumerate(formulas, start) if item[0] == "kinematic_error"), None)
    for row, (_, value, interval, decimals, by) in enumerate(formulas, start):
        if largest and row != largest and by == "size":
            # A grade that has no F at this size does not exist there, for any indicator.
            value = f'IF($B${largest}="—","—",{value})'
        page.sheet[f"B{row}"], page.sheet[f"D{row}"] = f"={value}", interval
        page.sheet[f"B{row}"].number_format = number_format(decimals)
    extrapolated = ",".join(f"{typed['grade']}={grade}" for grade in rules.grades.extrapolated)
    page.text("", bold=True)
    if extrapolated:
        warning = _text(words("This grade is extrapolated: it continues the step beyond the printed tables."))
        page.sheet[f"A{page.row - 1}"] = f'=IF(OR({extrapolated}),{warning},"")'
    page.notes(list(map(words, NOTES)))
