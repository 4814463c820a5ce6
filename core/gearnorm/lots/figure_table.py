"""The figures of many units, from one table with a row for each serial."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.output import SERIAL
from gearnorm.base.words import plain_serial
from gearnorm.conformity.job import Test
from gearnorm.conformity.measuring import GivenFigures
from gearnorm.conformity.traceability import input_file, printable
from gearnorm.lots.manifest import read_manifest
from gearnorm.measure.measurand import VALUES

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def is_figure_table(test: Test, data: Any) -> bool:
    is_one_file = isinstance(data, str) and SERIAL not in data
    return test.kind.name == VALUES and is_one_file and Path(data).suffix.lower() in TABLE_SUFFIXES


class FigureTable:
    """`rows` has each serial's figures, in the table's order."""

    def __init__(self, name: str, test: Test) -> None:
        self.file = input_file("measurement", name)
        unused: list[str] = []
        units = read_manifest(name, test, unused=unused)
        self.rows: dict[str, GivenFigures] = {}
        self._names = {name: "" for unit in units for name in unit.values}
        self._serials: dict[str, list[str]] = {}
        for unit in units:
            if unit.file:
                raise InputError(f"{name}: a table of figures names no files. Give those in tests of their own.")
            if not unit.serial:
                raise InputError(unit.fault or f"{name}: a row has no serial. Give each row its own.")
            row = GivenFigures(
                self.file,
                unit.values,
                speed_rpm=unit.speed_rpm,
                load_nm=unit.load_nm,
                temperature_c=unit.temperature_c,
                why_blank=say("its cell in {file!s} is blank", file=self.file.name),
                fault=unit.fault,
                unused=unused,
                particulars=unit.particulars,
            )
            if unit.serial in self.rows:
                fault = f"{name}: the serial {quoted(unit.serial)} has two rows. Keep the one that counts."
                row = replace(row, fault=printable(fault))
            else:
                self._serials.setdefault(plain_serial(unit.serial), []).append(unit.serial)
            self.rows[unit.serial] = row

    def row_of(self, serial: str, others: Collection[str] = ()) -> GivenFigures:
        """A spreadsheet drops the zeros before a serial, so row 17 serves unit 0017, unless `others` has a unit 17."""
        alike = [one for one in self._serials.get(plain_serial(serial), ()) if one == serial or one not in others]
        if len(alike) == 1:
            return self.rows[alike[0]]
        if alike:
            rows = " and ".join(map(quoted, alike))
            return GivenFigures(self.file, {}, fault=f"{self.file.name}: {rows} may each be this unit. Keep one.")
        why = say("{file!s} has no row for the serial {serial!s}", file=self.file.name, serial=printable(serial))
        return GivenFigures(self.file, self._names, why_blank=why)

    def serials_besides(self, known: Collection[str]) -> list[str]:
        """Those of its rows that belong to none of the `known` units."""
        plain = set(map(plain_serial, known))
        return [serial for serial in self.rows if plain_serial(serial) not in plain]
