"""A limit as a datasheet states it: its sides, its label, the torques that define it and the conditions of its test."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.messages import listed, say
from gearnorm.base.units import NEWTON_METRES, Figure

SIDES = ("least", "most")
TERMS = ("label", "between", "at")
# Each condition that a limit may hold at, with the words for one figure of it and for a range.
CONDITIONS = {
    "speed_rpm": ("{value:g} rpm", "{least:g} to {most:g} rpm"),
    "load_nm": ("{value:g} N·m", "{least:g} to {most:g} N·m"),
    "temperature_c": ("{value:g} °C", "{least:g} to {most:g} °C"),
}
# A single figure for a condition holds within this share of it.
HOLDS_WITHIN = 0.05
MAX_LABEL_LENGTH = 120
_SIDE_SIGNS = {"≤": "most", "<=": "most", "<": "most", "≥": "least", ">=": "least", ">": "least"}

# Two torques, each with its sign, in a unit of torque or as % of the rated torque.
Between = tuple[Figure, Figure]


@dataclass(frozen=True)
class Span:
    """The range of one condition in which a limit holds. It has a `nominal` figure if it was given as one."""

    least: float
    most: float
    nominal: float | None = None

    @classmethod
    def around(cls, nominal: float) -> "Span":
        """
        >>> Span.around(2000)
        Span(least=1900.0, most=2100.0, nominal=2000)
        """
        margin = HOLDS_WITHIN * abs(nominal)
        return cls(nominal - margin, nominal + margin, nominal)

    def holds(self, value: float) -> bool:
        return self.least <= value <= self.most or math.isclose(value, self.least) or math.isclose(value, self.most)


def conditions_in_words(conditions: Mapping[str, Span | float]) -> str:
    """
    >>> conditions_in_words({"speed_rpm": 1999.96, "temperature_c": Span(15, 25)})
    '2000 rpm, 15 to 25 °C'
    """
    parts = []
    for key, given in conditions.items():
        one_figure, a_range = CONDITIONS[key]
        if not isinstance(given, Span):
            parts.append(say(one_figure, value=float(f"{given:.5g}")))
        elif given.nominal is None:
            parts.append(say(a_range, least=given.least, most=given.most))
        else:
            parts.append(say(one_figure, value=given.nominal))
    return listed(parts)


@dataclass(frozen=True)
class Bounds:
    """A limit that says which side it is on: ``{least: 25 Nm/arcmin}``, ``{most: …}`` or both.

    `label` is the maker's name for the figure, `between` the torques that define it, and `at` the conditions under
    which the limit holds.
    """

    least: Figure | None = None
    most: Figure | None = None
    label: str = ""
    between: Between | None = None
    at: Mapping[str, Span] = field(default_factory=dict, hash=False)

    @property
    def sides(self) -> dict[str, Figure]:
        return {side: size for side, size in zip(SIDES, (self.least, self.most), strict=True) if size}

    def __str__(self) -> str:
        return ", ".join(f"{side} {size}" for side, size in self.sides.items())


def typed_limit(value: object) -> Figure | Bounds:
    """A limit as a file gives it. Its unit is checked once its measurand is known.

    >>> str(typed_limit("≥ 3.1×10⁴ Nm/rad"))
    'least 31000 Nm/rad'
    """
    if isinstance(value, Bounds):
        return value
    if not isinstance(value, Mapping):
        sign = next((sign for sign in _SIDE_SIGNS if str(value).lstrip().startswith(sign)), None)
        if sign is None:
            return Figure.parse(value, any_unit=True)
        value = {_SIDE_SIGNS[sign]: str(value).lstrip().removeprefix(sign)}
    if not value.keys() & SIDES:
        raise InputError("give a figure, or 'least' and 'most', as in {least: 25 Nm/arcmin}.")
    for key in value.keys() - {*SIDES, *TERMS}:
        raise InputError(f"a limit has no key {quoted(key)}. {suggest(str(key), [*SIDES, *TERMS])}")
    least, most = (Figure.parse(value[side], any_unit=True) if side in value else None for side in SIDES)
    between = _between(value["between"]) if "between" in value else None
    return Bounds(least, most, _label(value.get("label")), between, _conditions(value["at"]) if "at" in value else {})


def _label(value: object) -> str:
    label = " ".join(str(value or "").split())
    if isinstance(value, Mapping | list) or len(label) > MAX_LABEL_LENGTH:
        raise InputError(f"give 'label' one line of text, of up to {MAX_LABEL_LENGTH} letters.")
    return label


def _between(value: object) -> Between:
    """Two torques, or one with ± before it."""
    if isinstance(value, str) and value.lstrip().startswith("±"):
        value = [value.replace("±", "-"), value.replace("±", "")]
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError("give 'between' two torques, as in [0 Nm, 14 Nm] or [-4 %, 4 %].")
    with located("between"):
        return _signed_torque(value[0]), _signed_torque(value[1])


def _signed_torque(value: object) -> Figure:
    text = str(value).strip()
    if re.fullmatch(r"0(\.0*)?", text):
        return Figure(0, "Nm")
    size = text.lstrip("-−–")
    torque = Figure.parse(size if re.search(r"[^\d\s.,+]", size) else f"{size} ?", any_unit=True)
    if torque.unit not in (*NEWTON_METRES, "%"):
        raise InputError(f"{quoted(text)} is no torque. Give it in Nm or the like, or as % of the rated torque.")
    return torque if size == text else replace(torque, number=-torque.number)


def _conditions(value: object) -> dict[str, Span]:
    if not isinstance(value, Mapping) or not value:
        raise InputError("give 'at' its conditions, as in {speed_rpm: 2000, temperature_c: [15, 25]}.")
    for key in value.keys() - CONDITIONS.keys():
        raise InputError(f"'at' has no condition {quoted(key)}. {suggest(str(key), CONDITIONS)}")
    return {key: _span(key, value[key]) for key in CONDITIONS if key in value}


def _span(key: str, value: Any) -> Span:
    is_range = isinstance(value, list | tuple)
    ends = value if is_range else [value, value]
    is_numbers = all(type(end) in (int, float) and abs(end) < 1e9 for end in ends)
    if len(ends) != 2 or not is_numbers or ends[0] > ends[1] or (ends[0] < 0 and key != "temperature_c"):
        raise InputError(f"give '{key}' a size with no unit, or a range from the lower to the higher, as in [15, 25].")
    return Span(*ends) if is_range else Span.around(value)


def written_limit(limit: Figure | Bounds, scale: float = 1) -> str | dict[str, Any]:
    """A limit, or a multiple of it, as a file would give it."""
    if isinstance(limit, Figure):
        return str(Figure(limit.number * scale, limit.unit))
    terms = {
        "label": limit.label,
        "between": [str(torque) for torque in limit.between or ()],
        "at": {key: [one.least, one.most] if one.nominal is None else one.nominal for key, one in limit.at.items()},
    }
    sides = {side: written_limit(size, scale) for side, size in limit.sides.items()}
    return sides | {key: value for key, value in terms.items() if value}
