"""The readings of a gauge study, from a table in which each row has a part, an operator, and figures or a file."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import gearnorm
from gearnorm import (
    Assessment,
    InputError,
    NamedRows,
    Option,
    Verbatim,
    parse_header,
    particular_named,
    quoted,
    role_of,
)

_NUMBERED = r"[ _.-]*(?:no\.?|nr\.?|number|id|#)?"
_PART = re.compile(rf"(?i)(?:part|piece|sample|specimen|unit|teil|деталь|изделие|образец|零件|部品){_NUMBERED}")
_TRIAL = re.compile(rf"(?i)(?:|no|trial|run|repeat|repetition|replicate|rep|attempt|messung|опыт|повтор){_NUMBERED}")


@dataclass(frozen=True)
class Measured:
    """One indicator, with a value for each row of the table. `tolerance` is the width between its limits, if known."""

    id: str
    title: str
    unit: str
    values: Sequence[float]
    tolerance: float | None = None
    order: float | None = None


@dataclass(frozen=True)
class Design:
    """Who measured what. `rows` has the table's row for each part, operator and trial."""

    parts: list[str]
    operators: list[str]
    rows: NDArray[np.int_]


class GaugeTable:
    def __init__(self, name: str | os.PathLike[str]) -> None:
        self.table: NamedRows = gearnorm.read_named_rows(name, lambda header: _role(header) in ("part", "operator"))
        self.roles = list(map(_role, self.table.headers))
        self.folder = Path(name).parent

    def _texts(self, role: str) -> list[str] | None:
        if role not in self.roles:
            return None
        texts = self.table.texts(self.roles.index(role))
        if "" in texts:
            line = self.table.rows[texts.index("")].line
            raise InputError(f"{self.table.name}, line {line}: the {role} is blank. Give one in every row.")
        return texts

    def design(self) -> Design:
        """Where the table has no operators, or only one, stands may take their place."""
        parts, operators, stands = self._texts("part"), self._texts("operator"), self._texts("stand")
        if stands and len(set(operators or ())) < 2:
            operators = stands
        if parts is None or operators is None:
            raise InputError(
                f"{self.table.name}: a gauge study needs a column 'part' and a column 'operator'. Add them."
            )
        cells: dict[tuple[str, str], list[int]] = {}
        for row, cell in enumerate(zip(parts, operators, strict=True)):
            cells.setdefault(cell, []).append(row)
        parts, operators = list(dict.fromkeys(parts)), list(dict.fromkeys(operators))
        [(trials, _)] = Counter(map(len, cells.values())).most_common(1) or [(0, 0)]
        if len(parts) < 2 or trials < 2:
            raise InputError(
                f"{self.table.name}: too few readings. Have each operator measure several parts twice or more."
            )
        for part in parts:
            for operator in operators:
                if (count := len(cells.get((part, operator), ()))) != trials:
                    raise InputError(
                        f"{self.table.name}: {quoted(operator)} has {count} readings of part {quoted(part)}, where "
                        f"the others have {trials}. Give each operator as many of each part."
                    )
        return Design(parts, operators, np.array([[cells[part, one] for one in operators] for part in parts]))

    @property
    def files(self) -> list[str]:
        return [str(self.folder / name.replace("\\", "/")) for name in self._texts("file") or ()]

    def figures(self) -> Iterator[Measured]:
        """Each column of numbers that is not a particular or a condition."""
        for column, text in enumerate(self.table.headers):
            if self.roles[column] is None and (values := self.table.numbers(column)):
                header = parse_header(text)
                yield Measured(
                    "_".join(header.label.split()),
                    Verbatim(header.label),
                    header.unit or header.unit_text or "",
                    values,
                )


def _role(header: str) -> str | None:
    """None for a figure."""
    particular, role = particular_named(header), role_of(header)
    if _PART.fullmatch(header.strip()) or role == "serial":
        return "part"
    if particular in ("tested_by", "test_stand"):
        return "operator" if particular == "tested_by" else "stand"
    # A gauge study may well be of a torque or a speed, so only a header with no unit is taken for a condition.
    is_figure = role is None or (role in ("load_nm", "speed_rpm") and parse_header(header).unit_text)
    return "file" if role == "file" else None if is_figure and not _TRIAL.fullmatch(header.strip()) else "other"


def figures_of_files(files: Sequence[str], drive: Any, kind: str, options: Mapping[str, Any]) -> Iterator[Measured]:
    """Each indicator that every one of the files shows."""
    if kind == "kinematic" and drive is None:
        raise InputError("the table names files, which need their drive. Give {drive}.", drive=Option("drive", "FILE"))
    values: dict[object, list[Any]] = {}
    for file in files:
        shown = {(one.id, one.title): one.as_stated() for one in _assessed(file, drive, kind, options).indicators}
        for key, one in shown.items():
            if one.value is not None and not one.bound:
                values.setdefault(key, []).append(one)
    for own in (own for own in values.values() if len(own) == len(files)):
        first = own[0]
        tolerance = first.limit - (first.lower_limit or 0) if first.limit else None
        yield Measured(first.id, first.title, first.unit, [one.value for one in own], tolerance, first.order)


def _assessed(file: str, drive: Any, kind: str, options: Mapping[str, Any]) -> Assessment:
    if kind == "kinematic":
        return gearnorm.check(drive, file, **options).assessment
    if drive is None:
        return gearnorm.assess_test(kind, file, **options).assessment
    test = {key: value for key, value in options.items() if key != "unit"} | {"kind": kind, "file": file}
    result: Assessment = gearnorm.assess({"drive": drive, "tests": [test]}, unit=options.get("unit"))
    return result
