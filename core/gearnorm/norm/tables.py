"""``tables``: a standard's tolerance tables, for any choice of tables, grades, level and angle unit."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from gearnorm.base.document import Cell, Document, Entry, Grid
from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.messages import Verbatim, say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.option_names import Option
from gearnorm.base.registry import installed
from gearnorm.base.units import RADIANS, angle_unit, parse_numbers, tidy
from gearnorm.conformity.standards.loading import StandardLike, load_standard
from gearnorm.norm.cells import Tolerance
from gearnorm.norm.designation import Designation
from gearnorm.norm.standard import Standard

if TYPE_CHECKING:
    import pandas

COLUMNS = ("table", "quantity", "level", "grade", "interval", "value", "unit")
UNDEFINED = "—  Not defined: that grade does not exist at that size."
EXTRAPOLATED = "*  Extrapolated: the grade continues the step beyond the printed tables."


@dataclass(frozen=True)
class Row:
    """One quantity at one level (or mating type) and grade, across the intervals."""

    table: str
    quantity: str
    level: str | None
    mating: str | None
    grade: int
    unit: str
    decimals: int
    values: tuple[float | None, ...]
    extrapolated: bool


@dataclass(frozen=True)
class Tables(InNotebook):
    """The chosen rows of a standard's tables."""

    kind: ClassVar[str] = "tables"
    standard: Standard
    rows: tuple[Row, ...]

    @property
    def input_paths(self) -> tuple[Path, ...]:
        return self.standard.paths

    def by_table(self) -> dict[str, list[Row]]:
        grouped: dict[str, list[Row]] = {}
        for row in self.rows:
            grouped.setdefault(row.table, []).append(row)
        return grouped

    def records(self) -> Iterator[dict[str, Any]]:
        """A record for each cell. Other mating types than the default add their letter: ``rack_shift_C``."""
        for row in self.rows:
            plain = row.mating in (None, self.standard.rules.mating.default)
            quantity = row.quantity if plain else f"{row.quantity}_{row.mating}"
            for interval, value in enumerate(row.values, 1):
                cell = (row.table, quantity, row.level, row.grade, interval, value, row.unit)
                note = "not defined" if value is None else "extrapolated" if row.extrapolated else None
                yield dict(zip(COLUMNS, cell, strict=True)) | {"note": note}

    def to_frame(self) -> "pandas.DataFrame":
        """The cells as a pandas DataFrame, with the standard's name and checksum in ``attrs``."""
        import pandas

        frame = pandas.DataFrame(self.records())
        frame.attrs.update(self.standard.record().items())
        return frame

    def to_dict(self) -> dict[str, Any]:
        rules = self.standard.rules
        return {
            "format": 1,
            **self.standard.record(),
            "source": rules.source,
            "status": rules.status,
            "intervals_mm": {name: scale.bounds_mm for name, scale in rules.intervals.items()},
            "tables": [
                {"table": key, "title": rules.tables[key].title, "by": rules.tables[key].by} for key in self.by_table()
            ],
            "notes": self.standard.warnings(),
            "cells": list(self.records()),
            "rulings": [remark.model_dump() for remark in rules.rulings],
            "errata": [remark.model_dump() for remark in rules.errata],
        }

    def document(self) -> Document:
        rules = self.standard.rules
        remarks: list[list[Entry]] = [["Erratum", remark.where, remark.text] for remark in rules.errata]
        remarks += [["Ruling", remark.where, remark.text] for remark in rules.rulings]
        left_out = tuple(f"Table {key}," for key in rules.tables if key not in self.by_table())
        remarks = [remark for remark in remarks if not f"{remark[1]},".startswith(left_out)]
        grids = [self._grid(key, rows) for key, rows in self.by_table().items()]
        if remarks:
            caption = "An erratum corrects the printed source. A ruling settles what it leaves open."
            header = [["Kind", "Where", "What applies"]]
            grids.append(Grid("Errata and rulings", "Errata and rulings", header, remarks, caption=caption))
        facts = [
            ("Standard", self.standard.id),
            ("Status", rules.status),
            ("Source", rules.source),
            *((say("Level {name}", name=name), level.title) for name, level in rules.levels.items()),
            ("Checksum", Verbatim(self.standard.checksum)),
        ]
        footer = say(
            "{stamp}. {status} Source: {source}", stamp=self.standard.stamp, status=rules.status, source=rules.source
        )
        return Document(rules.title, facts, grids, self.standard.warnings(), footer=footer, book=True)

    def _grid(self, key: str, rows: list[Row]) -> Grid:
        table = self.standard.rules.tables[key]
        scale = self.standard.rules.intervals[table.by]
        variant = "Mating" if any(row.mating for row in rows) else "Level"
        lower, upper = zip(*scale.bounds_mm, strict=True)
        header: list[list[Entry]] = [
            ["Interval", None, None, *range(1, len(upper) + 1)],
            [say("{title} over, mm", title=scale.title), None, None, *lower],
            ["up to and including, mm", variant, "Grade", *upper],
        ]
        body: list[list[Entry]] = []
        for row in rows:
            grade = Cell(row.grade, 0, "extrapolated" if row.extrapolated else None)
            cells = [Cell(value, row.decimals, "undefined" if value is None else grade.mark) for value in row.values]
            body.append([table.quantities[row.quantity].title, row.mating or row.level or "all", grade, *cells])
        notes = list(table.notes)
        if any(None in row.values for row in rows):
            notes.append(UNDEFINED)
        if any(row.extrapolated for row in rows):
            notes.append(EXTRAPOLATED)
        caption = say("Unit: {unit}. Clause: table {key} of {id}.", unit=rows[0].unit, key=key, id=self.standard.id)
        return Grid(
            say("Table {key}", key=key),
            say("Table {key}. {title}", key=key, title=table.title),
            header,
            body,
            notes,
            3,
            caption,
        )


def tables(
    standard: StandardLike = None,
    *,
    only: Iterable[str] = (),
    grades: Iterable[int] | int | str | None = None,
    level: str | None = None,
    mating: str | None = None,
    unit: str = "arcmin",
) -> Any:
    """A standard's tables: `Tables` for one like the norm, and for any other whatever it issues.

    `only` names tables; `grades` is a list, ``"5-9"`` or a designation.
    """
    part = installed().part_standards.get(standard) if isinstance(standard, str) else None
    if part or not isinstance(norm := load_standard(standard), Standard):
        if only or level or mating:
            raise InputError(
                "the tables of {id} are chosen by {grade} alone.", id=(part or norm).id, grade=Option("grade")
            )
        typed = str(grades) if isinstance(grades, str | int) else ",".join(map(str, grades or ())) or None
        return part.tables(parse_numbers(typed) if typed else None) if part else norm.rules.issue(norm, typed)
    return _of_norm(norm, [only] if isinstance(only, str) else list(only), grades, level, mating, angle_unit(unit))


def _of_norm(
    norm: Standard,
    keys: list[str],
    grades: Iterable[int] | int | str | None,
    level: str | None,
    mating: str | None,
    unit: str,
) -> Tables:
    if unit not in RADIANS:
        raise InputError("a table has no one design size, so its angles cannot be in um. Use arcsec or urad.")
    for key in keys:
        if key not in norm.rules.tables:
            raise InputError(f"{norm.id} has no table {quoted(key)}. {suggest('', norm.rules.tables)}")
    designation = None
    if isinstance(grades, str) and re.search(r"[^\W\d]|^\d+-\d+-", grades):
        designation = Designation.parse(grades, norm)
        grades, mating = None, mating or designation.mating
    elif isinstance(grades, str | int):
        grades = parse_numbers(str(grades))
    chosen = sorted({Designation.parse(grade, norm).kinematic for grade in grades or norm.grades})
    level, mating = level and norm.level(level), mating and norm.mating_type(mating)

    rows = []
    for quantity, key in norm.table_of.items():
        if not keys or key in keys:
            wanted = [designation.grades[norm.group(quantity)]] if designation else chosen
            rows += _rows(norm, quantity, wanted, level, mating, unit)
    if not rows:
        raise InputError(
            "the chosen tables have no row at the chosen grades. Leave out {grade}.", grade=Option("grade")
        )
    return Tables(norm, tuple(rows))


def _rows(
    norm: Standard, quantity: str, grades: list[int], level: str | None, mating: str | None, unit: str
) -> list[Row]:
    table, rule = norm.rule(quantity)
    unit = unit if table.unit in RADIANS else table.unit
    scale = RADIANS[table.unit] / RADIANS[unit] if unit in RADIANS else 1
    step = (table.round_to * Decimal(f"{norm.rules.scale:.3g}")).normalize()
    decimals = -int(step.as_tuple().exponent) if scale == 1 else -math.floor(math.log10(float(step) * scale))
    levels = [name for name in norm.levels_of(quantity) if None in (name, level) or name == level]
    matings = [name for name in norm.rules.mating.factors if mating in (None, name)] if rule.by_mating else [None]
    intervals = range(1, len(norm.rules.intervals[table.by].bounds_mm) + 1)

    def value(cell: Tolerance) -> float | None:
        return None if cell.value is None else tidy(float(cell.value) * scale)

    return [
        Row(
            norm.table_of[quantity],
            quantity,
            row_level,
            row_mating,
            grade,
            unit,
            max(decimals, 0),
            tuple(value(norm.tolerance(quantity, grade, n, row_level, row_mating)) for n in intervals),
            grade in norm.rules.grades.extrapolated,
        )
        for row_level in levels
        for row_mating in matings
        for grade in grades
        if grade == table.base_grade or not rule.base_grade_only
    ]
