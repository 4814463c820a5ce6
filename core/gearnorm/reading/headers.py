"""What a column's header says: what the column is, and its unit. The words are those of ``base/words.yaml``."""

import re
from dataclasses import dataclass
from functools import lru_cache

from gearnorm.base.units import MICROMETRES, NEWTON_METRES, RADIANS, SECONDS, canonical_unit
from gearnorm.base.words import meanings, phrase, senses, table

# A role is recognised when a header has a word with one of the first meanings, and no word beyond those and the second.
WAYS = {"forward", "backward"}
_WAY = {*WAYS, "direction", "run"}
_ROLES = {
    "error": ({"error"}, {"kinematic", "measured", "output", "angle", "shaft", *_WAY}),
    "input_angle": ({"input"}, {"angle", "shaft"}),
    "output_angle": ({"output", "angle"}, {"nominal", "measured", "shaft", *_WAY}),
    "order": ({"order"}, {"number", "output", "shaft"}),
    "frequency": ({"frequency"}, {"order"}),
    "amplitude": ({"amplitude"}, {"error", "order"}),
    "time": ({"time"}, {"elapsed"}),
    "torque": ({"torque"}, {"output", "load", "shaft"}),
}
# In these units, a header may also have a digit or a filler.
_LOOSELY = {"error": (*RADIANS, *MICROMETRES), "time": (*SECONDS, None), "torque": (*NEWTON_METRES,)}
_LOOSELY |= dict.fromkeys(("input_angle", "output_angle", "amplitude"), (*RADIANS,))
AMPLITUDE_KINDS = ("peak-to-peak", "rms", "peak")
SMALL_ANGLES = ("arcmin", "arcsec", "mrad", "urad", "mdeg", "um")
# Chinese and Japanese text has its own, wider forms of the ASCII signs.
_NARROW = {0xFF00 + n: 0x20 + n for n in range(1, 95)} | str.maketrans("【】〔〕\u3000", "[][] ")
_BRACKETS = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\)|\{([^{}]*)\})\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class Header:
    """`unit` is the product's name for `unit_text`, if it knows one. A `loose` role yields to a plainer header."""

    label: str
    unit_text: str | None
    unit: str | None
    role: str | None
    backward: bool
    amplitude_kind: str | None
    loose: bool = False

    @property
    def meanings(self) -> frozenset[str]:
        """What its words may mean, under the keys of ``words.yaml``."""
        return meanings(self.label)


@lru_cache(maxsize=4096)
def parse_header(text: str, stated_unit: str | None = None) -> Header:
    """Understand a header, and the unit that a units row or an instrument gives beside it.

    >>> header = parse_header("Погрешность, угл. мин")
    >>> header.role, header.unit
    ('error', 'arcmin')
    """
    whole, kind = _without_kind(f"{text[:200]}\0{(stated_unit or '')[:200]}".translate(_NARROW))
    name, _, stated = re.sub(r"[\[(][\s,]*[\])]", "", whole).partition("\0")
    label, unit_text = _split_unit(name.strip(" _,"))
    if (stated := stated.strip(" []()_,")) and not canonical_unit(unit_text or ""):
        unit_text = stated
    unit = canonical_unit(unit_text or "", surely=True)
    if (role := _role(label, unit, kind)) == "error" or _loose_role(label, "arcsec") == "error":
        unit = next((angle for angle, words in table()["angular"].items() if unit_text in words.split()), unit)
    loose = None if role and not (role == "time" and unit in NEWTON_METRES) else _loose_role(label, unit)
    if not (role or loose) and "/" in label and not meanings(label.rpartition("/")[0]):
        loose = _role(label.rpartition("/")[2], unit, kind)  # a field of a structure with any name
    return Header(label, unit_text, unit, loose or role, "backward" in meanings(label), kind, bool(loose))


def _without_kind(text: str) -> tuple[str, str | None]:
    """A header less its words such as "rms", and the kind of amplitude that they name."""
    text, kind = re.sub(r"(?<=[a-z])(?=RMS|Rms|P[kP2]|Peak)", " ", text), None
    if "grad" in text.lower() and re.search(r"(?i)winkel|fehler|abweichung|trieb", text):
        text = re.sub(r"(?i)(?<![^\W_])grad(?![^\W_])", "Grad", text)
    for name in AMPLITUDE_KINDS:
        text, count = phrase(name).subn(" ", text)
        kind = kind or (name if count else None)
    return text, kind


def _role(label: str, unit: str | None, kind: str | None) -> str | None:
    words = senses(label)
    if kind and not words:
        return "amplitude"
    if unit in SMALL_ANGLES and _fits(words, WAYS, _WAY):
        return "error"
    if unit in ("mm", "inch") and _fits(words, {"travel"}, {"scale", "output", *_ROLES["output_angle"][1]}):
        return "output_angle"
    return next((role for role, wanted in _ROLES.items() if _fits(words, *wanted)), None)


def _loose_role(label: str, unit: str | None) -> str | None:
    """The role of a header such as ``Ch2: total error [arcsec]``, ``time_in [s]`` or ``M [Nm]``."""
    words = [word for word in senses(re.sub(r"(?<!\d)\d(?!\d)", " ", label)) if not word & {"filler"}]
    if unit in NEWTON_METRES and (len(label) == 1 or _fits(words, {"torque", "load"}, {"measured", "output"})):
        return "torque"
    for role, units in _LOOSELY.items() if unit or len(label) > 3 else ():  # T1 may be a temperature
        keys, beside = _ROLES[role]
        if unit in units and _fits(
            words, keys, beside | ({"input", "output", "shaft"} if role == "time" else {"load"})
        ):
            return role
    return None


def _fits(words: list[frozenset[str]], keys: set[str], beside: set[str]) -> bool:
    return any(word & keys for word in words) and all(word & (keys | beside) for word in words)


def _split_unit(text: str) -> tuple[str, str | None]:
    if match := _BRACKETS.fullmatch(text):
        inside = (match[2] or match[3] or match[4] or "").strip(" ,")
        more = _BRACKETS.fullmatch(match[5]) and "filler" in meanings(inside)
        if (more or _fits(senses(inside), WAYS, _WAY)) and not canonical_unit(inside):
            label, unit = _split_unit(f"{match[1]} {match[5]}".strip())
            return f"{label} {inside}", unit
        return f"{match[1]} {match[5]}".strip(), inside or None
    for cut in re.finditer(r"\s+(?:in|в)\s+|\s*[,/]\s*|[\s_]+|(?=[°′″])|(?<=[a-z]{2})(?=Deg|Arc|Nm)", text):
        label, rest = text[: cut.start()], text[cut.end() :]
        # In error_rev, "rev" is as likely to mean reverse as revolutions.
        if label and canonical_unit(rest) and not (rest.casefold() == "rev" and "err" in label.casefold()):
            return label, rest
    label, comma, rest = text.rpartition(",")
    return (label, rest.strip()) if comma else (text, None)


def way_of(text: str) -> int:
    """1 for a cell or a title that says forward, −1 for one that says backward, and otherwise 0.

    >>> way_of("CW"), way_of("-"), way_of("Run 2: Linkslauf"), way_of("left in the oven")
    (1, -1, -1, 0)
    """
    if sign := {"+": 1, "+1": 1, "1": 1, "↑": 1, "-": -1, "−": -1, "-1": -1, "↓": -1}.get(text.removesuffix(".0")):
        return sign
    words = senses(re.sub(r"\d(?: ?(?:Nm|rpm))?", " ", text))
    found = frozenset().union(*words) & WAYS
    beside = {*_WAY, "angle", "error", "kinematic", "measured", "particular", "filler"}
    if len(found) != 1 or not _fits(words, WAYS, beside):
        return 0
    return 1 if "forward" in found else -1
