"""How a kind of test declares a column that it reads: its role, the words of its header, and its units."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from gearnorm.base.errors import PluginError, quoted
from gearnorm.base.registry import installed
from gearnorm.base.units import SECONDS, SIZES, canonical_unit
from gearnorm.base.words import meanings, senses, words_of

# What a column measures, where the reader has checks for it: see `unused/columns.py`.
Quantity = Literal["", "deviation", "amplitude", "position", "order", "frequency", "torque", "time"]

ANY_WORD = "*"
ONE_LETTER = re.compile(r"^.$")


@dataclass(frozen=True, eq=False)
class HeaderRule:
    """One form of header. It has each of `words`, in any order, and no other word but those `beside` them.

    A word that is a key of ``words.yaml``, such as "input" or "torque", stands for all that is listed there, in every
    language. Any other stands for itself. "a|b" is either. `words` may instead be a regular expression, which is
    searched for in the header. `beside` may be "*", for any word but those of `without`.

    With `units`, the rule holds only for a header in one of them; None among them allows a header with no unit.
    A `loose` rule passes over a lone digit and fillers such as "Ch" or "value", and yields to every other rule.
    """

    words: str | re.Pattern[str]
    beside: str = ""
    units: Collection[str | None] | None = None
    loose: bool = False
    without: str = ""

    def matches(self, label: str, unit: str | None, whole: str = "") -> bool:
        """Whether a header is of this form. `label` is the `whole` header less its `unit`."""
        if self.units is not None and unit not in self.units:
            return False
        if meanings(label) & set(self.without.split()):
            return False
        if not isinstance(self.words, str):
            return self.is_named_in(label) or self.is_named_in(whole)
        if self.beside == ANY_WORD:
            return self.is_named_in(label)
        words = self._senses(label)
        if self.loose:
            if unit is None and len(label) <= 3:
                return False  # T1 may be a temperature
            words = self._senses(re.sub(r"(?<!\d)\d(?!\d)", " ", label))
            words = [word for word in words if "filler" not in word]
        return self._has_needed(words) and all(word & self._allowed for word in words)

    def is_named_in(self, label: str) -> bool:
        """Whether a header has this rule's words, whatever else it has."""
        if isinstance(self.words, str):
            return self._has_needed(self._senses(label))
        return bool(self.words.search(label))

    def _has_needed(self, words: list[frozenset[str]]) -> bool:
        return all(any(word & choices for word in words) for choices in self._needed)

    @cached_property
    def _needed(self) -> list[set[str]]:
        """For each word that a header must have, the choices."""
        needed: list[set[str]] = []
        for part in str(self.words).split():
            needed += [set(words_of(part))] if "|" in part else [{word} for word in words_of(part)]
        return needed

    @cached_property
    def _allowed(self) -> set[str]:
        return set(words_of(self.beside)).union(*self._needed)

    def _senses(self, label: str) -> list[frozenset[str]]:
        """What each word of a header may mean. One of this rule's own words also means itself."""
        found = []
        for word in words_of(label):
            found += [meanings(word) | {word}] if word in self._allowed else senses(word)
        return found


@dataclass(frozen=True, eq=False)
class Role:
    """A column that a test reads. `name` is also the key of the option by which a user picks the column by hand.

    `headers` are the ways in which it may be headed, each a few words or a `HeaderRule`; the default is its name.
    `units` is "angle", "length", "time", "frequency" or "torque", or else gives the size of each of its own units.

    >>> Role("flow", ["flow", "Durchfluss"], {"l/min": 1, "l/s": 60}).sizes["l/s"]
    60

    A `quantity` brings the reader's own checks for other columns of that kind. A role may be the `same_as` one that
    every test knows, under a second name or for the columns whose headers are `marked` as backward or nominal.
    """

    name: str
    headers: Sequence[str | HeaderRule] = ()
    units: str | Mapping[str, float] = ""
    quantity: Quantity = ""
    same_as: str = ""
    marked: Literal["", "backward", "nominal"] = ""

    def __post_init__(self) -> None:
        if isinstance(self.units, str) and self.units not in ("", *SIZES):
            raise PluginError(
                f"the role '{self.name}' has the units {quoted(self.units)}. "
                f"Give one of {', '.join(SIZES)}, or a mapping such as {{'l/min': 1, 'l/s': 60}}."
            )

    @cached_property
    def sizes(self) -> Mapping[str, float]:
        """The size of each of its units, in radians, µm, seconds, hertz, N·m, or its own unit of size 1."""
        if self.same_as:
            return role_named(self.same_as).sizes
        if isinstance(self.units, str):
            return SIZES.get(self.units, {})
        return {canonical_unit(unit, surely=True) or unit: size for unit, size in self.units.items()}

    @cached_property
    def rules(self) -> list[HeaderRule]:
        """Plain words give two rules: as they are, and loosely where the unit fits."""
        if self.same_as:
            return []
        headers = [self.headers] if isinstance(self.headers, str) else self.headers or [self.name]
        rules = []
        for header in headers:
            if isinstance(header, HeaderRule):
                rules.append(header)
            else:
                rules += [HeaderRule(header), HeaderRule(header, units=self.sizes, loose=True)]
        return rules


Roles = tuple[Role, ...]

# Any table may have a clock, so the reader knows this role itself.
TIME = Role(
    "time",
    [
        HeaderRule("time", "elapsed"),
        HeaderRule("time", "elapsed input output shaft", units=[*SECONDS, None], loose=True),
    ],
    units="time",
    quantity="time",
)


def known_roles(own: Roles = ()) -> Roles:
    """A test's own roles, and after them those that every test knows."""
    return (*own, TIME, *installed().roles.values())


def role_named(name: str, own: Roles = ()) -> Role:
    """A role that nobody has declared has no header rules, so its column must be named by hand."""
    return next((role for role in known_roles(own) if role.name == name), None) or Role(name)


def declared_unit(text: str, roles: Roles) -> str | None:
    """The unit of this spelling that one of the roles has brought. Case matters, as between mW and MW."""
    spelling = _plain_spelling(text)
    brought = (unit for role in roles if not isinstance(role.units, str) for unit in role.sizes)
    return next((unit for unit in brought if _plain_spelling(unit) == spelling), None)


def _plain_spelling(unit: str) -> str:
    return re.sub(r"[\s.·⋅*_]", "", unit).replace("µ", "μ").replace("º", "°")
