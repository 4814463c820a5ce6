"""Units as people write them, and their conversion to radians, micrometres, seconds and hertz."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from gearnorm.base.errors import InputError, quoted

Dimension = Literal["angle", "length", "percent"]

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
NEWTON_METRES = {"Nm": 1.0, "mNm": 1e-3, "kNm": 1e3, "MNm": 1e6}
ANGLE_UNITS = (*RADIANS, "um")

# A bare "min" or "sec" is absent from the angles on purpose: it may as well be a time.
_SPELLINGS = {
    "rad": "radian radians рад радиан радианы",
    "mrad": "milliradian milliradians мрад",
    "urad": "μrad microrad microradian microradians мкрад",
    "deg": "° º degs degree degrees град градус градусы градусов гр winkelgrad",
    "arcmin": "' ′ ’ arcmins arcminute arcminutes amin углмин угловыеминуты угловыхминут "
    "winkelminute winkelminuten winkelmin bogenminute bogenminuten bogenmin",
    "arcsec": "\" ″ ” '' ′′ arcsecs arcsecond arcseconds asec углс углсек угловыесекунды угловыхсекунд "
    "winkelsekunde winkelsekunden winkelsek bogensekunde bogensekunden bogensek",
    "rev": "revs revolution revolutions turn turns об оборот обороты оборотов umdrehung umdrehungen umdr",
    "um": "μm micron microns micrometre micrometres micrometer micrometers мкм mikrometer",
    "mm": "мм",
    "%": "percent",
    "s": "sec secs second seconds с сек sek sekunde sekunden",
    "ms": "msec мс",
    "us": "μs usec мкс",
    "ns": "нс",
    "Hz": "гц",
    "kHz": "кгц",
    "Nm": "нм",
    "kNm": "кнм",
    "V": "volt volts в",
    "mV": "мв",
    "rpm": "об/мин u/min 1/min",
    "counts": "count cnt ticks pulses steps имп inkremente impulse",
}
_CANONICAL = {word: unit for unit, words in _SPELLINGS.items() for word in (unit.casefold(), *words.split())}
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


def canonical_unit(text: str) -> str | None:
    """The product's name for a unit, in whichever spelling, or None if it is not a unit.

    >>> canonical_unit("угл. мин"), canonical_unit("µrad"), canonical_unit("N·m")
    ('arcmin', 'urad', 'Nm')
    >>> canonical_unit("mHz"), canonical_unit("MHz"), canonical_unit("MHZ")
    ('mHz', 'MHz', None)
    """
    word = re.sub(r"[\s.·⋅*_-]", "", text)
    return None if word in _MEGA else _BY_CASE.get(word) or _CANONICAL.get(word.casefold())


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


def tidy(value: float) -> float:
    """Drop the last bits that a round trip through radians leaves, so that 2.876 stays 2.876."""
    return float(f"{value:.12g}")


def shown_in(
    dimension: str, angle_unit: str, design_size_mm: float | None
) -> tuple[str, Callable[[float | None], float | None]]:
    """The unit in which a dimension is reported, and the conversion to it from the base unit."""
    unit = {"angle": angle_unit, "length": "um", "percent": "%"}.get(dimension, "")
    scale = radians_per(angle_unit, design_size_mm) if dimension == "angle" else 1
    return unit, lambda value: None if value is None else tidy(value / scale)


@dataclass(frozen=True)
class Figure:
    """A size that is not negative, with the unit it was typed in."""

    number: float
    unit: str

    @classmethod
    def parse(cls, text: object) -> "Figure":
        """Read a figure such as ``60 arcsec`` or ``0,57°``. A unit is never guessed."""
        if isinstance(text, Figure):
            return text
        match = _FIGURE.fullmatch(str(text).replace("−", "-"))
        if not match:
            raise InputError(f"{quoted(text)} is not a number with a unit. Write it like 60arcsec.")
        digits, spelling = match.groups()
        if not spelling:
            raise InputError(f"{quoted(text)} has no unit. Write it like {digits}arcmin or {digits}um.")
        unit = canonical_unit(spelling)
        if unit is None or unit not in (*RADIANS, *MICROMETRES, "%"):
            raise InputError(f"unknown unit {quoted(spelling)}. Choose from: {', '.join(ANGLE_UNITS)}.")
        if re.fullmatch(r"\+?[1-9]\d{0,2},\d{3}", digits):
            raise InputError(
                f"{quoted(digits)} may be {digits.replace(',', '.')} or {digits.replace(',', '')}. "
                "Write it one of those ways."
            )
        number = float(digits.replace(",", "."))
        if not 0 <= number < 1e12:
            raise InputError(f"{quoted(text)} is out of range. Give a size from zero up, without a sign.")
        return cls(number, unit)

    def to(self, dimension: Dimension, design_size_mm: float | None = None) -> float:
        """The figure in radians, micrometres or per cent."""
        if dimension == "angle":
            return self.number * radians_per(self.unit, design_size_mm)
        factors = MICROMETRES if dimension == "length" else {"%": 1.0}
        if self.unit not in factors:
            raise InputError(f"'{self}' has the wrong unit. Give it in {' or '.join(factors)}.")
        return self.number * factors[self.unit]

    def __str__(self) -> str:
        return f"{self.number:.10g} {self.unit}"
