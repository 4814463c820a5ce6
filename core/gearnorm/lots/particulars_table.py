"""A plan's manifest: a table that says when each unit was tested, by whom, on which stand and in which batch."""

import os
from collections.abc import Sequence
from datetime import datetime

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.words import plain_serial
from gearnorm.conformity.traceability import input_file
from gearnorm.lots.manifest_columns import role_of
from gearnorm.reading.particulars import particular_named, particulars_of
from gearnorm.reading.table.named_rows import read_named_rows


class ParticularsTable:
    """A row is an attempt's if it names one of its files. Otherwise a serial's rows go by their dates, or in order."""

    def __init__(self, name: str) -> None:
        self.file = input_file("manifest", name)
        table = read_named_rows(name, lambda header: role_of(header) in ("serial", "file"))
        self._by_file: dict[str, dict[str, str]] = {}
        self._by_serial: dict[str, list[dict[str, str]]] = {}
        roles = [role_of(header) for header in table.headers]
        date_columns = [n for n, header in enumerate(table.headers) if particular_named(header) == "tested_at"]
        for row in table.rows:
            texts = [cell.shown for cell in row.cells]
            particulars = particulars_of(zip(table.headers, texts, strict=True))
            dates = [texts[n] for n in date_columns if texts[n]]
            if dates and "tested_at" not in particulars:
                raise InputError(f"{name}, line {row.line}: {quoted(dates[0])} is no date. Write it as 2026-12-21.")
            given = dict(zip(roles, texts, strict=True))
            if file := given.get("file"):
                self._by_file[os.path.basename(file.replace("\\", "/"))] = particulars
            elif serial := given.get("serial"):
                self._by_serial.setdefault(plain_serial(serial), []).append(particulars)

    def row_of(self, serial: str, files: Sequence[str], time: str | None, number: int, of: int) -> dict[str, str]:
        """For the attempt with this `number`, `of` so many, whose files' names give the `time`.

        Older files may have been moved away, so the last row is the last attempt's. One that has no row of its own is
        still of the unit's batch.
        """
        for name in map(os.path.basename, files):
            if name in self._by_file:
                return self._by_file[name]
        rows = sorted(self._by_serial.get(plain_serial(serial), [{}]), key=lambda row: row.get("tested_at", ""))
        batch = {key: text for key, text in rows[-1].items() if key == "batch"}
        if time and "tested_at" in rows[-1]:
            that_day = [row for row in rows if row.get("tested_at", "")[:10] == time[:10]]
            return min(that_day, key=lambda row: _seconds_between(row["tested_at"], time), default=batch)
        place = number - 1 + max(len(rows) - of, 0)
        return rows[place] if place < len(rows) else batch


def _seconds_between(time: str, other: str) -> float:
    return abs((datetime.fromisoformat(time) - datetime.fromisoformat(other)).total_seconds())
