"""Units as people write them, and their conversion to radians, micrometres, seconds and hertz."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.words import BUILT_IN, table

TURN = 2 * math.pi
RADIANS = {
    "rad": 1.0,
    "mrad": 1e-3,
    "urad": 1e-6,
    "deg": TURN / 360,
    "arcmin": TURN / 360 / 60,
    "arcsec": TURN / 360 / 3600,
    "rev": TURN,
}
MICROMETRES = {"um": 1.0, "mm": 1e3}
SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
HERTZ = {"Hz": 1.0, "mHz": 1e-3, "kHz": 1e3, "MHz": 1e6}
NEWTON_METRES = {"Nm": 1.0, "mNm": 1e-3, "Ncm": 1e-2, "kNm": 1e3, "MNm": 1e6}
ANGLE_UNITS = (*RADIANS, "um")
# The units of an error, as opposed to those of a shaft's position.
SMALL_ANGLES = ("arcmin", "arcsec", "mrad", "urad", "mdeg", "um")
STIFFNESSES: dict[str, float] = {}
SIZES = {"angle": RADIANS, "length": MICROMETRES, "time": SECONDS, "frequency": HERTZ, "torque": NEWTON_METRES}
# Each dimension's units, in its base unit. A dimension that is not here, such as "dB", is its own only unit.
DIMENSIONS = {
    "angle": RADIANS,
    "length": MICROMETRES,
    "percent": {"%": 1.0},
    "torque": NEWTON_METRES,
    "stiffness": STIFFNESSES,
    "ratio": {"": 1.0},
}

# Here case decides: m is milli and M is mega, and the German Grad is a degree where grad may be a gon. Any other
# case of these words could mean either, and is no unit.
_BY_CASE = {
    word: unit
    for unit, words in {
        "mHz": "mHz мГц",
        "MHz": "MHz Mhz МГц Мгц",
        "mNm": "mNm mnm мНм мнм",
        "MNm": "MNm МНм",
        "deg": "Grad",
    }.items()
    for word in words.split()
}
# No stand measures in megaseconds, so MS in a header of capitals is milli. These, as written, are mega all the same.
_MEGA = {"Ms", "Mm", "Mrad", "Мс", "Мм", "Мрад"}
_FIGURE = re.compile(r"\s*([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.DOTALL)
_GROUPED = re.compile(r"^[1-9]\d{0,2}(?:\s\d{3})+(?!\d)")
_TIMES_TEN = re.compile(r"(?<=\d)\s*[×xх*·]\s*10(\^-?\d{1,2}|⁻?[⁰¹²³⁴-⁹]{1,2})")
_PART = r"\d+(?:[.,]\d+)?"
_SEXAGESIMAL = re.compile(
    r"(?P<sign>[-+−–]?)\s*"
    rf"(?:(?P<degrees>{_PART})\s*[°ºd:度]\s*)?"
    rf"(?P<minutes>{_PART})\s*['′’‘´m:分]\s*"
    rf"(?:(?P<seconds>{_PART})\s*(?:[\"″”“s秒]|['′´]{{2}})?)?"
)


def _add_sizes(words: Mapping[str, Any]) -> None:
    for dimension, sizes in words["sizes"].items():
        for unit, size in sizes.items():
            SIZES[dimension].setdefault(unit, float(size))
    STIFFNESSES.update({f"{t}/{a}": nm / angle for t, nm in NEWTON_METRES.items() for a, angle in RADIANS.items()})


_add_sizes(BUILT_IN)


@cache
def _spellings() -> dict[str, str]:
    """The user's table is read only now, so that a fault in it is an ordinary message."""
    _add_sizes(table())
    units = {unit: "" for sizes in table()["sizes"].values() for unit in sizes} | table()["units"]
    return {word.casefold(): unit for unit, words in units.items() for word in (unit, *words.split())}


def conversion(unit: str | None, to: str | None) -> float | None:
    """How many of the second unit make the first; None unless they are the same, or of one dimension."""
    sizes = next((sizes for sizes in (*SIZES.values(), STIFFNESSES) if unit in sizes and to in sizes), None)
    return sizes[unit] / sizes[to] if sizes and unit and to else 1.0 if unit == to else None


def canonical_unit(text: str, surely: bool = False) -> str | None:
    """The product's name for a unit, in whichever spelling, or None if it is not a unit.

    Words such as "in" and "min" count only where the text is `surely` a unit.

    >>> canonical_unit("угл. мин"), canonical_unit("µrad"), canonical_unit("N·m")
    ('arcmin', 'urad', 'Nm')
    >>> canonical_unit("mHz"), canonical_unit("MHz"), canonical_unit("MHZ")
    ('mHz', 'MHz', None)
    """
    word = re.sub(r"[\s.·⋅・∙•*_-]", "", text)
    found = _BY_CASE.get(word) or _spellings().get(word.casefold())
    return None if word in _MEGA else found or (table()["bracketed"].get(word.casefold()) if surely else None)


def angle_unit(text: str) -> str:
    """The angle unit that a user asked for."""
    unit = canonical_unit(text)
    if unit is None or unit not in ANGLE_UNITS:
        raise InputError(f"{quoted(text)} is not a unit of angle. Choose from: {', '.join(ANGLE_UNITS)}.")
    return unit


def radians_per(unit: str, design_size_mm: float | None = None) -> float:
    """Radians in one unit. A length counts as arc on the circle whose diameter is the design size."""
    if unit in RADIANS:
        return RADIANS[unit]
    if unit in MICROMETRES and design_size_mm:
        return MICROMETRES[unit] * 1e-3 / (design_size_mm / 2)
    raise InputError(f"{quoted(unit)} cannot give an angle here. Choose from: {', '.join(RADIANS)}.")


def sexagesimal_degrees(text: str) -> float | None:
    """The degrees in an angle that is written with minutes, and with degrees or seconds or both; else None."""
    angle = _SEXAGESIMAL.fullmatch(text)
    if not angle or text.count(":") == 1:
        return None
    # Without degrees, only the sign of a minute of arc tells it from a length or a time.
    if not angle["degrees"] and not (angle["seconds"] and re.search("['′’‘´分]", text)):
        return None
    parts = angle.group("degrees", "minutes", "seconds")
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    if max(minutes, seconds) > 60:
        return None
    size = degrees + minutes / 60 + seconds / 3600
    return size if angle["sign"] in ("", "+") else -size


def tidy(value: float) -> float:
    """Drop the last bits that a round trip through radians leaves, so that 2.876 stays 2.876."""
    return float(f"{value:.12g}")


def said_unit(unit: str) -> str:
    """A unit as a sentence takes it, so that one of stiffness is translated by its template."""
    return say("Nm/{unit}", unit=unit.removeprefix("Nm/")) if unit.startswith("Nm/") else unit


@lru_cache
def shown_in(
    dimension: str, angle_unit: str, design_size_mm: float | None
) -> tuple[str, Callable[[float | None], float | None]]:
    """The unit in which a dimension is reported, and the conversion to it from the base unit."""
    if dimension == "angle":
        unit, scale = angle_unit, radians_per(angle_unit, design_size_mm)
    elif dimension == "stiffness":
        unit, scale = f"Nm/{angle_unit}", 1 / radians_per(angle_unit, design_size_mm)
    else:
        unit, scale = next(iter(DIMENSIONS.get(dimension, [dimension]))), 1
    return unit, lambda value: None if value is None else tidy(value / scale)


def _with_plain_number(text: str) -> str:
    """A figure's text, less the spaces between its thousands, and with its power of ten as an exponent.

    >>> _with_plain_number("31 000 Nm/rad"), _with_plain_number("3.1 × 10⁴ Nm/rad")
    ('31000 Nm/rad', '3.1e4 Nm/rad')
    """
    text = _GROUPED.sub(lambda digits: "".join(digits[0].split()), text.strip())
    return _TIMES_TEN.sub(_as_exponent, text.replace("−", "-"))


def _as_exponent(power_of_ten: re.Match[str]) -> str:
    """Raised digits become plain ones, and a raised minus a hyphen."""
    return "e" + unicodedata.normalize("NFKC", power_of_ten[1]).lstrip("^").replace("−", "-")


@dataclass(frozen=True)
class Figure:
    """A size that is not negative, with the unit it was typed in."""

    number: float
    unit: str

    @classmethod
    def parse(cls, text: object, any_unit: bool = False) -> "Figure":
        """Read a figure such as ``60 arcsec`` or ``0,57°``. A unit is never guessed.

        With `any_unit`, one that is not known is kept as typed, for a plugin's dimension.
        """
        if isinstance(text, Figure):
            return text
        if (degrees := sexagesimal_degrees(str(text).strip())) is not None:
            return cls.parse(f"{tidy(degrees * 60)} arcmin")
        match = _FIGURE.fullmatch(_with_plain_number(str(text)))
        if not match:
            raise InputError(f"{quoted(text)} is not a number with a unit, such as {', '.join(ANGLE_UNITS)}.")
        digits, spelling = match.groups()
        if not spelling:
            examples = ("arcsec", "arcmin", "deg", "um", "Nm", "Nm/arcmin", "%") if any_unit else ANGLE_UNITS
            raise InputError(f"{quoted(text)} has no unit. Add its own, such as {', '.join(examples)}.")
        unit = "/".join(canonical_unit(part, surely=True) or "?" for part in spelling.split("/"))
        if not any(unit in units for units in DIMENSIONS.values()):
            if not any_unit:
                raise InputError(f"unknown unit {quoted(spelling)}. Choose from: {', '.join(ANGLE_UNITS)}.")
            unit = spelling
        if any_unit and spelling == "nm":
            unit = spelling  # it may be a length
        if re.fullmatch(r"\+?[1-9]\d{0,2},\d{3}", digits):
            raise InputError(
                f"{quoted(digits)} may be {digits.replace(',', '.')} or {digits.replace(',', '')}. "
                "Write it one of those ways."
            )
        number = float(digits.replace(",", "."))
        if not 0 <= number < 1e12:
            raise InputError(f"{quoted(text)} is out of range. Give a size from zero up, without a sign.")
        return cls(number, unit)

    def to(self, dimension: str, design_size_mm: float | None = None) -> float:
        """The figure in its dimension's base unit: radians, micrometres, per cent, N·m, or N·m a radian."""
        if dimension == "angle":
            return self.number * radians_per(self.unit, design_size_mm)
        factors = DIMENSIONS.get(dimension, {dimension: 1.0})
        unit = "Nm" if self.unit == "nm" and dimension == "torque" else self.unit
        if unit not in factors:
            choices = "Nm/arcmin, Nm/rad or the like" if dimension == "stiffness" else " or ".join([*factors][:5])
            raise InputError(f"{quoted(self)} has the wrong unit. Give it in {choices}.")
        return self.number * factors[unit]

    def __str__(self) -> str:
        return f"{self.number:.10g} {self.unit}"


def parse_duration(text: object) -> Figure:
    """Read a time such as ``0.5 ms``. Zero needs no unit.

    >>> str(parse_duration("500 µs")), str(parse_duration(0))
    ('500 us', '0 s')
    """
    if str(text).strip() in ("0", "0.0"):
        return Figure(0, "s")
    match = _FIGURE.fullmatch(str(text))
    unit = match[2].replace("µ", "u").replace("μ", "u") if match else None
    unit = unit if unit in SECONDS else canonical_unit(unit or "", surely=True)
    if not match or unit not in SECONDS:
        raise InputError(f"{quoted(text)} is not a time. Give a number and one of {', '.join(SECONDS)}.")
    return Figure(Figure.parse(f"{match[1]} rad").number, unit)


def parse_numbers(text: str) -> list[int]:
    """Read a choice of numbers: ``7``, ``5,7,9`` or ``5-9``."""
    numbers: list[int] = []
    for part in text.replace(" ", "").split(","):
        match = re.fullmatch(r"(\d{1,4})(?:[-–](\d{1,4}))?", part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise InputError(f"{quoted(text)} is not a choice of numbers. Write it like 7, or 5,7,9, or 5-9.")
        numbers += range(int(match[1]), int(match[2] or match[1]) + 1)
    return numbers
