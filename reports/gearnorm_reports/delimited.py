"""CSV, with a byte-order mark so that Excel reads it as UTF-8."""

import csv
import io
from collections.abc import Iterable, Sequence

from gearnorm import BadUnit, Lot, Reportable, Style, Tables, as_cell, say


def _field(value: object) -> object:
    """A spreadsheet would run text that starts like a formula; numbers, negative ones too, stay as they are."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return f"{value:.12g}" if isinstance(value, float) else value


def _csv(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_field(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _records(records: list[dict[str, object]]) -> bytes:
    return _csv([list(records[0]), *(list(record.values()) for record in records)])


def plain_tables_csv(tables: Tables, style: Style) -> bytes:
    return _records([{key: value for key, value in record.items() if key != "note"} for record in tables.records()])


def tables_csv(tables: Tables, style: Style) -> bytes:
    stamp = {"standard": tables.standard.id, "checksum": tables.standard.checksum[:16]}
    return _records([record | stamp for record in tables.records()])


def document_csv(subject: Reportable, style: Style) -> bytes:
    """One row for each record where the subject has such, else its page, block by block."""
    if hasattr(subject, "records"):
        return _records(list(subject.records()))
    document = style.document(subject)
    rows: list[Sequence[object]] = [[document.title], *document.facts]
    for grid in document.grids:
        rows += [[], [grid.title or grid.name]]
        rows += [[as_cell(entry).value for entry in row] for row in (*grid.header, *grid.rows)]
        rows += [[note] for note in grid.notes]
    return _csv([*rows, [], *([note] for note in document.notes), [document.footer]])


def lot_csv(lot: Lot, style: Style) -> bytes:
    """A row for each unit, and a column for each indicator, in the unit of its limit."""
    summary = lot.summary
    words = style.words
    spreads = list({(one.title, one.unit, one.test): one for one in lot.spreads_as_stated()}.values())
    titles = [(one.title, one.unit) for one in spreads]
    names = []
    for one in spreads:
        name = words(say("{title}, {unit}", title=one.title, unit=one.unit))
        in_several_tests = titles.count((one.title, one.unit)) > 1
        names.append(f"{one.test}: {name}" if in_several_tests else name)
    stamp = [summary.standard, summary.standard_checksum[:16]]
    figure_names = ["grade", "speed_rpm", "load_nm", *names]
    figure_names += ["tested_at", "operator", "stand", "batch", "temperature_c"]
    rows: list[Sequence[object]] = [["file", "serial", "verdict", "summary", "standard", "checksum", *figure_names]]
    for row in lot.units:
        if isinstance(row, BadUnit):
            rows.append([row.file, row.serial, row.verdict, row.error, *stamp, *[None] * len(figure_names)])
            continue
        unit = row.assessment
        test, details = unit.tests[0], unit.report
        figures = [
            next(iter(unit.grades.values()), None),
            test.speed_rpm,
            test.load_nm,
            *(one.value_of(unit.indicators) for one in spreads),
            details.tested_at or details.tested_on,
            details.tested_by,
            details.test_stand or test.stand,
            details.batch,
            test.temperature_c,
        ]
        rows.append([test.file, unit.report.serial, unit.verdict, words(unit.summary), *stamp, *figures])
    return _csv(rows)
