"""The Q-DAS ASCII transfer format, with keys: one part, a characteristic for each indicator, a value for each unit."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath

from gearnorm import Assessment, BadUnit, Indicator, InputError, Lot, Style

# The greatest length of each field of text.
LENGTHS = {1001: 30, 1002: 80, 1900: 255, 2001: 20, 2002: 80, 2142: 20, 2900: 255, 6: 15, 9: 255, 14: 40}
LIMIT, NATURAL_BOUNDARY = 1, 2
VALID, EMPTY = 0, 255

Fields = dict[int, object]


@dataclass(frozen=True)
class Characteristic:
    """An indicator under one pair of limits. In a series, a limit that moves with the conditions makes several."""

    test: str
    title: str
    unit: str
    lower: float | None
    upper: float | None

    @classmethod
    def of(cls, one: Indicator) -> "Characteristic":
        # A quality system would reject a unit by an advisory limit.
        return cls(one.test, one.title, one.unit, *((None, None) if one.advisory else (one.lower_limit, one.limit)))


def transfer_file(lot: Lot, style: Style) -> bytes:
    found: dict[Characteristic, Indicator] = {}
    for unit in lot.units:
        for one in () if isinstance(unit, BadUnit) else map(Indicator.as_stated, unit.indicators):
            if one.value is not None or one.required:
                found.setdefault(Characteristic.of(one), one)
    if not found:
        raise InputError("no unit of the lot could be read, so a .dfq file would be empty. Mend the files.")
    summary = lot.summary
    remark = f"gearnorm {summary.versions.get('gearnorm', '')}; {summary.standard} {summary.standard_checksum[:16]}"
    lines = [f"K0100 {len(found)}\r\n", _written(1, {1001: summary.name, 1002: summary.name, 1900: remark})]
    names = [one.id if one.test == "kinematic" else f"{one.test}.{one.id}" for one in found.values()]
    for index, (kind, name) in enumerate(zip(found, names, strict=True), 1):
        alike = sum(other[:20] == name[:20] for other in names[: index - 1])
        lines.append(
            _written(index, _described(kind, found[kind], f"{name[:16]}#{alike + 1}" if alike else name, style))
        )
    for number, unit in enumerate(lot.units, 1):
        values = _values(number, unit if isinstance(unit, BadUnit) else unit.assessment, list(found), lot)
        lines.append("".join(_written(index, fields) for index, fields in enumerate(values, 1)))
    text = "".join(lines)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _described(kind: Characteristic, first: Indicator, name: str, style: Style) -> Fields:
    size = kind.upper or kind.lower or abs(first.value or 0) or 1
    return {
        2001: name,
        2002: style.words(kind.title),
        2004: 0,
        2022: max(0, 3 - math.floor(math.log10(size))),
        2110: kind.lower if kind.lower is not None else kind.upper and 0,
        2111: kind.upper,
        2120: LIMIT if kind.lower is not None else NATURAL_BOUNDARY if kind.upper else 0,
        2121: LIMIT if kind.upper else 0,
        2142: kind.unit,
        2900: "; ".join(filter(None, [first.standard, first.definition and style.words(first.definition)])),
    }


def _values(number: int, unit: Assessment | BadUnit, kinds: list[Characteristic], lot: Lot) -> Iterator[Fields]:
    """Only its place ties a value to its unit, so one that is not known is written too, as empty."""
    details, shown = lot.summary.report, dict[Characteristic, Indicator]()
    if isinstance(unit, BadUnit):
        serial, file = unit.serial, unit.file
    else:
        serial, file = unit.report.serial, unit.tests[0].file
        details = unit.report
        # A bound or a value in doubt would be taken for a measurement that passed.
        shown = {Characteristic.of(one): one for one in map(Indicator.as_stated, unit.indicators) if one.shown}
        shown = {kind: one for kind, one in shown.items() if not one.bound or one.verdict in ("pass", "fail")}
    day, _, time_of_day = (details.tested_at or details.tested_on or "").rpartition("/")[2].partition("T")
    for kind in kinds:
        yield {
            1: shown[kind].value if kind in shown else 0,
            2: VALID if kind in shown else EMPTY,
            4: day and f"{'.'.join(reversed(day.split('-')))}/{time_of_day or '00:00:00'}",
            6: details.batch and f"#{details.batch}",
            9: _remark(unit, kind.test),
            14: serial or (PurePath(file).stem if file else number),
        }


def _remark(unit: Assessment | BadUnit, kind_of_test: str) -> str:
    """The format's own fields for an operator and a machine point into a catalogue, and cannot hold a name."""
    if isinstance(unit, BadUnit):
        return unit.verdict
    test = next((one for one in unit.tests if one.kind == kind_of_test), unit.tests[0])
    named = {"operator": unit.report.tested_by, "stand": unit.report.test_stand or test.stand}
    conditions = {"rpm": test.speed_rpm, "Nm": test.load_nm, "degC": test.temperature_c}
    parts = [unit.verdict, *(f"{name} {text}" for name, text in named.items() if text)]
    parts += [f"{size:g} {name}" for name, size in conditions.items() if size is not None]
    return "; ".join(filter(None, parts))


def _written(index: int, fields: Fields) -> str:
    """The format has no escapes, so control characters are taken out."""
    lines = []
    for key, value in fields.items():
        text = f"{value:.12g}" if isinstance(value, float) else "" if value is None else str(value)
        if text := re.sub(r"[\s\0-\x1f\x7f-\x9f]+", " ", text).strip()[: LENGTHS.get(key)]:
            lines.append(f"K{key:04}/{index} {text}\r\n")
    return "".join(lines)
