"""What a column's header says, in English, Russian or German: what the column is, and its unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

from gearnorm.base.units import canonical_unit

# A role is recognised when a header has one of its key words, and no word beyond those allowed beside them.
_INPUT = r"in|input|motor|driving|pinion|вход\w*|ведущ\w+|(?:antrieb|eingang|motor)s?(?:(?:dreh)?winkel)?"
_OUTPUT = r"out|output|driven|wheel|выход\w*|ведом\w+|(?:abtrieb|ausgang)s?(?:(?:dreh)?winkel)?"
_ANGLE = r"angle|angular|position|pos|rotation|theta|phi|φ|θ|угол|угла|поворота?|положение|(?:dreh|verdreh)?winkel"
_SHAFT = r"shaft|encoder|enc|of|the|вала?|звена|на|am|welle"
_FORWARD = r"forward|fwd|cw|прям\w+|вперед|vorwärts|vorwaerts"
_BACKWARD = r"backward|bwd|back|reverse|rev|ccw|обратн\w+|назад|rückwärts|rueckwaerts"
_WAY = rf"{_FORWARD}|{_BACKWARD}|ход"
_ROLES = {
    "error": (
        r"error|err|te|ke|deviation|погрешност[ьи]|ошибка|отклонение|"
        r"(?:dreh|winkel|drehwinkel|übertragungs|uebertragungs)?(?:fehler|abweichung)",
        rf"kinematic|kinematischer?|transmission|periodic|measured|кинематическ\w+|передачи|{_OUTPUT}|{_ANGLE}|{_SHAFT}|{_WAY}",
    ),
    "input_angle": (_INPUT, rf"{_ANGLE}|{_SHAFT}"),
    "output_angle": (rf"{_OUTPUT}|{_ANGLE}", rf"nominal|measured|номинальный|{_SHAFT}|{_WAY}"),
    "order": (r"orders?|harmonic|порядок|гармоник[аи]|ordnung", r"number|no|k|output|shaft|номер"),
    "frequency": (r"frequency|freq|частота|frequenz", r"гармоники"),
    "amplitude": (r"amplitude|ampl?|magnitude|амплитуда", r"error|погрешности|гармоники"),
    "time": (r"time|t|время|zeit", r"elapsed|relative"),
    "torque": (r"torque|момент|(?:dreh|last|abtriebs|abtriebsdreh)?moment", r"output|load|applied|крутящий"),
}
_KINDS = {
    "peak-to-peak": r"peak[\s_-]*(?:to[\s_-]*)?peak|pk[\s_-]*pk|p[-_2]?p|размах|spitze[\s_-]*spitze",
    "rms": r"r\.?m\.?s\.?|eff(?:ective|ektiv(?:wert)?)?\.?|скз|эфф(?:ективн\w+)?\.?|действующ\w+",
    "peak": r"(?:(?:zero|0)[\s_-]*(?:to[\s_-]*)?)?(?:peak|pk)|0-p|пик|spitze(?:nwert)?",
}
_SMALL_ANGLES = ("arcmin", "arcsec", "mrad", "urad", "um")
_BRACKETS = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\)|\{([^{}]*)\})\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class Header:
    """`unit` is the product's name for `unit_text`, if it knows one."""

    label: str
    unit_text: str | None
    unit: str | None
    role: str | None
    backward: bool
    amplitude_kind: str | None


@lru_cache(maxsize=4096)
def parse_header(text: str, stated_unit: str | None = None) -> Header:
    """Understand a header, and the unit that a units row or an instrument gives beside it.

    >>> header = parse_header("Погрешность, угл. мин")
    >>> header.role, header.unit
    ('error', 'arcmin')
    """
    whole, kind = f"{text[:200]}\0{(stated_unit or '')[:200]}", None
    whole = re.sub(r"(?<=[a-z])(?=RMS|Rms|P[kP2]|Peak)", " ", whole)
    if "grad" in whole.lower() and re.search(r"(?i)winkel|fehler|abweichung|trieb", whole):
        whole = re.sub(r"(?i)(?<![^\W_])grad(?![^\W_])", "Grad", whole)
    for name, pattern in _KINDS.items():
        whole, count = re.subn(rf"(?i)(?<![^\W_])(?:{pattern})(?![^\W_])", " ", whole)
        kind = kind or (name if count else None)
    name, _, stated = re.sub(r"[\[(][\s,]*[\])]", "", whole).partition("\0")
    label, unit_text = _split_unit(name.strip(" _,"))
    if (stated := stated.strip(" []()_,")) and not canonical_unit(unit_text or ""):
        unit_text = stated
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label).casefold().replace("ё", "е"))
    role = next((role for role, patterns in _ROLES.items() if _fits(words, *patterns)), None)
    role = "amplitude" if kind and not words else role
    if words and all(re.fullmatch(_WAY, word) for word in words) and canonical_unit(unit_text or "") in _SMALL_ANGLES:
        role = "error"
    backward = any(re.fullmatch(_BACKWARD, word) for word in words)
    return Header(label, unit_text, canonical_unit(unit_text or ""), role, backward, kind)


def _fits(words: list[str], keys: str, beside: str) -> bool:
    return any(re.fullmatch(keys, w) for w in words) and all(re.fullmatch(f"{keys}|{beside}", w) for w in words)


def _split_unit(text: str) -> tuple[str, str | None]:
    if match := _BRACKETS.fullmatch(text):
        inside = (match[2] or match[3] or match[4] or "").strip(" ,")
        if re.fullmatch(_WAY, inside.casefold()) and not canonical_unit(inside):
            label, unit = _split_unit(f"{match[1]} {match[5]}".strip())
            return f"{label} {inside}", unit
        return f"{match[1]} {match[5]}".strip(), inside or None
    for cut in re.finditer(r"\s+(?:in|в)\s+|\s*[,/]\s*|[\s_]+|(?=[°′″])", text):
        label, rest = text[: cut.start()], text[cut.end() :]
        # In error_rev, "rev" is as likely to mean reverse as revolutions.
        if label and canonical_unit(rest) and not (rest.casefold() == "rev" and "err" in label.casefold()):
            return label, rest
    label, comma, rest = text.rpartition(",")
    return (label, rest.strip()) if comma else (text, None)
