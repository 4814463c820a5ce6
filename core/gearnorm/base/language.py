"""Put the product's English into another language, as it is shown.

A catalogue is a YAML file named for its language, such as ``ru.yaml``, that maps templates to their translations. A
Message is looked up by its template, whole or sentence by sentence, and its arguments are then filled in.

Text that has lost its template, as in a saved result or from a plugin that uses f-strings, is matched against the
catalogue's templates instead. There ``{name:g}`` matches only a number, and ``{name!s:g}`` one that keeps its point.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import cache
from typing import NamedTuple

from gearnorm.base.errors import InputError, PluginError, quoted, warn
from gearnorm.base.messages import FIELD, Message, Verbatim, parsed, written
from gearnorm.base.registry import installed

SOURCE_LANGUAGE = "en"
LONGEST_TEXT = 4000

_NUMBER = r"[-+−]?\d+(?:[.,/]\d+)*(?:e[-+]?\d+)?"
_CUTS = (
    r"(^ | $)",
    r"((?<=[.?]) (?=\w|[\ue000-\uf8ff])|(?<=[\ue000-\uf8ff]) (?=[A-Z][a-z]))",
    r"(\.$)",
    r"(; )",
    r"(: )",
    r"(, )",
    r"( \(|\)$)",
    r"(/)",
)
# While a template is translated, each of its fields is one character of Unicode's private area.
_FIRST_SLOT, _SLOT = 0xE000, re.compile("[\ue000-\uf8ff]")
# A point in a clause, such as (6.21) or 6.1.3, is no decimal point.
_DECIMAL = re.compile(r"\(\d+\.\d+\)|[\w.]*[^\W\d][\w.]*|\d+(?:\.\d+){2,}|(\d+)\.(?=\d)")
_NUMBERS = re.compile(r"\d+(?:,\d+)?°?(?:, [-−]?\d+(?:,\d+)?°?)+")
_FLAG = re.compile(r"(?:(?<=^)|(?<=[\s(]))--([a-z][a-z-]*[a-z])\b(?![./\\]\w)(?: [A-Z]+\b)?")
_FLAGS_ASIDE = re.compile(r" \(--[a-z-]+(?:, --[a-z-]+)*\)")


class _Found(NamedTuple):
    """A translation, the pieces of it that stayed in English, and whether it took matching."""

    text: str
    missed: tuple[str, ...] = ()
    matched: bool = False


_Look = Callable[[str], _Found]


class Translator:
    """`missed` collects the words for which the catalogues had nothing, and `matched` the texts without a template."""

    def __init__(self, phrases: Mapping[str, str] | None = None) -> None:
        self._phrases = dict(phrases or {})
        self._texts: dict[str, _Found] = {}
        self._templates: dict[str, _Found] = {}
        self.missed: set[str] = set()
        self.matched: set[str] = set()
        self._flags = True
        self.decimal_mark = self._phrases.get("decimal mark", ".")
        self._by_shape = {FIELD.sub("{}", phrase): phrase for phrase in self._phrases}
        # The phrase with the most words of its own is the best match.
        with_fields = sorted(filter(FIELD.search, self._phrases), key=lambda phrase: -len(FIELD.sub("", phrase)))
        self._patterns = [(phrase, max(FIELD.split(phrase)[::4], key=len)) for phrase in with_fields]

    def __call__(self, text: str) -> str:
        if isinstance(text, Verbatim) or len(text) > LONGEST_TEXT:
            return text
        translated = self._any(text) if self._phrases else text
        if not self._flags and "--" in translated:
            translated = _FLAG.sub(self._in_words, _FLAGS_ASIDE.sub("", translated))
        if self.decimal_mark != ",":
            return translated
        # Where a comma marks decimals, it cannot also part the numbers of a list.
        return _NUMBERS.sub(lambda run: run[0].replace(", ", "; ") if re.search(r",\d", run[0]) else run[0], translated)

    def without_flags(self) -> "Translator":
        """The same, but that it names a setting in place of each command-line flag."""
        other = copy(self)
        other._flags = False
        return other

    def _in_words(self, flag: re.Match[str]) -> str:
        name = flag[1].replace("-", " ")
        return self._phrases.get("the setting “{name}”", "the setting “{name}”").format(
            name=self._phrases.get(f"--{flag[1]}", name)
        )

    def lacks(self, template: str) -> tuple[str, ...]:
        """The pieces of a template that the catalogues have nothing for."""
        return tuple(_SLOT.sub("{}", piece) for piece in self._template(_with_slots(template)).missed)

    def _any(self, text: str) -> str:
        if isinstance(text, Verbatim):
            return text
        if isinstance(text, Message) and text not in self._phrases:
            return self._message(text)
        found = self._text(text)
        self.missed.update(found.missed)
        self.matched.update([text] * found.matched)
        return found.text

    def _message(self, message: Message) -> str:
        fields, found = parsed(message.template)[1], self._template(_with_slots(message.template))
        self.missed.update(self.lacks(message.template) if found.missed else ())

        def filled(slot: re.Match[str]) -> str:
            name, kept, spec, _ = fields[ord(slot[2]) - _FIRST_SLOT]
            value = message.arguments[name]
            if kept or slot[1]:
                return written(value, spec)
            return self._any(value) if isinstance(value, str) else written(value, spec).replace(".", self.decimal_mark)

        return re.sub(f"(\0?)({_SLOT.pattern})", filled, found.text)

    def _template(self, shape: str) -> _Found:
        return self._best(shape, self._templates, self._template, matching=False)

    def _text(self, text: str) -> _Found:
        return self._best(text, self._texts, self._text, matching=True)

    def _best(self, text: str, known: dict[str, _Found], look: _Look, matching: bool) -> _Found:
        if text not in known:
            wordy = re.search(r"(?!tan |sin |cos )\b[A-Za-z]{3}|[A-Za-z]{4}", text)
            known[text] = best = _Found(text, (text,)) if wordy else _Found(self._numbers(text))
            for attempt in (self._whole, *[self._by_pattern] * matching, _after_label, _after_sentence, _in_pieces):
                found = attempt(text, look)
                if found and (not found.missed or _size(found) < _size(best)):
                    known[text] = best = found
                    if not found.missed:
                        break
        return known[text]

    def _numbers(self, text: str) -> str:
        return _DECIMAL.sub(lambda found: found[1] + self.decimal_mark if found[1] else found[0], text)

    def _whole(self, text: str, look: _Look) -> _Found | None:
        shape = _SLOT.sub("{}", text)
        for key in (shape, shape[:1].lower() + shape[1:], shape[:1].upper() + shape[1:]):
            if phrase := self._by_shape.get(key):
                slots = zip(parsed(phrase)[1], _SLOT.findall(text), strict=False)
                fields = {name: "\0" * bool(kept) + slot for (name, kept, _, _), slot in slots}
                if len(fields) == len(parsed(phrase)[1]):
                    return _Found(_filled(self._phrases[phrase], fields, phrase, text))
        return _Found(self._numbers(text)) if not re.search(r"(?!tan |sin |cos |kj )\b[A-Za-z]{2}", text) else None

    def _by_pattern(self, text: str, look: _Look) -> _Found | None:
        options = []
        for phrase, longest in self._patterns:
            if longest[1:] in text and (match := _pattern(phrase).fullmatch(text)):
                fields = {
                    name: _Found(match[name].replace(".", self.decimal_mark) if not kept else match[name])
                    if kept or spec
                    else look(match[name])
                    for name, kept, spec, _ in parsed(phrase)[1]
                }
                filled = _filled(self._phrases[phrase], {name: f.text for name, f in fields.items()}, phrase, text)
                options.append(_Found(filled, _together(list(fields.values())).missed, matched=True))
                if not options[-1].missed:
                    break
        return min(options, key=_size, default=None)


def _with_slots(template: str) -> str:
    first, fields = parsed(template)
    return first + "".join(chr(_FIRST_SLOT + place) + field[3] for place, field in enumerate(fields))


def _after_label(text: str, look: _Look) -> _Found | None:
    label, colon, rest = text.partition(": ")
    return _together([look(label), _Found(colon), look(rest)]) if colon else None


def _after_sentence(text: str, look: _Look) -> _Found | None:
    """What follows a test's title may be one phrase of several sentences."""
    first, stop, rest = text.partition(". ")
    return _together([look(f"{first}."), _Found(" "), look(rest)]) if stop else None


def _in_pieces(text: str, look: _Look) -> _Found | None:
    for cut in _CUTS:
        if len(pieces := re.split(cut, text)) > 1:
            return _together([_Found(piece) if n % 2 else look(piece) for n, piece in enumerate(pieces)])
    return None


def _together(pieces: Sequence[_Found]) -> _Found:
    missed = tuple(words for piece in pieces for words in piece.missed)
    return _Found("".join(piece.text for piece in pieces), missed, any(piece.matched for piece in pieces))


def _size(found: _Found) -> int:
    return sum(map(len, found.missed))


def _filled(translation: str, fields: Mapping[str, str], phrase: str, text: str) -> str:
    """A phrase serves at the start of a sentence and inside one."""
    filled = FIELD.sub(lambda field: fields[field[1]], translation)
    if phrase[0] in (text[:1], "{"):
        return filled
    return (filled[:1].upper() if text[0].isupper() else filled[:1].lower()) + filled[1:]


@cache
def _pattern(phrase: str) -> re.Pattern[str]:
    first, fields = parsed(phrase)
    pattern = f"(?i:{re.escape(first[:1])}){re.escape(first[1:])}"
    for name, _, spec, words in fields:
        body = _NUMBER if spec else r"(?:(?!\. [A-Z]).)+?"  # no field runs over the end of a sentence
        pattern += f"(?P<{name}>{body}){re.escape(words)}"
    return re.compile(pattern, re.DOTALL)


def languages() -> list[str]:
    """English, and every language for which a plugin has a catalogue."""
    return [SOURCE_LANGUAGE, *sorted({path.stem for path in installed().translations.values()} - {SOURCE_LANGUAGE})]


def translator(language: str = SOURCE_LANGUAGE) -> Translator:
    """A translator with the catalogues of all installed plugins."""
    if language == SOURCE_LANGUAGE:
        return Translator()
    if language not in languages():
        raise InputError(f"there is no language {quoted(language)}. Choose from: {', '.join(languages())}.")
    return Translator(_phrases(language))


@cache
def _phrases(language: str) -> dict[str, str]:
    from gearnorm.base.yamlfile import read_yaml

    phrases: dict[str, str] = {}
    for path in (path for path in installed().translations.values() if path.stem == language):
        catalogue = read_yaml(path)
        for phrase, translation in catalogue.data.items():
            fields = [field[0] for field in parsed(phrase)[1]]
            used = {field[0] for field in parsed(str(translation))[1]}
            sound = phrase and isinstance(translation, str) and len(set(fields)) == len(fields)
            if not sound or not used <= set(fields) or not all(name.isidentifier() for name in fields):
                raise PluginError(f"{catalogue.where((phrase,))}: give text, with the phrase's own fields, named.")
            if phrases.setdefault(phrase, translation) != translation:
                where = catalogue.where((phrase,))
                warn("%s: another catalogue has this phrase already.", where)
    return phrases
