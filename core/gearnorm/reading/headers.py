"""What a column's header says: the column's role, and its unit. The words are those of ``base/words.yaml``."""

import re
from dataclasses import dataclass
from functools import lru_cache

from gearnorm.base.units import canonical_unit
from gearnorm.base.words import meanings, phrase, senses, table
from gearnorm.reading.roles import Quantity, Role, Roles, declared_unit, known_roles

AMPLITUDE_KINDS = ("peak-to-peak", "rms", "peak")
LONGEST_HEADER = 200
# Of an angle, "min" and "sec" are no times, and of a length, ″ is the inch.
WRITTEN_ALIKE = {"arcmin": "minute", "arcsec": "s", "inch": "arcsec"}

_WAYS = {"forward", "backward"}
_BESIDE_WAY = {"direction", "run"}
_BESIDE_WAY_IN_TITLE = {*_BESIDE_WAY, "angle", "error", "kinematic", "measured", "particular", "filler"}
_WAY_SIGNS = {"+": 1, "+1": 1, "1": 1, "↑": 1, "-": -1, "−": -1, "-1": -1, "↓": -1}

# Chinese and Japanese text has its own, wider forms of the ASCII signs.
_NARROW = {0xFF00 + n: 0x20 + n for n in range(1, 95)} | str.maketrans("【】〔〕\u3000", "[][] ")
_EMPTY_BRACKETS = re.compile(r"[\[(][\s,]*[\])]")
_BRACKETS = re.compile(
    r"(?P<before>.*?)\s*(?:\[(?P<square>[^\[\]]*)\]|\((?P<round>[^()]*)\)|\{(?P<curly>[^{}]*)\})\s*(?P<after>.*)",
    re.DOTALL,
)
# Where a unit may begin, if it is not in brackets: "angle in deg", "angle, deg", "angle_deg", "angle°", "angleDeg".
_BEFORE_UNIT = re.compile(r"\s+(?:in|в)\s+|\s*[,/]\s*|[\s_]+|(?=[°′″])|(?<=[a-z]{2})(?=Deg|Arc|Nm)")


@dataclass(frozen=True)
class Header:
    """`label` is the header less its unit. `unit` is the product's name for `unit_text`, if it knows one.

    A `loose` role yields to a plainer header. `quantity` is that of the role.
    """

    label: str
    unit_text: str | None
    unit: str | None
    role: str | None
    backward: bool
    amplitude_kind: str | None
    loose: bool = False
    quantity: Quantity = ""

    @property
    def meanings(self) -> frozenset[str]:
        """What its words may mean, under the keys of ``words.yaml``."""
        return meanings(self.label)

    @property
    def is_error(self) -> bool:
        """Whether the column holds the size of an error, as a curve or as a spectrum."""
        return self.quantity in ("deviation", "amplitude")

    @property
    def shaft(self) -> str | None:
        """For a column of positions, "input" or "output"."""
        if self.quantity != "position":
            return None
        return "input" if "input" in self.meanings else "output"


def parse_header(text: str, stated_unit: str | None = None, roles: Roles = ()) -> Header:
    """Understand a header, and the unit that a units row or an instrument gives beside it.

    `roles` are a test's own, which come before those that every test knows.

    >>> header = parse_header("Погрешность, угл. мин")
    >>> header.role, header.unit
    ('error', 'arcmin')
    """
    return _parse(text[:LONGEST_HEADER], (stated_unit or "")[:LONGEST_HEADER], known_roles(roles))


@lru_cache(maxsize=4096)
def _parse(text: str, stated: str, roles: Roles) -> Header:
    # The header and the stated unit are cleaned as one, since either may say "rms" or show that they are German.
    both, kind = _without_amplitude_kind(f"{text}\0{stated}".translate(_NARROW))
    name, _, stated = _EMPTY_BRACKETS.sub("", both).partition("\0")
    label, unit_text = _split_unit(name.strip(" _,"), roles)
    stated = stated.strip(" []()_,")
    if stated and not known_unit(unit_text or "", roles):
        unit_text = stated
    unit = _error_unit(label, unit_text, roles) or known_unit(unit_text or "", roles, surely=True)

    # A header that is only "rms" or "peak" is an amplitude's.
    role, loose = _role("amplitude" if kind and not senses(label) else label, unit, roles, whole=text)
    structure, slash, member = label.rpartition("/")
    if role is None and slash and not meanings(structure):
        role = _matching("amplitude" if kind and not senses(member) else member, unit, roles, loose=False)
        loose = role is not None
    return Header(
        label=label,
        unit_text=unit_text,
        unit=unit,
        role=role.name if role else None,
        backward="backward" in meanings(label),
        amplitude_kind=kind,
        loose=loose,
        quantity=role.quantity if role else "",
    )


def known_unit(text: str, roles: Roles, surely: bool = False) -> str | None:
    """As `canonical_unit`, with the units that these roles bring."""
    return canonical_unit(text, surely) or declared_unit(text, roles)


def _role(label: str, unit: str | None, roles: Roles, whole: str = "") -> tuple[Role | None, bool]:
    """A header's role, and whether it fits only loosely. The unit decides where both fit, as in "T [Nm]"."""
    plain = _matching(label, unit, roles, loose=False, whole=whole)
    if plain and (unit is None or unit in plain.sizes or not plain.sizes):
        return plain, False
    loose = _matching(label, unit, roles, loose=True, whole=whole)
    if loose and (plain is None or unit in loose.sizes):
        return loose, True
    return plain, False


def _matching(label: str, unit: str | None, roles: Roles, loose: bool, whole: str = "") -> Role | None:
    for role in roles:
        if any(rule.loose == loose and rule.matches(label, unit, whole) for rule in role.rules):
            return role
    return None


def _error_unit(label: str, unit_text: str | None, roles: Roles) -> str | None:
    """The angle that a word such as 秒 stands for under the header of an error. Elsewhere it is a time."""
    for unit, spellings in table()["angular"].items():
        if unit_text in spellings.split() and "error" in meanings(label):
            role, _ = _role(label, unit, roles)
            return str(unit) if role and role.quantity == "deviation" else None
    return None


def _without_amplitude_kind(text: str) -> tuple[str, str | None]:
    """A header less its words such as "rms", and the kind of amplitude that they name."""
    text = re.sub(r"(?<=[a-z])(?=RMS|Rms|P[kP2]|Peak)", " ", text)
    if re.search(r"(?i)winkel|fehler|abweichung|trieb", text):
        text = re.sub(r"(?i)(?<![^\W_])grad(?![^\W_])", "Grad", text)  # in German it is a degree, and no gon
    kinds = []
    for kind in AMPLITUDE_KINDS:
        text, count = phrase(kind).subn(" ", text)
        if count:
            kinds.append(kind)
    return text, kinds[0] if kinds else None


def _split_unit(text: str, roles: Roles) -> tuple[str, str | None]:
    """A header's label, and the text that stands where its unit would."""
    if match := _BRACKETS.fullmatch(text):
        inside = (match["square"] or match["round"] or match["curly"] or "").strip(" ,")
        outside = f"{match['before']} {match['after']}".strip()
        # Brackets may hold a word of the label, as in "error (CW) [arcsec]" or "error (raw) [arcsec]".
        is_filler = _BRACKETS.fullmatch(match["after"]) and "filler" in meanings(inside)
        if (is_filler or _names_a_way(senses(inside), _BESIDE_WAY)) and not canonical_unit(inside):
            label, unit = _split_unit(outside, roles)
            return f"{label} {inside}", unit
        return outside, inside or None
    for cut in _BEFORE_UNIT.finditer(text):
        label, rest = text[: cut.start()], text[cut.end() :]
        may_mean_reverse = rest.casefold() == "rev" and "err" in label.casefold()
        if label and known_unit(rest, roles) and not may_mean_reverse:
            return label, rest
    label, comma, rest = text.rpartition(",")
    return (label, rest.strip()) if comma else (text, None)


def _names_a_way(words: list[frozenset[str]], beside: set[str]) -> bool:
    return any(word & _WAYS for word in words) and all(word & (_WAYS | beside) for word in words)


def way_of(text: str) -> int:
    """1 for a cell or a title that says forward, −1 for one that says backward, and otherwise 0.

    >>> way_of("CW"), way_of("-"), way_of("Run 2: Linkslauf"), way_of("left in the oven")
    (1, -1, -1, 0)
    """
    if sign := _WAY_SIGNS.get(text.removesuffix(".0")):
        return sign
    words = senses(re.sub(r"\d(?: ?(?:Nm|rpm))?", " ", text))
    ways = frozenset().union(*words) & _WAYS
    if len(ways) != 1 or not _names_a_way(words, _BESIDE_WAY_IN_TITLE):
        return 0
    return 1 if "forward" in ways else -1
