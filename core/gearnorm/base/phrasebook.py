"""Look English up in the catalogues: whole, or else sentence by sentence and piece by piece.

A template is looked up by its *shape*: its words, with each field made into a *slot*. A slot is one character of
Unicode's private area, so a template can be cut at its punctuation like any other text.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from gearnorm.base.messages import FIELD, parsed

FIRST_SLOT = 0xE000
SLOT = re.compile("[\ue000-\uf8ff]")
# In a translation, this stands before a slot that the catalogue's phrase has as ``{name!s}``.
VERBATIM_MARK = "\0"

# Where a text is cut, from the strongest break to the weakest.
_BREAKS = (
    r"(^ | $)",
    r"((?<=[.?]) (?=\w|[\ue000-\uf8ff])|(?<=[\ue000-\uf8ff]) (?=[A-Z][a-z]))",  # between two sentences
    r"(\.$)",
    r"(; )",
    r"(: )",
    r"(, )",
    r"( \(|\)$)",
    r"(/)",
)
_TWO_LETTERS = re.compile(r"(?!tan |sin |cos |kj )\b[A-Za-z]{2}")
# Anything shorter is taken for a symbol or a unit, and is not missed if it stays as it is.
_WORD = re.compile(r"(?!tan |sin |cos )\b[A-Za-z]{3}|[A-Za-z]{4}")
# Only the last branch finds a decimal point. The others pass over a clause, such as (6.21) or 6.1.3, and a name.
_DECIMAL_POINT = re.compile(r"\(\d+\.\d+\)|[\w.]*[^\W\d][\w.]*|\d+(?:\.\d+){2,}|(\d+)\.(?=\d)")


class Translation(NamedTuple):
    """`missed` are the pieces of it that stayed in English. It is `matched` if a template had to be guessed."""

    text: str
    missed: tuple[str, ...] = ()
    matched: bool = False

    @property
    def missed_length(self) -> int:
        return sum(map(len, self.missed))


Attempt = Callable[[str], Translation | None]


class Phrasebook:
    """The phrases of one language, and what has been looked up in them so far."""

    def __init__(self, phrases: Mapping[str, str]) -> None:
        self.phrases = phrases
        self.decimal_mark = phrases.get("decimal mark", ".")
        self._by_shape = {FIELD.sub("{}", phrase): phrase for phrase in phrases}
        self._found: dict[str, Translation] = {}

    def look_up(self, text: str) -> Translation:
        """The first translation that is complete, or else the one that leaves the least in English.

        An attempt looks up only parts that are shorter than the text, so the search ends.
        """
        if text in self._found:
            return self._found[text]
        best = Translation(text, (text,)) if _WORD.search(text) else Translation(self._with_decimal_mark(text))
        for attempt in self.attempts():
            found = attempt(text)
            if found and not found.missed:
                best = found
                break
            if found and found.missed_length < best.missed_length:
                best = found
        self._found[text] = best
        return best

    def attempts(self) -> list[Attempt]:
        return [self._whole, self._after_label, self._after_sentence, self._in_pieces]

    def fill(self, phrase: str, fields: Mapping[str, str], text: str) -> str:
        """A phrase's translation with its fields filled in. It starts with a capital if the English `text` does."""
        filled = FIELD.sub(lambda field: fields[field[1]], self.phrases[phrase])
        if phrase[0] in (text[:1], "{"):
            return filled
        first = filled[:1].upper() if text[0].isupper() else filled[:1].lower()
        return first + filled[1:]

    def _with_decimal_mark(self, text: str) -> str:
        return _DECIMAL_POINT.sub(lambda found: found[1] + self.decimal_mark if found[1] else found[0], text)

    def _whole(self, text: str) -> Translation | None:
        shape = SLOT.sub("{}", text)
        slots = SLOT.findall(text)
        for key in (shape, shape[:1].lower() + shape[1:], shape[:1].upper() + shape[1:]):
            phrase = self._by_shape.get(key)
            if phrase and len(parsed(phrase).fields) == len(slots):
                fields = {
                    field.name: VERBATIM_MARK + slot if field.verbatim else slot
                    for field, slot in zip(parsed(phrase).fields, slots, strict=True)
                }
                return Translation(self.fill(phrase, fields, text))
        if _TWO_LETTERS.search(text):
            return None
        return Translation(self._with_decimal_mark(text))

    def _after_label(self, text: str) -> Translation | None:
        label, colon, rest = text.partition(": ")
        if not colon:
            return None
        return joined([self.look_up(label), Translation(colon), self.look_up(rest)])

    def _after_sentence(self, text: str) -> Translation | None:
        """What follows a test's title may be one phrase of several sentences."""
        first, stop, rest = text.partition(". ")
        if not stop:
            return None
        return joined([self.look_up(f"{first}."), Translation(" "), self.look_up(rest)])

    def _in_pieces(self, text: str) -> Translation | None:
        for pattern in _BREAKS:
            pieces = re.split(pattern, text)  # every second one is the break itself
            if len(pieces) > 1:
                return joined([Translation(one) if n % 2 else self.look_up(one) for n, one in enumerate(pieces)])
        return None


def shape_of(template: str) -> str:
    """The template with a slot in place of each field."""
    opening, fields = parsed(template)
    return opening + "".join(chr(FIRST_SLOT + place) + field.words_after for place, field in enumerate(fields))


def joined(pieces: Sequence[Translation]) -> Translation:
    return Translation(
        text="".join(piece.text for piece in pieces),
        missed=tuple(words for piece in pieces for words in piece.missed),
        matched=any(piece.matched for piece in pieces),
    )
