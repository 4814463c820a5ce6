"""Convert between any two units that a datasheet may have. Pint is loaded only for those that gearnorm lacks."""

import re
from functools import cache
from typing import Any

from gearnorm.base.units import NEWTON_METRES, RADIANS, canonical_unit, conversion

# Pint is given only what looks like a unit: names and single powers, multiplied or divided.
_NAME = r"(?:[^\W\d²³]|[°%])+(?:\^-?\d|[²³])?"
_LOOKS_LIKE_A_UNIT = re.compile(rf"{_NAME}(?:[ */·⋅]{_NAME}){{0,5}}")
# Pint's own Nm is a count of yarn.
_NEWTON_METRE = re.compile(r"(?<![^\W\d])([mcdkM]?N)([cm]?m)(?![^\W\d])")
CELSIUS, FAHRENHEIT = "°C", "°F"
_ALIKE = str.maketrans("μ（）", "µ()")
_DEGREES = {"degC": CELSIUS, "℃": CELSIUS, "ºC": CELSIUS, "°С": CELSIUS, "degF": FAHRENHEIT, "℉": FAHRENHEIT}


def as_written(unit: str) -> str:
    """A unit's spelling, less what cannot matter: spaces, and the forms of µ and of the degree."""
    spelling = re.sub(r"\s", "", unit).translate(_ALIKE)
    return _DEGREES.get(spelling, spelling)


def converted(number: float, unit: str, to: str) -> float | None:
    """The number in the unit `to`. None if the two are not surely of one kind.

    Levels, such as dB(A), convert to nothing. Degrees Celsius and Fahrenheit convert to each other as temperatures.
    They do not convert to kelvins, in which a datasheet gives a rise of temperature.

    >>> converted(2, "Ncm", "mNm"), round(converted(1, "in/s", "mm/s"), 9), converted(60, "dB", "dB(A)")
    (20.0, 25.4, None)
    """
    if as_written(unit) == as_written(to):
        return number
    ours, our_to = _our_name(unit), _our_name(to)
    if ours and our_to and (factor := conversion(ours, our_to)):
        return number * factor
    if "db" in f"{unit} {to}".casefold():
        return None
    source, target = _in_pint(unit, ours), _in_pint(to, our_to)
    if source is None or target is None:
        return None
    # Pint takes an angle for a plain number, so it would turn rpm into 2π ÷ 60 Hz. Its root units keep the radian.
    if (1 * source).to_root_units().units != (1 * target).to_root_units().units:
        return None
    quantity = _registry().Quantity
    has_other_zero = quantity(0, source).to(target).magnitude != 0
    if has_other_zero and {as_written(unit), as_written(to)} != {CELSIUS, FAHRENHEIT}:
        return None
    return float(quantity(number, source).to(target).magnitude)


def _our_name(unit: str) -> str | None:
    """gearnorm's name for a unit, or for a torque over an angle. Case is kept where an SI prefix may hang on it."""
    names = [canonical_unit(part, surely=True) for part in unit.split("/")]
    if len(names) == 2 and names[0] in NEWTON_METRES and names[1] in RADIANS:
        return f"{names[0]}/{names[1]}"
    name = canonical_unit(unit, surely=True)
    differs_by_case = name is not None and name != unit and name.casefold() == unit.casefold()
    return None if differs_by_case else name


def _in_pint(unit: str, ours: str | None) -> Any:
    import pint

    text = as_written(unit) if as_written(unit) in (CELSIUS, FAHRENHEIT) else ours or unit.strip()
    text = re.sub(r"(?<=[a-z])([23])\b", r"^\1", text)
    if not _LOOKS_LIKE_A_UNIT.fullmatch(text):
        return None
    try:
        return _registry().parse_units(_NEWTON_METRE.sub(r"(\1*\2)", text.replace("⋅", "*")))
    except (pint.PintError, ValueError, TypeError):
        return None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(autoconvert_offset_to_baseunit=True)
