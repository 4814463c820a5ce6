"""Translate finished English that has no template, by finding the catalogue's template that it fits.

This serves results that earlier releases saved, and plain strings such as a plugin's f-strings. In a catalogue,
``{name:g}`` then matches only a number, and ``{name!s:g}`` one that keeps its point.
"""

import re
from collections.abc import Mapping
from functools import cache

from gearnorm.base.messages import FIELD, TemplateField, parsed
from gearnorm.base.phrasebook import Attempt, Phrasebook, Translation, joined

NUMBER = r"[-+−]?\d+(?:[.,/]\d+)*(?:e[-+]?\d+)?"
_WITHIN_A_SENTENCE = r"(?:(?!\. [A-Z]).)+?"


class MatchingPhrasebook(Phrasebook):
    """It tries the templates on any text that is not a whole phrase, before it cuts that text."""

    def __init__(self, phrases: Mapping[str, str]) -> None:
        super().__init__(phrases)
        templates = [phrase for phrase in phrases if FIELD.search(phrase) and not FIELD.fullmatch(phrase)]
        # The template with the most words of its own is the best match.
        templates.sort(key=lambda template: -len(FIELD.sub("", template)))
        self._clues = {template: _clue(template) for template in templates}

    def attempts(self) -> list[Attempt]:
        whole, *in_parts = super().attempts()
        return [whole, self._by_template, *in_parts]

    def _by_template(self, text: str) -> Translation | None:
        candidates = []
        for template, clue in self._clues.items():
            match = _pattern(template).fullmatch(text) if clue in text else None
            if not match:
                continue
            values = {field.name: self._value(field, match[field.name]) for field in parsed(template).fields}
            filled = self.fill(template, {name: value.text for name, value in values.items()}, text)
            missed = joined(list(values.values())).missed
            candidates.append(Translation(filled, missed, matched=True))
            if not missed:
                break
        return min(candidates, key=lambda one: one.missed_length, default=None)

    def _value(self, field: TemplateField, text: str) -> Translation:
        is_flag = text.startswith("--")
        if field.verbatim or is_flag:
            return Translation(text)
        if field.spec:
            return Translation(text.replace(".", self.decimal_mark))
        return self.look_up(text)


def _clue(template: str) -> str:
    """Words that every text which fits must hold: the longest run, less a first letter that may change its case."""
    opening, fields = parsed(template)
    return max([opening, *(field.words_after for field in fields)], key=len)[1:]


@cache
def _pattern(template: str) -> re.Pattern[str]:
    opening, fields = parsed(template)
    pattern = f"(?i:{re.escape(opening[:1])}){re.escape(opening[1:])}"
    for field in fields:
        value = NUMBER if field.spec else _WITHIN_A_SENTENCE
        pattern += f"(?P<{field.name}>{value}){re.escape(field.words_after)}"
    return re.compile(pattern, re.DOTALL)
