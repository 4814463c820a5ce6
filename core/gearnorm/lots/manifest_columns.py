"""What the columns of a manifest are: the file, the serial, the conditions, notes, and figures with their units."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.messages import Verbatim, say
from gearnorm.base.other_units import CELSIUS
from gearnorm.base.units import Figure, conversion
from gearnorm.base.words import phrase, senses, words_of
from gearnorm.conformity.job import Test
from gearnorm.lots.figure_columns import figure_in_header
from gearnorm.measure.kinematic.acquire.spectrum_columns import TO_PEAK
from gearnorm.measure.measurand import ANY_ORDER
from gearnorm.measure.names import named, names_a_line
from gearnorm.reading.cells import filled, is_comment, loose_cells
from gearnorm.reading.columns.temperature import scale_of
from gearnorm.reading.headers import Header, parse_header, way_of
from gearnorm.reading.options import FileOptions
from gearnorm.reading.particulars import particular_named
from gearnorm.reading.source import Source

# Each role's headers are the phrases of that name in ``words.yaml``.
ROLES = ("file", "serial", "speed_rpm", "load_nm", "temperature_c", "note", "remark")
NOTES = ("note", "remark")
_CONDITION_UNITS = {"speed_rpm": "rpm", "load_nm": "Nm"}


@dataclass(frozen=True)
class Column:
    """`name` is a role or, for a figure, an indicator. A column of numbers has a `unit`.

    `factor` and `zero` turn its numbers into rpm, N·m, °C, or an amplitude from zero to peak. A column of amplitudes
    whose header does not say their kind has `kind_unstated`. A figure's column with no `unit` has one in each cell.
    A note keeps its `label`, which may name a particular, such as the operator.
    """

    name: str
    unit: str = ""
    factor: float = 1
    is_figure: bool = False
    kind_unstated: bool = False
    zero: float = 0
    label: str = ""


def is_manifest(name: str) -> bool:
    """Whether a table's header has a column of files, and one of serials or conditions."""
    if Path(name).suffix.lower() not in (".csv", ".tsv", ".txt") or not os.path.isfile(name):
        return False
    lines = Source(name, Path(name), FileOptions()).head_text[:2000].split("\n")
    header = next((line for line in lines if line.strip() and not is_comment(line, ",")), "")
    roles = set(map(role_of, loose_cells(header))) - {None, "temperature_c", *NOTES}
    return "file" in roles and len(roles) > 1


def role_of(text: str) -> str | None:
    """The role that a header shows; None for a figure's, or for one that is not known."""
    header = parse_header(text)
    label = " ".join(words_of(header.label))
    for role in ROLES:
        if phrase(role).fullmatch(label):
            has_scale = scale_of(header) and (header.unit_text or label.endswith((" c", " degc")))
            return role if role != "temperature_c" or has_scale else "note"
    if particular_named(label) and not header.unit:
        return "note"
    if label == "n" and header.unit == "rpm":
        return "speed_rpm"
    # Such as a temperature or a row's number. Any other unknown column may be a figure whose name is misspelt.
    is_particular = all(word & {"particular", "number"} and not word & {"harmless", "load"} for word in senses(label))
    if not label or (not header.unit and (is_particular or "temperature" in label)):
        return "note"
    return None


def columns_of(headers: list[str], test: Test, unused: list[str] | None = None) -> list[Column]:
    """With a list for what is `unused`, a column of no figure that has a limit goes there, and is not refused."""
    columns: list[Column] = []
    for text in filled(headers):
        if unused is not None and _is_of_no_figure(text, test):
            unused.append(say("column {name}", name=Verbatim(quoted(text))))
            columns.append(Column("note"))
            continue
        column = _column(text, test)
        if column.name not in NOTES and any(other.name == column.name for other in columns):
            raise InputError(f"column {quoted(text)} is given twice. Keep one.")
        columns.append(column)
    return columns


def _is_of_no_figure(text: str, test: Test) -> bool:
    """A header that names a figure anywhere, or only a direction, may be another reading of a figure."""
    words = set(words_of(text))
    if way_of(parse_header(text).label):
        return False
    if role_of(text) or figure_in_header(text, test) or any(words >= set(words_of(one.id)) for one in test.measurands):
        return False
    try:
        named(_indicator(parse_header(text)), test.measurands, test.drive)
    except InputError:
        return True
    return False


def _column(text: str, test: Test) -> Column:
    if figure := figure_in_header(text, test):
        return _figure_column(text, *figure, test)
    header = parse_header(text)
    if way_of(header.label):
        raise InputError(
            f"column {quoted(text)} names a direction and no figure. Keep each figure's worst, in one column."
        )
    role = role_of(text)
    if role is None:
        if header.unit is None:
            cure = suggest(text, ROLES)
            raise InputError(f"unknown column {quoted(text)}. {cure} A figure's column needs its unit: A1 [arcsec].")
        name = _indicator(header)
        kind_unstated = header.amplitude_kind is None and (names_a_line(name) or name == ANY_ORDER)
        return Column(name, header.unit, _factor_to_peak(text, test), is_figure=True, kind_unstated=kind_unstated)
    if role == "note" and header.unit and not header.label:
        raise InputError(f"column {quoted(text)} has a unit and no name. Name its indicator: A1 [arcsec].")
    if role == "temperature_c" and (scale := scale_of(header)):
        return Column(role, header.unit_text or CELSIUS, scale.degree, zero=scale.zero_c)
    if role not in _CONDITION_UNITS:
        return Column(role, label=header.label)
    due = _CONDITION_UNITS[role]
    unit = header.unit if header.unit_text else due
    factor = conversion(unit, due)
    # A speed in Hz may be a converter's frequency.
    if unit is None or factor is None or (role == "speed_rpm" and factor != 1):
        raise InputError(f"column {quoted(text)} must be in {due}. Convert it.")
    return Column(role, unit, factor)


def _figure_column(text: str, name: str, unit: str, test: Test) -> Column:
    if re.search(r"\w[\s,]*\[|\w,? \(", unit):
        raise InputError(f"column {quoted(text)} has more than a figure's name. Keep its worst, headed {name} [UNIT].")
    if unit:
        with located(f"column {quoted(text)}"):
            one = Figure.parse(f"1 {unit}", any_unit=True)
            named(name, test.measurands, test.drive)[0].size(one)  # refuses a unit that does not fit
        unit = one.unit
    return Column(name, unit, is_figure=True)


def _factor_to_peak(text: str, test: Test) -> float:
    """Only a harmonic converts between rms, peak and peak to peak. F and the local error are ranges."""
    header = parse_header(text)
    kind = header.amplitude_kind
    if kind is None:
        return 1
    measurand = named(_indicator(header), test.measurands, test.drive)[0]
    if measurand.line:
        return TO_PEAK[kind]
    if kind == "peak-to-peak" and measurand.id in ("kinematic_error", "local_error"):
        return 1
    raise InputError(
        f"column {quoted(text)} is {kind}, which converts only for a harmonic. Give the indicator's own value."
    )


def _indicator(header: Header) -> str:
    """A heading in words, such as "Kinematic error", names the indicator with that id."""
    if phrase("kinematic_error").fullmatch(header.label):
        return "kinematic_error"
    return header.label if header.label.lower().startswith("order") else "_".join(header.label.split())
